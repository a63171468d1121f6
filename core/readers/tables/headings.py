"""The unit that a column's name or a title states, with any power of ten beside it."""

import re
import unicodedata

from core.errors import InputError, quoted
from core.values.unit_text import readings
from core.values.units import Kind

_LONGEST = 200
_BRACKETS = str.maketrans("（［｛【〔〈《「<{）］｝】〕〉》」>}，：；／＿", "(((((((((()))))))))),:;/_")
# Chinese, Japanese and Korean names run on into their units with no space.
_IDEOGRAPHS = re.compile(r"[\u3040-\u30ff\u4e00-\u9fff\uac00-\ud7af]+")
_WORD = re.compile(r'[^\s()\[\]_/,;:=-]+|"')
_RUN_TOGETHER = re.compile(r"(?i)(?<![a-z])(m\^?[3³]|l|ft[3³])(?:[ _]per[ _]|[ _p]?)(?=(?:h|hr|min|s)\b)")
_POWER_OF_TEN = re.compile(
    r"(?P<times>(?:[×*·]|(?<![^\W_])[xX]) ?)?(?<![\d.,])(?:"
    r"(?<![a-wyzA-WYZ])10 ?(?:(?:\^|\*\*) ?[({]?(?P<raised>[-−+]?\d{1,2})(?:(?<=[({]\d)[)}]|(?<=[({].\d)[)}])?"
    r"|(?P<superscript>[⁻⁺]?[⁰¹²³⁴-⁹]{1,2})|(?P<flattened>[-−]\d)(?!\d))"
    r"|(?<![a-wyzA-WYZ])(?:1(?:\.0)?[eE]|(?<=[(\[])E(?=[-+]))(?P<exponent>[-−+]?\d{1,2})(?!\d)"
    r"|(?(times)(?P<decimal>10+|0[.,]0*1)(?![\d.,]*\d)|(?!)))"
)
_BEFORE_A_UNIT = re.compile(r"(?:^|[(\[/,:_]|\bin|\bunits? of)\s*$")
_AFTER_A_NUMBER = re.compile(r'\d ?(?:[cmµu]?m|in|")? ?$')
_A_LENGTH = re.compile(r" ?(?:[cmµu]?m|in|mils?|cells)\b(?![/^])")
_SCALING = re.compile(
    r"(?i)\b(?:multipl(?:y|ied|ier)|divided? by|scal(?:e|ing) factor|(?:hundred|thousand|ten)(?:th)?s(?: of\b|\)|$))"
    r"|(?:(?:[a-z]{2}|[w³)\]]|/[sh]) ?/|÷) ?10+(?![\d/.-])(?! ?\w)"
)
_ROUND_NUMBER = re.compile(r"(?:[(\[]|\bunits? of |\bin )\s*(?:10+|0[.,]0*1)\s*$")


def plain_heading(text: str) -> str:
    return _IDEOGRAPHS.sub(r" \g<0> ", text[:_LONGEST].translate(_BRACKETS)).strip()


def states_unit(text: str, kind: Kind) -> bool:
    return bool(_units(without_powers_of_ten(plain_heading(text)), kind))


def unit_in(text: str, kind: Kind) -> str | None:
    """Return the unit of this kind in a heading, as `inH2O` in `dp (inH2O)`, or `×10^-3 m3/s` in `Q (1e-3 m3/s)`."""
    heading = plain_heading(text)
    units = _units(without_powers_of_ten(heading), kind)
    if not units:
        return None
    start, unit = units[0]
    for _, other in units[1:]:
        if abs(kind.to_inner(1, other) / kind.to_inner(1, unit) - 1) > 1e-9:
            raise InputError(f"{quoted(text)} states two units, {unit} and {other}. Choose which unit its numbers have")
    if follows_round_number(heading, start):
        raise doubtful_multiplier(text)
    return multiplier_before(heading, start) + unit


def typed_unit(text: str, kind: Kind) -> str | None:
    """Return text that is nothing but a unit of this kind, perhaps after a power of ten."""
    power = _POWER_OF_TEN.match(text)
    unit = text[power.end() :].strip() if power else text
    if not unit or not kind.takes(unit):
        return None
    return f"×10^{_exponent(power)} {unit}" if power else unit


def without_powers_of_ten(heading: str) -> str:
    """Blank them out, so that all else keeps its place."""
    return _POWER_OF_TEN.sub(lambda power: "(" * len(power[0]), heading)


def follows_round_number(heading: str, start: int) -> bool:
    """In `(100 Pa)`, the number could be the size of the unit, or a rating."""
    return bool(_ROUND_NUMBER.search(heading[:start]))


def multiplier_before(heading: str, start: int) -> str:
    """Return the power of ten that is part of the unit at `start`, as `×10^3 `, or nothing. Any other is refused.

    Only one just before the unit is certain. Some authors mean by `Q×10³ (m³/s)` that Q has been multiplied already.
    """
    for power in _POWER_OF_TEN.finditer(heading):
        before, between = heading[: power.start()], heading[power.end() : start]
        is_just_before = power.end() <= start and not between.strip(" _·*×")
        if is_just_before and _BEFORE_A_UNIT.search(before):
            return f"×10^{_exponent(power)} "
        # `10-3` is a power that has lost its raised type, or else part of a date or a part's number.
        words_apart = len(_WORD.findall(between or heading[start : power.start()]))
        is_near = is_just_before if power["flattened"] else words_apart < 4
        own_unit = _WORD.match(heading[power.end() :].lstrip(" "))
        has_own_unit = not (is_just_before or power["times"]) and own_unit and readings(own_unit[0])
        if is_near and not (has_own_unit or _is_a_value(power)):
            raise doubtful_multiplier(heading)
    check_no_multiplier(heading)
    return ""


def check_no_multiplier(heading: str) -> None:
    """Refuse a remark that scales the numbers, since it is not certain which of them, or which way."""
    powers = _POWER_OF_TEN.finditer(heading[:_LONGEST])
    if _SCALING.search(heading[:_LONGEST]) or any(_scales(power) and not _is_a_value(power) for power in powers):
        raise doubtful_multiplier(heading)


def doubtful_multiplier(heading: str) -> InputError:
    return InputError(
        f"Its heading says {quoted(heading)}, which could multiply or divide the numbers. Put the power of ten just "
        "before the unit, inside its brackets, or choose the unit"
    )


def _scales(power: re.Match[str]) -> bool:
    is_alone = power.string[: power.start()].endswith(("(", "[")) and power.string[power.end() :].startswith((")", "]"))
    return bool(power["times"]) or is_alone


def _is_a_value(power: re.Match[str]) -> bool:
    """Say whether it is part of a size, as in `60 x 100 mm`, of a number, or of the tenth column's name."""
    before, after = power.string[: power.start()], power.string[power.end() :]
    is_size = power["decimal"] and (_A_LENGTH.match(after) or re.match(r" ?[x×] ?\d", after))
    follows_number = _AFTER_A_NUMBER.search(before) and not re.search(r"[a-zA-Z]\^?[23] ?$", before)
    return bool(is_size or follows_number or before.rstrip().endswith("=") or (not before and power[0] == "x10"))


def _exponent(power: re.Match[str]) -> int:
    if digits := power["decimal"]:
        return len(digits) - 1 if digits.startswith("1") else 2 - len(digits)
    written = power["raised"] or power["superscript"] or power["flattened"] or power["exponent"]
    return int(unicodedata.normalize("NFKC", written).replace("−", "-"))


def _units(heading: str, kind: Kind) -> list[tuple[int, str]]:
    """Return where each unit of this kind starts, and its text. Of those that overlap, the longest counts."""
    heading = _RUN_TOGETHER.sub(r"\1/", heading)
    words = list(_WORD.finditer(heading))
    spans = [(first.start(), last.end()) for at, first in enumerate(words) for last in words[at : at + 4]]
    kept: list[tuple[int, int]] = []
    for start, end in sorted(spans, key=lambda span: span[0] - span[1]):
        if all(end <= low or high <= start for low, high in kept) and kind.takes(heading[start:end]):
            kept.append((start, end))
    # In "length in mm", the first of the two units is a preposition.
    units = [(start, heading[start:end]) for start, end in kept]
    return [unit for unit in units if unit[1] != "in" or not heading[unit[0] :].startswith("in ")] or units

"""Numbers as people type them, under any locale, and as they like to read them."""

import functools
import math
import re
import unicodedata

from core.errors import InputError, NotANumberError, quoted

_PLAIN_SIGNS = str.maketrans({"−": "-", "–": "-", "\u00a0": " ", "\u202f": " ", "\u2009": " ", "’": "'"})
# The full-width forms, which Japanese and Chinese keyboards type.
_PLAIN_SIGNS |= {code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}
_NUMBER = re.compile(
    r"(?P<sign>[+-]?)(?P<digits>[0-9]{1,3}(?:[ '][0-9]{3})+(?![0-9])(?:[.,][0-9]*)?|[0-9.,]*[0-9][.,]?)"
    r"(?P<exponent>[eE][+-]?[0-9]+)?"
)
_FRACTION = re.compile(r"([+-]?)(?:([0-9]{1,4})[ -]+)?([0-9]{1,4}) ?[/⁄] ?([1-9][0-9]{0,3})(?![0-9.,/])")
_POWER_OF_TEN = re.compile(r" ?[×x·*] ?10(?:\^|\*\*|(?=[-⁺⁻⁰¹²³⁴-⁹]))([-+⁺⁻]?[0-9⁰¹²³⁴-⁹]{1,3})")
_GROUPED = {mark: re.compile(rf"[1-9][0-9]{{0,2}}(\{mark}[0-9]{{3}})+") for mark in ".,"}


# A drag reads the whole form again at every step.
@functools.lru_cache(maxsize=256)
def split_number(text: str) -> tuple[float, str]:
    """Return the number that `text` starts with, and what follows it."""
    typed = text.translate(_PLAIN_SIGNS).strip()
    typed = re.sub("[¼-¾⅐-⅞]", lambda sign: " " + unicodedata.normalize("NFKC", sign[0]), typed).strip()
    if fraction := _FRACTION.match(typed):
        sign, whole, numerator, denominator = fraction.groups("0")
        size = int(whole) + int(numerator) / int(denominator)
        return -size if sign == "-" else size, typed[fraction.end() :].strip()
    typed = _POWER_OF_TEN.sub(lambda power: "e" + unicodedata.normalize("NFKC", power[1]).replace("−", "-"), typed)
    match = _NUMBER.match(typed[:200])
    if not match:
        raise NotANumberError(f"{quoted(text)} is not a number")
    digits = re.sub("[ ']", "", match["digits"])
    if not match["exponent"] and digits.count(",") == 1 and _GROUPED[","].fullmatch(digits):
        whole, decimal = digits.replace(",", ""), float(digits.replace(",", "."))
        raise InputError(f"{quoted(text)} is ambiguous: write {whole} or {decimal:g}")
    value = float(match["sign"] + _with_decimal_point(digits, text) + (match["exponent"] or ""))
    if not math.isfinite(value):
        raise InputError(f"{quoted(text)} is too large")
    return value, typed[match.end() :].strip()


def _with_decimal_point(digits: str, text: str) -> str:
    marks = [character for character in digits if character in ".,"]
    if len(marks) < 2:
        return digits.replace(",", ".")
    grouping = marks[0]
    whole, decimals = (digits, "") if marks[-1] == grouping else digits.rsplit(marks[-1], 1)
    if not _GROUPED[grouping].fullmatch(whole):
        raise NotANumberError(f"{quoted(text)} is not a number")
    return f"{whole.replace(grouping, '')}.{decimals}"


def rounded(value: float, digits: int = 4) -> str:
    """Return `value` to so many significant digits, with an exponent only where zeros would be hard to count."""
    if isinstance(value, int) or value == 0:
        return str(int(value))
    if not 1e-4 <= abs(value) < 1e6:
        return re.sub(r"e\+?(-?)0*", r"e\1", f"{value:.{min(digits, 17)}g}")
    return f"{value:.0f}" if abs(value) >= 10**digits - 1 else f"{value:.{digits}g}"


def rounded_down(value: float) -> float:
    """Keep three figures, and go no higher, so that a limit in a message is itself accepted."""
    if not value:
        return 0.0
    unit = 10.0 ** (math.floor(math.log10(abs(value))) - 2)
    return float(f"{math.floor(value / unit + 1e-9) * unit:.3g}")


def percent(fraction: float, *, signed: bool = False) -> str:
    size = abs(100 * fraction)
    decimals = _decimals_of_percentage(size)
    text = f"{size:.{decimals}f}%"
    if round(size, decimals) == 0:
        return text
    if fraction < 0:
        return f"−{text}"
    return f"+{text}" if signed else text


def _decimals_of_percentage(size: float) -> int:
    if size >= 100 or size == 0:
        return 0
    if size >= 1:
        return 1
    return 2 if size >= 0.02 else 3

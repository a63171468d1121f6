"""The unit of heat that the text round a power map states for its cells."""

import re

from core.errors import InputError, quoted
from core.readers.tables.choices import hint
from core.readers.tables.headings import (
    check_no_multiplier,
    doubtful_multiplier,
    follows_round_number,
    multiplier_before,
    plain_heading,
    without_powers_of_ten,
)
from core.values.units import FLUX, POWER, RATIO, Kind

_PREFIXES = {
    "": "W",
    **dict.fromkeys(["m", "milli", "м"], "mW"),
    **dict.fromkeys(["µ", "μ", "u", "micro", "мк"], "µW"),
    **dict.fromkeys(["k", "K", "kilo", "к"], "kW"),
}
# After a number, as in "A 500 mW chip", a unit belongs to that number.
_WATTS = re.compile(
    r"(?<![^\W_])(?<!\d )(?P<prefix>[^\W\d_]{0,5}?)(?P<watt>(?i:watts?|w)|Вт)(?![^\W_])"
    r"(?P<per>(?:\s*[/·*]\s*|\s+per\s+|_per_|[ _])\(?(?P<square>(?i:sq\.?|square)[ _]?)?"
    r"(?P<length>(?i:[cmµμu]?m|(?:centi|milli|micro)?met(?:re|er)|micron|inch|in|foot|ft)|[см]?м)"
    r"(?:(?:\^|\*\*)?[-⁻−]?(?P<power>[23²³])|\b(?<!\sin)|(?(square)\b|(?!))))?"
)
_AFTER_A_NUMBER = re.compile(r"(?:(?<=\d )|(?<=\d))[mµμuk]?W\b")
# A remark may give a conductivity's or a heat transfer coefficient's unit.
_PER_DEGREE = re.compile(r"k?W ?/ ?\(?c?m(?:\^?[2²])?[ ·*./-]*[°º]?[KC]\b")
_INTRODUCTION = re.compile(r"(?:[(\[]\s*|\bin |units?\W+)$", re.IGNORECASE)
_DENSITY = re.compile(
    r"(?<!high.)densit|dichte|flux|плотность|per[ _](?:unit[ _])?(?:area|volume)|volumetric|\bq(?:''|\"|″)",
    re.IGNORECASE,
)
_OTHER_UNIT = re.compile(
    r"(?:[(\[]|\bin |_|^)"
    r"(?:[°º] ?[CF]|deg ?[CF]|[CK](?:(?=[)\]])|(?<=in .)$)|dBm|B(?:tu|TU)/\S+|[mµu]?[AVJ](?=[)\]]))(?!\w)"
)
_TEMPERATURES = re.compile(r"\W*(?:temperatures?|thermal image)(?: (?:map|field|grid|distribution))?\W*", re.IGNORECASE)
_FRACTIONS = re.compile(
    r"(?<![\d\s])\s*(?:%|\bper ?cent)(?! ?[:=] ?\d)|^%|^per ?cent|_percent|[ _]pct\b|prozent"
    r"|\bshares?\b|\bfractions? of|\ba\.u\."
    r"|(?:power|heat|load)[\W_]+(?:fraction|weight|share)|(?:relative|normali[sz]ed)[\W_]*(?:power|heat|load|$)"
    r"|[(\[]fractions?[)\]]",
    re.IGNORECASE,
)
_HEAT_WORD = re.compile(r"^(?!.*total).*(?:power|heat|flux|dissipat|loss|unit|values|cells)", re.IGNORECASE)
CHOOSE_THE_UNIT = f"choose the unit{hint(power_unit='W')}"


def is_other_quantity(heading: str) -> bool:
    return bool(_OTHER_UNIT.search(heading) or _FRACTIONS.search(heading))


def heat_unit(headings: list[str]) -> tuple[Kind, str]:
    """Return whether the cells are powers, heat fluxes or fractions, and their unit: by default, watts."""
    headings = [plain_heading(heading) for heading in headings]
    stated = {unit: heading for heading in headings for unit in _heat_units(heading)}
    if len(stated) > 1:
        first, second, *_ = stated
        raise InputError(
            f"Its heading says {quoted(stated[second])}, so both {first} and {second} are stated. "
            f"Of these two units, leave only that of the cells, or {CHOOSE_THE_UNIT}."
        )
    unit = next(iter(stated), "")
    if "/" in unit:
        return FLUX, unit
    for heading in headings:
        if _DENSITY.search(heading) and not (unit and re.search(r"per cell|each cell", " ".join(headings))):
            raise InputError(
                f"Its heading says {quoted(heading)}, so it seems to hold a density, but no unit per area is stated. "
                f"Add a line such as '# W/cm2' or '# in W per cell', or choose the unit{hint(power_unit='W/cm2')}."
            )
        if not unit and (_OTHER_UNIT.search(heading) or _TEMPERATURES.fullmatch(heading)):
            raise InputError(
                f"Its heading says {quoted(heading)}, so it seems not to hold watts. If it does, add a line "
                f"'# in W', or {CHOOSE_THE_UNIT}."
            )
    if not unit and any(map(_FRACTIONS.search, headings)):
        return RATIO, "%"
    return POWER, unit or "W"


def _heat_units(heading: str) -> list[str]:
    units = []
    # Turning `power_mW` into words splits the unit, and `Wcm-2` has lost its space.
    text = re.sub(r"(?<![^\W_])([mMkKuUµ])[ _]W\b", r"\1W", _PER_DEGREE.sub("", heading))
    text = re.sub(r"W(?=[cmµu]?m\^?[-⁻−][23²³])", "W ", text)
    blanked = without_powers_of_ten(text)
    for watts in _AFTER_A_NUMBER.finditer(blanked):
        if follows_round_number(blanked, watts.start()) and (_HEAT_WORD.search(text) or "/" in text[watts.end() :]):
            raise doubtful_multiplier(heading)
    for match in _WATTS.finditer(blanked):
        spelt_out = len(match["watt"]) > 2
        unit = _PREFIXES.get(match["prefix"].lower() if spelt_out else match["prefix"])
        introduced = _INTRODUCTION.search(blanked[max(match.start() - 8, 0) : match.start()])
        # Other words end in w, and W alone may be a width or the west.
        is_odd_unit = spelt_out or match[0] in ("nW", "pW", "MW", "Mw") or (introduced and len(match["prefix"]) == 1)
        if not (introduced or match["per"] or match["prefix"]) or not (unit or is_odd_unit or match["power"]):
            continue
        is_area = match["power"] in ("2", "²") or (match["square"] and not match["power"])
        if unit is None or (match["per"] and not is_area):
            raise InputError(
                f"Its heading says {quoted(heading)}, but a cell must hold its own heat in W, mW, µW or kW, "
                "or a density in one of those per area."
            )
        length = (match["length"] or "").lower().translate(str.maketrans("смμu", "cmµµ"))
        unit = f"{unit}/{length}²" if match["per"] else unit
        units.append(multiplier_before(text, match.start()) + unit)
    if not units:
        check_no_multiplier(heading)
    return units

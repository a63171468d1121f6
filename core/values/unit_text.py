"""The size and dimension of a unit as datasheets print it, such as `Btu/hr-ft-F` or `°C-in²/W`."""

import functools
import re
import unicodedata
from typing import NamedTuple

INCH = 0.0254  # m
FOOT = 0.3048  # m
POUND = 0.45359237  # kg
BTU = 1055.05585262  # J
RANKINE = 5 / 9  # K
GALLON = 231 * INCH**3  # m³, in the US
GRAVITY = 9.80665  # m/s²


class Unit(NamedTuple):
    """`size` is in SI units, and `dimension` has the powers of metre, kilogram, second and kelvin."""

    size: float
    dimension: tuple[int, ...]


_SIZES: dict[tuple[int, ...], dict[str, float]] = {
    (1, 0, 0, 0): {"m metre meter": 1, "dm": 0.1, "cm": 1e-2, "mm": 1e-3, "um micron": 1e-6, "nm": 1e-9}
    | {"in inch inches": INCH, "ft foot feet": FOOT, "mil thou": INCH / 1000},
    (3, 0, 0, 0): {"L litre liter": 1e-3, "mL cc": 1e-6, "gal gallon": GALLON},
    (0, 1, 0, 0): {"kg": 1, "g gr gm gram": 1e-3, "mg": 1e-6, "lb lbs lbm pound": POUND, "oz ounce": POUND / 16},
    (0, 0, 1, 0): {"s sec second": 1, "min minute": 60, "h hr hour": 3600},
    (0, 0, 0, 1): {"K C kelvin celsius": 1, "F R fahrenheit": RANKINE},
    (2, 1, -2, 0): {"J": 1, "Btu": BTU, "cal": 4.184, "kcal": 4184},
    (2, 1, -3, 0): {"W watt": 1, "kW kilowatt": 1e3, "mW milliwatt": 1e-3, "uW microwatt": 1e-6, "MW megawatt": 1e6},
    (1, 0, -1, 0): {"LFM fpm": FOOT / 60, "mph": 0.44704},
    (3, 0, -1, 0): {"CFM ACFM SCFM": FOOT**3 / 60, "CFH": FOOT**3 / 3600, "CMM": 1 / 60, "CMH": 1 / 3600}
    | {"gpm": GALLON / 60, "gph": GALLON / 3600, "lps": 1e-3, "lpm": 1e-3 / 60, "lph": 1e-3 / 3600},
    (-1, 1, -2, 0): {"Pa pascal": 1, "daPa": 10, "hPa mbar": 100, "kPa": 1e3, "MPa": 1e6, "bar": 1e5, "atm": 101325}
    | {"psi psid": POUND * GRAVITY / INCH**2},
    (1, 1, -2, 0): {"N": 1, "kgf": GRAVITY},
    # A head's pressure for each metre of its height.
    (-2, 1, -2, 0): {"water": 1000 * GRAVITY, "Hg": 13595.1 * GRAVITY},
}
_UNITS = {
    name: Unit(size, dimension)
    for dimension, sizes in _SIZES.items()
    for names, size in sizes.items()
    for name in names.split()
}
_UNITS |= {f"{name}s": unit for name, unit in _UNITS.items() if (len(name) > 3 and name.islower()) or name == "mil"}
# Letter case alone tells milli from mega.
_CASE_MATTERS = ("mW", "MW", "MPa")
_FOLDED = {name.lower(): unit for name, unit in _UNITS.items() if name not in _CASE_MATTERS}
_NAMES = "|".join(sorted(_UNITS, key=len, reverse=True))
_LONGEST_UNIT = 64  # characters
_FACTOR = rf"({_NAMES})(-?[1-4])?"

# Web pages and word processors print degrees, inches and feet with whatever looks alike.
_LOOKALIKES = str.maketrans(dict.fromkeys("º˚", "°") | dict.fromkeys("“”„‟˝ʺˮ〃〞〝‶", '"') | {"´": "'"})
_CYRILLIC = {"м": "m", "мм": "mm", "см": "cm", "л": "L", "с": "s", "мин": "min", "ч": "h", "час": "h", "Па": "Pa"}
_CYRILLIC_WORD = re.compile("[А-я]+")
_REWRITES = [
    (r"['′’‘ʹʼ‵`]{2}|\"", " in "),
    (r"^['′’‘ʹʼ‵`]$", "ft"),
    (r"(?i)\bc\.f\.m\b", "CFM"),
    (r"(?i)\bi\.?w\.?[gc]\b", "in water"),
    # A column of water in French, Spanish, Italian and Russian.
    (r"(?i)(?<=mm)[ .]?c\.?(?:d\.?)?[ae]\b\.?|(?<=mm)[ .]?вод\.? ?ст\.?", " water "),
    (r"(?i)(?:\bof )?(?:h2[o0]|water(?: ga?u?ge| column)?|aq|w\. ?[gcs]\b\.?|w[gcs]\b\.?)(?![a-z])", " water "),
    (r"(?i)\bper\b", "/"),
    (r"(?i)\b(?:square|sq)[. ]*([a-z]+)", r"\g<1>2"),
    (r"(?i)\b(?:cubic|cu)[. ]*([a-z]+)", r"\g<1>3"),
    (r"(?i:deg(?:rees?)?)|°|o(?=[CFK]\b)", " "),
    (r"\*\*|\^|[{}]|\.(?=[23])", ""),
    (r"[\s()\[\]·⋅•∙×*._]+|-(?![0-9])|(?<![A-Za-z])x(?![A-Za-z])", " "),
]


@functools.lru_cache(maxsize=256)
def plain(text: str) -> str:
    """Return a unit in ASCII, without degree signs, and with one space for each of the many signs of a product."""
    text = unicodedata.normalize("NFKC", text.translate(_LOOKALIKES))
    text = _CYRILLIC_WORD.sub(lambda word: _CYRILLIC.get(word[0], word[0]), text)
    text = re.sub("[−–‐‑]", "-", text.replace("μ", "u").replace("⁄", "/").replace("∕", "/"))
    for pattern, replacement in _REWRITES:
        text = re.sub(pattern, replacement, text)
    return " ".join(text.split())


@functools.lru_cache(maxsize=256)
def readings(text: str) -> tuple[Unit, ...]:
    """Return what a unit means as it is written, and then what it means if letter case is forgiven."""
    if len(text) > _LONGEST_UNIT:
        return ()
    found = (_product(plain(text), forgiving) for forgiving in (False, True))
    return tuple(unit for unit in found if unit)


def _product(text: str, forgiving: bool) -> Unit | None:
    """Multiply the factors. Everything after the first slash is the denominator."""
    factor = re.compile(_FACTOR, re.IGNORECASE if forgiving else 0)
    size, dimension = 1.0, [0, 0, 0, 0]
    numerator, slash, denominator = text.partition("/")
    if not numerator.strip() or (slash and not denominator.strip(" /")) or factor.sub("", text).strip(" /"):
        return None
    for sign, side in ((1, numerator), (-1, denominator)):
        for name, digits in factor.findall(side):
            unit = _UNITS[name] if not forgiving or name == "mW" else _FOLDED.get(name.lower())
            if unit is None:
                return None
            power = sign * int(digits or 1)
            size *= unit.size**power
            dimension = [own + power * other for own, other in zip(dimension, unit.dimension, strict=True)]
    return Unit(size, tuple(dimension))

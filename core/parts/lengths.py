"""The units that parts and drawings are measured in."""

from core.errors import InputError, near_matches, quoted

UNITS: dict[str, float] = {
    "mm": 1.0,
    "cm": 10.0,
    "m": 1000.0,
    "µm": 1e-3,
    "nm": 1e-6,
    "in": 25.4,
    "ft": 304.8,
    "mil": 0.0254,
    "dm": 100.0,
    "km": 1e6,
    "yd": 914.4,
    "µin": 25.4e-6,
}
"""Each unit's size in millimetres."""

_METRIC = {"": "m", "milli": "mm", "centi": "cm", "micro": "µm", "nano": "nm"}
_SPELLINGS = {
    **{prefix + word: unit for prefix, unit in _METRIC.items() for word in ("metre", "metres", "meter", "meters")},
    **dict.fromkeys(["um", "μm", "micron", "microns"], "µm"),
    **dict.fromkeys(["inch", "inches", '"'], "in"),
    **dict.fromkeys(["foot", "feet"], "ft"),
    **dict.fromkeys(["mils", "thou"], "mil"),
}


def unit_named(text: str) -> str:
    """Return the key in `UNITS` for any usual spelling of a unit."""
    typed = text.strip().lower()
    unit = _SPELLINGS.get(typed, typed)
    if unit not in UNITS:
        raise InputError(f"{quoted(text)} is not a unit of length. {near_matches(typed, UNITS)}")
    return unit


def in_millimetres(value: float, unit: str) -> float:
    """Convert a length, without the stray last digit that would make 0.3 in differ from 7.62 mm."""
    return float(value) if unit == "mm" else float(f"{value * UNITS[unit]:.15g}")


def place(x: float, y: float, unit: str = "mm") -> str:
    """Return a point in millimetres as text, in the numbers that a file in this unit has."""
    x, y = (round(value / UNITS[unit], 10) + 0.0 for value in (x, y))
    return f"({x:.6g}, {y:.6g})"

"""The range of each number in a part, and which conditions can go together."""

from core.errors import InputError
from core.parts.part import PartEdge, PartFace, PartRegion, StackLayer
from core.parts.properties import PROPERTIES, given_properties
from core.values import finishes
from core.values.materials import HIGHEST, LOWEST

FARTHEST = 1e9
SMALLEST = 1e-7
# Those of numbers that are not among the `PROPERTIES`.
_RANGES = {
    "thickness": (SMALLEST, FARTHEST, "mm"),
    "conductivity": (LOWEST, HIGHEST, "W/(m·K)"),
    "density": (1e-3, 1e5, "kg/m³"),
}


def check_range(key: str, value: float | None) -> None:
    declared = PROPERTIES.get(key)
    low, high, unit = (declared.low, declared.high, declared.unit) if declared else _RANGES[key]
    if value is not None and not low <= value <= high:
        raise InputError(f"{key} must be from {low:g} to {high:g}{unit and ' '}{unit}, not {value:g}.")


def check_properties(item: StackLayer | PartRegion | PartEdge | PartFace) -> None:
    for key, value in given_properties(item).items():
        check_range(key, value)


def check_condition(item: PartRegion | PartEdge | PartFace) -> None:
    check_properties(item)
    cooling = [key for key in ("film", "air", "emissivity") if getattr(item, key, None) is not None]
    if bool(cooling) != (item.ambient is not None):
        raise InputError(f"{(cooling or ['film'])[0]} and ambient go together: give both, or neither.")
    if cooling[:2] == ["film", "air"]:
        raise InputError("film and air conflict: air works out the film. Give only one of them.")
    if cooling == ["air"]:
        raise InputError(f"air needs an emissivity, since radiation can carry as much heat. Give {finishes.ACCEPTED}.")
    if cooling == ["emissivity"] and not getattr(item, "emissivity", None):
        raise InputError("an emissivity of 0 alone sheds no heat. Add a film or air, or leave the surface out.")


def check_one_condition(item: PartEdge | PartFace) -> None:
    check_condition(item)
    kinds = (["temperature"], ["film", "air", "emissivity"], ["power", "power_map", "floorplan"])
    found = [[key for key in keys if getattr(item, key, None) not in (None, ())] for keys in kinds]
    if len(given := [keys[0] for keys in found if keys]) != 1:
        fault = f"{' and '.join(given)} conflict" if given else "it has no condition"
        raise InputError(f"{fault}. Give one of temperature, film with ambient, air with ambient, or power.")

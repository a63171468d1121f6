"""The boundary condition of a face or an edge: convection, radiation, a fixed temperature or a heat input."""

from typing import Any

from core.models import common
from core.models.air_inputs import EMISSIVITY, TYPICAL_FILMS, AirInput, EmissivityInput
from core.models.inputs import Choice
from core.parts.editing.components import ROOM_TEMPERATURE
from core.parts.part import Part, PartEdge, PartFace
from core.values import units
from core.values.finishes import FINISHES
from gui.part.settings.base import PartItem, Setting, number

FIXED_TEMPERATURE = common.temperature("temperature", "Temperature", "The fixed temperature that it is kept at.")
AMBIENT = common.temperature("ambient", "Ambient", "The temperature of the surrounding air or coolant.")
_FILM = number(
    "film", "Heat transfer coefficient", f"Of convection to the ambient. {TYPICAL_FILMS}", units.FILM, optional=False
)
_AIR = AirInput(
    "air", "Air", "Still air, or its speed along x. A correlation then gives the heat transfer coefficient."
)
_FINISH = EmissivityInput("emissivity", "Emissivity", EMISSIVITY.help)
_ANY_FINISH = EmissivityInput("emissivity", "Emissivity", f"Adds radiation. {EMISSIVITY.help}", optional=True)
_POWER = number("power", "Power", "The heat that enters along the edge.", units.POWER, optional=False)
_KINDS = {
    "air": "In air",
    "film": "Given coefficient",
    "emissivity": "Radiation only",
    "temperature": "Fixed temperature",
    "power": "Heated",
}


def condition(thing: PartItem) -> list[Setting]:
    """Return the choice of a condition, and then its values. Only an edge can be changed to a heated one."""
    item: PartEdge | PartFace = thing.item
    kind = next(name for name in _KINDS if getattr(item, name) is not None)
    options = {name: words for name, words in _KINDS.items() if name != "power" or isinstance(item, PartEdge)}
    choice = Choice("condition", "Condition", "A surface with no condition is insulated.", options=options)

    def switch(new: str, _: str) -> Part:
        if new == kind:
            return thing.part
        cleared = dict.fromkeys([*_KINDS, "ambient"])
        return thing.changed(**cleared | _fresh(item, new))

    settings = [Setting(choice, kind, switch)]
    if kind == "air":
        speed = _AIR.typed(item.air) if item.air else "still"
        settings.append(Setting(_AIR, speed, lambda value, _: thing.changed(air=value)))
    entries = {
        "air": [_FINISH, AMBIENT],
        "film": [_FILM, _ANY_FINISH, AMBIENT],
        "emissivity": [_FINISH, AMBIENT],
        "temperature": [FIXED_TEMPERATURE],
        "power": [_POWER],
    }
    return settings + [thing.plain(entry) for entry in entries[kind]]


def _fresh(item: PartEdge | PartFace, kind: str) -> dict[str, Any]:
    """Return the first values of a new condition, which keeps the old one's temperature and finish."""
    temperature = next(value for value in (item.ambient, item.temperature, ROOM_TEMPERATURE) if value is not None)
    radiating = {"emissivity": item.emissivity or FINISHES["solder mask"], "ambient": temperature}
    fresh: dict[str, dict[str, Any]] = {
        "air": {"air": 0.0, **radiating},
        "film": {"film": 10.0, "ambient": temperature},
        "emissivity": radiating,
        "temperature": {"temperature": temperature},
        "power": {"power": 1.0},
    }
    return fresh[kind]

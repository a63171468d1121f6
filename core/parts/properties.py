"""The numeric properties of a part's layers, regions, faces and edges, each declared once.

An item has a property if its dataclass has a field of that name. Part files, projects, range checks, the report and the
window's settings all follow from the declaration.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Any

from core.values import finishes, units
from core.values.air_speed import FASTEST, air_speed
from core.values.units import Kind, System


@dataclass(frozen=True)
class PartProperty:
    """`low` and `high` are in the kind's inner unit, which `unit` names."""

    label: str
    kind: Kind
    low: float
    high: float
    unit: str
    parse: Callable[[str], float] | None = None
    """Reads text, where the property has words of its own."""
    zero_word: str = ""
    """What a value of zero is called."""
    help: str = ""
    offered_for: Callable[[Any], bool] | None = None
    """Says which items get a field for it in the window, unless the window lays that out with its related ones."""

    def read(self, text: str) -> float:
        return self.parse(text) if self.parse else self.kind.read(text)

    def shown(self, value: float, system: System) -> str:
        return self.zero_word if self.zero_word and value == 0 else self.kind.show(value, system).strip()


def _is_heated(item: Any) -> bool:
    return item.temperature is None and item.ambient is None


PROPERTIES = {
    "power": PartProperty("Power", units.POWER, 0, 1e12, "W"),
    "temperature": PartProperty("Fixed temperature", units.TEMPERATURE, -273.15, 1e5, "°C"),
    "film": PartProperty("Heat transfer coefficient", units.FILM, 1e-6, 1e12, "W/(m²·K)"),
    "air": PartProperty("Air", units.SPEED, 0, FASTEST, "m/s", parse=air_speed, zero_word="still"),
    "emissivity": PartProperty("Emissivity", units.RATIO, 0, 1, "", parse=finishes.emissivity),
    "ambient": PartProperty("Ambient", units.TEMPERATURE, -273.15, 1e5, "°C"),
    "contact": PartProperty("Contact resistance", units.CONTACT, 0, 1e3, "m²·K/W"),
    "junction": PartProperty(
        "Junction",
        units.RESISTANCE,
        0,
        1e6,
        "K/W",
        help="The resistance from the component's junction to its pad or case, as on its datasheet. Left empty, the "
        "result lists no junction.",
        offered_for=_is_heated,
    ),
}


def properties_of(kind: type) -> dict[str, PartProperty]:
    """Return the properties that a kind of item, such as `PartFace`, has."""
    names = {field.name for field in fields(kind)}
    return {name: declared for name, declared in PROPERTIES.items() if name in names}


def given_properties(item: Any) -> dict[str, float]:
    """Return the item's properties that are not at their defaults."""
    kind: type = type(item)
    return {name: getattr(item, name) for name in properties_of(kind) if getattr(item, name) != getattr(kind, name)}

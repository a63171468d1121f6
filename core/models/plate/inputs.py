"""The plate's inputs, and the kinds of input that place a conductor: its layer, and a layout to solve as it is."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import shapely

from core.errors import InputError
from core.models.base import Values
from core.models.inputs import Input
from core.parts.lengths import UNITS, unit_named
from core.readers import drawings

if TYPE_CHECKING:
    from core.parts.part import Part
    from core.readers.conductor import ConductorDrawing, DrawnConductor


@dataclass(frozen=True)
class PlateInputs:
    """`part` is as it is solved, with its vias' clearances cut. `feature` is in millimetres, and `limit` in °C."""

    part: "Part"
    part_as_given: "Part"
    conductor: float | None
    conductor_density: float | None
    conductor_in: str | None
    fraction: float | None
    feature: float | None
    layout: "DrawnConductor | None"
    displace: bool
    limit: float | None


@dataclass(frozen=True)
class LayerInput(Input):
    follows = True

    def read(self, text: str) -> str:
        return text.strip()

    def accepts(self) -> str:
        return "the name of a layer of the part's stack"

    def words_given(self, value_of: Callable[[str], Any]) -> list[str]:
        return [layer.name for layer in value_of("part").stack]


@dataclass(frozen=True)
class LayoutInput(Input):
    """A drawing. A project carries its polygons, as it does those of a search that is kept as this input."""

    files = f"Drawings ({drawings.PATTERNS})"
    empties = ("layout_layer", "layout_unit")

    def read(self, text: str) -> "ConductorDrawing":
        from core.readers.conductor import ConductorDrawing

        return ConductorDrawing.of(drawings.open_drawing(os.path.expanduser(text.strip())))

    def accepts(self) -> str:
        return "the path of a DXF file"

    def to_carry(self, text: str) -> Any:
        return self.read(text).to_json()

    def from_carried(self, data: Any) -> "ConductorDrawing | DrawnConductor":
        from core.readers.conductor import ConductorDrawing, stored_conductor

        try:
            # A pair is a search's polygons in millimetres, or a drawing's as version 1.0 stored them.
            return stored_conductor(data) if len(data) == 2 else ConductorDrawing.from_json(data)
        except (TypeError, ValueError, shapely.errors.ShapelyError) as error:
            raise InputError("the stored layout is damaged") from error

    def reported(self, value: Any, text: str) -> str:
        return Path(text).name


@dataclass(frozen=True)
class DrawingLayerInput(Input):
    is_file_option = True

    def read(self, text: str) -> str:
        return text.strip()

    def accepts(self) -> str:
        return "the name of a layer of the drawing, or several with commas between"


@dataclass(frozen=True)
class DrawingUnitInput(Input):
    is_file_option = True

    def read(self, text: str) -> str:
        return unit_named(text)

    def accepts(self) -> str:
        return "a unit of length, such as mm, in or mil"

    def words(self) -> list[str]:
        return list(UNITS)


def chosen_layout(given: Values) -> "DrawnConductor | None":
    """Return the layout in millimetres, from the layer and in the unit that were given with it."""
    if given["layout"] is None:
        return None
    from core.readers.conductor import DrawnConductor

    if isinstance(given["layout"], DrawnConductor):
        return given["layout"]
    try:
        return given["layout"].chosen(given["layout_layer"], given["layout_unit"])
    except InputError as error:
        raise InputError(f"layout: {error}", "layout") from error

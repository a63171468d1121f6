"""The inputs that place a conductor: its layer, and a layout to solve as it is."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import shapely

from core.errors import InputError
from core.geometry.shapes import Shape, from_lists, to_lists
from core.models.inputs import Input
from core.readers import drawings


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
class GivenLayout:
    """Polygons in millimetres, and what their reader had to say."""

    shape: Shape
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class LayoutInput(Input):
    """A drawing. A project carries its polygons, as it does those of a search that is kept as this input."""

    files = f"Drawings ({drawings.PATTERNS})"

    def read(self, text: str) -> GivenLayout:
        from core.readers.conductor import read_conductor

        drawn = read_conductor(os.path.expanduser(text.strip()))
        # Rounding takes away what the way through metres added.
        return GivenLayout(shapely.transform(drawn.shape, lambda points: (1000 * points).round(10)), drawn.warnings)

    def accepts(self) -> str:
        return "the path of a DXF file"

    def to_carry(self, text: str) -> Any:
        layout = self.read(text)
        return [to_lists(layout.shape), list(layout.warnings)]

    def from_carried(self, data: Any) -> GivenLayout:
        try:
            lists, warnings = data
            layout = GivenLayout(from_lists(lists), tuple(map(str, warnings)))
        except (TypeError, ValueError, shapely.errors.ShapelyError) as error:
            raise InputError("the stored layout is damaged") from error
        if not (layout.shape.is_valid and layout.shape.area):
            raise InputError("the stored layout is damaged")
        return layout

    def reported(self, value: Any, text: str) -> str:
        return Path(text).name

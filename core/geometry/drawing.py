"""The whole part as it would be built, and the sketch that explains its inputs."""

from dataclasses import dataclass, field, replace

import numpy as np
import shapely

from core.geometry.bodies import CadBody
from core.geometry.shapes import Array, Circle, Point, Shape, area_only, rings, scaled


@dataclass(frozen=True)
class Dimension:
    """A named length, and a point on the feature that it measures."""

    name: str
    value: float
    at: Point

    def scaled(self, factor: float) -> "Dimension":
        x, y = self.at
        return Dimension(self.name, self.value * factor, (x * factor, y * factor))


@dataclass(frozen=True)
class DimensionLine:
    """A horizontal or vertical dimension between two points."""

    label: str
    start: Point
    end: Point

    @property
    def is_horizontal(self) -> bool:
        return abs(self.end[0] - self.start[0]) >= abs(self.end[1] - self.start[1])

    @property
    def length(self) -> float:
        return max(abs(self.end[0] - self.start[0]), abs(self.end[1] - self.start[1]))

    def scaled(self, factor: float) -> "DimensionLine":
        start, end = ((x * factor, y * factor) for x, y in (self.start, self.end))
        return DimensionLine(self.label, start, end)


@dataclass(frozen=True)
class DrawingView:
    """A profile or a section, in coordinates of its own. Its overall width and height are dimensioned anyway."""

    title: str
    drawing: "Drawing"
    measures: tuple[DimensionLine, ...] = ()

    def scaled(self, factor: float) -> "DrawingView":
        measures = tuple(measure.scaled(factor) for measure in self.measures)
        return DrawingView(self.title, self.drawing.scaled(factor), measures)


@dataclass(frozen=True)
class Growth:
    """Marks a conductor as free-form: it kept a `feature`, lies in a design `domain`, and joins `pads`."""

    feature: float
    domain: Shape
    pads: Shape = field(default_factory=shapely.MultiPolygon)

    def scaled(self, factor: float) -> "Growth":
        return Growth(self.feature * factor, scaled(self.domain, factor), scaled(self.pads, factor))


@dataclass(frozen=True)
class Drawing:
    """`outline` is the whole part; `conductor` and `channel` lie inside it.

    `materials` splits the outline of a part made of several. Curves that follow one of `circles` are true arcs.
    `sources` are the places, by name, that make heat of their own. They are shown, and not machined.

    A part that is not this plan at one thickness declares its `solids`, and the `views` that a shop needs beside it.
    With `measures` the plan has dimension lines, in place of leaders to its `dimensions`.
    """

    outline: Shape
    conductor: Shape = field(default_factory=shapely.MultiPolygon)
    channel: Shape = field(default_factory=shapely.MultiPolygon)
    sinks: tuple[Array, ...] = ()
    circles: tuple[Circle, ...] = ()
    materials: tuple[Shape, ...] = ()
    dimensions: tuple[Dimension, ...] = ()
    sources: dict[str, Shape] = field(default_factory=dict)
    solids: tuple[CadBody, ...] = ()
    views: tuple[DrawingView, ...] = ()
    material_names: tuple[str, ...] = ()
    measures: tuple[DimensionLine, ...] = ()
    growth: Growth | None = None

    @property
    def across(self) -> float:
        """The longer side of the outline's bounding box."""
        left, bottom, right, top = self.outline.bounds
        return float(max(right - left, top - bottom))

    def bodies(self) -> list[Shape]:
        """Return what is left of each base material once the pockets and channels are cut."""
        cut = shapely.union(self.conductor, self.channel)
        return [area_only(shape.difference(cut)) for shape in self.materials or (self.outline,)]

    def edges(self) -> list[Array]:
        """Return every outline, for drawing over a field."""
        shapes = (self.outline, self.conductor, self.channel, *self.materials)
        return [ring for shape in shapes for ring in rings(shape)]

    def scaled(self, factor: float) -> "Drawing":
        return replace(
            self,
            growth=self.growth.scaled(factor) if self.growth else None,
            outline=scaled(self.outline, factor),
            conductor=scaled(self.conductor, factor),
            channel=scaled(self.channel, factor),
            sinks=tuple(np.asarray(sink) * factor for sink in self.sinks),
            circles=tuple((x * factor, y * factor, radius * factor) for x, y, radius in self.circles),
            materials=tuple(scaled(shape, factor) for shape in self.materials),
            sources={name: scaled(shape, factor) for name, shape in self.sources.items()},
            solids=tuple(body.scaled(factor) for body in self.solids),
            measures=tuple(measure.scaled(factor) for measure in self.measures),
            views=tuple(view.scaled(factor) for view in self.views),
            dimensions=tuple(dimension.scaled(factor) for dimension in self.dimensions),
        )


@dataclass(frozen=True)
class Mark:
    """A symbol at `at`, lit when one of the inputs in `names` has the focus. `line` is drawn beside it."""

    symbol: str
    names: tuple[str, ...]
    at: Point
    line: tuple[Point, Point] | None = None


@dataclass(frozen=True)
class Sketch:
    drawing: Drawing
    marks: tuple[Mark, ...]

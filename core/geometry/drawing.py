"""The whole part as it would be built, and the sketch that explains its inputs."""

from dataclasses import dataclass, field, replace

import numpy as np
import shapely

from core.geometry.shapes import Array, Circle, Point, Shape, area_only, rings


@dataclass(frozen=True)
class Dimension:
    """A named length, and a point on the feature that it measures."""

    name: str
    value: float
    at: Point


@dataclass(frozen=True)
class Drawing:
    """`outline` is the whole part; `conductor` and `channel` lie inside it.

    `materials` splits the outline of a part made of several. Curves that follow one of `circles` are true arcs.
    `sources` are the places, by name, that make heat of their own. They are shown, and not machined.
    """

    outline: Shape
    conductor: Shape = field(default_factory=shapely.MultiPolygon)
    channel: Shape = field(default_factory=shapely.MultiPolygon)
    sinks: tuple[Array, ...] = ()
    circles: tuple[Circle, ...] = ()
    materials: tuple[Shape, ...] = ()
    dimensions: tuple[Dimension, ...] = ()
    sources: dict[str, Shape] = field(default_factory=dict)

    @property
    def across(self) -> float:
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
        def grown(shape: Shape) -> Shape:
            return shapely.transform(shape, lambda points: points * factor)

        return replace(
            self,
            outline=grown(self.outline),
            conductor=grown(self.conductor),
            channel=grown(self.channel),
            sinks=tuple(np.asarray(sink) * factor for sink in self.sinks),
            circles=tuple((x * factor, y * factor, radius * factor) for x, y, radius in self.circles),
            materials=tuple(map(grown, self.materials)),
            sources={name: grown(shape) for name, shape in self.sources.items()},
            dimensions=tuple(
                Dimension(d.name, d.value * factor, (d.at[0] * factor, d.at[1] * factor)) for d in self.dimensions
            ),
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

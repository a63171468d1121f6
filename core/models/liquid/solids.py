"""A liquid-cooled part as a shop makes it: a body with its channels cut, and a lid with the ports."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass

import shapely

from core.geometry.bodies import Bore, CadBody, Prism
from core.geometry.drawing import DimensionLine, Drawing, DrawingView
from core.geometry.shapes import Circle, Point, Shape, area_only, disc, lines


@dataclass(frozen=True)
class MilledPart:
    """`cut` is the plan of all that is cut to `depth`. The `ports` go through the lid. Curves follow `circles`."""

    outline: Shape
    cut: Shape
    floor: float
    depth: float
    lid: float
    ports: Sequence[Circle] = ()
    circles: Sequence[Circle] = ()

    @property
    def volume(self) -> float:
        holes = sum(math.pi * radius**2 for _, _, radius in self.ports)
        whole = self.outline.area * (self.floor + self.depth + self.lid)
        return float(whole - self.cut.area * self.depth - holes * self.lid)

    def bodies(self) -> tuple[CadBody, ...]:
        top = self.floor + self.depth
        body = CadBody("Body", (Prism(self.outline, 0, top),), (Prism(self.cut, self.floor, top),))
        if not self.lid:
            return (body,)
        holes = tuple(Bore((x, y, top), (x, y, top + self.lid), 2 * radius) for x, y, radius in self.ports)
        return body, CadBody("Lid", (Prism(self.outline, top, top + self.lid),), holes)

    def section(self, title: str, start: Point, end: Point) -> DrawingView:
        """Return the cut along a line from edge to edge, with the narrowest channel and wall that it crosses."""
        line, top = shapely.LineString([start, end]), self.floor + self.depth
        crossed = lines(shapely.line_merge(line.intersection(self.cut)))
        gaps = sorted(sorted(math.dist(start, point) for point in piece[[0, -1]]) for piece in crossed)
        channels = area_only(shapely.union_all([shapely.box(low, self.floor, high, top) for low, high in gaps]))
        layers = {"Body": shapely.box(0, 0, line.length, top)}
        measures = [
            DimensionLine("Floor", (line.length, 0), (line.length, self.floor)),
            DimensionLine("Depth", (line.length, self.floor), (line.length, top)),
        ]
        if self.lid:
            layers["Lid"] = shapely.box(0, top, line.length, top + self.lid)
            measures.append(DimensionLine("Lid", (line.length, top), (line.length, top + self.lid)))
        walls = [[before[1], after[0]] for before, after in itertools.pairwise(gaps)]
        for label, spans in (("Channel", gaps), ("Wall", walls[::-1])):
            if spans:
                low, high = min(spans, key=lambda span: float(f"{span[1] - span[0]:.6g}"))
                measures.append(DimensionLine(label, (low, top), (high, top)))
        whole = shapely.box(0, 0, line.length, top + self.lid)
        drawing = Drawing(whole, channel=channels, materials=tuple(layers.values()), material_names=tuple(layers))
        return DrawingView(title, drawing, tuple(measures))

    def lid_views(self) -> tuple[DrawingView, ...]:
        """Return the lid's plan, with the size and the place of its ports, if it has any."""
        if not self.ports:
            return ()
        holes = [disc(radius, centre=(x, y)) for x, y, radius in self.ports]
        lid = self.outline.difference(shapely.union_all(holes))
        left, bottom, _, _ = self.outline.bounds
        x, y, radius = self.ports[-1]
        measures = [DimensionLine("Port", (x - radius, y), (x + radius, y))]
        # Ports that are in line share one dimension.
        by_x = {round(x, 9): DimensionLine("Port centre", (left, y), (x, y)) for x, y, _ in self.ports}
        by_y = {round(y, 9): DimensionLine("Port centre", (x, bottom), (x, y)) for x, y, _ in self.ports}
        measures += [*by_x.values(), *by_y.values()]
        plan = Drawing(lid, circles=(*self.ports, *self.circles), material_names=("Lid",))
        return (DrawingView("Lid" if self.lid else "Cover", plan, tuple(measures)),)

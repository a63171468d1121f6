"""Which of a drawing's curves are the part's, and what to say of the rest."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from core.errors import InputError, LimitError, quoted
from core.geometry.shapes import Array, Shape, polygons
from core.parts.lengths import UNITS
from core.parts.loops import loops_shape
from core.parts.part import Loop
from core.parts.segments import Segments
from core.readers.dxf.blocks import Expansion, Shown
from core.readers.dxf.contours import Contours, is_hairline
from core.readers.dxf.curves import CURVES, TEXTS, Readers
from core.readers.dxf.dividers import check_holes_are_not_cells, without_crossing_dividers
from core.readers.dxf.document import DxfDocument
from core.readers.dxf.faces import solid_loops
from core.readers.dxf.fills import CURVES_WITHOUT_WIDTH, FILLS, PEN_OUTLINES, filled_area
from core.readers.dxf.frames import Lettering, inside_frame
from core.readers.dxf.hatches import HATCHES
from core.readers.dxf.joining import NOTHING_CLOSED, joined
from core.readers.dxf.layering import check_layers
from core.readers.dxf.plane import drawing_plane
from core.readers.dxf.strays import without_strays
from core.readers.dxf.strokes import flattened, together
from core.readers.outline import shape_loops

BODY_IS_WHOLE = "Constructal Studio stack"
"""The $PROJECTNAME of an exported stack, whose layers lie over one another and whose BODY is its whole plan."""
_EXPORTED_AREAS = {"BODY", "CONDUCTOR", "CHANNEL"}
_EXPORTED_MARKS = {"SINK", "VIEW"}
_MOST_CAUSES_LISTED = 6
_COARSE_STEP = 0.05


class Selection:
    """One reading of the layers that are `chosen`, or else of all that are shown. `notes` gathers what it assumed."""

    def __init__(self, document: DxfDocument, chosen: Sequence[str], layers: Sequence[str]) -> None:
        self._document, self._chosen = document, chosen
        self._names = {layer.upper(): layer for layer in layers}
        self.notes: list[str] = []

    def part(self) -> list[Loop]:
        fills = self._unless_damaged(FILLS).shown
        if fills.layers and not self._expanded(CURVES_WITHOUT_WIDTH).shown.layers:
            try:
                loops = self._enclosed(CURVES, is_part=True)
            except LimitError:
                raise
            except InputError:
                self.notes = ["It has no outline, so what its wide lines and filled shapes cover was read."]
                return _loops_of(filled_area(fills.strokes, drawing_plane(fills.strokes)[0]))
        else:
            loops = self._enclosed(CURVES, is_part=True)
        if fills.layers:
            self.notes.append("Left out: the width of polylines, and any filled SOLID or TRACE.")
        return loops

    def conductor(self) -> list[Loop]:
        fills = self._expanded(FILLS).shown
        if not fills.layers:
            return self._enclosed(CURVES, is_part=False)
        if not self._chosen and self._expanded(PEN_OUTLINES).shown.layers:
            raise InputError(
                "has a closed polyline with a small width, which may be a narrow track or the border of an area. "
                "Set its width to 0 for the area, or name its layer for the track."
            )
        curves = self._expanded(CURVES_WITHOUT_WIDTH, broken_too=False).shown
        hatches = self._expanded(HATCHES).shown
        if not self._chosen and len(fills.layers | curves.layers | hatches.layers) > 1:
            raise InputError("has wide lines or filled shapes, and several layers that may not all be conductor.")
        axes, remarks = drawing_plane(together([fills.strokes, curves.strokes]))
        area = filled_area(fills.strokes, axes)
        if curves.layers or hatches.layers:
            area |= loops_shape(self._enclosed(CURVES_WITHOUT_WIDTH, is_part=False), 2 * _COARSE_STEP)
        else:
            self.notes += _left_out(fills.left_out) + remarks
        return _loops_of(area)

    def _expanded(self, readers: Readers, *, broken_too: bool = True) -> Expansion:
        return Expansion(self._document, self._chosen, readers, broken_too=broken_too)

    def _unless_damaged(self, readers: Readers) -> Expansion:
        """A damaged text or fill need not spoil the outline that it only goes with."""
        try:
            return self._expanded(readers)
        except InputError:
            return self._expanded({})

    def _enclosed(self, readers: Readers, *, is_part: bool) -> list[Loop]:
        curves = self._expanded(readers, broken_too=False)
        hatches = (self._unless_damaged(HATCHES) if curves.shown.layers else self._expanded(HATCHES)).shown
        if self._chosen and not curves.shown.layers and not hatches.layers:
            curves = self._expanded(readers)
            if curves.shown.layers:
                named = quoted(", ".join(self._chosen))
                self.notes.append(f"The layer {named} has only broken lines, so they were read as its outline.")
        self.notes += _left_out(curves.shown.left_out or hatches.left_out)
        return self._own_export(curves.shown) or self._drawn(curves, hatches, is_part)

    def _own_export(self, curves: Shown) -> list[Loop] | None:
        layers = curves.layers
        if "BODY" not in layers or len(layers) == 1:
            return None
        if self._document.header.get("$PROJECTNAME") == BODY_IS_WHOLE:
            self.notes.append(
                "It is an exported stack, so only its plan was read, from BODY. Name a layer to read another."
            )
            return self._closed(flattened(layers["BODY"], drawing_plane(layers["BODY"])[0]))
        if layers.keys() <= _EXPORTED_AREAS | _EXPORTED_MARKS:
            # The conductor and the channels fill the pockets in the body.
            areas = together(own for key, own in layers.items() if key in _EXPORTED_AREAS)
            return self._closed(flattened(areas, drawing_plane(areas)[0]), pairs_cancel=True)
        return None

    def _drawn(self, curves: Expansion, hatches: Shown, is_part: bool) -> list[Loop]:
        strokes, keys = curves.shown.strokes, [*curves.shown.layers, *hatches.layers]
        axes, remarks = drawing_plane(strokes if len(strokes) else hatches.strokes)
        self.notes += remarks

        def lettering() -> Lettering:
            texts = self._unless_damaged(TEXTS)
            return Lettering(flattened(texts.shown.strokes, axes).starts, "\n".join(texts.words))

        # Each segment is owned by its layer, as numbered in `keys`.
        counts = [len(own) for shown in (curves.shown, hatches) for own in shown.layers.values()]
        everything = flattened(together([strokes, hatches.strokes]), axes)
        everything = replace(everything, owner=np.repeat(np.arange(len(keys)), counts))
        if is_part and self._document.is_kicad_plot and (loops := self._plotted_edge(everything)):
            return loops
        inside, remarks = inside_frame(
            everything, lettering, [*curves.shown.layers, *curves.blocks], self._document.unit
        )
        self.notes += remarks
        is_curve = np.arange(len(everything)) < len(strokes)
        used, hatched = everything.only(inside & is_curve), everything.only(inside & ~is_curve)
        if _hatch_is_the_part(used, hatched):
            self.notes.append("The outline was read from the boundary of a hatch.")
            used, hatched = everything.only(inside), everything.only(np.zeros_like(inside))
        loops = self._closed_part(used) if is_part else self._closed(used)
        # KiCad names a plot's layers after its pens, and gives drill marks their own.
        if not self._chosen and not (self._document.is_kicad_plot and set(keys) <= {"BLACK", "WHITE"}):
            owners = np.array(keys)[used.owner]
            self.notes += check_layers(loops, {self._names[key]: used.only(owners == key) for key in keys})
        if len(hatched) and _lies_outside(hatched.middles, loops):
            self.notes.append("Left out: a hatch that has no outline drawn round it.")
        if not inside.all() and len(polygons(loops_shape(loops, _COARSE_STEP))) > 1:
            self.notes.append(
                "Each outline on the sheet was read as a body. If they are views of one part, keep only one."
            )
        return loops

    @property
    def _millimetre(self) -> float:
        return 1 / UNITS[self._document.unit or self._document.likely_unit or "mm"]

    def _plotted_edge(self, segments: Segments) -> list[Loop] | None:
        if not len(segments) or not (contours := Contours.of(segments, self._millimetre)):
            return None
        loops = [_as_circle(loop) or loop for loop in _loops_of(contours.inside_centre_lines())]
        apart = f"{contours.width / self._millimetre:.2g} mm apart"
        self.notes.append(f"KiCad plotted both sides of each line, {apart}. The edge was read midway between them.")
        return loops

    def _closed_part(self, segments: Segments) -> list[Loop]:
        """Return the loops, unless they look like the contours of the part's edge. Naming a layer says they are not."""
        try:
            loops = self._closed(segments)
        except LimitError:
            raise
        except InputError:
            self._check_is_not_contours(segments)
            raise
        walls = Segments.of_loops(loops)
        width = 2 * walls.areas().sum() / np.hypot(*(walls.ends - walls.starts).T).sum()
        if is_hairline(width, walls.size, self._millimetre):
            if self._document.is_kicad_plot and len(loops) == 1:
                raise InputError("is plotted with both sides of a line that does not close. Close the board's edge.")
            if not self._chosen and len(loops) > 1:
                self._check_is_not_contours(segments)
            self.notes.append(
                f"Its walls are only about {width:.2g} thick, as if both sides of each line were plotted."
            )
        return loops

    def _check_is_not_contours(self, segments: Segments) -> None:
        contours = Contours.of(segments, self._millimetre) if len(segments) and segments.size else None
        if contours and is_hairline(contours.width, contours.size, self._millimetre):
            apart = f"{contours.width / self._millimetre:.2g} mm apart"
            raise InputError(
                f"has its edge drawn twice, {apart}, as if both sides of each line were plotted. "
                "Export it without contours or line widths. If the wall really is that thin, name its layer."
            )

    def _closed(self, segments: Segments, *, pairs_cancel: bool = False) -> list[Loop]:
        graph, strays = without_strays(joined(segments, pairs_cancel=pairs_cancel))
        graph, dividers = without_crossing_dividers(graph)
        self.notes += [*strays, *dividers]
        loops = solid_loops(graph)
        check_holes_are_not_cells(graph, loops)
        return loops


def _loops_of(shape: Shape) -> list[Loop]:
    if not (loops := shape_loops(shape)):
        raise InputError(NOTHING_CLOSED)
    return loops


def _as_circle(loop: Loop) -> Loop | None:
    """Return the circle that a polygon of many sides stands for, since its sides would crowd a mesh."""
    corners = np.array(loop)[:, :2]
    ring = shapely.linearrings(corners)
    x, y = shapely.Polygon(ring).centroid.coords[0]
    radii = np.hypot(*(corners - (x, y)).T)
    radius = float(radii.mean())
    if np.ptp(radii) > 2e-3 * radius or ring.length < 0.995 * 2 * np.pi * radius:
        return None
    bulge = 1.0 if ring.is_ccw else -1.0
    return (x + radius, y, bulge), (x - radius, y, bulge)


def _left_out(counts: Counter[str]) -> list[str]:
    causes = counts.most_common()
    if rest := causes[_MOST_CAUSES_LISTED:]:
        causes[_MOST_CAUSES_LISTED:] = [("hidden in other such ways", sum(count for _, count in rest))]
    listed = "; ".join(f"{count:,} {'entity' if count == 1 else 'entities'} {cause}" for cause, count in causes)
    return [f"Left out: {listed}."] if causes else []


def _hatch_is_the_part(curves: Segments, hatched: Segments) -> bool:
    """Say whether the hatches reach further than any outline, and are more than arrowheads beside an open one."""
    if not len(hatched) or not len(curves):
        return bool(len(hatched))
    try:
        return hatched.size > 1.05 * without_strays(joined(curves))[0].segments.size
    except InputError:
        return hatched.size > curves.size / 2


def _lies_outside(points: Array, loops: list[Loop]) -> bool:
    shape = loops_shape(loops, _COARSE_STEP)
    shapely.prepare(shape)
    return not shapely.dwithin(shape, shapely.points(points), 0.01 * np.sqrt(shape.envelope.area)).all()

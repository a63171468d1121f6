"""An edge that is plotted as its contours, which are the two sides of each line. KiCad does so by default."""

from dataclasses import dataclass

import numpy as np
import shapely

from core.errors import InputError
from core.geometry.shapes import Array, Shape, area_only, polygons
from core.parts.lengths import place
from core.parts.segments import Segments

# Lengths are in millimetres. Only as a fraction of the part's size can a thin wall be told from a line.
_NARROWEST_LINE = 0.005
_WIDEST_LINE = 1.0
_WIDEST_LINE_FRACTION = 0.05
_USUAL_LINE = 0.3
_USUAL_LINE_FRACTION = 0.02
_HAIRLINE_FRACTION = 0.004
# A face that is narrower than this, on average, is the inside of a line, a dot or a letter.
_NARROWEST_AREA = 0.6
_MOST_AREAS_SIDE_BY_SIDE = 12
# Past this length, as a multiple of their size, curves are no board's edge, and could cross too often to be cut.
_LONGEST = 200
# A hole that fills less of its convex hull than this is no drill's, nor two that overlap.
_CONVEX = 0.8
_SAMPLES = 200
_ARC_STEP = 0.05


@dataclass(frozen=True)
class Contours:
    """Of the `faces` that the curves enclose, the `areas` lie between lines that are `width` wide."""

    faces: Array
    areas: Array
    width: float
    size: float

    @classmethod
    def of(cls, segments: Segments, millimetre: float) -> "Contours | None":
        """Return None unless a narrow band runs all round the curves. They may overlap, as each line's contour does."""
        size = segments.size
        if segments.chord_lengths.sum() > _LONGEST * size:
            return None
        points, segment = segments.chords(segments.affordable_step(_ARC_STEP))
        lines = shapely.union_all(shapely.linestrings(points, indices=segment), grid_size=1e-7 * size)
        faces = shapely.get_parts(shapely.polygonize([lines]))
        is_area = _mean_width(faces) > min(_NARROWEST_AREA * millimetre, _WIDEST_LINE_FRACTION * size)
        if is_area.all() or not is_area.any():
            return None
        whole = max(polygons(shapely.union_all(faces)), key=shapely.area)
        rim = shapely.line_interpolate_point(whole.exterior, np.linspace(0, 1, _SAMPLES), normalized=True)
        widths = shapely.distance(rim, shapely.multipolygons(faces[is_area]))
        width = float(np.median(widths))
        widest = min(_WIDEST_LINE * millimetre, _WIDEST_LINE_FRACTION * size)
        if widths.min() < width / 10 or not _NARROWEST_LINE * millimetre < width < widest:
            return None
        return cls(faces, faces[is_area], width, size)

    def inside_centre_lines(self) -> Shape:
        """Return the part: each area that lies within an even number of others, out to the middle of its lines."""
        filled = shapely.polygons(shapely.get_exterior_ring(self.areas))
        inner, _ = shapely.STRtree(filled).query(shapely.point_on_surface(self.areas), "within")
        depths = np.bincount(inner, minlength=len(filled))
        if (depths == 1).sum() > _MOST_AREAS_SIDE_BY_SIDE:
            raise InputError(
                "is plotted with both sides of each line, and is ruled into many areas. "
                "Plot the board's edge layer alone, without the drawing sheet."
            )
        solid = self.areas[depths % 2 == 1]
        grown = shapely.union_all(shapely.buffer(solid, self.width / 2, join_style="mitre"))
        # A drill's mark is a single curve, so it is one whole face, and keeps its size.
        holes = [shapely.Polygon(ring) for area in solid for ring in area.interiors]
        self._check_no_marks(holes)
        hole, face = shapely.STRtree(self.faces).query(np.array(holes, object), "covers")
        drilled = shapely.union_all(self.faces[face[np.bincount(hole)[hole] == 1]])
        # The round ends of the lines leave specks at the corners.
        return area_only(grown.simplify(self.width / 20) - drilled)

    def _check_no_marks(self, holes: list[Shape]) -> None:
        """Refuse lines that enclose nothing and are no round or oval hole, such as a silkscreen's letters."""
        tree = shapely.STRtree(shapely.point_on_surface(self.areas))
        for hole in holes:
            if hole.area < _CONVEX * hole.convex_hull.area and not len(tree.query(hole, "contains")):
                raise InputError(
                    f"is plotted with both sides of each line, and has marks at {place(*hole.exterior.coords[0])} "
                    "that enclose nothing. Plot the board's edge layer alone."
                )


def _mean_width(areas: Array) -> Array:
    return 2 * shapely.area(areas) / shapely.length(areas)


def is_hairline(width: float, size: float, millimetre: float) -> bool:
    """Say whether a wall is so thin that it is more likely a line of the drawing."""
    return width < _HAIRLINE_FRACTION * size or (
        width < _USUAL_LINE * millimetre and width < _USUAL_LINE_FRACTION * size
    )

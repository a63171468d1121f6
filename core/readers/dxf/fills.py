"""What is drawn filled, as copper often is: polylines with a width, and SOLID and TRACE entities.

Each is read as quadrilaterals, so that every four strokes are still one piece once blocks are put in place.
"""

import numpy as np
import shapely
from ezdxf.entities import LWPolyline, Polyline, Solid
from ezdxf.render.trace import TraceBuilder

from core.geometry.shapes import Array, Shape, area_only
from core.readers.dxf.curves import CURVES, Readers, elevation_of, in_world
from core.readers.dxf.joining import SAME
from core.readers.dxf.strokes import flattened

_POLYLINES = ("LWPOLYLINE", "POLYLINE")
_CHORDS_PER_TURN = 72
# A closed polyline that is narrower than this fraction of its size may be an outline that was drawn with a pen.
_WIDEST_PEN = 0.015


def filled_area(strokes: Array, axes: Array) -> Shape:
    sides = flattened(strokes, axes)
    pieces = shapely.make_valid(shapely.polygons(sides.starts.reshape(-1, 4, 2)))
    # Growing the pieces a little closes the cracks that rounding leaves between them.
    crack = 10 * SAME * sides.size
    grown = shapely.buffer(pieces[shapely.area(pieces) > 0], crack, join_style="mitre")
    return area_only(shapely.union_all(grown).buffer(-crack, join_style="mitre").simplify(crack))


def _width(polyline: LWPolyline | Polyline) -> float:
    """Return the greatest width."""
    if isinstance(polyline, LWPolyline):
        widths = np.reshape(polyline.lwpoints.values, (-1, 5))[:, 2:4]
        return polyline.dxf.const_width or float(widths.max(initial=0))
    if not polyline.is_2d_polyline:
        return 0.0
    defaults = {"start_width": polyline.dxf.default_start_width, "end_width": polyline.dxf.default_end_width}
    return max((v.dxf.get(end, usual) for v in polyline.vertices for end, usual in defaults.items()), default=0.0)


def _centre_line(polyline: LWPolyline | Polyline) -> list[Array]:
    return CURVES[polyline.dxftype()](polyline)


def _band(polyline: LWPolyline | Polyline) -> list[Array]:
    if not _width(polyline) or len(polyline) < 2:
        return []
    faces = TraceBuilder.from_polyline(polyline, _CHORDS_PER_TURN).faces()
    return [in_world(polyline, [(*point, 0) for point in (*face, face[0])], elevation_of(polyline)) for face in faces]


def _solid(solid: Solid) -> list[Array]:
    # The corners are listed in a zigzag, and a triangle has no fourth.
    dxf = solid.dxf
    corners = (dxf.vtx0, dxf.vtx1, dxf.get("vtx3", dxf.vtx2), dxf.vtx2, dxf.vtx0)
    return [in_world(solid, [(corner.x, corner.y, 0) for corner in corners], dxf.vtx0.z)]


def _without_width(polyline: LWPolyline | Polyline) -> list[Array]:
    return [] if _width(polyline) else _centre_line(polyline)


def _pen_outline(polyline: LWPolyline | Polyline) -> list[Array]:
    if not (width := _width(polyline)) or len(polyline) < 2:
        return []
    (curve,) = _centre_line(polyline)
    points = curve[:, :3]
    is_closed = len(points) > 2 and np.linalg.norm(points[0] - points[-1]) < width
    return [curve] if is_closed and width < _WIDEST_PEN * np.ptp(points, axis=0).max() else []


FILLS: Readers = {"SOLID": _solid, "TRACE": _solid, **dict.fromkeys(_POLYLINES, _band)}
CURVES_WITHOUT_WIDTH: Readers = {**CURVES, **dict.fromkeys(_POLYLINES, _without_width)}
PEN_OUTLINES: Readers = dict.fromkeys(_POLYLINES, _pen_outline)
"""Closed polylines that may as well be the border of an area as a narrow track."""

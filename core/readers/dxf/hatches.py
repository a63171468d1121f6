"""The boundaries of a hatch."""

import numpy as np
from ezdxf.entities import ArcEdge, EllipseEdge, Hatch, LineEdge, PolylinePath, SplineEdge
from ezdxf.entities.boundary_paths import AbstractEdge, EdgePath
from ezdxf.lldxf.const import BOUNDARY_PATH_TEXTBOX

from core.geometry.shapes import Array
from core.readers.dxf.curves import Readers, arc_rows, ellipse_curve, in_world
from core.readers.dxf.splines import spline_points


def _boundaries(hatch: Hatch) -> list[Array]:
    pieces: list[object] = []
    for path in hatch.paths:
        if path.path_type_flags & BOUNDARY_PATH_TEXTBOX:
            continue
        if isinstance(path, PolylinePath):
            pieces.append([*path.vertices, *path.vertices[:1]])
        elif isinstance(path, EdgePath):
            pieces += map(_edge_rows, path.edges)
    return [in_world(hatch, rows, hatch.dxf.elevation.z) for rows in pieces]


def _edge_rows(edge: AbstractEdge) -> object:
    """Return rows of x, y and bulge. ezdxf has turned every arc to run anticlockwise."""
    if isinstance(edge, LineEdge):
        return [(*edge.start, 0), (*edge.end, 0)]
    if isinstance(edge, ArcEdge):
        return arc_rows(edge.center.x, edge.center.y, edge.radius, edge.start_angle, edge.end_angle)
    if isinstance(edge, EllipseEdge):
        return ellipse_curve(edge.construction_tool())[:, [0, 1, 3]]
    assert isinstance(edge, SplineEdge)
    points = spline_points(edge, edge.degree, edge.knot_values, [edge.start_tangent, edge.end_tangent], closed=False)
    return np.insert(points[:, :2], 2, 0, axis=1)


HATCHES: Readers = {"HATCH": _boundaries}

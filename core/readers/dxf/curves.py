"""The curves that each kind of entity draws, as rows of x, y, z and bulge. A closed curve ends where it starts."""

import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from ezdxf.entities import Arc, Circle, Ellipse, Line, LWPolyline, Polyline, Spline
from ezdxf.lldxf.const import VTX_SPLINE_FRAME_CONTROL_POINT
from ezdxf.math import ConstructionEllipse

from core.geometry.shapes import Array
from core.readers.dxf.splines import spline_points
from core.readers.dxf.strokes import ELLIPSE_STEP, UP, Vector, plane_axes

Readers = Mapping[str, Callable[[Any], list[Array]]]
"""For each kind of entity, a function of ezdxf's object."""


def normal_of(entity: Any) -> Vector:
    return entity.dxf.extrusion.xyz if entity.dxf.hasattr("extrusion") else UP


def in_world(entity: Any, rows: object, height: float) -> Array:
    """Return a curve that is given as rows of x, y and bulge in the entity's own plane."""
    curve = np.array(rows, float).reshape(-1, 3)[:, [0, 1, 2, 2]]
    curve[:, 2] = height
    if (normal := normal_of(entity)) != UP:
        curve[:, :3] = curve[:, :3] @ plane_axes(normal)
    return curve


def arc_rows(x: float, y: float, radius: float, start: float, end: float) -> list[Vector]:
    """Return rows of x, y and bulge for an arc that runs anticlockwise between two angles in degrees."""
    sweep = (end - start) % 360
    if sweep == 0 and start != end:
        sweep = 360
    pieces = 1 if sweep <= 180 else 2
    angles = (math.radians(start + sweep * index / pieces) for index in range(pieces + 1))
    bulge = math.tan(math.radians(sweep) / pieces / 4)
    return [(x + abs(radius) * math.cos(angle), y + abs(radius) * math.sin(angle), bulge) for angle in angles]


def ellipse_curve(ellipse: ConstructionEllipse) -> Array:
    start, is_round = ellipse.start_param, ellipse.ratio == 1
    sweep = (ellipse.end_param - start) % math.tau
    # A full turn is often written with too few digits to be exactly one.
    if min(sweep, math.tau - sweep) < 1e-5:
        sweep = math.tau
    pieces = 2 if is_round else math.ceil(sweep / ELLIPSE_STEP - 1e-9)
    points = [point.xyz for point in ellipse.vertices(np.linspace(start, start + sweep, pieces + 1))]
    return np.insert(points, 3, math.tan(sweep / 8) if is_round else 0, axis=1)


def elevation_of(polyline: LWPolyline | Polyline) -> float:
    return polyline.dxf.elevation if isinstance(polyline, LWPolyline) else polyline.dxf.elevation.z


def _line(line: Line) -> list[Array]:
    return [np.array([(*line.dxf.start.xyz, 0), (*line.dxf.end.xyz, 0)])]


def _circle(circle: Circle) -> list[Array]:
    (x, y, z), radius = circle.dxf.center.xyz, circle.dxf.radius
    return [in_world(circle, [(x + radius, y, 1), (x - radius, y, 1), (x + radius, y, 0)], z)]


def _arc(arc: Arc) -> list[Array]:
    x, y, z = arc.dxf.center.xyz
    return [in_world(arc, arc_rows(x, y, arc.dxf.radius, arc.dxf.start_angle, arc.dxf.end_angle), z)]


def _light_polyline(polyline: LWPolyline) -> list[Array]:
    rows = np.reshape(polyline.lwpoints.values, (-1, 5))[:, [0, 1, 4]]
    return [in_world(polyline, np.concatenate([rows, rows[:1]]) if polyline.closed else rows, elevation_of(polyline))]


def _polyline(polyline: Polyline) -> list[Array]:
    if polyline.is_polygon_mesh or polyline.is_poly_face_mesh:
        return []
    drawn = (vertex.dxf for vertex in polyline.vertices if not vertex.dxf.flags & VTX_SPLINE_FRAME_CONTROL_POINT)
    rows = [(*vertex.location.xyz, vertex.bulge) for vertex in drawn]
    curve = np.array(rows + rows[:1] if polyline.is_closed else rows).reshape(-1, 4)
    return [curve if polyline.is_3d_polyline else in_world(polyline, curve[:, [0, 1, 3]], elevation_of(polyline))]


def _ellipse(ellipse: Ellipse) -> list[Array]:
    return [ellipse_curve(ellipse.construction_tool())]


def _spline(spline: Spline) -> list[Array]:
    tangents = [spline.dxf.get("start_tangent"), spline.dxf.get("end_tangent")]
    points = spline_points(spline, spline.dxf.degree, spline.knots, tangents, closed=spline.closed)
    return [np.insert(points, 3, 0, axis=1)]


def _text_place(text: Any) -> list[Array]:
    x, y, z = text.dxf.insert.xyz
    return [np.array([(x, y, z, 0)] * 2) if text.dxftype() == "MTEXT" else in_world(text, [(x, y, 0)] * 2, z)]


CURVES: Readers = {
    "LINE": _line,
    "ARC": _arc,
    "CIRCLE": _circle,
    "LWPOLYLINE": _light_polyline,
    "POLYLINE": _polyline,
    "ELLIPSE": _ellipse,
    "SPLINE": _spline,
}
TEXTS: Readers = dict.fromkeys(["TEXT", "MTEXT", "ATTRIB", "ATTDEF"], _text_place)
"""Each text as a curve of no length, at the place where it stands."""

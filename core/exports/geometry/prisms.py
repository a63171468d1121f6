"""OpenCascade solids from outlines of lines, arcs and splines. Importing this loads OpenCascade."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from OCP.BRep import BRep_Builder
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge
from OCP.BRepPrimAPI import BRepPrimAPI_MakePrism
from OCP.Geom import Geom_BSplineCurve, Geom_Plane
from OCP.gp import gp_Ax2, gp_Circ, gp_Dir, gp_Pnt, gp_Vec
from OCP.TopoDS import TopoDS_Compound, TopoDS_Face, TopoDS_Vertex, TopoDS_Wire

from core.exports.geometry.fitting import Spline
from core.exports.geometry.section import Contour
from core.parts.segments import Segments

# OpenCascade 8 renamed its lists and arrays.
try:
    from OCP.collections import Array1_double, Array1_gp_Pnt, Array1_int, List_TopoDS_Shape
except ImportError:
    from OCP.TColgp import TColgp_Array1OfPnt as Array1_gp_Pnt
    from OCP.TColStd import TColStd_Array1OfInteger as Array1_int
    from OCP.TColStd import TColStd_Array1OfReal as Array1_double
    from OCP.TopTools import TopTools_ListOfShape as List_TopoDS_Shape

# In millimetres. OpenCascade takes points within its tolerance for one, whatever the size of the part.
TOLERANCE = 1e-7
LEAST_SNAP = 2.5e-7  # so that no edge is as short as the tolerance


def prisms(pieces: Sequence[Sequence[Contour]], low: float, high: float) -> list[Any]:
    """Return a solid for each piece, which is an anticlockwise outline and then its clockwise holes."""
    builder, solids = BRep_Builder(), []
    for contours in pieces:
        face = TopoDS_Face()
        builder.MakeFace(face, Geom_Plane(gp_Pnt(0, 0, low), gp_Dir(0, 0, 1)), TOLERANCE)
        for rows, splines in contours:
            builder.Add(face, _wire(builder, Segments.of_loops([rows]), splines, low))
        solids.append(BRepPrimAPI_MakePrism(face, gp_Vec(0, 0, high - low)).Shape())
    return solids


def compound(solids: Sequence[Any]) -> Any:
    if len(solids) == 1:
        return solids[0]
    builder, whole = BRep_Builder(), TopoDS_Compound()
    builder.MakeCompound(whole)
    for solid in solids:
        builder.Add(whole, solid)
    return whole


def list_of(shapes: Iterable[Any]) -> Any:
    listed = List_TopoDS_Shape()
    for shape in shapes:
        listed.Append(shape)
    return listed


def _array_of(kind: Any, values: Sequence[Any]) -> Any:
    array = kind(1, len(values))
    for index, value in enumerate(values, 1):
        array.SetValue(index, value)
    return array


def _wire(builder: Any, loop: Segments, splines: dict[int, Spline], z: float) -> Any:
    vertices = [TopoDS_Vertex() for _ in range(len(loop))]
    for vertex, (x, y) in zip(vertices, loop.starts.tolist(), strict=True):
        builder.MakeVertex(vertex, gp_Pnt(x, y, z), TOLERANCE)
    wire = TopoDS_Wire()
    builder.MakeWire(wire)
    for index, (start, end) in enumerate(zip(vertices, [*vertices[1:], vertices[0]], strict=True)):
        if index in splines:
            edge = BRepBuilderAPI_MakeEdge(_curve(splines[index], z), start, end, 0.0, 1.0).Edge()
        elif loop.curved[index]:
            circle = gp_Circ(gp_Ax2(gp_Pnt(*loop.centres[index], z), gp_Dir(0, 0, 1)), loop.radii[index])
            # OpenCascade's arcs run anticlockwise about their axis.
            if loop.bulges[index] > 0:
                edge = BRepBuilderAPI_MakeEdge(circle, start, end).Edge()
            else:
                edge = BRepBuilderAPI_MakeEdge(circle, end, start).Edge().Reversed()
        else:
            edge = BRepBuilderAPI_MakeEdge(start, end).Edge()
        builder.Add(wire, edge)
    wire.Closed(True)
    return wire


def _curve(spline: Spline, z: float) -> Any:
    knots, multiplicities = np.unique(spline.t, return_counts=True)
    poles = [gp_Pnt(x, y, z) for x, y in spline.c.tolist()]
    return Geom_BSplineCurve(
        _array_of(Array1_gp_Pnt, poles),
        _array_of(Array1_double, knots.tolist()),
        _array_of(Array1_int, multiplicities.tolist()),
        spline.k,
    )

"""OpenCascade solids from a body's prisms and cuts, and their facets. Importing this loads OpenCascade."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut, BRepAlgoAPI_Fuse
from OCP.BRepBuilderAPI import BRepBuilderAPI_Transform
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.BRepPrimAPI import BRepPrimAPI_MakeCylinder
from OCP.gp import gp_Ax2, gp_Dir, gp_Pnt, gp_Trsf
from OCP.ShapeUpgrade import ShapeUpgrade_UnifySameDomain
from OCP.TopAbs import TopAbs_FACE, TopAbs_REVERSED, TopAbs_SOLID
from OCP.TopExp import TopExp_Explorer
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS

from core.errors import SolveError, quoted
from core.exports.geometry.prisms import LEAST_SNAP, compound, list_of, prisms
from core.exports.geometry.section import CrossSection, SectionRegion
from core.geometry.bodies import Bore, CadBody, Prism
from core.geometry.drawing import Drawing
from core.geometry.shapes import Array

# For each axis of sweep, the rows of the 3 × 4 matrix that rotates a prism along z to lie along it.
_ROTATIONS = {
    "x": (0, 0, 1, 0, 1, 0, 0, 0, 0, 1, 0, 0),
    "y": (1, 0, 0, 0, 0, 0, -1, 0, 0, 1, 0, 0),
}
_FACET_ANGLE = math.radians(4)


def machined(body: CadBody, drawing: Drawing) -> Any:
    """Return a body as one solid, or as several if it is in pieces."""
    shape, *others = (solid for prism in body.prisms for solid in _solids(prism, drawing))
    shape = _boolean(BRepAlgoAPI_Fuse(), shape, others)
    shape = _boolean(BRepAlgoAPI_Cut(), shape, [solid for cut in body.cuts for solid in _solids(cut, drawing)])
    # Fusing leaves a seam across every face that two prisms share.
    unifier = ShapeUpgrade_UnifySameDomain(shape, True, True, False)
    unifier.Build()
    for candidate in (unifier.Shape(), shape):
        solids = list(_subshapes(candidate, TopAbs_SOLID))
        if solids and BRepCheck_Analyzer(candidate).IsValid():
            return compound(solids)
    raise SolveError(f"OpenCascade could not build {quoted(body.name)} as a valid solid. Export DXF or SVG instead.")


def facets(shape: Any, size: float) -> Array:
    """Return the corners of triangles that close each solid, anticlockwise as seen from outside."""
    BRepMesh_IncrementalMesh(shape, 1e-4 * size, False, _FACET_ANGLE, False)
    found = []
    for face in map(TopoDS.Face, _subshapes(shape, TopAbs_FACE)):
        place = TopLoc_Location()
        mesh, move = BRep_Tool.Triangulation_s(face, place), place.Transformation()
        points = np.array([mesh.Node(n + 1).Transformed(move).Coord() for n in range(mesh.NbNodes())])
        triangles = np.array([mesh.Triangle(n + 1).Get() for n in range(mesh.NbTriangles())]) - 1
        found.append(points[triangles[:, ::-1] if face.Orientation() == TopAbs_REVERSED else triangles])
    # Neighbouring faces work out the points that they share separately, and single precision must not part them.
    grid = 2.0 ** math.floor(math.log2(1e-9 * size))
    return np.round(np.concatenate(found) / grid) * grid + 0.0


def _solids(item: Prism | Bore, drawing: Drawing) -> list[Any]:
    if isinstance(item, Bore):
        axis = gp_Ax2(gp_Pnt(*item.start), gp_Dir(*np.subtract(item.end, item.start)))
        return [BRepPrimAPI_MakeCylinder(axis, item.diameter / 2, math.dist(item.start, item.end)).Shape()]
    if item.shape.is_empty or item.high <= item.low:
        return []
    if item.along != "z":
        drawing = replace(drawing, circles=tuple(c for view in drawing.views for c in view.drawing.circles))
    section = CrossSection.tiled([SectionRegion("body", "", item.shape)], drawing, LEAST_SNAP).solid()
    pieces = section.smooth_outlines(section.regions[0])
    if item.along == "z":
        return prisms(pieces, item.low, item.high)
    low, high = item.low, item.high
    if item.along == "y":
        # The rotation takes z to −y.
        low, high = -high, -low
    rotation = gp_Trsf()
    rotation.SetValues(*_ROTATIONS[item.along])
    return [BRepBuilderAPI_Transform(solid, rotation, True).Shape() for solid in prisms(pieces, low, high)]


def _boolean(operation: Any, shape: Any, tools: Sequence[Any]) -> Any:
    if not tools:
        return shape
    operation.SetArguments(list_of([shape]))
    operation.SetTools(list_of(tools))
    operation.Build()
    if not operation.IsDone():
        raise SolveError("OpenCascade could not join and cut this part's solids. Export DXF or SVG instead.")
    return operation.Shape()


def _subshapes(shape: Any, kind: Any) -> Iterator[Any]:
    explorer = TopExp_Explorer(shape, kind)
    while explorer.More():
        yield explorer.Current()
        explorer.Next()

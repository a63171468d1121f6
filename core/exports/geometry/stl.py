"""Solids as binary STL."""

from pathlib import Path

import numpy as np
import pythoncdt as cdt

from core.exports.geometry.levels import machined_bodies, solid_levels
from core.exports.geometry.sheet import one_line
from core.exports.geometry.tiling import chords_of
from core.exports.subject import Subject
from core.geometry.shapes import Array, Shape, polygons, rings

_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])
_HEADER_BYTES = 80


def write_stl(path: Path, subject: Subject) -> None:
    """Write a closed shell for each piece of each material, one after another, the body's first."""
    drawing = subject.drawing
    # Points that single precision cannot tell apart have to be one point already.
    resolution = float(np.spacing(np.float32(np.abs(drawing.outline.bounds).max())))
    shells = [
        _shell(piece, level.low, level.high)
        for level in solid_levels(drawing, subject.thickness, 2 * resolution)
        for region in level.section.solid().regions
        for piece in polygons(region.shape)
    ]
    for body in machined_bodies(drawing):
        # Only a body that is fused or cut needs OpenCascade, which is slow to load.
        from core.exports.geometry import machining

        shells.append(machining.facets(machining.machined(body, drawing), drawing.across))
    corners = np.concatenate([np.zeros((0, 3, 3)), *shells])
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    facets = np.zeros(len(corners), _FACET)
    facets["corners"] = corners
    facets["normal"] = normals / np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), np.finfo(float).tiny)
    header = f"Constructal Studio, millimetres. {one_line(subject.note)}".encode("ascii", "replace")
    path.write_bytes(header[:_HEADER_BYTES].ljust(_HEADER_BYTES) + len(facets).to_bytes(4, "little") + facets.tobytes())


def _shell(piece: Shape, low: float, high: float) -> Array:
    """Return the corners of the prism's facets, anticlockwise as seen from outside."""
    points, triangles = _triangulated(piece)
    count = len(points)
    starts, ends = triangles.ravel(), triangles[:, [1, 2, 0]].ravel()
    on_border = ~np.isin(starts * count + ends, ends * count + starts)
    a, b = starts[on_border], ends[on_border]
    walls = np.column_stack([a, b, b + count, a, b + count, a + count]).reshape(-1, 3)
    levels = np.column_stack([np.tile(points, (2, 1)), np.repeat([low, high], count)])
    return levels[np.concatenate([triangles[:, ::-1], triangles + count, walls])]


def _triangulated(piece: Shape) -> tuple[Array, Array]:
    """Cover the piece as it is once rounded to single precision, so that rounding turns no triangle over."""
    chords = chords_of(rings(piece))
    ends = np.concatenate([chords.starts, chords.ends]).astype(np.float32).astype(float)
    points, index = np.unique(ends, axis=0, return_inverse=True)
    edges = index.reshape(2, -1).T
    mesher = cdt.Triangulation(cdt.VertexInsertionOrder.AUTO, cdt.IntersectingConstraintEdges.TRY_RESOLVE, 0.0)
    # The mesher's enclosing triangle is sized for coordinates near 1, and a power of two scales them exactly.
    scale = 2.0 ** -np.frexp(np.ptp(points, axis=0).max())[1]
    mesher.insert_vertices(np.ascontiguousarray(points * scale))  # type: ignore[call-overload, unused-ignore]
    mesher.insert_edges(np.ascontiguousarray(edges[edges[:, 0] != edges[:, 1]], np.uintc))  # type: ignore[call-overload, unused-ignore]
    mesher.erase_outer_triangles_and_holes()
    points = mesher.vertices_array().view(float).reshape(-1, 2) / scale
    return points, mesher.triangles_array()["vertices"].astype(np.int64)

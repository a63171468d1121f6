"""The tree as it would be built: whole rectangles laid over the triangles."""

import functools
import itertools

import numpy as np
import shapely

from core.conduction.problem import Boundary, Dirichlet, Problem, Region, isotropic
from core.geometry.drawing import Dimension, Drawing
from core.geometry.shapes import Array, area_only, strip
from core.geometry.symmetry import ACROSS_X_AXIS, Symmetry, check_drawable
from core.models.triangle_tree.constructs import Construct, triangle_count

SYMMETRY = Symmetry(mirror=ACROSS_X_AXIS)
# Both were measured on trees of orders 1 to 3, at the default tolerance.
_UNKNOWNS_PER_TRIANGLE = 200
_UNKNOWNS_PER_SLENDERNESS = 2.5
# Constructs touch exactly, and without snapping to a grid, rounding would leave hairline gaps between them.
_SNAP_GRID = 2.0**-32


def copies_along_path(points: Array, below: Construct, construct: Construct, *, upper_only: bool = False) -> Array:
    """Return the points (shapes, ..., 2) of the order below, copied along this path: (copies × shapes, ..., 2)."""
    stations = (np.arange(construct.count // 2) + 0.5) * below.height
    offsets = np.multiply.outer(stations, [1, 0])
    quarter_turned = points[..., ::-1] * [-1, 1]
    upper = quarter_turned + np.expand_dims(offsets, tuple(range(1, points.ndim)))
    upper = upper.reshape(-1, *points.shape[1:])
    if upper_only:
        return upper
    return np.concatenate([upper, upper * [1, -1]])


def _corners(tree: list[Construct], *, upper_only: bool = False) -> tuple[Array, Array]:
    """Return the corners of every triangle (triangles, 3, 2), and of every path (paths, 4, 2)."""
    check_drawable(triangle_count(tree), "triangles")
    first = tree[0]
    triangles = np.array([[(0, -first.height / 2), (first.length, 0), (0, first.height / 2)]])
    paths = _own_path(first)
    for below, construct in itertools.pairwise(tree):
        is_halved = upper_only and construct is tree[-1]
        triangles = copies_along_path(triangles, below, construct, upper_only=is_halved)
        paths = copies_along_path(paths, below, construct, upper_only=is_halved)
        paths = np.concatenate([paths, _own_path(construct)])
    return triangles, paths


def _own_path(construct: Construct) -> Array:
    return strip((0, 0), (construct.path_length, 0), construct.path_width)[None]


def _sink(tree: list[Construct]) -> Array:
    return np.array([(0, -0.5), (0, 0.5)]) * tree[-1].path_width


def extent(tree: list[Construct]) -> tuple[float, float]:
    """Return the size of the top construct, or of its path where that stands out of it."""
    top = tree[-1]
    return top.length, max(top.height, top.path_width)


def dimensions(tree: list[Construct]) -> tuple[Dimension, ...]:
    """Return the triangle's sizes and each path's width, marked on the copy that is furthest from the sink."""
    first = tree[0]
    names = ["triangle_base", "triangle_length", *(f"path{order}_width" for order in range(len(tree)))]
    values = [first.height, first.length, *(construct.path_width for construct in tree)]
    places = [(0.0, first.height / 3), (first.length, 0.0), (first.path_length / 2, 0.0)]
    for below, construct in itertools.pairwise(tree):
        places = [(construct.length - below.height / 2 - y, x) for x, y in places]
        places.append((construct.path_length / 2, 0.0))
    return tuple(map(Dimension, names, values, places))


def unknowns(tree: list[Construct]) -> int:
    """Return about how many unknowns the half tree's mesh has."""
    slenderness = tree[0].length / tree[0].path_width
    return round(triangle_count(tree) * (_UNKNOWNS_PER_TRIANGLE + _UNKNOWNS_PER_SLENDERNESS * slenderness))


def problem(tree: list[Construct], conductivity: float) -> Problem:
    """Return the upper half of a tree that makes unit heat."""
    triangles, paths = _corners(tree, upper_only=True)
    beyond = 2 * max(abs(triangles).max(), abs(paths).max())
    return Problem(
        [
            Region(list(shapely.polygons(triangles)), isotropic(1), heat=1.0, power=0.5),
            Region(list(shapely.polygons(paths)), isotropic(conductivity)),
        ],
        [Boundary(Dirichlet(0.0), paths=[_sink(tree)])],
        window=shapely.box(-beyond, 0, beyond, beyond),
        symmetry=SYMMETRY,
    )


def drawing(tree: list[Construct]) -> Drawing:
    return _cached_drawing(tuple(tree))


# A result measures the drawing, and its picture then asks for it again.
@functools.lru_cache(maxsize=1)
def _cached_drawing(constructs: tuple[Construct, ...]) -> Drawing:
    tree = list(constructs)
    triangles, paths = _corners(tree)
    conductor = shapely.union_all(shapely.polygons(paths), grid_size=_SNAP_GRID)
    outline = shapely.union_all([conductor, *shapely.polygons(triangles)], grid_size=_SNAP_GRID)
    outline, conductor = (area_only(shapely.set_precision(shape, 0)) for shape in (outline, conductor))
    return Drawing(outline, conductor, sinks=(_sink(tree),))

"""The tree as it would be built: whole rectangles laid over the triangles."""

import functools

import numpy as np
import shapely

from core.conduction.problem import Boundary, Dirichlet, Problem, Region, isotropic
from core.geometry.drawing import Drawing
from core.geometry.shapes import Array, area_only, strip
from core.geometry.symmetry import ACROSS_X_AXIS, Symmetry, check_drawable
from core.models.triangle_tree.blocks import Block, element_count

SYMMETRY = Symmetry(mirror=ACROSS_X_AXIS)
# Measured on trees of orders 1 to 3, at the default tolerance.
_UNKNOWNS_PER_ELEMENT, _UNKNOWNS_PER_SLENDERNESS = 200, 2.5


def assembled(points: Array, below: Block, block: Block, *, upper_only: bool = False) -> Array:
    """Return copies of a lower block's points, set along this block's path. Copies go along the first axis."""
    stations = (np.arange(block.count // 2) + 0.5) * below.height
    upper = points[..., ::-1] * [-1, 1] + np.multiply.outer(stations, [1, 0]).reshape(-1, *[1] * (points.ndim - 1), 2)
    upper = upper.reshape(-1, *points.shape[1:])
    return upper if upper_only else np.concatenate([upper, upper * [1, -1]])


def pieces(tree: list[Block], *, upper_only: bool = False) -> tuple[Array, Array]:
    """Return the corners of every triangle, and of every path."""
    check_drawable(element_count(tree), "triangles")
    first = tree[0]
    triangles = np.array([[(0, -first.height / 2), (first.length, 0), (0, first.height / 2)]])
    paths = np.empty((0, 4, 2))
    for below, block in zip([None, *tree], tree, strict=False):
        if below:
            half = upper_only and block is tree[-1]
            triangles, paths = (assembled(shapes, below, block, upper_only=half) for shapes in (triangles, paths))
        paths = np.concatenate([paths, strip((0, 0), (block.path_length, 0), block.path_width)[None]])
    return triangles, paths


def extent(tree: list[Block]) -> tuple[float, float]:
    """Return the size of the top block, or of its path where that stands out of it."""
    top = tree[-1]
    return top.length, max(top.height, top.path_width)


def unknowns(tree: list[Block]) -> int:
    """Return about how many unknowns the half tree's mesh has."""
    slenderness = tree[0].length / tree[0].path_width
    return round(element_count(tree) * (_UNKNOWNS_PER_ELEMENT + _UNKNOWNS_PER_SLENDERNESS * slenderness))


def _sink(tree: list[Block]) -> Array:
    return np.array([(0, -0.5), (0, 0.5)]) * tree[-1].path_width


def problem(tree: list[Block], conductivity: float) -> Problem:
    triangles, paths = pieces(tree, upper_only=True)
    reach = 2 * max(abs(triangles).max(), abs(paths).max())
    return Problem(
        [
            Region(list(shapely.polygons(triangles)), isotropic(1), heat=1.0, power=0.5),
            Region(list(shapely.polygons(paths)), isotropic(conductivity)),
        ],
        [Boundary(Dirichlet(0.0), paths=[_sink(tree)])],
        window=shapely.box(-reach, 0, reach, reach),
        symmetry=SYMMETRY,
    )


def drawing(tree: list[Block]) -> Drawing:
    return _drawing(*tree)


# A result measures the drawing, and its picture then asks for it again.
@functools.lru_cache(maxsize=1)
def _drawing(*blocks: Block) -> Drawing:
    tree = list(blocks)
    triangles, paths = pieces(tree)
    # Blocks touch exactly, and rounding would leave hairline gaps between them.
    grid = 2.0**-32
    conductor = shapely.union_all(shapely.polygons(paths), grid_size=grid)
    outline = shapely.union_all([conductor, *shapely.polygons(triangles)], grid_size=grid)
    outline, conductor = (area_only(shapely.set_precision(shape, 0)) for shape in (outline, conductor))
    return Drawing(outline, conductor, sinks=(_sink(tree),))

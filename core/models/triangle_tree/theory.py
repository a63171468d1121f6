"""One-dimensional analysis of the triangle tree (Wei, Chen and Sun 2010, with the factor of 2 of order 1 restored).

In a triangle of base H and length L, heat crosses to a path of width D, and then runs along it. With unit heat, the
rise across the base is a = H/(4L), and that along the path is b = L/(3kD):

    mtd₀      = b + 4a³/(27b²), or a once 2a ≥ 3b
    entransy₀ = a/3 + 3b/5

A construct of order i has n of the order below, each H high, on a path of width D. With s = 2H/(kD):

    mtdᵢ      = mtdᵢ₋₁/n + s·n/8
    entransyᵢ = entransyᵢ₋₁/n + s·(n/12 + 1/(6n))
"""

import itertools

import numpy as np

from core.geometry.field import Field, field_from_grids
from core.geometry.shapes import Array
from core.geometry.symmetry import Symmetry, check_drawable
from core.models.base import Objective, Rises
from core.models.triangle_tree.constructs import Construct, triangle_count
from core.models.triangle_tree.geometry import SYMMETRY, copies_along_path

# The field has about this many cells in all, and from 2 to 40 along each side of a triangle.
_FIELD_CELLS = 40_000
_MIN_CELLS_PER_SIDE = 2
_MAX_CELLS_PER_SIDE = 40


def path_weights(count: int) -> dict[Objective, float]:
    """Return what a path that collects `count` constructs adds to each objective, per unit of its resistance s."""
    return {"mtd": count / 8, "entransy": count / 12 + 1 / (6 * count)}


def _triangle_rises(triangle: Construct, conductivity: float) -> tuple[float, float]:
    """Return a and b."""
    return triangle.height / triangle.length / 4, triangle.length / (3 * conductivity * triangle.path_width)


def rises(tree: list[Construct], conductivity: float) -> Rises:
    a, b = _triangle_rises(tree[0], conductivity)
    mtd = a if 2 * a >= 3 * b else b + 4 * a**3 / (27 * b**2)
    entransy = a / 3 + 3 * b / 5
    for below, construct in itertools.pairwise(tree):
        resistance = 2 * below.height / (conductivity * construct.path_width)
        weights = path_weights(construct.count)
        mtd = mtd / construct.count + resistance * weights["mtd"]
        entransy = entransy / construct.count + resistance * weights["entransy"]
    return Rises.of(mtd, entransy)


def field(tree: list[Construct], conductivity: float) -> Field:
    """Return one triangle's field, copied through the tree and raised by the rise along each path that it feeds."""
    count = triangle_count(tree)
    check_drawable(count, "triangles")
    cells = int(np.clip((_FIELD_CELLS / count) ** 0.5, _MIN_CELLS_PER_SIDE, _MAX_CELLS_PER_SIDE))
    # An even number of cells puts points on the path.
    points, rise = _triangle_field(tree[0], conductivity, cells - cells % 2)
    outline = [points[0, 0, 0], points[0, -1, 0], points[0, 0, -1], points[0, 0, 0]]
    lines = np.array([*itertools.pairwise(outline), [(0, 0), (tree[0].length, 0)]])
    for below, construct in itertools.pairwise(tree):
        is_top = construct is tree[-1]
        heat_flows = below.area * np.arange(construct.count, 0, -2.0)
        # The first pair is only half a step from the sink.
        heat_flows[0] /= 2
        along_path = np.cumsum(heat_flows) * below.height / (conductivity * construct.path_width)
        rise = np.add.outer(along_path, rise).reshape(-1, *rise.shape[1:])
        if not is_top:
            rise = np.concatenate([rise, rise])
        points = copies_along_path(points, below, construct, upper_only=is_top)
        lines = copies_along_path(lines, below, construct, upper_only=is_top)
        lines = np.concatenate([lines, [[(0, 0), (construct.path_length, 0)]]])
    return field_from_grids([(points, rise)], SYMMETRY if len(tree) > 1 else Symmetry(), list(lines))


def _triangle_field(triangle: Construct, conductivity: float, cells: int) -> tuple[Array, Array]:
    """Return a grid's points (1, along, across, 2) and its rises (1, along, across).

    θ = A·(b·(1 − u³) + a·u²·|v|·(2 − |v|)), where u runs from 1 at the base to 0 at the apex, and v from −1 to 1.
    """
    u, v = np.meshgrid(np.linspace(1, 0, cells + 1), np.linspace(-1, 1, cells + 1), indexing="ij")
    a, b = _triangle_rises(triangle, conductivity)
    rise = triangle.area * (b * (1 - u**3) + a * u**2 * abs(v) * (2 - abs(v)))
    points = np.stack([triangle.length * (1 - u), triangle.height / 2 * u * v], axis=-1)
    return points[None], rise[None]

"""Refining a mesh by whole rows and columns.

Splitting a needle on its own leaves its neighbours with angles near 180°, on which the solvers are several times
slower. On a grid every triangle keeps its right angle, and a needle can be shortened without being narrowed.
"""

import numpy as np

from core.conduction.basis.slabs import Slab
from core.conduction.elements.prisms.estimate import PrismIndicators
from core.conduction.elements.prisms.marking import MOST_PASSES, SlabErrors, mark_for_refinement, targets
from core.conduction.mesh.plan import SNAP, Plan
from core.conduction.mesh.triangles import Mesh
from core.conduction.solution import ErrorEstimate
from core.geometry.shapes import Array

Grid = tuple[Array, Array]
"""The x of each line between columns, and the y of each between rows."""

# The fraction of an error that is left by halving a column, which meets the walls' roots, and by halving a row.
_LEFT = 0.4, 0.2
# The error at a root lies as much in gradients along z as along x.
_AT_ROOTS = 2
_MOST_CROSSINGS_PER_POINT = 3
_AIM = 0.85
# Columns, rows and levels multiply, so past this growth the error is measured again and no longer predicted.
_MOST_GROWTH = 3


def lines_through(values: Array, plan: Plan) -> Array:
    values = np.unique(values)
    return np.asarray(values[np.diff(values, prepend=-np.inf) > 2 * SNAP * plan.size])


def grid_of(mesh: Mesh, plan: Plan) -> Grid | None:
    """Return the lines through a mesh's points, or None if those are too scattered to be a grid."""
    xs, ys = (lines_through(values, plan) for values in mesh.points.T)
    return (xs, ys) if len(xs) * len(ys) <= _MOST_CROSSINGS_PER_POINT * len(mesh.points) else None


def on_grid(points: Array, old: Plan, new: Plan, otherwise: Array) -> Array:
    """Return the points as moved with the lines of a plan, or `otherwise` if those lines do not stay whole."""
    moved = np.empty_like(points)
    for axis in (0, 1):
        before, after = (lines_through(plan.points[:, axis], plan) for plan in (old, new))
        if len(before) != len(after):
            return otherwise
        moved[:, axis] = np.interp(points[:, axis], before, after)
    return moved if abs(moved[: len(new.points)] - new.points).max() < 2 * SNAP * new.size else otherwise


def finer_grid(
    grid: Grid, mesh: Mesh, depth: SlabErrors, error: ErrorEstimate, indicators: PrismIndicators, tolerance: float
) -> tuple[Grid, list[Slab]]:
    """Halve the columns and rows, and refine the slabs, that mend the most error for the unknowns that they add."""
    lines, middles = list(grid), mesh.points[mesh.triangles].mean(axis=1)
    across = np.minimum(_AT_ROOTS * indicators.sideways, indicators.triangles)
    by_line, near = [], []
    for own, places, errors in zip(lines, middles.T, (across, indicators.triangles - across), strict=True):
        strip = np.searchsorted(own, places) - 1
        by_line.append(np.bincount(strip, errors, len(own) - 1))
        near.append(np.zeros(len(own) - 1))
        np.maximum.at(near[-1], strip, indicators.near_triangles * (errors >= indicators.triangles / 2))
    forced, wanted = targets(error, np.concatenate([*near, indicators.near_slabs]), tolerance, _AIM)
    most = _MOST_GROWTH * len(by_line[0]) * len(by_line[1]) * depth.levels
    for number in range(MOST_PASSES):
        counts = np.array([len(errors) for errors in by_line])
        errors = np.concatenate([*by_line, depth.errors])
        left = np.append(np.repeat(_LEFT, counts), depth.left)
        costs = np.append(np.repeat(1 / counts, counts), np.full(len(depth.slabs), 2 / depth.levels))
        marked = mark_for_refinement(errors * (1 - left), costs, errors.sum() - wanted) | (number == 0 and forced)
        if not marked.any() or counts.prod() * depth.levels > most:
            break
        *halved, thick = np.split(marked, np.cumsum(counts))
        depth = depth.refined(thick)
        for axis, (own, cut) in enumerate(zip(lines, halved, strict=True)):
            lines[axis] = np.union1d(own, (own[1:] + own[:-1])[cut] / 2)
            by_line[axis] = (by_line[axis] * np.where(cut, _LEFT[axis] / 2, 1)).repeat(1 + cut)
    return (lines[0], lines[1]), depth.slabs

"""Points that face each other across a narrow gap.

Where they do, a hairline path is meshed with right-angled needles. Where they do not, it gets triangles with an angle
near 180°. Those make it too stiff, and halving them hardly changes that, so the error estimate would not see it.
"""

import numpy as np
import shapely

from core.conduction.mesh.plan import SNAP, Plan
from core.geometry.shapes import Array


def with_facing_points(plan: Plan, widest_gap: float) -> tuple[Array, Array]:
    """Return the plan's points and segments, with each segment cut opposite any point that lies close beside it."""
    ends = plan.points[plan.segments]
    point, segment = shapely.STRtree(shapely.linestrings(ends)).query(
        shapely.points(plan.points), "dwithin", widest_gap
    )
    start, step = ends[segment, 0], ends[segment, 1] - ends[segment, 0]
    length = np.hypot(*step.T)
    along = ((plan.points[point] - start) * step).sum(axis=1) / length
    feet = start + (along / length)[:, None] * step
    apart = np.maximum(np.hypot(*(plan.points[point] - feet).T) / 2, 10 * SNAP * plan.size)
    order = np.flatnonzero((along > apart) & (along < length - apart))
    if not len(order):
        return plan.points, plan.segments
    order = order[np.lexsort((along[order], segment[order]))]
    is_new = (np.diff(segment[order], prepend=-1) != 0) | (np.diff(along[order], prepend=0) > apart[order])
    order = order[is_new]
    return np.concatenate([plan.points, feet[order]]), _pieces(plan, segment[order], np.arange(len(order)))


def with_grid_points(plan: Plan, xs: Array, ys: Array) -> tuple[Array, Array]:
    """Return the plan's points and every other crossing of these lines, and its segments, cut where those lie."""
    grid, reach = np.stack(np.meshgrid(xs, ys), axis=-1).reshape(-1, 2), 5 * SNAP * plan.size
    taken = shapely.STRtree(shapely.points(plan.points)).query(shapely.points(grid), "dwithin", reach)[0]
    grid, ends = np.delete(grid, taken, axis=0), plan.points[plan.segments]
    point, segment = shapely.STRtree(shapely.linestrings(ends)).query(shapely.points(grid), "dwithin", reach)
    order = np.lexsort((np.hypot(*(grid[point] - ends[segment, 0]).T), segment))
    return np.concatenate([plan.points, grid]), _pieces(plan, segment[order], point[order])


def _pieces(plan: Plan, segments: Array, added: Array) -> Array:
    """Return the plan's segments, cut at added points. Those are listed in their order along their `segments`."""
    count = len(plan.segments)
    owners = np.concatenate([np.arange(count), segments, np.arange(count)])
    numbers = np.concatenate([plan.segments[:, 0], len(plan.points) + added, plan.segments[:, 1]])
    chain = np.argsort(owners, kind="stable")
    return np.column_stack([numbers[chain[:-1]], numbers[chain[1:]]])[np.diff(owners[chain]) == 0]

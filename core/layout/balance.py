"""Correcting the reduced model of a stack by a full solve of the layout that it gave.

The search makes the hottest components equally hot on its sheets. Those are out by a few percent, and not by the same
for each component, so one can be left short of conductor that another has no use for.
"""

from dataclasses import replace

import numpy as np
import shapely

from core.conduction.layout_problem import LayoutProblem
from core.conduction.solution import Solution
from core.geometry.shapes import Shape

# A second search pays if components cooler by this share of the rise are nearest to so much of the conductor's edge.
_COOLER, _MISPLACED = 0.025, 0.25


def rebalanced(problem: LayoutProblem, conductor: Shape, solution: Solution) -> LayoutProblem | None:
    """Return the problem with each component credited for how far it is below the hottest, if that could gain."""
    if problem.bare.is_flat:
        return None
    heated = {i: b for i, b in enumerate(problem.bare.boundaries) if b.neumann and b.neumann.power and b.shapes}
    if len(heated) < 2:
        return None
    means = {
        surface.origin: solution.boundary_means[index] for index, surface in enumerate(solution.problem.boundaries)
    }
    offsets = np.array([problem.junctions.get(index, 0.0) for index in heated])
    rises = offsets + [means[surface.origin] for surface in heated.values()]
    corners = shapely.points(shapely.get_coordinates(conductor))
    nearest = np.argmin([shapely.distance(shapely.union_all(s.shapes), corners) for s in heated.values()], axis=0)
    if np.mean(rises[nearest] < (1 - _COOLER) * rises.max()) < _MISPLACED:
        return None
    return replace(problem, junctions=dict(zip(heated, (offsets + rises - rises.max()).tolist(), strict=True)))

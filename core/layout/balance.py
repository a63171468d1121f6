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

# A component counts as cooler if it is below the hottest by this fraction of the rise.
_COOLER = 0.025
# A second search pays if this fraction of the conductor's vertices is nearest to cooler components.
_MISPLACED = 0.25


def rebalanced(problem: LayoutProblem, conductor: Shape, solution: Solution) -> LayoutProblem | None:
    """Return the problem with each junction's offset lowered by how far it is below the hottest, if that could gain."""
    if problem.bare.is_flat:
        return None
    components = {
        index: boundary
        for index, boundary in enumerate(problem.bare.boundaries)
        if boundary.neumann and boundary.neumann.power and boundary.shapes
    }
    if len(components) < 2:
        return None
    origins = [boundary.origin for boundary in solution.problem.boundaries]
    mean_rises = dict(zip(origins, solution.boundary_means, strict=True))
    offsets = np.array([problem.junctions.get(index, 0.0) for index in components])
    rises = offsets + [mean_rises[boundary.origin] for boundary in components.values()]

    vertices = shapely.points(shapely.get_coordinates(conductor))
    footprints = [shapely.union_all(boundary.shapes) for boundary in components.values()]
    nearest = np.argmin([shapely.distance(footprint, vertices) for footprint in footprints], axis=0)
    if np.mean(rises[nearest] < (1 - _COOLER) * rises.max()) < _MISPLACED:
        return None
    corrected = offsets + rises - rises.max()
    return replace(problem, junctions=dict(zip(components, corrected.tolist(), strict=True)))

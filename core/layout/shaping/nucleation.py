"""New branches, which no small move of a disc would start."""

import numpy as np
import shapely

from core.layout.domain import DesignDomain
from core.layout.shaping.derivative import ShapeDerivative
from core.layout.skeleton import Skeleton

# A slit of conductor that stands on a cold wall draws this many times the base's conductivity from its tip.
_SHAPE_FACTOR = np.pi / 2
_SHORTEST_BRANCH = 0.4  # features
_LARGEST_BRANCH = 0.08  # of the conductor's area
_BAR_LENGTH = 4.0  # mesh spacings
_MOST_BRANCHES = 12
_MOST_TRIED = 400
# Of the area that is wider than the feature, which alone can be thinned to make up for new branches.
_MOST_ADDED = 0.1
# The Lagrange multiplier times the conductor's area. A step with area to spare would put it at zero.
_SMALLEST_MULTIPLIER = 0.3


def nucleated(
    skeleton: Skeleton, derivative: ShapeDerivative, domain: DesignDomain, multiplier: float, spacing: float
) -> Skeleton:
    """Add branches of the feature's width b that should lower the Lagrangian, at this Lagrange `multiplier` λ.

    In the manner of a topological derivative, a branch of length L and thermal resistance R changes it by about

        λ·b·L − Δθ·Δψ/R,

    where Δθ and Δψ are the differences in the rise and in its adjoint from the branch's root to its tip.
    """
    from scipy.spatial import KDTree

    cells, centres, solution = derivative.state.cells, derivative.state.centres, derivative.solution
    problem, feature, area = domain.problem, domain.problem.feature, domain.conductor_area
    tips = np.flatnonzero((derivative.density == 0) & shapely.contains_xy(problem.centre_region, *centres.T))
    filled = np.flatnonzero(derivative.density > 0.5)
    if not (tips.size and filled.size):
        return skeleton
    lengths, nearest = KDTree(centres[filled]).query(centres[tips])
    roots = filled[nearest]

    rise, adjoint = solution.rise[cells.nodes].mean(axis=1), solution.adjoint[cells.nodes].mean(axis=1)
    spreading_resistance = 1 / (_SHAPE_FACTOR * cells.base[tips].mean(axis=1))
    resistance = spreading_resistance + lengths / (2 * cells.conductor[tips] * feature)
    gains = (rise[tips] - rise[roots]) * (adjoint[tips] - adjoint[roots]) / resistance
    gains -= max(multiplier, _SMALLEST_MULTIPLIER / area) * feature * lengths
    fits = (lengths > _SHORTEST_BRANCH * feature) & (feature * lengths < _LARGEST_BRANCH * area)
    gains[~fits] = 0

    branches_left = _MOST_BRANCHES
    area_left = _MOST_ADDED * (area - feature * skeleton.shape().length / 2)
    for _ in range(_MOST_TRIED):
        best = gains.argmax()
        if gains[best] <= 0 or area_left <= 0 or branches_left == 0:
            break
        gains[best] = 0
        tip, root, length = centres[tips[best]], centres[roots[best]], lengths[best]
        near_root = root + (tip - root) * min(feature / length, 0.9)
        if problem.centre_region.covers(shapely.LineString([tip, near_root])):
            skeleton = skeleton.branched(tip, feature / 2, _BAR_LENGTH * spacing)
            branches_left -= 1
            area_left -= feature * length
            # Branches that stand close together would draw the same heat.
            distances = shapely.distance(shapely.LineString([tip, root]), shapely.points(centres[tips]))
            gains[distances < np.maximum(lengths, max(length, feature))] = 0
    return skeleton

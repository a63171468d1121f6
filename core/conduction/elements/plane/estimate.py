"""The error of a solution, from its difference to the same problem on triangles twice the size.

Halving the triangles at least halves the error, even where a Dirichlet edge meets an insulated one. So the difference
is no less than the finer solution's error, and on smooth fields it is many times more.
"""

from dataclasses import dataclass

import numpy as np

from core.conduction.basis.triangles import NODES, QUADRATIC
from core.conduction.elements.plane.solution import PlaneSolution
from core.conduction.mesh.refine import QUARTERS
from core.conduction.solution import ErrorEstimate
from core.geometry.shapes import Array

TO_QUARTERS = QUADRATIC.shape(NODES @ NODES[QUARTERS]).reshape(24, 6)
# A node could be the true hot spot if it is this many of its own differences from the top.
_NEAR_THE_PEAK = 4


@dataclass(frozen=True)
class PlaneIndicators:
    """Error indicators by coarse triangle: its part of the error in the `energy` norm, and the `local` error that it
    makes at the hot spot or a probe.
    """

    energy: Array
    local: Array


def estimate(coarse: PlaneSolution, fine: PlaneSolution) -> tuple[ErrorEstimate, PlaneIndicators]:
    """Compare a solution with that on its quartered mesh."""
    difference = fine.by_triangle - (coarse.by_triangle @ TO_QUARTERS.T).reshape(-1, 6)
    energy = abs(fine.energies(difference)).reshape(-1, 4).sum(axis=1)
    scale = float(abs(fine.values).max()) or 1.0
    # The last term is for a part at one temperature, whose differences are rounding.
    thickness = fine.problem.thickness
    total = max(
        abs(fine.entransy) / thickness,
        fine.dissipation / thickness,
        1e-9 * scale**2 * fine.terms.matrices[0][:, 0, 0].min(),
    )

    hot = fine.by_triangle + _NEAR_THE_PEAK * abs(difference) >= fine.by_triangle.max()
    hot[fine.hot_triangle] = True
    hottest = max(abs(fine.hottest - coarse.hottest), abs(difference[hot]).max()) / scale
    probed = [triangle for triangle, _ in fine.probe_places]
    probes = abs(fine.probes - coarse.probes).max(initial=0.0) / scale
    watched = hot.reshape(-1, 24).any(axis=1)
    watched[np.array(probed, int) // 4] = True
    conductivity = coarse.equations.properties(coarse.problem).conductivity[:, :2].min(axis=1)
    local = np.sqrt(energy / conductivity[coarse.equations.mesh.face]) / scale * watched

    entransy = max(abs(fine.entransy - coarse.entransy) / thickness, energy.sum()) / total
    shape = fine.problem.shape_error
    error = ErrorEstimate(float(hottest + shape), float(entransy + shape), float(probes))
    return error, PlaneIndicators(energy / total, local)

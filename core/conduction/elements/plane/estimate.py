"""The error of a solution, from its difference to the same problem on triangles twice the size.

Halving the triangles at least halves the error, even where a held edge meets an insulated one. So the difference
is no less than the finer solution's error, and on smooth fields it is many times more.
"""

from dataclasses import dataclass

import numpy as np

from core.conduction.elements.basis import NODES, QUADRATIC
from core.conduction.elements.mesh.refine import QUARTERS
from core.conduction.elements.plane.overlay import Overlay
from core.conduction.elements.plane.solution import Solution
from core.geometry.shapes import Array

TO_QUARTERS = QUADRATIC.shape(NODES @ NODES[QUARTERS]).reshape(24, 6)
# A node could be the true hot spot if it is this many of its own differences from the top.
_RIVAL = 4


@dataclass(frozen=True)
class Estimate:
    """Relative errors. For each coarse triangle, `energy` is its share of the error of the whole field, and
    `local` the error that it makes at the hot spot or a probe.
    """

    hottest: float
    entransy: float
    probes: float
    energy: Array
    local: Array

    @property
    def worst(self) -> float:
        return max(self.hottest, self.entransy, self.probes)


def estimate(coarse: Solution, fine: Solution) -> Estimate:
    """Compare a solution with that on its quartered mesh."""
    difference = fine.by_triangle - (coarse.by_triangle @ TO_QUARTERS.T).reshape(-1, 6)
    energy = abs(fine.energies(difference)).reshape(-1, 4).sum(axis=1)
    scale = float(abs(fine.values).max()) or 1.0
    # The floor is for a part at one temperature, whose differences are rounding.
    total = max(abs(fine.entransy), fine.dissipation, 1e-9 * scale**2 * fine.terms.matrices[0][:, 0, 0].min())

    hot = fine.by_triangle + _RIVAL * abs(difference) >= fine.by_triangle.max()
    hot[fine.hot_triangle] = True
    hottest = max(abs(fine.hottest - coarse.hottest), abs(difference[hot]).max()) / scale
    probed = [triangle for triangle, _ in fine.probe_places]
    probes = abs(fine.probes - coarse.probes).max(initial=0.0) / scale
    watched = hot.reshape(-1, 24).any(axis=1)
    watched[np.array(probed, int) // 4] = True
    conductivity = Overlay(coarse.problem.regions, coarse.equations.mesh.cover).conductivity.min(axis=1)
    local = np.sqrt(energy / conductivity[coarse.equations.mesh.face]) / scale * watched

    entransy = max(abs(fine.entransy - coarse.entransy), energy.sum()) / total
    shape = fine.problem.shape_error
    return Estimate(float(hottest + shape), float(entransy + shape), float(probes), energy / total, local)

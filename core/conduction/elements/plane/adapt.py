"""Marking triangles for refinement, by Dörfler's bulk criterion, so that the next mesh may meet the tolerance."""

import numpy as np

from core.conduction.elements.plane.estimate import PlaneIndicators
from core.conduction.mesh.plan import SNAP, Plan
from core.conduction.mesh.refine import refined
from core.conduction.mesh.triangles import Mesh
from core.conduction.solution import ErrorEstimate

_MOST_PASSES = 4
# The fraction of a triangle's error that a child keeps: much at a corner of the plan, where the field may be
# singular, and little elsewhere.
_AT_CORNER = 0.3
_ELSEWHERE = 0.025


def adapted(mesh: Mesh, plan: Plan, error: ErrorEstimate, indicators: PlaneIndicators, tolerance: float) -> Mesh:
    """Refine in several passes, predicting each child's error, since a solve costs more than a pass."""
    energy, local = indicators.energy, indicators.local
    at_points = max(error.hottest, error.probes)
    wanted_locally = min(tolerance, local.max() / 2) if at_points > tolerance else np.inf
    # What is made right at the hot spot or a probe is mended there, so the rest of the mesh need not make up for it.
    from_afar = max(error.entransy, at_points - local.max(), at_points / 2)
    wanted = energy.sum() * min(0.6, 0.6 * tolerance / from_afar)
    for _ in range(_MOST_PASSES):
        areas = mesh.areas
        energy = np.where(areas > (SNAP * plan.size) ** 2 / 100, energy, 0)
        marked = local > wanted_locally
        if (excess := energy.sum() - wanted) > 0:
            order = np.argsort(-energy)
            count = np.searchsorted(np.cumsum(energy[order]), min(1.3 * excess, 0.85 * energy.sum())) + 1
            marked[order[:count]] = True
        if not marked.any():
            break
        mesh, parents = refined(mesh, marked)
        at_corner = (mesh.triangles < len(plan.points)).any(axis=1)
        halvings = np.log(areas[parents] / mesh.areas) / np.log(4)
        kept = np.where(at_corner, _AT_CORNER, _ELSEWHERE) ** halvings
        energy, local = energy[parents] * kept, local[parents] * _ELSEWHERE ** (halvings / 2)
    return mesh

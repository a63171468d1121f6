"""The error of a solution on prisms, from its difference to a coarser one, and indicators of where it is made.

As in the plane, the finer solution has at most half the error, even along a foil's edge. So the difference is no less
than its error. A coarse triangle's indicator is the energy of what it cannot represent of the finer field, and
likewise a slab's.
"""

from dataclasses import dataclass

import numpy as np

from core.conduction import forms
from core.conduction.basis.triangles import QUADRATIC
from core.conduction.elements.plane.estimate import TO_QUARTERS
from core.conduction.elements.prisms.patches import Patch
from core.conduction.elements.prisms.prisms import Prisms
from core.conduction.elements.prisms.solution import PrismSolution
from core.conduction.solution import ErrorEstimate
from core.geometry.shapes import Array

# Where each of a triangle's nodes is among the 24 of its quarters.
_FROM_QUARTERS = TO_QUARTERS.argmax(axis=0)
# Under a source, the error falls at least fourfold, which leaves a third of the difference. Half allows a margin.
_SMOOTH = 0.5


@dataclass(frozen=True)
class PrismIndicators:
    """Fractions of the error by coarse triangle, and by the upper and lower half of each slab.

    `near_triangles` and `near_slabs` are the relative errors that each makes at the hot spot or a probe.
    In a gridded problem, `sideways` is the part of each triangle's error that lies in gradients along x.
    """

    triangles: Array
    sideways: Array
    slabs: Array
    near_triangles: Array
    near_slabs: Array


def prolonged(coarse: PrismSolution, fine: Prisms) -> Array:
    """Return a solution's values on the finer mesh."""
    values = np.empty(fine.count)
    for index, (slab, own) in enumerate(zip(coarse.prisms.slabs, coarse.by_prism, strict=True)):
        levels = (TO_QUARTERS @ own).reshape(-1, slab.degree + 1)
        in_plane = np.empty((len(fine.nodes[index]), slab.degree + 1))
        in_plane[fine.sheet_of(index).space.nodes.ravel()] = levels
        values[fine.nodes[index]] = in_plane @ slab.shape(fine.slabs[index].places).T
    return values


def estimate(coarse: PrismSolution, fine: PrismSolution, difference: Array) -> ErrorEstimate:
    scale = _scale(fine)
    # Any unknown could be too low by its error, and the hottest could be too high by its own.
    above = (fine.values + _SMOOTH * abs(difference)).max() - fine.values.max()
    hottest = max(abs(fine.hottest - coarse.hottest), float(above)) / scale
    watched = np.append(fine.probes - coarse.probes, [_SMOOTH * patch.mean(difference) for patch in _heated(fine)])
    # The last term is for a part at one temperature, whose differences are rounding.
    conductance = max(sheet.conductivity.max() for sheet in fine.prisms.sheets.values()) * fine.prisms.slabs[0].top
    total = max(abs(fine.entransy), fine.dissipation, 1e-9 * scale**2 * conductance)
    energy = difference @ (fine.equations.conduction @ difference)
    entransy = max(abs(fine.entransy - coarse.entransy), float(energy)) / total
    shape = fine.problem.shape_error
    return ErrorEstimate(float(hottest + shape), float(entransy + shape), float(abs(watched).max(initial=0) / scale))


def error_indicators(coarse: Prisms, fine: PrismSolution, difference: Array) -> PrismIndicators:
    triangles, sideways, near_triangles = np.zeros((3, len(coarse.mesh.triangles)))
    slabs, near_slabs = np.zeros((len(coarse.slabs), 2)), np.zeros(len(coarse.slabs))
    hot, energies = _hot(fine, difference), fine.equations.conduction.energies
    changes = [(abs(patch.mean(difference)), patch) for patch in _heated(fine)]
    largest = max((change for change, _ in changes), default=0.0)
    for patch in (patch for change, patch in changes if change > largest / 2):
        hot[patch.nodes] = True
    for index, (slab, enriched, own) in enumerate(zip(coarse.slabs, fine.prisms.slabs, fine.by_prism, strict=True)):
        quarters, where = own.reshape(-1, 24, enriched.degree + 1), coarse.sheet_of(index).triangles
        across = quarters - TO_QUARTERS @ quarters[:, _FROM_QUARTERS]
        lost = np.eye(enriched.degree + 1) - slab.shape(enriched.places) @ enriched.shape(slab.places)
        through = (own.reshape(-1, len(lost)) @ lost.T).reshape(quarters.shape)
        triangles[where] += energies(index, across.reshape(own.shape)).reshape(len(where), -1).sum(axis=1)
        if fine.problem.mesh.gridded:
            sheet, lost_here = fine.prisms.sheet_of(index), across.reshape(own.shape)
            flows = forms.diffusion(QUADRATIC, sheet.corners, sheet.conductivity[:, :2] * [1, 0]) @ lost_here
            sideways[where] += (flows * lost_here @ enriched.weights).reshape(len(where), -1).sum(axis=1)
        by_level = energies(index, through.reshape(own.shape)).sum(axis=0)
        upper = by_level @ np.clip(len(by_level) / 2 - np.arange(len(by_level)), 0, 1)
        slabs[index] = upper, by_level.sum() - upper

        watched = fine.prisms.by_prism(index, hot).reshape(len(where), -1).max(axis=1)
        watched[[spot.triangle // 4 for spot in fine.probe_spots if spot.slab == index]] = True
        np.maximum.at(near_triangles, where[watched], abs(across[watched]).max(axis=(1, 2)))
        near_slabs[index] = abs(through[watched]).max(initial=0)
    total = max(triangles.sum() + slabs.sum(), 1e-300)
    scale = _scale(fine)
    return PrismIndicators(
        triangles / total, sideways / total, slabs / total, near_triangles / scale, near_slabs / scale
    )


def _heated(fine: PrismSolution) -> list[Patch]:
    return [patch for s, patch in zip(fine.problem.boundaries, fine.patches, strict=True) if s.neumann and patch.area]


def _scale(fine: PrismSolution) -> float:
    return float(abs(fine.values).max()) or 1.0


def _hot(fine: PrismSolution, difference: Array) -> Array:
    """Say which unknowns could be the true hot spot."""
    return np.asarray(fine.values + abs(difference) >= fine.values.max())

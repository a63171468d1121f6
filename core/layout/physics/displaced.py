"""The heat that is left when conductor makes none."""

import numpy as np

from core.conduction import forms
from core.conduction.basis.triangles import LINEAR
from core.geometry.shapes import Array
from core.layout.physics.flat import FlatConduction

# A full cell keeps this much of its heat, so that a covered region still has somewhere to put its power.
_KEPT = 1e-3
# Covering all of a region would lose its power, and covering most of it crowds the power into gaps that the mesh cannot
# see. So the objective rises steeply once less than this share of a region is left.
_LEAST_LEFT, _STIFFNESS = 0.35, 2.0


class DisplacedHeat:
    """Each row of the tables is one heated region in one triangle."""

    def __init__(self, conduction: FlatConduction) -> None:
        self._conduction = conduction
        problem, equations, points = conduction.problem, conduction.equations, conduction.mesh.points
        shows, face = equations.properties(problem).shows, conduction.mesh.face
        triangles, owners, amounts = [np.zeros(0, int)], [np.zeros(0, int)], [np.zeros((0, 3))]
        for index, region in enumerate(problem.regions):
            if region.heat:
                own = np.flatnonzero(shows[face, index])
                made = forms.source(region.heat, points[conduction.mesh.triangles[own]])
                heat = forms.scaled_to(region.power and region.power / problem.thickness, made) @ LINEAR.at_quadrature
                is_heated = heat.any(axis=1)
                triangles.append(own[is_heated])
                owners.append(np.full(is_heated.sum(), index))
                amounts.append(heat[is_heated])
        self._triangle, self._owner = np.concatenate(triangles), np.concatenate(owners)
        self._amounts = np.concatenate(amounts)
        self._nodes, self._sums = equations.space.nodes[self._triangle], self._amounts.sum(axis=1)
        self._power = self._by_region(self._sums)
        self._keeps_power = np.array([region.power is not None for region in problem.regions]) & (self._power != 0)
        self._from_edges = conduction.network.heat - equations.assembled(self._nodes, self._amounts)

    def heat(self, shares: Array) -> Array:
        left, scale = self._left_and_scale(shares)
        made = (left * scale[self._owner])[:, None] * self._amounts
        return self._from_edges + self._conduction.gathered(self._nodes, made)

    def slopes(self, shares: Array, worth: Array) -> Array:
        """Return the derivative of `worth` times the heat, by each cell's share."""
        left, scale = self._left_and_scale(shares)
        own = np.einsum("ti,ti->t", self._amounts, worth[self._nodes])
        mean = self._by_region(left * own) * scale * self._keeps_power / np.where(self._keeps_power, self._power, 1)
        return self._by_cell((_KEPT - 1) * scale[self._owner] * (own - mean[self._owner] * self._sums))

    def crowding(self, shares: Array) -> tuple[float, Array]:
        """Return the charge for covering too much of any region, and its slopes."""
        scale = self._left_and_scale(shares)[1]
        excess = np.log(np.maximum(_LEAST_LEFT * scale, 1))
        rates = 2 * _STIFFNESS * excess * scale / np.where(self._keeps_power, self._power, 1)
        return _STIFFNESS * float(excess @ excess), self._by_cell((1 - _KEPT) * rates[self._owner] * self._sums)

    def _by_cell(self, amounts: Array) -> Array:
        return np.bincount(self._triangle, amounts, len(self._conduction.mesh.triangles))[
            self._conduction.cells.triangles
        ]

    def _left_and_scale(self, shares: Array) -> tuple[Array, Array]:
        left = np.ones(len(self._conduction.mesh.triangles))
        left[self._conduction.cells.triangles] -= (1 - _KEPT) * shares
        left = left[self._triangle]
        made = self._by_region(left * self._sums)
        return left, np.divide(self._power, made, out=np.ones(len(made)), where=self._keeps_power)

    def _by_region(self, amounts: Array) -> Array:
        return np.bincount(self._owner, amounts, len(self._conduction.problem.regions))

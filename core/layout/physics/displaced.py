"""A design-dependent load: the heat that is left when conductor makes none."""

import numpy as np

from core.conduction import forms
from core.conduction.basis.triangles import LINEAR
from core.geometry.shapes import Array
from core.layout.physics.flat import FlatStateEquation

# A full cell keeps this fraction of its heat, so that a covered region still has somewhere to put its power.
_KEPT = 1e-3
# Covering all of a region would lose its power, and covering most of it crowds the power into gaps that the mesh cannot
# see. So a penalty rises steeply once less than this fraction of a region is left.
_LEAST_LEFT = 0.35
_PENALTY_FACTOR = 2.0


class DisplacedHeat:
    """f(ρ) = Σ sᵣ·(1 − ρₑ)·fᵣₑ over regions r and triangles e. The scale sᵣ keeps a region's power, if it has one.

    Each row of the tables is one heated region in one triangle.
    """

    def __init__(self, state: FlatStateEquation) -> None:
        self._state = state
        problem, equations, mesh = state.problem, state.equations, state.mesh
        shows = equations.properties(problem).shows
        triangles, regions, nodal_heat = [np.zeros(0, int)], [np.zeros(0, int)], [np.zeros((0, 3))]
        for index, region in enumerate(problem.regions):
            if region.heat:
                own = np.flatnonzero(shows[mesh.face, index])
                power = None if region.power is None else region.power / problem.thickness
                heat = forms.scaled_to(power, forms.source(region.heat, mesh.points[mesh.triangles[own]]))
                heat = heat @ LINEAR.at_quadrature
                is_heated = heat.any(axis=1)
                triangles.append(own[is_heated])
                regions.append(np.full(is_heated.sum(), index))
                nodal_heat.append(heat[is_heated])
        self._triangle = np.concatenate(triangles)
        self._region = np.concatenate(regions)
        self._nodes = equations.space.nodes[self._triangle]
        self._nodal_heat = np.concatenate(nodal_heat)
        self._row_heat = self._nodal_heat.sum(axis=1)
        power_made = self._by_region(self._row_heat)
        self._keeps_power = np.array([region.power is not None for region in problem.regions]) & (power_made != 0)
        self._power = np.where(self._keeps_power, power_made, 1)
        self._boundary_heat = state.bare.heat - state.assemble(self._nodes, self._nodal_heat)

    def heat(self, density: Array) -> Array:
        left, scale = self._left_and_scale(density)
        made = (left * scale[self._region])[:, None] * self._nodal_heat
        return self._boundary_heat + self._state.assemble(self._nodes, made)

    def sensitivities(self, density: Array, weights: Array) -> Array:
        """Return ∂(weightsᵀ·f)/∂ρ, for a weight at each unknown."""
        left, scale = self._left_and_scale(density)
        weighted = np.einsum("ti,ti->t", self._nodal_heat, weights[self._nodes])
        mean_weight = np.where(self._keeps_power, self._by_region(left * weighted) * scale / self._power, 0)
        redistributed = mean_weight[self._region] * self._row_heat
        return self._by_cell((_KEPT - 1) * scale[self._region] * (weighted - redistributed))

    def crowding_penalty(self, density: Array) -> tuple[float, Array]:
        """Return the penalty for covering too much of any region, and its sensitivities."""
        _, scale = self._left_and_scale(density)
        excess = np.log(np.maximum(_LEAST_LEFT * scale, 1))
        rates = 2 * _PENALTY_FACTOR * excess * scale / self._power
        sensitivities = self._by_cell((1 - _KEPT) * rates[self._region] * self._row_heat)
        return _PENALTY_FACTOR * float(excess @ excess), sensitivities

    def _left_and_scale(self, density: Array) -> tuple[Array, Array]:
        """Return the fraction of each row's heat that is left, and each region's scale."""
        left = np.ones(len(self._state.mesh.triangles))
        left[self._state.cells.triangles] -= (1 - _KEPT) * density
        left = left[self._triangle]
        made = self._by_region(left * self._row_heat)
        return left, np.divide(self._power, made, out=np.ones(len(made)), where=self._keeps_power)

    def _by_cell(self, amounts: Array) -> Array:
        by_triangle = np.bincount(self._triangle, amounts, len(self._state.mesh.triangles))
        return by_triangle[self._state.cells.triangles]

    def _by_region(self, amounts: Array) -> Array:
        return np.bincount(self._region, amounts, len(self._state.problem.regions))

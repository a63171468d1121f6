"""What the search minimizes, and its sensitivity to each cell's density by the adjoint method."""

import math
from dataclasses import dataclass

import numpy as np

from core.geometry.shapes import Array
from core.layout.physics.displaced import DisplacedHeat
from core.layout.physics.flat import FlatStateEquation
from core.layout.physics.state import StateEquation

# The p-norm's terms are kept clear of underflow, where arithmetic is slow.
_LOG_OF_SMALLEST_TERM = -60


@dataclass(frozen=True)
class LayoutObjective:
    """J = w·ln ‖θ‖ₚ + (1 − w)·ln(fᵀθ), where w is the `weight` and p the `exponent`.

    The p-norm is a smooth stand-in for the hottest rise, and fᵀθ is the entransy, or thermal compliance.
    Logarithms make a weight mean the same in any units.
    """

    weight: float
    exponent: float = 50.0

    def __call__(self, rise: Array, heat: Array) -> tuple[float, Array, Array]:
        """Return J, ∂J/∂θ and ∂J/∂f."""
        weight, exponent = self.weight, self.exponent
        value, by_rise, by_heat = 0.0, np.zeros(len(rise)), np.zeros(len(rise))
        entransy, hottest = float(heat @ rise), float(rise.max())
        if weight < 1 and entransy > 0:
            value += (1 - weight) * math.log(entransy)
            by_rise = (1 - weight) / entransy * heat
            by_heat = (1 - weight) / entransy * rise
        if weight > 0 and hottest > 0:
            relative = np.maximum(rise / hottest, math.exp(_LOG_OF_SMALLEST_TERM / exponent))
            terms = relative**exponent
            value += weight * (math.log(hottest) + math.log(terms.sum()) / exponent)
            by_rise = by_rise + weight / (hottest * terms.sum()) * terms / relative
        return value, by_rise, by_heat


@dataclass(frozen=True)
class AdjointSolution:
    """J and dJ/dρ by cell, with the fields θ and ψ that gave them."""

    value: float
    sensitivities: Array
    rise: Array
    adjoint: Array


class AdjointAnalysis:
    """Solves K·θ = f and the adjoint equation K·ψ = ∂J/∂θ, and then

        dJ/dρₑ = −ψᵀKₑθ + (ψ + ∂J/∂f)ᵀ·∂f/∂ρₑ.

    The last term is there only if the conductor displaces heat.
    """

    def __init__(self, state: StateEquation, displace: bool) -> None:
        self.state = state
        self._displaced = DisplacedHeat(state) if displace and isinstance(state, FlatStateEquation) else None
        bare = state.bare
        self._sinks_at_zero = not np.any(bare.prescribed + bare.offsets) and np.array_equal(bare.load, bare.heat)

    def __call__(self, density: Array, objective: LayoutObjective) -> AdjointSolution:
        state = self.state
        heat = self._displaced.heat(density) if self._displaced else state.bare.heat
        rise = state.solve(density, heat)
        value, by_rise, by_heat = objective(rise + state.bare.offsets, heat)
        is_self_adjoint = self._sinks_at_zero and objective.weight == 0
        adjoint = by_heat if is_self_adjoint else state.solve_homogeneous(by_rise)
        sensitivities = -state.mutual_energies(rise, adjoint)
        if self._displaced:
            penalty, penalty_sensitivities = self._displaced.crowding_penalty(density)
            value += penalty
            sensitivities += self._displaced.sensitivities(density, adjoint + by_heat) + penalty_sensitivities
        return AdjointSolution(value, sensitivities, rise, adjoint)

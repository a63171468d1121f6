"""A first-order optimizer for one volume constraint, which serves both the density and the shape.

SciPy's SLSQP is dense, and its step for 1,300 variables took over a thousand times as long as one of these.
"""

import math

import numpy as np

from core.geometry.shapes import Array

_GROWTH = 1.2  # of a move limit, while its variable keeps its direction
_SHRINKAGE = 0.6  # of a move limit, when its variable turns back
_SMALLEST = 0.02  # of the largest move limit
# The multiplier is sought as a small unit times sinh(t), so it may have any size or sign.
_MULTIPLIER_UNIT = 1e-7  # of the sensitivity per unit area
_LARGEST_T = 30.0


class MoveLimitOptimizer:
    """Steps towards the optimality criterion gᵢ + λ·aᵢ = 0, where g and a are the sensitivities of objective and area:

        Δxᵢ = −mᵢ·(gᵢ + λ·aᵢ) / (|gᵢ| + |λ·aᵢ|).

    The Lagrange multiplier λ meets the linearized volume constraint. Each move limit mᵢ shrinks when its variable
    oscillates and grows otherwise, as the asymptotes of MMA do (Svanberg 1987).

    λ is at most `largest_multiplier`, even if that leaves too much area.
    """

    def __init__(self, largest_move_limits: Array, largest_multiplier: float = math.inf) -> None:
        self._largest_multiplier = largest_multiplier
        self._largest_move_limits = largest_move_limits
        self._move_limits = largest_move_limits / 2
        self._last_step = np.zeros_like(largest_move_limits)
        self.multiplier = 0.0
        """λ at the last step: by how much the objective falls for each unit of area added."""

    def extend(self, largest_move_limits: Array) -> None:
        """Take on further variables, after those that there are."""
        self._largest_move_limits = np.concatenate([self._largest_move_limits, largest_move_limits])
        self._move_limits = np.concatenate([self._move_limits, largest_move_limits / 2])
        self._last_step = np.concatenate([self._last_step, np.zeros_like(largest_move_limits)])

    def step(
        self, sensitivities: Array, area_sensitivities: Array, spare_area: float, lower: Array, upper: Array
    ) -> Array:
        """Return a Δx between `lower` and `upper` that uses up the spare area, as nearly as it can."""
        from scipy.optimize import brentq

        magnitudes = abs(sensitivities) + 1e-100
        unit = _MULTIPLIER_UNIT * magnitudes.sum() / max(abs(area_sensitivities).sum(), 1e-100)

        def step_at(t: float) -> Array:
            constraint = unit * math.sinh(t) * area_sensitivities
            unbounded = -self._move_limits * (sensitivities + constraint) / (magnitudes + abs(constraint))
            return np.clip(unbounded, lower, upper)

        def area_left(t: float) -> float:
            return spare_area - float(np.vdot(area_sensitivities, step_at(t)))

        highest = min(_LARGEST_T, math.asinh(self._largest_multiplier / unit))
        if area_left(highest) <= 0:
            t = highest
        elif area_left(-_LARGEST_T) >= 0:
            t = -_LARGEST_T
        else:
            t = brentq(area_left, -_LARGEST_T, highest, xtol=1e-3)
        self.multiplier = unit * math.sinh(t)
        step = step_at(t)
        self._adapt_move_limits(step)
        return step

    def _adapt_move_limits(self, step: Array) -> None:
        factors = np.where(step * self._last_step < 0, _SHRINKAGE, _GROWTH)
        largest = self._largest_move_limits
        self._move_limits = np.clip(self._move_limits * factors, _SMALLEST * largest, largest)
        self._last_step = step

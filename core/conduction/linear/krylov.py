"""Krylov solvers. They need only the product `matrix @ values`, so the matrix need not be assembled."""

from collections.abc import Callable
from typing import Any

import numpy as np

from core.conduction.linear.interface import LinearSolver
from core.errors import SolveError
from core.geometry.shapes import Array
from core.monitor import Monitor

_DID_NOT_CONVERGE = "The equations could not be solved: conductivities or sizes differ too widely."
_GMRES_RESTART = 50


class ConjugateGradient(LinearSolver):
    """Preconditioned conjugate gradients, for a symmetric positive definite matrix.

    It stops once the error, in the energy norm, is the fraction `accuracy` of the solution. The usual test, on the
    residual, is misled by conductivities that differ a thousandfold. With `prepare`, an update passes the matrix
    through that and then to the preconditioner. Without it, the preconditioner is the caller's to update.
    """

    def __init__(
        self,
        preconditioner: LinearSolver,
        accuracy: float,
        most_steps: int,
        monitor: Monitor,
        prepare: Callable[[Any], Any] | None = None,
    ) -> None:
        self._preconditioner, self._accuracy, self._most_steps = preconditioner, accuracy, most_steps
        self._monitor, self._prepare = monitor, prepare

    def update(self, matrix: Any) -> None:
        if self._prepare:
            matrix = self._prepare(matrix)
            self._preconditioner.update(matrix)
        self._matrix = matrix

    def solve(self, load: Array, guess: Array | None = None) -> Array:
        if not load.any():
            return np.zeros_like(load)
        values = np.zeros_like(load) if guess is None else guess.copy()
        residual, direction, previous = load - self._matrix @ values, np.zeros_like(load), 1.0
        for _ in range(self._most_steps):
            self._monitor.check()
            correction = self._preconditioner.solve(residual)
            energy = residual @ correction
            if not np.isfinite(energy):
                break
            is_small = abs(energy) <= self._accuracy**2 * abs(load @ values)
            # A weak source has little of the energy, and may still be the hottest point.
            if is_small and abs(correction).max() <= 5 * self._accuracy * abs(values).max():
                return values
            direction = correction + energy / previous * direction
            response = self._matrix @ direction
            step, previous = energy / (direction @ response), energy
            values += step * direction
            residual -= step * response
        raise SolveError(_DID_NOT_CONVERGE)


class Gmres(LinearSolver):
    """Restarted GMRES, for an unsymmetric matrix. The preconditioner is the caller's to update.

    It is preconditioned on the left, so the residual is in rises, and is a fair measure of the error.
    """

    def __init__(self, preconditioner: LinearSolver, accuracy: float, most_restarts: int, monitor: Monitor) -> None:
        self._preconditioner, self._accuracy, self._most_restarts = preconditioner, accuracy, most_restarts
        self._monitor = monitor
        self.last_iterate: Array | None = None

    def update(self, matrix: Any) -> None:
        self._matrix = matrix

    def solve(self, load: Array, guess: Array | None = None) -> Array:
        from scipy.sparse.linalg import LinearOperator, gmres

        def preconditioned(values: Array) -> Array:
            self._monitor.check()
            return self._preconditioner.solve(self._matrix @ values)

        operator = LinearOperator((len(load), len(load)), preconditioned, dtype=float)
        target = self._preconditioner.solve(load)
        values, failed = gmres(
            operator, target, guess, rtol=self._accuracy, restart=_GMRES_RESTART, maxiter=self._most_restarts
        )
        self.last_iterate = values
        if failed:
            raise SolveError(_DID_NOT_CONVERGE)
        return np.asarray(values)

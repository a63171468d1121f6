"""Direct solvers: a matrix is factorised once, and each load then costs two triangular solves."""

from abc import abstractmethod
from typing import Any

import numpy as np

from core.conduction.linear.interface import LinearSolver
from core.errors import SolveError
from core.geometry.shapes import Array

# Fractions of the solution's squared norm, weighted by the diagonal. Sound factors leave an error near 1e-16.
_LARGEST_ENERGY_ERROR = 1e-11
_SMALLEST_RAYLEIGH_QUOTIENT = 2e-16


def check_finite(matrix: Any) -> None:
    if not np.isfinite(matrix.data).all():
        raise SolveError("The equations have no single solution: a conductance is not a finite number.")


class _VerifiedSolver(LinearSolver):
    """Checks its first answer after each update against the matrix.

    QDLDL's `update` stops at a zero pivot without a word, and leaves the rest of the earlier factors. No solver objects
    to a pivot that is only rounding error. Reading the pivots back would cost several times what this does.
    """

    _matrix: Any = None
    _factors: Any = None
    _is_verified = False

    @abstractmethod
    def _factorise(self, matrix: Any) -> None: ...

    def _energy(self, values: Array, diagonal: Array) -> float:
        return float(values @ (self._matrix @ values))

    def update(self, matrix: Any) -> None:
        self._matrix, self._is_verified = matrix, False
        if not matrix.shape[0]:
            return
        check_finite(matrix)
        try:
            self._factorise(matrix)
        except (RuntimeError, ValueError) as error:
            raise SolveError(f"The equations have no single solution ({error}).") from error

    def solve(self, load: Array, guess: Array | None = None) -> Array:
        if not len(load):
            return load
        values: Array = self._factors.solve(load)
        if not self._is_verified and load.any():
            if not self._is_solution(values, load):
                raise SolveError("The equations have no single solution: some heat has no way out.")
            self._is_verified = True
        return values

    def _is_solution(self, values: Array, load: Array) -> bool:
        """Say whether x·Ax equals x·b, and is more than rounding error."""
        largest = np.abs(values).max()
        if not 0 < largest < np.inf:
            return False
        values, diagonal = values / largest, self._matrix.diagonal()
        work, norm = values @ load / largest, np.abs(diagonal) @ values**2
        is_consistent = abs(self._energy(values, diagonal) - work) <= _LARGEST_ENERGY_ERROR * norm
        return bool(is_consistent and abs(work) > _SMALLEST_RAYLEIGH_QUOTIENT * norm)


class LDLSolver(_VerifiedSolver):
    """A = L·D·Lᵀ by QDLDL, given the upper triangle by columns. An update keeps the first fill-reducing ordering."""

    def _factorise(self, matrix: Any) -> None:
        if self._factors is None:
            import qdldl

            self._factors = qdldl.Solver(matrix, upper=True)
        else:
            self._factors.update(matrix, upper=True)

    def _energy(self, values: Array, diagonal: Array) -> float:
        return 2 * super()._energy(values, diagonal) - float(diagonal @ values**2)


class LUSolver(_VerifiedSolver):
    """A = L·U by SuperLU with no pivoting, for a matrix that is nearly symmetric and diagonally dominant."""

    def _factorise(self, matrix: Any) -> None:
        from scipy.sparse.linalg import splu

        self._factors = splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})


class PivotingSolver(LinearSolver):
    """For a small, unsymmetric system: the inverse of a dense array, or else SuperLU with partial pivoting.

    A load may have a column for each of several cases.
    """

    def update(self, matrix: Any) -> None:
        try:
            if isinstance(matrix, np.ndarray):
                self._solve = np.linalg.inv(matrix).__matmul__
            else:
                from scipy.sparse.linalg import splu

                self._solve = splu(matrix, relax=1, panel_size=1).solve
        except (RuntimeError, np.linalg.LinAlgError) as error:
            raise SolveError(f"The equations have no single solution ({error}).") from error

    def solve(self, load: Array, guess: Array | None = None) -> Array:
        return np.asarray(self._solve(load))

"""Sparse systems whose pattern stays while their values change."""

import copy
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from core.errors import SolveError
from core.geometry.shapes import Array
from core.monitor import Monitor

Solve = Callable[[Array], Array]
_LARGEST_DIRECT_NETWORK = 2500
# Shares of the solution's squared norm, weighted by the diagonal. Sound factors leave an error near 1e-16.
_LARGEST_ENERGY_ERROR = 1e-11
_SMALLEST_RAYLEIGH_QUOTIENT = 2e-16


class Pattern:
    """Where the entries of element matrices go among the `free` unknowns. Each block lists its elements' unknowns."""

    def __init__(self, blocks: Sequence[Array], free: Array, *, symmetric: bool) -> None:
        self.symmetric = symmetric
        self._size = size = int(free.sum())
        number = np.where(free, np.cumsum(free) - 1, -1)
        self._picks, keys = [], []
        for block in blocks:
            width = block.shape[1]
            i, j = np.triu_indices(width) if symmetric else np.divmod(np.arange(width**2), width)
            row, column = number[block][:, i], number[block][:, j]
            if symmetric:
                row, column = np.minimum(row, column), np.maximum(row, column)
            # An off-diagonal pair of an element that names one unknown twice lands on the diagonal twice.
            twice = symmetric & (row == column) & (i != j)
            self._picks.append((i * width + j, 1 + twice if twice.any() else None))
            keys.append(np.where((row < 0) | (column < 0), size * size, column * size + row).ravel())
        entries, self._places = _numbered(np.concatenate(keys))
        entries = entries[entries < size * size]
        self._rows = (entries % size).astype(np.int32)
        self._starts = np.searchsorted(entries, np.arange(size + 1) * size).astype(np.int32)
        self._factors: Any = None

    @cached_property
    def _blank(self) -> Any:
        from scipy.sparse import csc_matrix

        return csc_matrix((np.zeros(len(self._rows), bool), self._rows, self._starts), shape=(self._size, self._size))

    def matrix(self, matrices: Sequence[Array]) -> Any:
        """Return the assembled matrix: only its upper triangle, if it is symmetric."""
        picked = [
            (m.reshape(len(m), -1)[:, pick] * (1 if factor is None else factor)).ravel()
            for m, (pick, factor) in zip(matrices, self._picks, strict=True)
            if len(m)
        ]
        # SciPy takes longer to check a small matrix's pattern than to fill it.
        matrix = copy.copy(self._blank)
        matrix.data = np.bincount(self._places, np.concatenate(picked or [[]]))[: len(self._rows)]
        return matrix

    def factorised(self, matrix: Any) -> Solve:
        """Return a direct solver, valid until the next call. The ordering found by the first call is kept."""
        if not self._size:
            return lambda load: load
        _check_finite(matrix)
        try:
            if not self.symmetric:
                from scipy.sparse.linalg import splu

                factors = splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})
                return _verified(factors.solve, matrix, upper=False)
            if self._factors is None:
                import qdldl

                self._factors = qdldl.Solver(matrix, upper=True)
            else:
                self._factors.update(matrix, upper=True)
        except (RuntimeError, ValueError) as error:
            raise SolveError(f"The equations have no single solution ({error}).") from error
        return _verified(self._factors.solve, matrix, upper=True)


def _check_finite(matrix: Any) -> None:
    if not np.isfinite(matrix.data).all():
        raise SolveError("The equations have no single solution: a conductance is not a finite number.")


def _verified(solve: Solve, matrix: Any, *, upper: bool) -> Solve:
    """Return a solver that checks its first answer against the matrix, which may be given as its `upper` triangle.

    QDLDL's `update` stops at a zero pivot without a word, and leaves the rest of the earlier factors. No solver objects
    to a pivot that is only rounding error. Reading the pivots back would cost several times what this does.
    """
    is_verified = False

    def solve_and_verify(load: Array) -> Array:
        nonlocal is_verified
        values = solve(load)
        if not is_verified and load.any():
            if not _is_solution(matrix, values, load, upper=upper):
                raise SolveError("The equations have no single solution: some heat has no way out.")
            is_verified = True
        return values

    return solve_and_verify


def _is_solution(matrix: Any, values: Array, load: Array, *, upper: bool) -> bool:
    """Say whether x·Ax equals x·b, and is more than rounding error."""
    largest = np.abs(values).max()
    if not 0 < largest < np.inf:
        return False
    values, diagonal = values / largest, matrix.diagonal()
    squares, energy, work = values * values, values @ (matrix @ values), values @ load / largest
    if upper:
        energy = 2 * energy - diagonal @ squares
    norm = np.abs(diagonal) @ squares
    return bool(abs(energy - work) <= _LARGEST_ENERGY_ERROR * norm and abs(work) > _SMALLEST_RAYLEIGH_QUOTIENT * norm)


def _numbered(keys: Array) -> tuple[Array, Array]:
    """Return the distinct keys in order, and each key's place among them. `np.unique` would stall other threads."""
    order = np.argsort(keys)
    ranked = keys[order]
    starts = np.flatnonzero(np.diff(ranked, prepend=-1))
    places = np.empty_like(order)
    counts = np.diff(starts, append=len(keys))
    places[order] = np.repeat(np.arange(len(starts)), counts)
    return ranked[starts], places


def by_multigrid(upper: Any, coarsening: Any, load: Array, monitor: Monitor) -> Array | None:
    """Solve by conjugate gradients, at a cost in step with the size. Return None if that does not converge.

    `coarsening` carries linear elements to quadratic ones. Algebraic multigrid does well only on the linear ones.
    """
    from pyamg.relaxation.relaxation import gauss_seidel
    from scipy.sparse import diags
    from scipy.sparse.linalg import LinearOperator, cg

    matrix = (upper + upper.T - diags(upper.diagonal())).tocsr()
    restriction = coarsening.T.tocsr()
    coarse_cycle = _multigrid((restriction @ matrix @ coarsening).tocsr(), thorough=True)

    def cycle(residual: Array) -> Array:
        monitor.check()
        guess = np.zeros_like(residual)
        gauss_seidel(matrix, guess, residual, sweep="forward")
        guess += coarsening @ coarse_cycle(restriction @ (residual - matrix @ guess))
        gauss_seidel(matrix, guess, residual, sweep="backward")
        return guess

    values, failed = cg(matrix, load, rtol=1e-8, maxiter=150, M=LinearOperator(matrix.shape, cycle, dtype=float))
    return None if failed else values


def _multigrid(matrix: Any, *, thorough: bool) -> Solve:
    """Return one V-cycle of classical algebraic multigrid. A `thorough` one costs twice as much, and seldom stalls."""
    import pyamg
    from pyamg.relaxation.relaxation import gauss_seidel

    *levels, last = pyamg.ruge_stuben_solver(
        matrix,
        strength=("classical", {"theta": 0.25, "norm": "min"}),
        CF=("RS", {"second_pass": thorough}),
        interpolation="classical" if thorough else "direct",
        max_coarse=500,
    ).levels
    solve_last = _direct(last.A)

    def cycle(load: Array, depth: int = 0) -> Array:
        if depth == len(levels):
            return solve_last(load)
        level, values = levels[depth], np.zeros_like(load)
        gauss_seidel(level.A, values, load, sweep="symmetric" if thorough else "forward")
        values += level.P @ cycle(level.R @ (load - level.A @ values), depth + 1)
        gauss_seidel(level.A, values, load, sweep="symmetric" if thorough else "backward")
        return values

    return cycle


def _direct(matrix: Any) -> Solve:
    import qdldl

    _check_finite(matrix)
    try:
        return qdldl.Solver(matrix.tocsc()).solve
    except (RuntimeError, ValueError) as error:
        raise SolveError(f"The equations have no single solution ({error}).") from error


def network_solver(
    first: Array, second: Array, conductance: Array, grounded: Array, free: Array, *, thorough: bool
) -> Solve:
    """Return a rough solver for a network of conductances between pairs of unknowns, and from each to ground."""
    from scipy.sparse import csr_matrix

    count = len(free)
    if not free.any():
        return np.zeros_like
    total = grounded + np.bincount(first, conductance, count) + np.bincount(second, conductance, count)
    rows, columns = (np.concatenate([ends, np.arange(count)], dtype=np.int32) for ends in (first, second))
    half = csr_matrix((np.concatenate([-conductance, total / 2]), (rows, columns)), (count, count))
    matrix = half + half.T.tocsr()
    matrix = matrix if free.all() else matrix[free][:, free]
    solve = _direct(matrix) if matrix.shape[0] <= _LARGEST_DIRECT_NETWORK else _multigrid(matrix, thorough=thorough)

    def among_free(load: Array) -> Array:
        values = np.zeros(count)
        values[free] = solve(load[free])
        return values

    return solve if free.all() else among_free


def conjugate_gradients(
    apply: Solve, precondition: Solve, load: Array, guess: Array, accuracy: float, most_steps: int, monitor: Monitor
) -> Array | None:
    """Solve until the error, in the energy norm, is this share of the solution. Return None if it never is.

    The usual test, on the residual, is misled by conductivities that differ a thousandfold.
    """
    if not load.any():
        return np.zeros_like(load)
    values, direction, previous = guess.copy(), np.zeros_like(load), 1.0
    residual = load - apply(values)
    for _ in range(most_steps):
        monitor.check()
        correction = precondition(residual)
        energy = residual @ correction
        if not np.isfinite(energy):
            break
        # A weak source has little of the energy, and may still be the hottest point.
        if (
            abs(energy) <= accuracy**2 * abs(load @ values)
            and abs(correction).max() <= 5 * accuracy * abs(values).max()
        ):
            return values
        direction = correction + energy / previous * direction
        response = apply(direction)
        step, previous = energy / (direction @ response), energy
        values += step * direction
        residual -= step * response
    return None

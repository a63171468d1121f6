"""Sparse systems whose pattern stays while their values change."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from core.errors import SolveError
from core.geometry.shapes import Array
from core.monitor import Monitor

Solve = Callable[[Array], Array]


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

    def matrix(self, matrices: Sequence[Array]) -> Any:
        """Return the assembled matrix: only its upper triangle, if it is symmetric."""
        from scipy.sparse import csc_matrix

        picked = [
            m.reshape(len(m), m.shape[1] ** 2)[:, pick] * (1 if factor is None else factor)
            for m, (pick, factor) in zip(matrices, self._picks, strict=True)
        ]
        data = np.bincount(self._places, np.concatenate([p.ravel() for p in picked]))[: len(self._rows)]
        return csc_matrix((data, self._rows, self._starts), shape=(self._size, self._size))

    def factorised(self, matrix: Any) -> Solve:
        """Return a direct solver, valid until the next call. The ordering found by the first call is kept."""
        if not self._size:
            return lambda load: load
        try:
            if not self.symmetric:
                from scipy.sparse.linalg import splu

                return splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True}).solve
            if self._factors is None:
                import qdldl

                self._factors = qdldl.Solver(matrix, upper=True)
            else:
                self._factors.update(matrix, upper=True)
        except (RuntimeError, ValueError) as error:
            raise SolveError(f"The equations have no single solution ({error}).") from error
        return self._factors.solve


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
    import pyamg
    from pyamg.relaxation.relaxation import gauss_seidel
    from scipy.sparse import diags
    from scipy.sparse.linalg import LinearOperator, cg

    matrix = (upper + upper.T - diags(upper.diagonal())).tocsr()
    restriction = coarsening.T.tocsr()
    levels = pyamg.ruge_stuben_solver(
        (restriction @ matrix @ coarsening).tocsr(),
        strength=("classical", {"theta": 0.25, "norm": "min"}),
        CF=("RS", {"second_pass": True}),
        max_coarse=2000,
        coarse_solver="splu",
    ).aspreconditioner()

    def cycle(residual: Array) -> Array:
        monitor.check()
        guess = np.zeros_like(residual)
        gauss_seidel(matrix, guess, residual, sweep="forward")
        guess += coarsening @ levels.matvec(restriction @ (residual - matrix @ guess))
        gauss_seidel(matrix, guess, residual, sweep="backward")
        return guess

    values, failed = cg(matrix, load, rtol=1e-8, maxiter=150, M=LinearOperator(matrix.shape, cycle, dtype=float))
    return None if failed else values

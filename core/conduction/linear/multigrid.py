"""Multigrid preconditioners, whose cost is in step with the number of unknowns."""

from typing import Any, NamedTuple

import numpy as np

from core.conduction.linear.direct import LDLSolver, check_finite
from core.conduction.linear.interface import LinearSolver
from core.geometry.shapes import Array

_LARGEST_COARSE_LEVEL = 500
_LARGEST_DIRECT_NETWORK = 2500


class AlgebraicMultigrid(LinearSolver):
    """One V-cycle of Ruge and Stüben's method. A `thorough` one costs twice as much, and seldom stalls.

    A matrix of up to `largest_direct` unknowns is factorised instead.
    """

    def __init__(self, *, thorough: bool, largest_direct: int = 0) -> None:
        self._thorough, self._largest_direct = thorough, largest_direct

    def update(self, matrix: Any) -> None:
        from scipy.sparse import triu

        check_finite(matrix)
        self._levels = []
        if matrix.shape[0] > self._largest_direct:
            import pyamg

            *self._levels, last = pyamg.ruge_stuben_solver(
                matrix,
                strength=("classical", {"theta": 0.25, "norm": "min"}),
                CF=("RS", {"second_pass": self._thorough}),
                interpolation="classical" if self._thorough else "direct",
                max_coarse=_LARGEST_COARSE_LEVEL,
            ).levels
            matrix = last.A
        self._coarsest = LDLSolver()
        self._coarsest.update(triu(matrix, format="csc"))

    def solve(self, load: Array, guess: Array | None = None) -> Array:
        return self._cycle(load, 0)

    def _cycle(self, load: Array, depth: int) -> Array:
        if depth == len(self._levels):
            return self._coarsest.solve(load)
        from pyamg.relaxation.relaxation import gauss_seidel

        level, values = self._levels[depth], np.zeros_like(load)
        gauss_seidel(level.A, values, load, sweep="symmetric" if self._thorough else "forward")
        values += level.P @ self._cycle(level.R @ (load - level.A @ values), depth + 1)
        gauss_seidel(level.A, values, load, sweep="symmetric" if self._thorough else "backward")
        return values


class TwoLevelMultigrid(LinearSolver):
    """Smooths quadratic elements, and corrects them on linear ones, where algebraic multigrid does well."""

    def __init__(self, prolongation: Any) -> None:
        self._prolongation, self._restriction = prolongation, prolongation.T.tocsr()
        self._coarse = AlgebraicMultigrid(thorough=True)

    def update(self, matrix: Any) -> None:
        self._matrix = matrix
        self._coarse.update((self._restriction @ matrix @ self._prolongation).tocsr())

    def solve(self, load: Array, guess: Array | None = None) -> Array:
        from pyamg.relaxation.relaxation import gauss_seidel

        values = np.zeros_like(load)
        gauss_seidel(self._matrix, values, load, sweep="forward")
        values += self._prolongation @ self._coarse.solve(self._restriction @ (load - self._matrix @ values))
        gauss_seidel(self._matrix, values, load, sweep="backward")
        return values


class ResistorNetwork(NamedTuple):
    """A `conductance` between each pair of `first` and `second` unknowns, and one from each unknown to ground."""

    first: Array
    second: Array
    conductance: Array
    grounded: Array

    def matrix(self) -> Any:
        from scipy.sparse import csr_matrix

        first, second, conductance, grounded = self
        count = len(grounded)
        total = grounded + np.bincount(first, conductance, count) + np.bincount(second, conductance, count)
        rows, columns = (np.concatenate([ends, np.arange(count)], dtype=np.int32) for ends in (first, second))
        half = csr_matrix((np.concatenate([-conductance, total / 2]), (rows, columns)), (count, count))
        return half + half.T.tocsr()


class NetworkMultigrid(LinearSolver):
    """Algebraic multigrid on a `ResistorNetwork`, which gives zero at the unknowns that are not `free`."""

    def __init__(self, free: Array, *, thorough: bool) -> None:
        self._free = None if free.all() else free
        self._multigrid = AlgebraicMultigrid(thorough=thorough, largest_direct=_LARGEST_DIRECT_NETWORK)

    def update(self, matrix: ResistorNetwork) -> None:
        whole = matrix.matrix()
        self._multigrid.update(whole if self._free is None else whole[self._free][:, self._free])

    def solve(self, load: Array, guess: Array | None = None) -> Array:
        if self._free is None:
            return self._multigrid.solve(load)
        values = np.zeros(len(load))
        values[self._free] = self._multigrid.solve(load[self._free])
        return values

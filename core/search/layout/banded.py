"""Cholesky factors within a band. On a small or slender mesh, dense arithmetic beats a sparse ordering."""

from typing import Any

import numpy as np

from core.errors import SolveError
from core.fem.linear import Solve
from core.geometry.shapes import Array


class Band:
    """For matrices with the pattern of `upper`, whose unknowns lie at `places`."""

    def __init__(self, upper: Any, places: Array) -> None:
        from scipy.sparse.csgraph import reverse_cuthill_mckee

        entries = upper.tocoo()
        pattern = upper.copy()
        pattern.data[:] = 1
        orders = [reverse_cuthill_mckee(pattern), np.lexsort(places.T), np.lexsort(places.T[::-1])]
        ranks = [np.argsort(order) for order in orders]
        widths = [int(abs(rank[entries.row] - rank[entries.col]).max()) + 1 for rank in ranks]
        best = int(np.argmin(widths))
        self.width, self._order, self._rank = widths[best], orders[best], ranks[best]
        row, column = self._rank[entries.row], self._rank[entries.col]
        self._slots = np.minimum(row, column) * self.width + abs(row - column)
        self._store = np.zeros(0)

    def factorised(self, upper: Any) -> Solve:
        """Return a direct solver, valid until the next call."""
        from scipy.linalg.lapack import dpbtrf, dpbtrs

        if not self._store.size:
            self._store = np.empty(len(self._order) * self.width)
        self._store[:] = 0
        self._store[self._slots] = upper.data
        factors, failed = dpbtrf(self._store.reshape(-1, self.width).T, lower=True, overwrite_ab=True)
        if failed:
            raise SolveError("The equations have no single solution: some heat has no way out.")
        return lambda load: dpbtrs(factors, load[self._order], lower=True)[0][self._rank]

"""A preconditioner for a mesh whose nodes lie in rows across the channels, at a third of multigrid's cost to set up.

It is a nested factorisation (Appleyard and Cheshire 1983). Each row is a thin section through the plate, and is solved
exactly as a band. What a row passes on to the next is lumped on that one's diagonal, so that an even rise is exact.
"""

import contextlib
import itertools

import numpy as np

from core.conduction.basis.triangles import NODES
from core.conduction.elements.prisms.equations import PrismEquations
from core.conduction.elements.prisms.prisms import Prisms
from core.conduction.linear.interface import LinearSolver
from core.conduction.linear.multigrid import ResistorNetwork
from core.errors import SolveError
from core.geometry.shapes import Array

_WIDEST_BAND = 64
_SAME_PLACE = 1e-9
_OBTUSE = 1e-3


class RowEquations(PrismEquations):
    """Equations with no prescribed unknowns. Any mesh that is not in rows is left to multigrid."""

    def _new_preconditioner(self, *, thorough: bool) -> LinearSolver:
        if not thorough and (rows := _in_rows(self.discretization.prisms)):
            with contextlib.suppress(SolveError):
                solver = NestedFactorisation(*rows)
                solver.update(self.network())
                return solver
        return super()._new_preconditioner(thorough=thorough)


def _in_rows(prisms: Prisms) -> tuple[Array, Array] | None:
    """Return the unknowns in the order of y, x and z, and where each row starts among them."""
    keys, ends = np.empty(prisms.count, int), np.cumsum([0, *(slab.degree for slab in prisms.slabs)])
    xs, ys = (np.unique(NODES @ prisms.mesh.points[prisms.mesh.triangles][..., axis].T) for axis in (0, 1))
    xs, ys = (v[np.diff(v, prepend=-np.inf) > _SAME_PLACE * prisms.plan.size] for v in (xs, ys))
    if len(ys) ** 2 > prisms.count:
        return None
    for index, nodes in enumerate(prisms.nodes):
        sheet = prisms.sheet_of(index)
        places = np.empty((sheet.space.count, 2))
        places[sheet.space.nodes] = NODES @ sheet.corners - _SAME_PLACE * prisms.plan.size
        column = np.searchsorted(ys, places[:, 1]) * len(xs) + np.searchsorted(xs, places[:, 0])
        keys[nodes] = column[:, None] * (ends[-1] + 1) + np.arange(ends[index], ends[index + 1] + 1)
    order = np.argsort(keys, kind="stable")
    return order, np.unique(np.searchsorted(keys[order], np.arange(len(ys) + 1) * len(xs) * (ends[-1] + 1)))


class NestedFactorisation(LinearSolver):
    """`order` lists the unknowns row by row, and `starts` says where each row starts in it."""

    def __init__(self, order: Array, starts: Array) -> None:
        self._order, self._starts = order, starts

    def update(self, matrix: ResistorNetwork) -> None:
        from scipy.linalg.lapack import dpbtrf, dpbtrs
        from scipy.sparse import csr_matrix

        order, starts = self._order, self._starts
        first, second, conductance, grounded = matrix
        count, rank = len(order), np.empty(len(order), np.int32)
        rank[order] = np.arange(count)
        first, second = rank[first], rank[second]
        low, high = np.minimum(first, second), np.maximum(first, second)
        row_ends = starts[1:].repeat(np.diff(starts))
        within = high < row_ends[low]
        reach = (high - low)[within]
        width = int(reach.max(initial=0)) + 1
        # An obtuse triangle makes a negative conductance, which ties its rows together too tightly for this.
        if width > _WIDEST_BAND or conductance[~within].clip(max=0).sum() < -_OBTUSE * conductance[~within].sum():
            raise SolveError("The mesh does not suit a factorisation by rows.")
        band = np.bincount(low[within] * width + reach, -conductance[within], count * width).reshape(count, width)
        band[:, 0] = grounded[order] + np.bincount(low, conductance, count) + np.bincount(high, conductance, count)
        ahead = csr_matrix((conductance[~within], (low[~within], high[~within])), (count, count))
        behind, passed = ahead.T.tocsr(), ahead @ np.ones(count)
        rows = []
        for own in itertools.starmap(slice, itertools.pairwise(starts)):
            before = behind[own]
            band[own, 0] -= before @ passed
            factor, failed = dpbtrf(band[own].T, lower=1, overwrite_ab=1)
            if failed:
                raise SolveError("The mesh does not suit a factorisation by rows.")
            passed[own] = dpbtrs(factor, passed[own], lower=1)[0]
            rows.append((own, factor, before, ahead[own]))
        self._rows, self._rank = rows, rank

    def solve(self, load: Array, guess: Array | None = None) -> Array:
        from scipy.linalg.lapack import dpbtrs

        values = load[self._order]
        for own, factor, before, _ in self._rows:
            values[own] = dpbtrs(factor, values[own] + before @ values, lower=1)[0]
        for own, factor, _, after in self._rows[-2::-1]:
            values[own] += dpbtrs(factor, after @ values, lower=1)[0]
        return values[self._rank]

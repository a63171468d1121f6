"""A rough solver for a mesh whose nodes lie in rows across the channels, at a third of multigrid's cost to set up.

It is a nested factorisation (Appleyard and Cheshire 1983). Each row is a thin section through the plate, and is solved
exactly as a band. What a row passes on to the next is lumped on that one's diagonal, so that an even rise is exact.
"""

import itertools

import numpy as np

from core.conduction.elements.basis import NODES
from core.conduction.elements.prisms.equations import Equations
from core.conduction.elements.prisms.prisms import Prisms
from core.conduction.linear import Solve
from core.geometry.shapes import Array

_WIDEST_BAND, _SAME_PLACE, _OBTUSE = 64, 1e-9, 1e-3


class RowEquations(Equations):
    """Equations with no held unknowns. Any mesh that is not in rows is left to multigrid."""

    def preconditioner(self, *, thorough: bool) -> Solve:
        rows = None if thorough else _in_rows(self.body.prisms)
        return (rows and _factorised(*rows, *self.network())) or super().preconditioner(thorough=thorough)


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


def _factorised(
    order: Array, starts: Array, first: Array, second: Array, conductance: Array, grounded: Array
) -> Solve | None:
    from scipy.linalg.lapack import dpbtrf, dpbtrs
    from scipy.sparse import csr_matrix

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
        return None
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
            return None
        passed[own] = dpbtrs(factor, passed[own], lower=1)[0]
        rows.append((own, factor, before, ahead[own]))

    def solve(load: Array) -> Array:
        values = load[order]
        for own, factor, before, _ in rows:
            values[own] = dpbtrs(factor, values[own] + before @ values, lower=1)[0]
        for own, factor, _, after in rows[-2::-1]:
            values[own] += dpbtrs(factor, after @ values, lower=1)[0]
        return values[rank]

    return solve

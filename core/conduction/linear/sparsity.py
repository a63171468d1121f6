"""Assembly: adding the entries of element matrices and vectors into global ones."""

import copy
import functools
from collections.abc import Sequence
from typing import Any

import numpy as np

from core.geometry.shapes import Array

# Up to this size a dense inverse takes less time than setting up a sparse factorisation.
_LARGEST_DENSE = 60


def assemble_vector(nodes: Array, amounts: Array, count: int) -> Array:
    return np.bincount(nodes.ravel(), amounts.ravel(), count).astype(float, copy=False)


class SparsityPattern:
    """Where the entries of element matrices go among the `free` unknowns, for a matrix that is filled many times.

    Each array of the `connectivity` lists the unknowns of a group of like elements.
    """

    def __init__(self, connectivity: Sequence[Array], free: Array, *, symmetric: bool) -> None:
        self.symmetric = symmetric
        self.size = size = int(free.sum())
        number = np.where(free, np.cumsum(free) - 1, -1)
        self._picks, keys = [], []
        for nodes in connectivity:
            width = nodes.shape[1]
            i, j = np.triu_indices(width) if symmetric else np.divmod(np.arange(width**2), width)
            row, column = number[nodes][:, i], number[nodes][:, j]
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

    @functools.cached_property
    def _blank(self) -> Any:
        from scipy.sparse import csc_matrix

        return csc_matrix((np.zeros(len(self._rows), bool), self._rows, self._starts), shape=(self.size, self.size))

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


def _numbered(keys: Array) -> tuple[Array, Array]:
    """Return the distinct keys in order, and each key's place among them. `np.unique` would stall other threads."""
    order = np.argsort(keys)
    ranked = keys[order]
    starts = np.flatnonzero(np.diff(ranked, prepend=-1))
    places = np.empty_like(order)
    counts = np.diff(starts, append=len(keys))
    places[order] = np.repeat(np.arange(len(starts)), counts)
    return ranked[starts], places


def symmetric_from_upper(upper: Any) -> Any:
    from scipy.sparse import diags

    return (upper + upper.T - diags(upper.diagonal())).tocsr()


def small_matrix(rows: Array, columns: Array, entries: Array, size: int) -> Any:
    """Return the sum of these entries for a `PivotingSolver`: as a dense array, or if that is too large, sparse."""
    if size <= _LARGEST_DENSE:
        return np.bincount(rows * size + columns, entries, size * size).reshape(size, size)
    blank, places = _blank_matrix((columns.astype(np.int64) * size + rows).tobytes(), size)
    matrix = copy.copy(blank)
    matrix.data = np.bincount(places, entries)
    return matrix


# Each step of Newton's method, and each design of a search, has the same one. SciPy is slow to build it.
@functools.lru_cache(maxsize=4)
def _blank_matrix(keys: bytes, size: int) -> tuple[Any, Array]:
    """Return a matrix with entries at these places, counted down its columns, and where each one goes."""
    from scipy.sparse import csc_matrix

    filled, places = np.unique(np.frombuffer(keys, np.int64), return_inverse=True)
    return csc_matrix((np.ones(len(filled)), (filled % size, filled // size)), (size, size)), places

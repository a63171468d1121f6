"""The small, unsymmetric systems of a network."""

import copy
import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from core.errors import SolveError
from core.geometry.shapes import Array

# Up to this size a dense inverse takes less time than setting up a sparse one.
_LARGEST_DENSE = 60


def solver_of(rows: Array, columns: Array, entries: Array, size: int) -> Callable[[Array], Array]:
    """Return a solver, for one load or a column of each, of the matrix that is the sum of these entries."""
    try:
        if size <= _LARGEST_DENSE:
            inverse = np.linalg.inv(np.bincount(rows * size + columns, entries, size * size).reshape(size, size))
            return inverse.__matmul__
        from scipy.sparse.linalg import splu

        blank, places = _pattern((columns.astype(np.int64) * size + rows).tobytes(), size)
        matrix = copy.copy(blank)
        matrix.data = np.bincount(places, entries)
        return splu(matrix, relax=1, panel_size=1).solve
    except (RuntimeError, np.linalg.LinAlgError) as error:
        raise SolveError("The coolant has no single way through these channels.") from error


# Each step of Newton's method, and each design of a search, has the same one. SciPy is slow to build it.
@functools.lru_cache(maxsize=4)
def _pattern(keys: bytes, size: int) -> tuple[Any, Array]:
    """Return a matrix with room for entries at these places, counted down its columns, and where each one goes."""
    from scipy.sparse import csc_matrix

    filled, places = np.unique(np.frombuffer(keys, np.int64), return_inverse=True)
    return csc_matrix((np.ones(len(filled)), (filled % size, filled // size)), (size, size)), places

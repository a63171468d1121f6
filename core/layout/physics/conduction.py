"""A part as a network of conductances, to which each cell of a plane mesh adds its share of conductor."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from core.conduction import forms
from core.conduction.basis.triangles import LINEAR, NODES
from core.conduction.linear.direct import LDLSolver
from core.conduction.linear.sparsity import SparsityPattern
from core.conduction.mesh.triangles import Mesh
from core.errors import SolveError
from core.geometry.shapes import Array


@dataclass(frozen=True)
class Network:
    """The bare part. Each of the `blocks` lists its elements' unknowns, and `held` is zero where they are `free`.

    `heat` is the heat put in, and `load` adds what the films bring from their ambients. The objective
    adds `offsets` to the rises, to reach junctions.
    """

    blocks: list[Array]
    matrices: list[Array]
    pattern: SparsityPattern
    free: Array
    held: Array
    heat: Array
    load: Array
    offsets: Array | float = 0.0


@dataclass(frozen=True)
class Cells:
    """The triangles that may hold conductor, and the unknowns at their corners in the conductor's plane.

    A full cell adds conductances, its column of `links`, between the unknowns in `ends[0]` and `ends[1]`. In its plane
    it then conducts as its entry in `conductor` does, and when empty as its row of `base` does along x and y.
    """

    triangles: Array
    nodes: Array
    ends: Array
    links: Array
    base: Array
    conductor: Array


class Conduction:
    """Conductance is linear in each cell's share, which runs from 0 to 1."""

    def __init__(self, mesh: Mesh, network: Network, cells: Cells) -> None:
        self.mesh, self.network, self.cells = mesh, network, cells
        self.corners, self.areas = mesh.points[mesh.triangles[cells.triangles]], mesh.areas[cells.triangles]
        self.centres = self.corners.mean(axis=1)
        self._bare = network.pattern.matrix(network.matrices)
        self._solver = LDLSolver()
        self._spread = self._spreading()
        self._from_sinks = network.load - network.heat
        for block, matrix in zip(network.blocks, network.matrices, strict=True):
            self._from_sinks -= self.gathered(block, np.einsum("eij,ej->ei", matrix, network.held[block]))

    def solve(self, shares: Array, heat: Array) -> tuple[Array, Callable[[Array], Array]]:
        """Return the rises, and a solver for further loads with every sink at zero, valid until the next call."""
        free, held, (start, end) = self.network.free, self.network.held, self.cells.ends
        matrix = self._bare.copy()
        matrix.data += self._spread @ shares
        self._solver.update(matrix)

        def response(load: Array) -> Array:
            values = np.zeros(len(free))
            values[free] = self._solver.solve(load[free])
            return values

        load = self._from_sinks + heat
        if held.any():
            flows = shares * self.cells.links * (held[start] - held[end])
            load += self.gathered(end, flows) - self.gathered(start, flows)
        rise = held + response(load)
        if not np.isfinite(rise).all():
            raise SolveError("The equations have no single solution: some heat has no way out.")
        return rise, response

    def gains(self, rise: Array, adjoint: Array) -> Array:
        """Return how fast the figure whose `adjoint` this is falls with each cell's share."""
        start, end = self.cells.ends
        return (self.cells.links * (rise[start] - rise[end]) * (adjoint[start] - adjoint[end])).sum(axis=0)

    def gradients(self, field: Array) -> Array:
        """Return a field's gradient in each cell."""
        return LINEAR.gradients(self.corners, field[self.cells.nodes], NODES[:1])[:, 0]

    def gathered(self, nodes: Array, amounts: Array) -> Array:
        return np.bincount(nodes.ravel(), amounts.ravel(), len(self.network.free))

    def _spreading(self) -> Any:
        """Return the matrix that turns shares into additions to the assembled entries."""
        from scipy.sparse import csr_array

        free, size, entries = self.network.free, self._bare.shape[0], self._bare.tocoo()
        low, high = np.sort(np.where(free, np.cumsum(free) - 1, -1)[self.cells.ends], axis=0)
        rows, columns = np.array([low, high, low]), np.array([low, high, high])
        amounts, kept = np.multiply.outer([1, 1, -1], self.cells.links), rows >= 0
        slots = np.searchsorted(entries.col.astype(np.int64) * size + entries.row, (columns * size + rows)[kept])
        return csr_array((amounts[kept], (slots, np.nonzero(kept)[2])), (entries.nnz, len(self.areas)))


def side_links(corners: Array, nodes: Array, conductances: Array) -> tuple[Array, Array]:
    """Return the ends and links of triangles. The rows of their matrices sum to zero, so each side is one link."""
    matrices = forms.diffusion(LINEAR, corners, conductances)
    return np.array([nodes.T, nodes.T[[1, 2, 0]]]), -matrices[:, [0, 1, 2], [1, 2, 0]].T.copy()

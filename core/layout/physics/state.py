"""The state equation K(ρ)·θ = f, for a density ρ of conductor from 0 to 1 in each cell of a plane mesh.

    K(ρ) = K₀ + Σ ρₑ·Kₑ

K₀ is the bare part's matrix, and Kₑ is what filling cell e adds. The interpolation is linear, with no penalty.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from core.conduction import forms
from core.conduction.basis.triangles import LINEAR, NODES
from core.conduction.linear.direct import LDLSolver
from core.conduction.linear.sparsity import SparsityPattern, assemble_vector
from core.conduction.mesh.triangles import Mesh
from core.errors import SolveError
from core.geometry.shapes import Array


@dataclass(frozen=True)
class BareSystem:
    """K₀ and f, as groups of like elements: their unknowns in `connectivity`, and their `matrices`."""

    connectivity: list[Array]
    matrices: list[Array]
    pattern: SparsityPattern
    free: Array
    prescribed: Array
    """The Dirichlet values, and zero at the free unknowns."""
    heat: Array
    load: Array
    """The heat, plus what Robin boundaries bring from their ambients."""
    offsets: Array | float = 0.0
    """What the objective adds to the rises, to reach junctions."""


@dataclass(frozen=True)
class DesignCells:
    """The triangles that may hold conductor. Each one's Kₑ is a few links: conductances between two unknowns."""

    triangles: Array
    nodes: Array
    """(cells, 3): the unknowns at the corners, in the conductor's plane."""
    link_ends: Array
    """(2, links, cells)"""
    link_conductances: Array
    """(links, cells)"""
    base: Array
    """(cells, 2): how an empty cell conducts along x and y."""
    conductor: Array
    """(cells,): how a full cell conducts in its plane."""


class StateEquation:
    """`update` factorizes K(ρ), which then serves the state and its adjoint."""

    def __init__(self, mesh: Mesh, bare: BareSystem, cells: DesignCells) -> None:
        self.mesh = mesh
        self.bare = bare
        self.cells = cells
        self.corners = mesh.points[mesh.triangles[cells.triangles]]
        self.centres = self.corners.mean(axis=1)
        self.areas = mesh.areas[cells.triangles]
        self._bare_matrix = bare.pattern.matrix(bare.matrices)
        self._solver = LDLSolver()
        self._density_to_entries = self._entry_derivatives()
        self._sink_load = bare.load - bare.heat
        for nodes, matrices in zip(bare.connectivity, bare.matrices, strict=True):
            self._sink_load -= self.assemble(nodes, np.einsum("eij,ej->ei", matrices, bare.prescribed[nodes]))

    def update(self, density: Array) -> None:
        matrix = self._bare_matrix.copy()
        matrix.data += self._density_to_entries @ density
        self._solver.update(matrix)

    def solve(self, density: Array, heat: Array) -> Array:
        """Update to this density, and return the rise θ at every unknown."""
        self.update(density)
        prescribed = self.bare.prescribed
        load = self._sink_load + heat
        if prescribed.any():
            start, end = self.cells.link_ends
            flows = density * self.cells.link_conductances * (prescribed[start] - prescribed[end])
            load += self.assemble(end, flows) - self.assemble(start, flows)
        return prescribed + self.solve_homogeneous(load)

    def solve_homogeneous(self, load: Array) -> Array:
        """Return K⁻¹·load at the last density, with every sink at zero, as an adjoint needs."""
        free = self.bare.free
        values = np.zeros(len(free))
        values[free] = self._solver.solve(load[free])
        if not np.isfinite(values).all():
            raise SolveError("The equations have no single solution: some heat has no way out.")
        return values

    def mutual_energies(self, rise: Array, adjoint: Array) -> Array:
        """Return ψᵀKₑθ for each cell, which is −∂J/∂ρₑ for the J whose adjoint is ψ."""
        start, end = self.cells.link_ends
        return (self.cells.link_conductances * (rise[start] - rise[end]) * (adjoint[start] - adjoint[end])).sum(axis=0)

    def gradients(self, field: Array) -> Array:
        """Return a field's gradient, with the shape (cells, 2)."""
        return LINEAR.gradients(self.corners, field[self.cells.nodes], NODES[:1])[:, 0]

    def assemble(self, nodes: Array, amounts: Array) -> Array:
        return assemble_vector(nodes, amounts, len(self.bare.free))

    def _entry_derivatives(self) -> Any:
        """Return ∂K/∂ρ as a sparse matrix (stored entries of K's upper triangle, cells)."""
        from scipy.sparse import csr_array

        free, size, entries = self.bare.free, self._bare_matrix.shape[0], self._bare_matrix.tocoo()
        row_of_unknown = np.where(free, np.cumsum(free) - 1, -1)
        low, high = np.sort(row_of_unknown[self.cells.link_ends], axis=0)
        # A link adds to two diagonal entries, and subtracts from the one between them.
        rows, columns = np.array([low, high, low]), np.array([low, high, high])
        amounts = np.multiply.outer([1, 1, -1], self.cells.link_conductances)
        is_free = rows >= 0
        slots = np.searchsorted(entries.col.astype(np.int64) * size + entries.row, (columns * size + rows)[is_free])
        cells = np.nonzero(is_free)[2]
        return csr_array((amounts[is_free], (slots, cells)), (entries.nnz, len(self.areas)))


def side_links(corners: Array, nodes: Array, conductivity: Array) -> tuple[Array, Array]:
    """Return the ends and conductances of triangles' links. Their matrices' rows sum to zero, so each side is one."""
    matrices = forms.diffusion(LINEAR, corners, conductivity)
    first, second = [0, 1, 2], [1, 2, 0]
    return np.array([nodes.T, nodes.T[second]]), -matrices[:, first, second].T.copy()

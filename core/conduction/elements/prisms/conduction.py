"""The conduction matrix of a stack. In each slab it is a sum of Kronecker products of a plane matrix and one along z:

    K = Kₓᵧ ⊗ M_z + Mₓᵧ ⊗ K_z

where K is ∫ ∇N·k∇N and M is ∫ N·N. It is applied in that form, which is several times less work than the assembled
matrix, and takes far less memory.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from core.conduction import forms
from core.conduction.basis.triangles import LINEAR, QUADRATIC
from core.conduction.elements.prisms.prisms import Prisms, Sheet
from core.conduction.problem import Problem
from core.geometry.shapes import Array

Links = tuple[Array, Array, Array]
"""Pairs of unknowns, and the conductance between each pair."""

# Joining a quadratic triangle's nodes makes four linear ones. Each line is parallel to the side that is its column.
_LINES = np.array([[[0, 3], [1, 4], [2, 5]], [[3, 1], [4, 2], [5, 0]], [[5, 4], [3, 5], [4, 3]]])
_LINE_WEIGHTS = np.array([[1], [1], [2]])
_LUMPS = QUADRATIC.mass.diagonal() / QUADRATIC.mass.trace()


@dataclass(frozen=True)
class _Product:
    plane: Any
    along_z: Array


class ConductionOperator:
    """Where conductivity varies with the rise, it is taken at the rises `at`."""

    def __init__(self, problem: Problem, prisms: Prisms, at: Array | None = None) -> None:
        self._prisms = prisms
        self._stiffness = {
            layer: forms.diffusion(QUADRATIC, sheet.corners, sheet.conductivity[:, :2])
            for layer, sheet in prisms.sheets.items()
        }
        self.factors = [_factors(problem, prisms, slab, at) for slab in range(len(prisms.slabs))]
        self._products = [self._products_of(slab) for slab in range(len(prisms.slabs))]
        self._all_nodes = np.concatenate([nodes.ravel() for nodes in prisms.nodes])

    def _products_of(self, index: int) -> list[_Product]:
        slab, sheet, factors = self._prisms.slabs[index], self._prisms.sheet_of(index), self.factors[index]
        weights, values, derivatives = slab.quadrature
        through, added = sheet.conductivity[:, 2], sheet.properties.added_through[sheet.mesh.face]
        products = []
        for factor, group in zip(factors.T, np.array_split(np.arange(len(weights)), factors.shape[1]), strict=True):
            in_plane = factor[:, None, None] * self._stiffness[slab.layer]
            products.append(_Product(_assembled(sheet, in_plane), values[group].T * weights[group] @ values[group]))
            if slab.degree:
                # What vias add is not the material's, and does not follow its table.
                along_z = forms.mass(QUADRATIC.mass, sheet.areas * (factor * (through - added) + added))
                stiffness = derivatives[group].T * weights[group] @ derivatives[group]
                products.append(_Product(_assembled(sheet, along_z), stiffness))
        return products

    def flows(self, slab: int, values: Array) -> Array:
        """Return the heat that keeps a slab at these values, given by node and level."""
        first, *others = self._products[slab]
        flows = first.plane @ (values @ first.along_z)
        for product in others:
            flows += product.plane @ (values @ product.along_z)
        return np.asarray(flows)

    def __matmul__(self, values: Array) -> Array:
        flows = [self.flows(slab, values[nodes]).ravel() for slab, nodes in enumerate(self._prisms.nodes)]
        return np.bincount(self._all_nodes, np.concatenate(flows), self._prisms.count)

    def matrix(self) -> Any:
        from scipy.sparse import coo_matrix, kron

        total = coo_matrix((self._prisms.count,) * 2).tocsr()
        for nodes, products in zip(self._prisms.nodes, self._products, strict=True):
            own = coo_matrix(sum(kron(product.plane, product.along_z, "csr") for product in products))
            total += coo_matrix((own.data, (nodes.ravel()[own.row], nodes.ravel()[own.col])), total.shape)
        return total

    def energies(self, index: int, by_prism: Array) -> Array:
        """Return conductivity times squared gradient, integrated in each triangle, for each Gauss point in z."""
        slab, sheet = self._prisms.slabs[index], self._prisms.sheet_of(index)
        weights, values, derivatives = slab.quadrature
        level, along_z = (
            (by_prism.reshape(-1, len(weights)) @ m.T).reshape(by_prism.shape) for m in (values, derivatives)
        )
        # Taking away a constant changes nothing but the rounding error, which a nearly even field needs.
        level -= level[:, :1].copy()
        across = np.einsum("tiq,tiq->tq", self._stiffness[slab.layer] @ level, level)
        through = np.einsum("tiq,tiq->tq", QUADRATIC.mass @ along_z, along_z)
        through *= (sheet.areas * sheet.conductivity[:, 2])[:, None]
        return np.asarray(abs(across + through) * weights * self.factors[index])

    def links(self) -> list[Links]:
        """Return a network of resistors between neighbouring unknowns that conducts much as the solid does.

        That holds however thin the prisms are, and multigrid does well on such a network.
        """
        from scipy.sparse import coo_matrix

        links = []
        for index, (slab, nodes) in enumerate(zip(self._prisms.slabs, self._prisms.nodes, strict=True)):
            sheet = self._prisms.sheet_of(index)
            conductivity = sheet.conductivity * self.factors[index].mean(axis=1, keepdims=True)
            by_side = -forms.diffusion(LINEAR, sheet.corners, conductivity[:, :2])[:, [0, 1, 2], [1, 2, 0]]
            ends = np.sort(sheet.space.nodes[:, _LINES].reshape(-1, 2)).T
            lines = coo_matrix(((by_side[:, None] * _LINE_WEIGHTS).ravel(), tuple(ends))).tocsr().tocoo()
            # Nothing flows along the longest side of a right-angled triangle.
            lines.eliminate_zeros()
            links.append((nodes[lines.row], nodes[lines.col], np.outer(lines.data, slab.weights)))
            columns = np.bincount(sheet.space.nodes.ravel(), np.outer(sheet.areas * conductivity[:, 2], _LUMPS).ravel())
            links.append((nodes[:, :-1], nodes[:, 1:], np.outer(columns, -1 / np.diff(slab.heights))))
        return links


def _factors(problem: Problem, prisms: Prisms, slab: int, at: Array | None) -> Array:
    """Return what scales each triangle's conductivity: one column, or one for each Gauss point in z."""
    sheet = prisms.sheet_of(slab)
    material = sheet.properties.material[sheet.mesh.face]
    tables = {index: table for index in set(material.tolist()) if (table := problem.regions[index].factors)}
    if at is None or not tables:
        return np.ones((len(material), 1))
    # Each Gauss point takes the mean over all the rises round it. Samples could step over a sharp bend of the table,
    # and converge on a false answer that a finer mesh would share.
    own = prisms.slabs[slab]
    rises = prisms.by_prism(slab, at) @ own.shape(np.append(0, np.cumsum(own.quadrature[0]) / own.thickness)).T
    low, high = rises.min(axis=1), rises.max(axis=1)
    low, high = np.minimum(low[:, :-1], low[:, 1:]), np.maximum(high[:, :-1], high[:, 1:])
    factors = np.ones_like(low)
    for index, table in tables.items():
        factors[material == index] = _mean_between(np.array(table), low[material == index], high[material == index])
    return factors


def _mean_between(table: Array, low: Array, high: Array) -> Array:
    rises, values = table.T
    areas = np.append(0, np.cumsum(np.diff(rises) * (values[:-1] + values[1:]) / 2))

    def integral(end: Array) -> Array:
        row = np.maximum(np.searchsorted(rises, end) - 1, 0)
        inside = np.clip(end, rises[0], rises[-1])
        last = np.interp(end, rises, values)
        return np.asarray(areas[row] + (inside - rises[row]) * (values[row] + last) / 2 + (end - inside) * last)

    margin = 1e-7 * np.ptp(rises)
    return np.asarray((integral(high + margin) - integral(low - margin)) / (high - low + 2 * margin))


def _assembled(sheet: Sheet, matrices: Array) -> Any:
    from scipy.sparse import csr_matrix

    nodes = sheet.space.nodes.astype(np.int32)
    return csr_matrix((matrices.ravel(), (nodes.repeat(6, axis=1).ravel(), np.tile(nodes, 6).ravel())))

"""The finite-element space on a plane mesh: the numbering of its unknowns."""

import numpy as np

from core.conduction.basis.triangles import Element
from core.conduction.elements.properties import LayerProperties
from core.conduction.mesh.triangles import Mesh, connected_groups
from core.geometry.shapes import Array


class Space:
    """`nodes` gives each triangle's unknowns, corners numbered first.

    Neighbours share theirs, except across `contacts` (pairs of sides with a resistance between them) and where
    two bodies touch at a single point, which carries no heat. A side is three times its triangle plus its number.
    """

    def __init__(self, mesh: Mesh, properties: LayerProperties, element: Element) -> None:
        self.mesh, self.element = mesh, element
        self.contacts = np.zeros((2, 0), int)
        nodes = np.hstack([mesh.triangles, len(mesh.points) + mesh.sides])[:, : element.size]
        pinched = np.bincount(mesh.triangles[mesh.outer]).max() > 1
        if pinched or properties.contact.any():
            nodes = self._separated(nodes, properties)
        used = np.zeros(nodes.max() + 1, bool)
        used[nodes] = True
        self.nodes = (np.cumsum(used) - 1)[nodes]
        self.count = int(used.sum())

    def side_nodes(self, sides: Array, *, backwards: bool = False) -> Array:
        return self.nodes.ravel()[self._slots(sides, backwards)]

    def side_lengths(self, points: Array, sides: Array) -> Array:
        start, end = self.side_ends(points, sides)
        return np.hypot(*(end - start).T)

    def side_ends(self, points: Array, sides: Array) -> tuple[Array, Array]:
        triangle, number = np.divmod(sides, 3)
        return points[self.mesh.triangles[triangle, number]], points[self.mesh.triangles[triangle, (number + 1) % 3]]

    def _slots(self, sides: Array, backwards: bool) -> Array:
        local = self.element.side_nodes[sides % 3]
        if backwards:
            local[:, :2] = local[:, 1::-1].copy()
        return (sides // 3 * self.element.size)[:, None] + local

    def _separated(self, nodes: Array, properties: LayerProperties) -> Array:
        pairs = np.array(self.mesh.side_pairs())
        here, there = self.mesh.face[pairs // 3]
        resisting = (properties.body[here] != properties.body[there]) & (
            properties.contact[here] + properties.contact[there] > 0
        )
        self.contacts = pairs[:, resisting]
        a, b = self._slots(pairs[0, ~resisting], False).ravel(), self._slots(pairs[1, ~resisting], True).ravel()
        groups = connected_groups(a, b, nodes.size)
        return np.unique(nodes.ravel() * nodes.size + groups, return_inverse=True)[1].reshape(nodes.shape)

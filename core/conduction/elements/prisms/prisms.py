"""A mesh of prisms, which is a plane mesh times slabs, and the numbering of its unknowns."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.conduction.basis.slabs import Slab
from core.conduction.basis.triangles import QUADRATIC
from core.conduction.elements.properties import LayerProperties
from core.conduction.elements.space import Space
from core.conduction.mesh.plan import Plan
from core.conduction.mesh.triangles import Mesh, connected_groups
from core.conduction.problem import Problem
from core.geometry.shapes import Array


class Sheet:
    """The solid triangles of one layer, as a `mesh` of their own. `row` finds a triangle of the whole mesh in it."""

    def __init__(self, whole: Mesh, properties: LayerProperties) -> None:
        self.properties = properties
        self.solid = properties.solid[whole.face]
        self.triangles = np.flatnonzero(self.solid)
        self.row = np.cumsum(self.solid) - 1
        self.mesh = whole if self.solid.all() else whole.only(self.solid)
        self.space = Space(self.mesh, properties, QUADRATIC)
        self.corners = whole.points[self.mesh.triangles]
        self.areas = self.mesh.areas
        self.conductivity = properties.conductivity[self.mesh.face]


@dataclass(frozen=True)
class Joint:
    """Triangles of the whole mesh where a resistance lies under `layer`."""

    layer: int
    triangles: Array


class Prisms:
    """`nodes` has an array for each slab: the unknown at each node of its sheet, on each of its levels.

    A layer with no solid has neither a sheet nor slabs.
    """

    def __init__(self, problem: Problem, plan: Plan, mesh: Mesh, slabs: Sequence[Slab]) -> None:
        self.plan, self.mesh = plan, mesh
        by_layer = [LayerProperties(problem, layer, mesh.cover) for layer in range(len(problem.layers))]
        self.sheets = {layer: Sheet(mesh, f) for layer, f in enumerate(by_layer) if f.solid[mesh.face].any()}
        self.slabs = [slab for slab in slabs if slab.layer in self.sheets]
        sizes = [self.sheets[slab.layer].space.count * (slab.degree + 1) for slab in self.slabs]
        self.nodes = [
            np.arange(end - size, end).reshape(slab.degree + 1, -1).T
            for slab, size, end in zip(self.slabs, sizes, np.cumsum(sizes), strict=True)
        ]
        self.joints: list[Joint] = []
        same = [np.zeros((2, 0), int)]
        for (upper, above), (lower, below) in itertools.pairwise(zip(self.slabs, self.nodes, strict=True)):
            if upper.layer == lower.layer:
                same.append(np.array([above[:, -1], below[:, 0]]))
            elif upper.layer + 1 == lower.layer:
                joined = self._joined(upper.layer, problem.layers[upper.layer].contact)
                faces = self.face_nodes(upper.layer, joined, "bottom"), self.face_nodes(lower.layer, joined, "top")
                same.append(np.reshape(faces, (2, -1)))
        first, second = np.hstack(same)
        number = connected_groups(first, second, sum(sizes))
        self.nodes = [np.ascontiguousarray(number[nodes]) for nodes in self.nodes]
        self.count = int(number.max()) + 1

    def _joined(self, layer: int, contact: float) -> Array:
        """Return the triangles in perfect contact with the layer below, and note the rest as a joint."""
        upper, lower = self.sheets[layer], self.sheets[layer + 1]
        touching = upper.solid & lower.solid
        parted = touching & ~upper.properties.runs_into(lower.properties)[self.mesh.face] & (contact > 0)
        if parted.any():
            self.joints.append(Joint(layer, np.flatnonzero(parted)))
        return np.flatnonzero(touching & ~parted)

    def slabs_of(self, layer: int) -> list[int]:
        return [index for index, slab in enumerate(self.slabs) if slab.layer == layer]

    def sheet_of(self, slab: int) -> Sheet:
        return self.sheets[self.slabs[slab].layer]

    def face_nodes(self, layer: int, triangles: Array, side: str) -> Array:
        """Return the six unknowns on the top or the bottom of a layer, for triangles of the whole mesh."""
        sheet, end = self.sheets[layer], 0 if side == "top" else -1
        return np.asarray(self.nodes[self.slabs_of(layer)[end]][sheet.space.nodes[sheet.row[triangles]], end])

    def bare(self, layer: int, side: str) -> Array:
        """Return the triangles of the whole mesh where nothing lies on the top, or the bottom, of a layer."""
        beside = self.sheets.get(layer - 1 if side == "top" else layer + 1)
        return np.flatnonzero(self.sheets[layer].solid & (True if beside is None else ~beside.solid))

    def by_prism(self, slab: int, values: Array) -> Array:
        """Return a slab's values by triangle of its sheet, node of that triangle, and level."""
        return np.asarray(values[self.nodes[slab]][self.sheet_of(slab).space.nodes])

"""The field in a solid as plain data, which can leave the solver's process, and its levels as fields in the plane."""

from dataclasses import dataclass

import numpy as np

from core.conduction.basis.slabs import Slab
from core.conduction.fields.plane import plane_field
from core.geometry.field import Field
from core.geometry.shapes import Array
from core.geometry.symmetry import Symmetry


@dataclass(frozen=True, eq=False)
class SlabField:
    """Arrays by solid triangle: its number in the plane mesh, and its `rises` by node and level.

    `walls` are the bare sides, each three times its triangle plus its number. The `hottest` rise is at `hot_place`,
    which is 0 on the slab's top and 1 on its bottom.
    """

    slab: Slab
    triangles: Array
    corners: Array
    nodes: Array
    rises: Array
    conductivity: Array
    material: Array
    walls: Array
    hottest: float
    hot_place: float

    def on_level(self, place: float) -> Array:
        return np.asarray(self.rises @ self.slab.shape(np.array([place]))[0])


@dataclass(frozen=True, eq=False)
class LayeredField:
    """Slabs from the top down, over the piece that was solved. `names` has every layer's, and they may be empty."""

    slabs: tuple[SlabField, ...]
    names: tuple[str, ...]
    symmetry: Symmetry

    @property
    def heights(self) -> dict[int, tuple[float, float]]:
        """The bottom and the top of each layer that has some solid."""
        tops = {own.slab.layer: own.slab.top for own in reversed(self.slabs)}
        return {own.slab.layer: (own.slab.bottom, tops[own.slab.layer]) for own in self.slabs}

    @property
    def span(self) -> tuple[float, float]:
        """The lowest and the highest rise."""
        return min(float(own.rises.min()) for own in self.slabs), max(own.hottest for own in self.slabs)

    def in_layer(self, layer: int) -> Field:
        """Return the field on the level of a layer's hottest point, with the flux along it."""
        own = max((own for own in self.slabs if own.slab.layer == layer), key=lambda own: own.hottest)
        return self._joined([(own, own.hot_place, np.arange(len(own.triangles)))])

    def through_hot_spot(self) -> Field:
        """Return the field on the level of the hot spot, and where that is empty, on the nearest solid's face."""
        hot = max(range(len(self.slabs)), key=lambda index: self.slabs[index].hottest)
        pieces, covered = [], np.zeros(0, int)
        for index in sorted(range(len(self.slabs)), key=lambda index: abs(index - hot)):
            own = self.slabs[index]
            rows = np.flatnonzero(~np.isin(own.triangles, covered))
            pieces.append((own, own.hot_place if index == hot else float(index < hot), rows))
            covered = np.append(covered, own.triangles[rows])
        return self._joined(pieces)

    def _joined(self, pieces: list[tuple[SlabField, float, Array]]) -> Field:
        """Return one field from pieces, each a slab, a place in it and some of its triangles."""
        arrays, count = [], 0
        for own, place, rows in pieces:
            whole = own.corners, own.nodes + count, own.on_level(place), own.conductivity[:, :2], own.material
            arrays.append([array[rows] for array in whole])
            count += own.nodes.max() + 1
        corners, nodes, rises, conductivity, material = map(np.concatenate, zip(*arrays, strict=True))
        return plane_field(corners, nodes, rises, conductivity, material, self.symmetry)

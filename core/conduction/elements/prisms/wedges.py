"""A field on prisms as one on linear wedges, which other programs can read."""

import numpy as np

from core.conduction.basis.triangles import NODES
from core.conduction.elements.prisms.prisms import Prisms
from core.conduction.fields.volume import SolidField
from core.conduction.mesh.refine import QUARTERS
from core.geometry.shapes import Array
from core.geometry.symmetry import Symmetry


def on_wedges(prisms: Prisms, rise: Array, conductivities: list[Array], symmetry: Symmetry) -> SolidField:
    """Cut each prism into four wedges between each pair of its levels. `conductivities` are by slab and triangle."""
    points = np.empty((len(rise), 3))
    for index, (slab, nodes) in enumerate(zip(prisms.slabs, prisms.nodes, strict=True)):
        sheet = prisms.sheet_of(index)
        points[nodes[sheet.space.nodes], :2] = (NODES @ sheet.corners)[:, :, None]
        points[nodes, 2] = slab.heights
    cells, layers, regions, fluxes = [], [], [], []
    for index, nodes in enumerate(prisms.nodes):
        sheet = prisms.sheet_of(index)
        levels = nodes[sheet.space.nodes[:, QUARTERS]].transpose(0, 1, 3, 2)
        wedges = np.concatenate([levels[:, :, 1:], levels[:, :, :-1]], axis=-1).reshape(len(levels), -1, 6)
        gradients = _gradients(points[wedges], rise[wedges], sheet.areas / 4)
        fluxes.append((-gradients * conductivities[index][:, None]).reshape(-1, 3))
        cells.append(wedges.reshape(-1, 6))
        regions.append(sheet.properties.material[sheet.mesh.face].repeat(wedges.shape[1]))
        layers.append(np.full(len(cells[-1]), prisms.slabs[index].layer))
    layer, region, flux = np.concatenate(layers), np.concatenate(regions), np.concatenate(fluxes)
    return SolidField(points, rise, np.concatenate(cells), layer, region, symmetry, flux)


def _gradients(corners: Array, values: Array, areas: Array) -> Array:
    """Return the gradient (prisms, wedges, 3) at each wedge's middle, from its six corners and their values."""
    middle = (values[..., :3] + values[..., 3:]) / 2
    opposite_sides = corners[:, :, [2, 0, 1], :2] - corners[:, :, [1, 2, 0], :2]
    in_plane = np.einsum("twc,twcd->twd", middle, opposite_sides)[..., ::-1] * [-1, 1] / (2 * areas[:, None, None])
    through = (values[..., 3:] - values[..., :3]).mean(axis=2) / np.ptp(corners[:, :, ::3, 2], axis=2)
    return np.dstack([in_plane, through])

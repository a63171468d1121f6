"""A layered solution as plain data to export: its whole volume."""

from dataclasses import dataclass

import numpy as np

from core.conduction.elements.basis import NODES
from core.conduction.elements.mesh.refine import QUARTERS
from core.conduction.elements.prisms.solution import LayeredSolution
from core.geometry.shapes import Array
from core.geometry.symmetry import Symmetry


@dataclass(frozen=True)
class SolidField:
    """The rise at `points` in space, over the piece that was solved. Each cell has its `layer` and its `block`.

    `cells` are wedges: three corners below, anticlockwise from above, and then the three over them. Each has its
    `flux` vector.
    """

    points: Array
    rise: Array
    cells: Array
    layer: Array
    block: Array
    symmetry: Symmetry
    flux: Array


def volume_field(solution: LayeredSolution) -> SolidField:
    prisms, (points, rise, numbers), pieces, fluxes = solution.prisms, _points(solution), [], []
    for index, nodes in enumerate(numbers):
        sheet = prisms.sheet_of(index)
        levels = nodes[sheet.space.nodes[:, QUARTERS]].transpose(0, 1, 3, 2)
        wedges = np.concatenate([levels[:, :, 1:], levels[:, :, :-1]], axis=-1).reshape(len(levels), -1, 6)
        pieces.append((index, np.arange(len(wedges)), wedges))
        values, corners = rise[wedges], points[wedges[..., :3], :2]
        middle = (values[..., :3] + values[..., 3:]) / 2
        opposite = corners[:, :, [2, 0, 1]] - corners[:, :, [1, 2, 0]]
        across = np.einsum("twc,twcd->twd", middle, opposite)[..., ::-1] * [-2, 2] / sheet.areas[:, None, None]
        through = (values[..., 3:] - values[..., :3]).mean(axis=2) / np.ptp(points[wedges[..., ::3], 2], axis=2)
        fluxes.append((-np.dstack([across, through]) * solution.conductivity(index)[:, None]).reshape(-1, 3))
    return SolidField(points, rise, *_labelled(solution, pieces), solution.problem.symmetry, np.concatenate(fluxes))


def _points(solution: LayeredSolution) -> tuple[Array, Array, list[Array]]:
    """Return every point, its rise, and each slab's points by node and level. A flat part gets a top and a bottom."""
    prisms, rise, numbers = solution.prisms, solution.values, solution.prisms.nodes
    if solution.problem.flat:
        rise, numbers = np.tile(rise, 2), [np.hstack([numbers[0], numbers[0] + prisms.count])]
    points = np.empty((len(rise), 3))
    for index, (slab, nodes) in enumerate(zip(prisms.slabs, numbers, strict=True)):
        sheet = prisms.sheet_of(index)
        points[nodes[sheet.space.nodes], :2] = (NODES @ sheet.corners)[:, :, None]
        points[nodes, 2] = slab.heights if slab.degree else (slab.top, slab.bottom)
    return points, rise, numbers


def _labelled(solution: LayeredSolution, pieces: list[tuple[int, Array, Array]]) -> tuple[Array, Array, Array]:
    """Join pieces, each a slab, some triangles of its sheet, and the cells of each. Add their layers and blocks."""
    layers, blocks = [], []
    for index, rows, cells in pieces:
        sheet = solution.prisms.sheet_of(index)
        blocks.append(sheet.filling.material[sheet.mesh.face[rows]].repeat(cells.shape[1]))
        layers.append(np.full(len(blocks[-1]), solution.prisms.slabs[index].layer))
    joined = np.concatenate([cells.reshape(-1, cells.shape[2]) for _, _, cells in pieces])
    return joined, np.concatenate(layers), np.concatenate(blocks)

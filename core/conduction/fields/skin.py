"""The outside of a solid, as triangles in space with the rise at their corners."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from core.conduction.basis.triangles import NODES, QUADRATIC
from core.conduction.fields.layers import LayeredField, SlabField
from core.conduction.fields.sections import grid_triangles, levels_to_draw
from core.conduction.mesh.refine import QUARTERS
from core.geometry.shapes import Array
from core.geometry.symmetry import Symmetry


@dataclass(frozen=True)
class Skin:
    """The whole part. `corners` are by triangle, and `rims` are the ends of the lines where walls meet flat faces.

    Walls along a cut of symmetry are there too, inside the part.
    """

    corners: Array
    rises: Array
    rims: Array


def skin_of(solid: LayeredField, gap: float = 0.0) -> Skin:
    """With a `gap`, the layers stand that far apart, and the faces between them show."""
    layers, pieces, rims = list(solid.heights), [], []
    for own in solid.slabs:
        lift = np.array([0, 0, gap * layers[::-1].index(own.slab.layer), 0])
        pieces.append(_walls(own) + lift)
        for place, rows in _bare_faces(solid, own, apart=gap > 0):
            level = _nodes(own, np.array([place]))[:, :, 0] + lift
            pieces.append(level[rows][:, QUARTERS[:, ::-1] if place else QUARTERS].reshape(-1, 3, 4))
        for place in (0, 1):
            level = _nodes(own, np.array([place]))[:, :, 0] + lift
            rims.append(level[own.walls[:, None] // 3, QUADRATIC.side_nodes[own.walls % 3, :2], :3])
    triangles = _in_each_copy(np.concatenate(pieces), solid.symmetry)
    return Skin(triangles[..., :3], triangles[..., 3], _unpaired(_in_each_copy(np.concatenate(rims), solid.symmetry)))


def _bare_faces(solid: LayeredField, own: SlabField, *, apart: bool) -> Iterator[tuple[int, Array]]:
    """Yield the slab's top, which is place 0, and its bottom, each with the triangles that nothing covers."""
    for place, height in enumerate((own.slab.top, own.slab.bottom)):
        touching = (other for other in solid.slabs if (other.slab.bottom, other.slab.top)[place] == height)
        covers = [other.triangles for other in touching if not apart or other.slab.layer == own.slab.layer]
        yield place, ~np.isin(own.triangles, covers)


def _nodes(own: SlabField, places: Array) -> Array:
    """Return x, y, z and the rise, by triangle, node and place."""
    plan, heights = (NODES @ own.corners)[:, :, None], own.slab.top - places * own.slab.thickness
    rises = own.rises @ own.slab.shape(places).T
    return np.stack(np.broadcast_arrays(plan[..., 0], plan[..., 1], heights, rises), axis=-1)


def _walls(own: SlabField) -> Array:
    along = QUADRATIC.side_nodes[own.walls % 3][:, [0, 2, 1]]
    grids = _nodes(own, levels_to_draw(own))[own.walls[:, None] // 3, along]
    return grids.reshape(-1, 4)[grid_triangles(np.arange(grids.size // 4).reshape(grids.shape[:-1]))]


def _in_each_copy(cells: Array, symmetry: Symmetry) -> Array:
    copies = np.tile(cells, (symmetry.count, 1, 1))
    copies[..., :2] = symmetry.copies(cells[..., :2].reshape(-1, 2)).reshape(len(copies), -1, 2)
    return copies


def _unpaired(lines: Array) -> Array:
    """Drop the lines that come twice: where a wall goes on into the next slab, or into the next copy."""
    middles = lines.mean(axis=1)
    keys = np.round(middles / (1.234567e-7 * abs(lines).max())).astype(np.int64)
    _, first, counts = np.unique(keys, axis=0, return_index=True, return_counts=True)
    return lines[first[counts == 1]]

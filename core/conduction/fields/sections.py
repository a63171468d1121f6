"""The field on an upright cut through a solid. Its x is the distance along the cut, and its y is z."""

from dataclasses import dataclass

import numpy as np
import shapely

from core.conduction.basis.triangles import NODES, QUADRATIC
from core.conduction.fields.layers import LayeredField, SlabField
from core.geometry.field import Field
from core.geometry.shapes import Array, Point, Shape, cross, triangle_areas
from core.geometry.symmetry import Symmetry

_ALONG_A_CUT = np.linspace(0, 1, 4)


@dataclass(frozen=True)
class Section:
    """`bodies` has the shape of each material in each layer. Layers with no name are only slices of one."""

    field: Field
    bodies: tuple[Shape, ...]


def section_of(solid: LayeredField, start: Point, end: Point) -> Section | None:
    """Return the cut through the whole part, or None if the line misses it."""
    length = float(np.hypot(*np.subtract(end, start)))
    if not length:
        return None
    plan = np.concatenate([own.corners.reshape(-1, 2) for own in solid.slabs])
    middle, size = plan.mean(axis=0), float(np.ptp(plan, axis=0).max())
    grids, cells, boxes, offset = [], [], dict[tuple[str, int], list[Shape]](), 0
    for a, b in zip(solid.symmetry.originals(start), solid.symmetry.originals(end), strict=True):
        # A line along the mesh's edges is moved a hair towards the middle, so that only one side of it is drawn.
        sideways = np.array([a[1] - b[1], b[0] - a[0]]) / np.hypot(*(b - a))
        hair = 1e-8 * size * np.copysign(1, (middle - a) @ sideways) * sideways
        for own in solid.slabs:
            rows, fractions = _crossed(own, a + hair, b + hair)
            grid = _cut(own, rows, a + hair + fractions[..., None] * (b - a), (b - a) / np.hypot(*(b - a)))
            grids.append(np.insert(grid, 0, length * fractions[..., None], axis=-1).reshape(-1, 5))
            cells.append(grid_triangles(offset + np.arange(len(grids[-1])).reshape(grid.shape[:-1])))
            offset += len(grids[-1])
            for material, (left, right) in zip(
                own.material[rows], length * fractions[:, [0, -1]].round(6), strict=True
            ):
                boxes.setdefault((solid.names[own.slab.layer], material), []).append(
                    shapely.box(left, own.slab.bottom, right, own.slab.top)
                )
    if not offset:
        return None
    points, rise, flux = np.split(np.concatenate(grids), [2, 3], axis=1)
    x, z = points[rise.argmax()].tolist()
    field = Field(points, np.concatenate(cells), rise[:, 0], flux, Symmetry(), (x, z), float(rise.max()))
    return Section(field, tuple(shapely.union_all([box for box in own if box.area]) for own in boxes.values()))


def grid_triangles(index: Array) -> Array:
    """Return the triangles of grids whose last two axes run along a cut and then down."""
    a, b, c, d = index[:, :-1, 1:], index[:, 1:, 1:], index[:, 1:, :-1], index[:, :-1, :-1]
    return np.stack([a, b, c, a, c, d], axis=-1).reshape(-1, 3)


def levels_to_draw(own: SlabField) -> Array:
    """Return enough places in a slab for straight lines between them to follow its polynomial."""
    return (1 - np.cos(np.linspace(0, np.pi, 2 * own.slab.degree + 2))) / 2


def _crossed(own: SlabField, start: Array, end: Array) -> tuple[Array, Array]:
    """Return the triangles that a line crosses, and some points in each as fractions of the way."""
    step = end - start
    offsets = cross(step, own.corners - start)
    near = np.flatnonzero((offsets.min(axis=1) < 0) & (offsets.max(axis=1) > 0))
    pieces = shapely.intersection(shapely.polygons(own.corners[near]), shapely.LineString([start, end]))
    near, pieces = near[shapely.length(pieces) > 0], pieces[shapely.length(pieces) > 0]
    ends = np.stack([shapely.get_coordinates(shapely.get_point(pieces, i)) for i in (0, -1)], axis=1)
    first, last = np.sort((ends - start) @ step / (step @ step)).T
    return near, first[:, None] + (last - first)[:, None] * _ALONG_A_CUT


def _cut(own: SlabField, rows: Array, points: Array, direction: Array) -> Array:
    """Return z, the rise, and the flux along the cut and upwards, by triangle, point in it, and level."""
    slab, corners, rises, conductivity = own.slab, own.corners[rows], own.rises[rows], own.conductivity[rows]
    spokes = corners[:, None] - points[:, :, None]
    positions = cross(spokes[:, :, [1, 2, 0]], spokes[:, :, [2, 0, 1]]) / (2 * triangle_areas(corners)[:, None, None])
    places = levels_to_draw(own)
    shapes, levels = QUADRATIC.shape(positions), rises @ slab.shape(places).T
    # The gradient is linear in a triangle, so its corners' values give it everywhere.
    gradients = [QUADRATIC.gradients(corners, level, NODES[:3]) for level in levels.transpose(2, 0, 1)]
    along = -np.einsum("tpc,ltcd,td->tpl", positions, np.array(gradients), conductivity[:, :2] * direction)
    upward = -conductivity[:, 2, None, None] * (shapes @ rises @ slab.derivatives(places).T)
    return np.stack(np.broadcast_arrays(slab.top - places * slab.thickness, shapes @ levels, along, upward), axis=-1)

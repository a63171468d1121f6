"""What a part's regions come to: the body, and how much of each region shows."""

from copy import copy
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely

from core.geometry.shapes import DRAWN_ARC_STEP, Shape, area_only, polygons
from core.parts.loops import Rounding, fitted_shapes
from core.parts.part import Loop, Part, PartEdge, PartFace, PartRegion

# An area thinner than this fraction of the part's size is only rounding.
HAIR = 1e-7
_Outlines = tuple[tuple[Loop, ...], ...]
_Roles = tuple[tuple[bool, bool, bool], ...]
"""For each region: whether it is solid, whether it is a hole, and whether it is in this layer."""


@dataclass(frozen=True)
class Areas:
    """For each region, its `whole` area and the part of it that is `shown`: on the body, and under no later solid.

    These are cached. Hand out copies: shapely prepares a shape in place, and a prepared one is not safe across threads.
    """

    whole: tuple[Shape, ...]
    shown: tuple[Shape, ...]
    outline: Shape
    size: float


def part_areas(part: Part, step: float = DRAWN_ARC_STEP, layer: int | None = None) -> Areas:
    """Return the areas in one layer of a stack, or else in plan."""
    outlines, rounding = _outlines(part, step)
    if not part.stack:
        return _stacked(outlines, tuple((r.is_solid, r.hole, True) for r in part.regions), step, rounding)
    roles = tuple(tuple((r.is_solid, r.hole, r.is_in(own)) for r in part.regions) for own in part.stack)
    return (
        _in_plan(outlines, roles, step, rounding) if layer is None else _stacked(outlines, roles[layer], step, rounding)
    )


def face_shapes(part: Part, step: float = DRAWN_ARC_STEP) -> list[Shape | None]:
    """Return the shape of each face that has one."""
    outlines, rounding = _outlines(part, step)
    shapes = _fitted(outlines, step, rounding)[len(part.regions) :]
    return [shape if face.loops else None for face, shape in zip(part.faces, shapes, strict=True)]


def layers_outline(part: Part, names: tuple[str, ...], step: float = DRAWN_ARC_STEP) -> Shape:
    """Return where any of these layers is solid. No names mean all layers."""
    if not names:
        return part_outline(part, step)
    return area_only(shapely.union_all([part_areas(part, step, n).outline for n in part.layer_numbers(names)]))


def _outlines(part: Part, step: float) -> tuple[_Outlines, Rounding]:
    outlines = (*(region.loops for region in part.regions), *(face.loops for face in part.faces))
    if not part.stack or step <= DRAWN_ARC_STEP:
        return outlines, "inscribed"
    # Heat that crosses a wall through a film or a contact goes by the wall's length, which few chords would add to.
    walls: list[PartEdge | PartFace] = [*part.edges, *(face for face in part.faces if face.side == "walls")]
    by_length = any(wall.ambient is not None for wall in walls) or any(region.contact for region in part.regions)
    return outlines, "even" if by_length else "sparing"


def part_outline(part: Part, step: float = DRAWN_ARC_STEP) -> Shape:
    return copy(part_areas(part, step).outline)


def design_domain(part: Part, step: float = DRAWN_ARC_STEP) -> Shape:
    """Return the body of a flat part less its keep-outs and regions of prescribed temperature."""
    areas = part_areas(part, step)
    barred = [s for r, s in zip(part.regions, areas.shown, strict=True) if r.keep_out or r.temperature is not None]
    return (
        _without_hairs(areas.outline.difference(shapely.union_all(barred)), areas.size)
        if barred
        else copy(areas.outline)
    )


def map_fraction_shown(region: PartRegion | PartFace, whole: Shape, shown: Shape) -> float:
    """Return the fraction of a power map's heat that falls on the part of its region that shows."""
    if not region.power_map or not region.power_map.total:
        return 1.0
    grid = region.power_map.grid[::-1]
    left, bottom, right, top = whole.bounds
    row, column = np.nonzero(grid)
    # Large cells are sampled at many points, and very many cells by an even choice of them.
    stride = 1 + len(row) // 250_000
    row, column = row[::stride], column[::stride]
    count = int(np.clip((250_000 / len(row)) ** 0.5, 1, 500))
    up, across = (np.indices((count, count)).reshape(2, 1, -1) + 0.5) / count
    x = left + (column[:, None] + across) * (right - left) / grid.shape[1]
    y = bottom + (row[:, None] + up) * (top - bottom) / grid.shape[0]
    return float(np.average(shapely.intersects_xy(copy(shown), x, y).mean(axis=1), weights=grid[row, column]))


_fitted = lru_cache(maxsize=8)(fitted_shapes)


@lru_cache(maxsize=8)
def _in_plan(outlines: _Outlines, roles: tuple[_Roles, ...], step: float, rounding: Rounding) -> Areas:
    layers = [_stacked(outlines, own, step, rounding) for own in roles]
    outline = area_only(shapely.union_all([layer.outline for layer in layers]))
    shown = [area_only(shapely.union_all(shapes)) for shapes in zip(*(layer.shown for layer in layers), strict=True)]
    return Areas(layers[0].whole, tuple(shown), _without_hairs(outline, _size(outline)), _size(outline))


def _size(shape: Shape) -> float:
    left, bottom, right, top = (0, 0, 0, 0) if shape.is_empty else shape.bounds
    return float(max(right - left, top - bottom))


@lru_cache(maxsize=80)
def _stacked(outlines: _Outlines, roles: _Roles, step: float, rounding: Rounding) -> Areas:
    whole = _fitted(outlines, step, rounding)[: len(roles)]
    tree = shapely.STRtree(whole)
    covers = [is_here and (solid or hole) for solid, hole, is_here in roles]
    uncovered = []
    for index, shape in enumerate(whole):
        over = [whole[other] for other in tree.query(shape) if other > index and covers[other] and roles[index][2]]
        uncovered.append(shape.difference(shapely.union_all(over)) if over else shape)
    # Built from whole shapes, since pieces that were cut apart need not fit together again exactly.
    outline, start = shapely.MultiPolygon(), 0
    solids = [(shape, hole) for shape, (_, hole, _), fills in zip(whole, roles, covers, strict=True) if fills]
    for end, (_, hole) in enumerate(solids, 1):
        if end == len(solids) or solids[end][1] != hole:
            run, start = shapely.union_all([shape for shape, _ in solids[start:end]]), end
            outline = outline.difference(run) if hole else outline.union(run)
    size = _size(outline)
    outline = _without_hairs(outline, size)
    shown = [
        shapely.MultiPolygon()
        if hole or not is_here
        else _without_hairs(shape if solid else shape.intersection(outline), size)
        for shape, (solid, hole, is_here) in zip(uncovered, roles, strict=True)
    ]
    return Areas(tuple(whole), tuple(shown), outline, size)


def _without_hairs(shape: Shape, size: float) -> Shape:
    def is_real(area: Shape) -> bool:
        return bool(area.area > HAIR * size * area.length / 2)

    kept = [
        shapely.Polygon(polygon.exterior, [ring for ring in polygon.interiors if is_real(shapely.Polygon(ring))])
        for polygon in polygons(shape)
        if is_real(polygon)
    ]
    return kept[0] if len(kept) == 1 else shapely.MultiPolygon(kept)

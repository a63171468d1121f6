"""What a part's stack of regions comes to: the body, and how much of each region shows."""

from copy import copy
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely

from core.geometry.shapes import DRAWN_ARC_STEP, Shape, polygons
from core.parts.loops import fitted_shapes
from core.parts.part import Loop, Part, PartRegion

# An area thinner than this share of the part's size is only rounding.
HAIR = 1e-7


@dataclass(frozen=True)
class Areas:
    """For each region, its `whole` area and the part of it that is `shown`: on the body, and under no later solid.

    These are cached. Hand out copies: shapely prepares a shape in place, and a prepared one is not safe across threads.
    """

    whole: tuple[Shape, ...]
    shown: tuple[Shape, ...]
    outline: Shape
    size: float


def part_areas(part: Part, step: float = DRAWN_ARC_STEP) -> Areas:
    return _stacked(tuple((region.loops, region.is_solid, region.hole) for region in part.regions), step)


def part_outline(part: Part, step: float = DRAWN_ARC_STEP) -> Shape:
    return copy(part_areas(part, step).outline)


def conductor_room(part: Part, step: float = DRAWN_ARC_STEP) -> Shape:
    """Return the body less its keep-outs and held regions."""
    areas = part_areas(part, step)
    barred = [s for r, s in zip(part.regions, areas.shown, strict=True) if r.keep_out or r.temperature is not None]
    return (
        _without_hairs(areas.outline.difference(shapely.union_all(barred)), areas.size)
        if barred
        else copy(areas.outline)
    )


def map_share_shown(region: PartRegion, whole: Shape, shown: Shape) -> float:
    """Return the share of a power map's heat that falls on the part of its region that shows."""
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


@lru_cache(maxsize=8)
def _stacked(layers: tuple[tuple[tuple[Loop, ...], bool, bool], ...], step: float) -> Areas:
    whole = fitted_shapes([loops for loops, _, _ in layers], step)
    tree = shapely.STRtree(whole)
    uncovered = []
    for index, shape in enumerate(whole):
        over = [whole[other] for other in tree.query(shape) if other > index and any(layers[other][1:])]
        uncovered.append(shape.difference(shapely.union_all(over)) if over else shape)
    # Built from whole shapes, since pieces that were cut apart need not fit together again exactly.
    outline, start = shapely.MultiPolygon(), 0
    solids = [(shape, hole) for shape, (_, solid, hole) in zip(whole, layers, strict=True) if solid or hole]
    for end, (_, hole) in enumerate(solids, 1):
        if end == len(solids) or solids[end][1] != hole:
            run, start = shapely.union_all([shape for shape, _ in solids[start:end]]), end
            outline = outline.difference(run) if hole else outline.union(run)
    left, bottom, right, top = (0, 0, 0, 0) if outline.is_empty else outline.bounds
    size = float(max(right - left, top - bottom))
    outline = _without_hairs(outline, size)
    shown = [
        shapely.MultiPolygon() if hole else _without_hairs(shape if solid else shape.intersection(outline), size)
        for shape, (_, solid, hole) in zip(uncovered, layers, strict=True)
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

"""A part's faces and edges as the solver's surfaces."""

from collections.abc import Iterator
from copy import copy
from dataclasses import replace
from typing import NamedTuple, cast

import numpy as np
import shapely

from core.conduction.layered_problem import Side, Surface
from core.errors import InputError
from core.geometry.shapes import Array, Shape, polygons
from core.parts.areas import face_shapes, layers_outline, part_areas
from core.parts.boundary import edge_paths
from core.parts.layered.air import VaryingFilm, exposures
from core.parts.map_heat import Bounds
from core.parts.part import Part, PartEdge, PartFace
from core.parts.value_checks import about, face_label

MILLI = 1e-3
# Floorplans print whole micrometres, so edges that are meant to meet miss by up to this share of the size.
_ROUNDING = 3e-4


class Origin(NamedTuple):
    """What a surface stands for: the list and the place in it, and for a floorplan the block's name."""

    group: str
    number: int
    block: str = ""


def part_surfaces(part: Part, step: float, zero: float) -> list[Surface]:
    """Return the surfaces, each with its `Origin`. Edges lie over faces, and faces over regions' films."""
    surfaces = list(_region_films(part, step, zero))
    for number, (face, shape) in enumerate(zip(part.faces, face_shapes(part, step), strict=True)):
        shapes = None if shape is None else polygons(copy(shape))
        where = Surface(cast(Side, face.side), shapes, part.layer_numbers(face.layers), origin=Origin("faces", number))
        if face.floorplan:
            with about(face_label(number, face.name)):
                surfaces += [where, *_blocks(face, where, _bounds(part, number))]
        elif face.power_map and face.watts:
            surfaces.append(
                replace(where, heat=face.power_map.profile(_bounds(part, number)), power=face.watts / MILLI)
            )
        else:
            surfaces += _with_condition(part, face, where, zero)
    for number, (edge, paths) in enumerate(zip(part.edges, edge_paths(part, step), strict=True)):
        where = Surface("walls", None, part.layer_numbers(edge.layers), paths, origin=Origin("edges", number))
        surfaces += _with_condition(part, edge, where, zero)
    return surfaces


def _region_films(part: Part, step: float, zero: float) -> Iterator[Surface]:
    """A film on one face does not say which, so a face on either side replaces it."""
    areas = part_areas(part, step)
    under = [
        shape or areas.outline
        for f, shape in zip(part.faces, face_shapes(part, step), strict=True)
        if f.side == "bottom"
    ]
    for number, (region, shown) in enumerate(zip(part.regions, areas.shown, strict=True)):
        if region.film and region.ambient is not None:
            top = Surface("top", polygons(copy(shown)), film=region.film * MILLI, ambient=region.ambient - zero)
            top = replace(top, origin=Origin("regions", number))
            if region.faces == 2:
                yield from (top, replace(top, side="bottom"))
            else:
                yield replace(top, shapes=polygons(shown.difference(shapely.union_all(under))) if under else top.shapes)
                yield replace(top, side="bottom", film=0.0)


def _with_condition(part: Part, item: PartFace | PartEdge, where: Surface, zero: float) -> list[Surface]:
    if item.temperature is not None:
        return [replace(where, held=item.temperature - zero)]
    if item.ambient is None:
        return [replace(where, heat=1.0, power=item.watts / MILLI) if item.watts else where]
    where = replace(where, ambient=item.ambient - zero)
    if item.air is None and not item.emissivity:
        return [replace(where, film=(item.film or 0.0) * MILLI)]
    ways = exposures(part, where.side)
    return [replace(where, film=VaryingFilm(item, way, zero), upward=way.upward) for way in ways]


def _bounds(part: Part, number: int) -> Bounds:
    """Return the rectangle that a face's power map or floorplan is laid on."""
    shape = face_shapes(part)[number] or layers_outline(part, part.faces[number].layers)
    if shape.is_empty:
        raise InputError(f"{face_label(number, part.faces[number].name)} touches nothing: its layers are empty.")
    return cast(Bounds, shape.bounds)


def _blocks(face: PartFace, where: Surface, bounds: Bounds) -> Iterator[Surface]:
    blocks, room = face.floorplan, np.subtract(bounds[2:], bounds[:2])
    corners = np.array([[(b.x, b.y), (b.x + b.width, b.y + b.height)] for b in blocks])
    size = corners.max(axis=(0, 1))
    if (size > room + _ROUNDING * size.max()).any():
        raise InputError(
            f"its floorplan is {size[0]:.6g} × {size[1]:.6g} mm, and does not fit in its shape, which is "
            f"{room[0]:.6g} × {room[1]:.6g} mm."
        )
    slack = min(_ROUNDING * size.max(), np.diff(corners, axis=1).min() / 4)
    corners = np.stack([_snapped(corners[..., axis], room[axis], slack) for axis in (0, 1)], axis=-1) + bounds[:2]
    scale = face.watts / (sum(block.watts for block in blocks) or 1.0)
    origin = cast(Origin, where.origin)
    for block, ends in zip(blocks, corners, strict=True):
        shape: Shape = shapely.box(*ends.ravel())
        if where.shapes is not None and not any(own.covers(shape) for own in where.shapes):
            shape = shape.intersection(shapely.MultiPolygon(where.shapes))
        power = block.watts * scale / MILLI
        yield replace(where, shapes=polygons(shape), heat=1.0, power=power, origin=origin._replace(block=block.name))


def _snapped(values: Array, end: float, slack: float) -> Array:
    """Make values that nearly agree the same, and the same as `end` if they are near it. Slivers cost unknowns."""
    kept = [0.0]
    for value in np.unique(values):
        if value > kept[-1] + slack:
            kept.append(value)
    snapped = np.array(kept)[np.searchsorted(kept, values, "right") - 1]
    return np.where(values > end - slack, end, snapped)

"""A part's faces and edges as the solver's boundaries."""

from collections.abc import Iterator
from copy import copy
from dataclasses import replace
from typing import NamedTuple, cast

import numpy as np
import shapely

from core.conduction.problem import Boundary, Dirichlet, Neumann, Robin, Side
from core.errors import InputError
from core.geometry.shapes import Array, Shape, lines, polygons
from core.parts.areas import HAIR, face_shapes, layers_outline, part_areas
from core.parts.boundary import edge_paths
from core.parts.map_heat import Bounds
from core.parts.part import Part, PartEdge, PartFace
from core.parts.thermal.air import VaryingFilm, exposures
from core.parts.value_checks import about, face_label

MILLI = 1e-3
# Floorplans print whole micrometres, so edges that are meant to meet miss by up to this fraction of the size.
_ROUNDING = 3e-4


class Origin(NamedTuple):
    """What a boundary stands for: the list and the place in it, and for a floorplan the block's name."""

    group: str
    number: int
    block: str = ""


def part_boundaries(part: Part, step: float, zero: float) -> list[Boundary]:
    """Return the boundaries, each with its `Origin`. Edges lie over faces, and faces over regions' films."""
    boundaries = list(_region_films(part, step, zero))
    for number, (face, shape) in enumerate(zip(part.faces, face_shapes(part, step), strict=True)):
        where = Boundary(
            None,
            cast(Side, face.side),
            shapes=None if shape is None else polygons(copy(shape)),
            layers=part.layer_numbers(face.layers),
            origin=Origin("faces", number),
        )
        if face.side == "walls" and part.is_linear and not part.stack and (paths := _wall_paths(part, shape, step)):
            where = replace(where, paths=paths, shapes=None)
        if face.floorplan:
            with about(face_label(number, face.name)):
                boundaries += [where, *_blocks(face, where, _bounds(part, number))]
        elif face.power_map and face.watts:
            flux = face.power_map.profile(_bounds(part, number))
            boundaries.append(replace(where, condition=Neumann(flux, face.watts / MILLI)))
        else:
            boundaries += _with_condition(part, face, where, zero)
    for number, (edge, paths) in enumerate(zip(part.edges, edge_paths(part, step), strict=True)):
        where = Boundary(None, paths=paths, layers=part.layer_numbers(edge.layers), origin=Origin("edges", number))
        boundaries += _with_condition(part, edge, where, zero)
    return boundaries


def _wall_paths(part: Part, inside: Shape | None, step: float) -> list[Array]:
    """A flat part is solved and searched fastest with its walls named by their paths."""
    outline = part_areas(part, step).outline
    if inside is None:
        return lines(outline.boundary)
    return lines(outline.boundary & inside.buffer(HAIR * outline.area**0.5, join_style="mitre"))


def _region_films(part: Part, step: float, zero: float) -> Iterator[Boundary]:
    """A film on one face does not say which, so a face on either side replaces it."""
    areas = part_areas(part, step)
    faces = zip(part.faces, face_shapes(part, step), strict=True)
    under = [shape or areas.outline for face, shape in faces if face.side == "bottom"]
    for number, (region, shown) in enumerate(zip(part.regions, areas.shown, strict=True)):
        if not region.film or region.ambient is None:
            continue
        film = Robin(region.film * MILLI, region.ambient - zero)
        top = Boundary(film, "top", shapes=polygons(copy(shown)), origin=Origin("regions", number))
        if region.faces == 2:
            yield from (top, replace(top, side="bottom"))
        else:
            yield replace(top, shapes=polygons(shown.difference(shapely.union_all(under)))) if under else top
            yield replace(top, side="bottom", condition=None)


def _with_condition(part: Part, item: PartFace | PartEdge, where: Boundary, zero: float) -> list[Boundary]:
    if item.temperature is not None:
        return [replace(where, condition=Dirichlet(item.temperature - zero))]
    if item.ambient is None:
        return [replace(where, condition=Neumann(power=item.watts / MILLI)) if item.watts else where]
    ambient = item.ambient - zero
    if item.air is None and not item.emissivity:
        return [replace(where, condition=Robin(item.film * MILLI, ambient)) if item.film else where]
    ways = exposures(part, where.side)
    return [replace(where, condition=Robin(VaryingFilm(item, way, zero), ambient), upward=way.upward) for way in ways]


def _bounds(part: Part, number: int) -> Bounds:
    """Return the rectangle that a face's power map or floorplan is laid on."""
    shape = face_shapes(part)[number] or layers_outline(part, part.faces[number].layers)
    if shape.is_empty:
        raise InputError(f"{face_label(number, part.faces[number].name)} touches nothing: its layers are empty.")
    return cast(Bounds, shape.bounds)


def _blocks(face: PartFace, where: Boundary, bounds: Bounds) -> Iterator[Boundary]:
    blocks, available = face.floorplan, np.subtract(bounds[2:], bounds[:2])
    corners = np.array([[(b.x, b.y), (b.x + b.width, b.y + b.height)] for b in blocks])
    size = corners.max(axis=(0, 1))
    if (size > available + _ROUNDING * size.max()).any():
        raise InputError(
            f"its floorplan is {size[0]:.6g} × {size[1]:.6g} mm, and does not fit in its shape, which is "
            f"{available[0]:.6g} × {available[1]:.6g} mm."
        )
    slack = min(_ROUNDING * size.max(), np.diff(corners, axis=1).min() / 4)
    corners = np.stack([_snapped(corners[..., axis], available[axis], slack) for axis in (0, 1)], axis=-1) + bounds[:2]
    scale = face.watts / (sum(block.watts for block in blocks) or 1.0)
    origin = cast(Origin, where.origin)
    for block, ends in zip(blocks, corners, strict=True):
        shape: Shape = shapely.box(*ends.ravel())
        if where.shapes is not None and not any(own.covers(shape) for own in where.shapes):
            shape = shape.intersection(shapely.MultiPolygon(where.shapes))
        power, own = block.watts * scale / MILLI, origin._replace(block=block.name)
        yield replace(where, shapes=polygons(shape), condition=Neumann(power=power), origin=own)


def _snapped(values: Array, end: float, slack: float) -> Array:
    """Make values that nearly agree the same, and the same as `end` if they are near it. Slivers cost unknowns."""
    kept = [0.0]
    for value in np.unique(values):
        if value > kept[-1] + slack:
            kept.append(value)
    snapped = np.array(kept)[np.searchsorted(kept, values, "right") - 1]
    return np.where(values > end - slack, end, snapped)

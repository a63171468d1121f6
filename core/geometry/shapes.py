"""Small plane shapes, as arrays of points or as shapely geometry."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]
Point = tuple[float, float]
Circle = tuple[float, float, float]
Shape = Any  # shapely has no type information

DRAWN_ARC_STEP = math.radians(0.25)


def arc(radius: float, start: float, end: float, step: float, centre: Point = (0.0, 0.0)) -> Array:
    """Return points along an arc, both ends included, at most `step` radians apart."""
    angles = np.linspace(start, end, max(1, math.ceil(abs(end - start) / step - 1e-9)) + 1)
    return np.column_stack([centre[0] + radius * np.cos(angles), centre[1] + radius * np.sin(angles)])


def disc(radius: float, step: float = DRAWN_ARC_STEP, centre: Point = (0.0, 0.0)) -> Shape:
    """Return a disc whose polygon is symmetric about both axes."""
    quarter = math.pi / 2
    return shapely.Polygon(arc(radius, 0, 4 * quarter, quarter / math.ceil(quarter / step), centre)[:-1])


def strip(start: ArrayLike, end: ArrayLike, width: ArrayLike) -> Array:
    """Return the corners of the rectangle of this width whose axis runs from `start` to `end`, or those of many."""
    a, b = np.asarray(start, float), np.asarray(end, float)
    along = b - a
    length = np.maximum(np.hypot(*along.T), 1e-300)
    side = along[..., ::-1] * [-0.5, 0.5] * (width / length)[..., None]
    return np.stack([a - side, b - side, b + side, a + side], axis=-2)


def rotations(count: int) -> Array:
    """Return the matrices of `count` equal rotations about the origin."""
    angles = 2 * np.pi * np.arange(count) / count
    return np.stack([np.cos(angles), -np.sin(angles), np.sin(angles), np.cos(angles)], axis=1).reshape(-1, 2, 2)


def turned(points: Array, count: int) -> Array:
    """Return `count` copies of the points, evenly rotated about the origin, along a new first axis."""
    return np.einsum("cij,...j->c...i", rotations(count), points)


def fanned(corners: Array, count: int) -> Shape:
    """Return the union of `count` copies of some polygons, evenly rotated. Doubling takes few unions."""
    one = shapely.union_all(shapely.polygons(corners))
    matrices = rotations(count)

    def rotated(shape: Shape, steps: int) -> Shape:
        return shapely.transform(shape, lambda points: points @ matrices[steps].T)

    def first(copies: int) -> Shape:
        if copies == 1:
            return one
        half = first(copies // 2)
        parts = [half, rotated(half, copies // 2)]
        if copies % 2:
            parts.append(rotated(one, copies - 1))
        return shapely.union_all(parts)

    return first(count)


def scaled(shape: Shape, factor: float) -> Shape:
    """Return the shape scaled about the origin."""
    return shapely.transform(shape, lambda points: points * factor)


def polygons(shape: Shape) -> list[Shape]:
    """Return the polygons in any geometry."""
    parts = shapely.get_parts(shapely.get_parts(shape))
    return [part for part in parts if part.geom_type == "Polygon" and not part.is_empty]


def lines(shape: Shape) -> list[Array]:
    """Return the points of each line in any geometry."""
    parts = shapely.get_parts(shapely.get_parts(shape))
    return [shapely.get_coordinates(part) for part in parts if "Line" in part.geom_type and not part.is_empty]


def rings(shape: Shape) -> list[Array]:
    """Return the points of every outline and hole, each closed."""
    return [shapely.get_coordinates(ring) for ring in shapely.get_rings(np.array(polygons(shape), object))]


def area_only(shape: Shape) -> Shape:
    """Drop the stray lines and points that cutting one area with another can leave."""
    return shapely.MultiPolygon(polygons(shape))


def to_lists(shape: Shape) -> list[list[list[list[float]]]]:
    """Return an area as plain lists, for JSON: polygons of rings of points, each outline before its holes."""
    return [[ring[:-1].tolist() for ring in rings(polygon)] for polygon in polygons(shape)]


def from_lists(lists: Iterable[Any]) -> Shape:
    return shapely.MultiPolygon([shapely.Polygon(outline, holes) for outline, *holes in lists])


def cross(a: Array, b: Array) -> Array:
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def triangle_areas(corners: Array) -> Array:
    """Return signed areas, positive for corners in anticlockwise order."""
    return cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2

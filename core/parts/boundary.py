"""Stretches of the body's boundary: those that edges name, and those that can be picked."""

import itertools
import math
from collections.abc import Iterable
from decimal import Decimal
from functools import cache

import numpy as np
import shapely

from core.errors import InputError
from core.geometry.shapes import DRAWN_ARC_STEP, Array, Point, cross, rings
from core.parts.areas import HAIR, layers_outline, part_areas
from core.parts.lengths import UNITS, place
from core.parts.part import Part
from core.parts.segments import Segments
from core.parts.value_checks import about

# As shares of the part's size: how far off the boundary any point may be, and one with only three digits.
_ALWAYS_NEAR = 1e-3
_ROUNDED_NEAR = 7e-3
_SHARP_TURN = math.radians(15)
_LONG_SIDE = 0.04


class _Ring:
    """One closed boundary. A place on it is a distance from its start."""

    def __init__(self, points: Array) -> None:
        self.points = points[np.append(True, np.diff(points, axis=0).any(axis=1))]
        self.line = shapely.linestrings(self.points)
        self.places = np.append(0, np.cumsum(np.hypot(*np.diff(self.points, axis=0).T)))
        self.length = float(self.places[-1])

    def at(self, where: float) -> Point:
        x, y = (float(np.interp(where % self.length, self.places, values)) for values in self.points.T)
        return x, y

    def onward(self, start: float, distance: float) -> Array:
        """Return the points from `start` to `distance` further on."""
        ahead, margin = (self.places[:-1] - start) % self.length, 1e-12 * self.length
        between = np.flatnonzero((ahead > margin) & (ahead < distance - margin))
        return np.vstack([self.at(start), self.points[between[np.argsort(ahead[between])]], self.at(start + distance)])


def edge_paths(part: Part, step: float = DRAWN_ARC_STEP) -> list[list[Array]]:
    """Return, for each edge, the lines of points that it covers on the outline drawn with this step."""
    if not part.edges:
        return []
    areas = part_areas(part, step)
    if areas.outline.is_empty:
        raise InputError("The part has no area for its edges to lie on.")
    rings_of = cache(lambda names: [_Ring(points) for points in rings(layers_outline(part, names, step))])
    segments = Segments.of_loops([loop for region in part.regions for loop in region.loops])
    sags = np.minimum(segments.radii * segments.affordable_step(step) ** 2 / 8, abs(segments.bulges) * areas.size)
    slack = _ALWAYS_NEAR * areas.size + sags.max(initial=0)
    drawn, found = _keys(segments.starts, areas.size), []
    for index, edge in enumerate(part.edges):
        with about(f"Edge {index + 1}"):
            # A path may follow the outline of its layers together, or that of any one of them.
            choices = [edge.layers, *((part.stack[n].name,) for n in part.layer_numbers(edge.layers) if part.stack)]
            ring = _first_ring_under(edge.path, map(rings_of, choices), slack, areas.size, part.unit)
            is_drawn = np.isin(_keys(ring.points[:-1], areas.size), drawn)
            corners = ring.points[:-1][is_drawn | (abs(_turns(ring.points)) > _SHARP_TURN)]
            meant = [_corner_meant(point, corners, part.unit, _ROUNDED_NEAR * areas.size) for point in edge.path]
            found.append(_followed(ring, meant, part.unit))
    return found


def _keys(points: Array, size: float) -> Array:
    return np.round(points / (HAIR * size)) @ [1, 1j]


def _first_ring_under(
    path: tuple[Point, ...], choices: Iterable[list[_Ring]], slack: float, size: float, unit: str
) -> _Ring:
    faults = []
    for boundary in filter(None, choices):
        try:
            return _ring_under(path, boundary, slack, size, unit)
        except InputError as error:
            faults.append(error)
    raise faults[0] if faults else InputError("it touches nothing, since its layers are empty.")


def _ring_under(path: tuple[Point, ...], boundary: list[_Ring], slack: float, size: float, unit: str) -> _Ring:
    distances = shapely.distance(np.array([ring.line for ring in boundary])[:, None], shapely.points(path))
    allowed = np.maximum(slack, _ROUNDED_NEAR * np.minimum(abs(np.array(path)).max(axis=1), size))
    for point, away, most in zip(path, distances.T, allowed, strict=True):
        if away.min() > most:
            line = boundary[away.argmin()].line
            nearest = line.interpolate(line.project(shapely.Point(point)))
            raise InputError(
                f"the path's point {place(*point, unit)} is not on the boundary of the part. "
                f"The nearest point that is, is {place(nearest.x, nearest.y, unit)}."
            )
    best = (distances / allowed).max(axis=1).argmin()
    if (distances[best] > allowed).any():
        raise InputError("the path jumps from one outline or hole to another. Give each its own edge.")
    return boundary[best]


def _corner_meant(point: Point, corners: Array, unit: str, farthest: float) -> Point:
    """Return the corner that rounds to this point at the digits that were typed, or else the point."""

    def half_a_digit(millimetres: float) -> float:
        typed = Decimal(f"{millimetres / UNITS[unit]:.12g}").normalize()
        last = min(int(typed.as_tuple().exponent), typed.adjusted() - 2) if typed else -12
        return min(0.5 * 10.0**last * UNITS[unit], farthest) + 1e-6 * farthest

    near = corners[(abs(corners - point) <= [half_a_digit(value) for value in point]).all(axis=1)]
    if not len(near):
        return point
    x, y = near[np.hypot(*(near - point).T).argmin()].tolist()
    return x, y


def _followed(ring: _Ring, path: list[Point], unit: str) -> list[Array]:
    places = shapely.line_locate_point(ring.line, shapely.points(path))
    if math.dist(ring.at(places[0]), ring.at(places[-1])) <= HAIR * ring.length:
        return [ring.points]
    # Measured along the ring from the first point, the path covers all between its two extremes.
    reached = [0.0]
    for (a, start), (b, end) in itertools.pairwise(zip(path, places, strict=True)):
        distance = (end - start + ring.length / 2) % ring.length - ring.length / 2
        is_straight = abs(distance) <= math.dist(a, b) * (1 + 1e-6)
        if abs(distance) > 0.499 * ring.length and not is_straight:
            raise InputError(
                f"the path from {place(*a, unit)} to {place(*b, unit)} is as long one way round as the other. "
                "Add a point between them."
            )
        reached.append(reached[-1] + distance)
    covered = max(reached) - min(reached)
    return [ring.points if covered >= ring.length else ring.onward(places[0] + min(reached), covered)]


def _turns(points: Array) -> Array:
    """Return the angle turned at each point of a closed line, but for its repeated last."""
    leaving = np.diff(points, axis=0)
    arriving = np.roll(leaving, 1, axis=0)
    return np.arctan2(cross(arriving, leaving), (arriving * leaving).sum(axis=1))


def boundary_stretches(part: Part) -> list[tuple[Array, tuple[Point, ...]]]:
    """Return each side of the body, corner to corner: the points to draw, and the path of an edge that covers it."""
    areas, stretches = part_areas(part), []
    for points in rings(areas.outline):
        points = _Ring(points).points
        points = points[:-1][abs(_turns(points)) > 1e-7]
        ring = _Ring(np.vstack([points, points[:1]]))
        # A side also ends where a long straight runs smoothly into a curve.
        long = np.diff(ring.places) > _LONG_SIDE * areas.size
        starts = ring.places[:-1][(abs(_turns(ring.points)) > _SHARP_TURN) | long | np.roll(long, 1)].tolist() or [0.0]
        for start, end in itertools.pairwise([*starts, starts[0] + ring.length]):
            line = ring.onward(start, end - start)
            between = [] if len(line) == 2 else [ring.at(start + (end - start) * share) for share in (1 / 3, 2 / 3)]
            stretches.append((line, (ring.at(start), *between, ring.at(end))))
    return stretches

"""The design domain: the half or quarter of a part, or the sheets of a stack, that stand for all of it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeVar

import numpy as np
import shapely

from core.conduction.layout_problem import LayoutProblem
from core.conduction.problem import Boundary, Problem, Region
from core.geometry.shapes import Array, Shape, area_only

# Outlines that differ by less than this fraction of the part's size are the same.
_TOLERANCE = 1e-5
_PROFILE_SAMPLES = 61
_Item = TypeVar("_Item", Region, Boundary)


@dataclass(frozen=True)
class Mirror:
    """The line on which coordinate `axis` equals `at`. The side above it is the one that is solved."""

    axis: int
    at: float

    def points(self, points: Array) -> Array:
        return np.where(np.arange(2) == self.axis, 2 * self.at - points, points)

    def shape(self, shape: Shape) -> Shape:
        return shapely.transform(shape, self.points)


@dataclass(frozen=True)
class DesignDomain:
    """`bare` is as much of the `problem`'s bare part as lies inside `window`.

    In a stack, `merged_gaps` says which gaps between levels the search does without.
    """

    problem: LayoutProblem
    bare: Problem
    window: Shape
    mirrors: tuple[Mirror, ...]
    merged_gaps: Array = field(default_factory=lambda: np.zeros(0, bool))

    @property
    def copies(self) -> int:
        return 2 ** len(self.mirrors)

    @property
    def sheets(self) -> int:
        return 1 + int((~self.merged_gaps).sum())

    @property
    def conductor_area(self) -> float:
        """The volume constraint, inside the window."""
        return self.problem.area / self.copies

    @cached_property
    def body(self) -> Shape:
        return area_only(self.problem.outline & self.window)

    @cached_property
    def centre_region(self) -> Shape:
        """Where a disc as wide as the feature can have its centre."""
        return self.problem.centre_region & self.window

    def whole(self, shape: Shape) -> Shape:
        for mirror in self.mirrors:
            shape = shapely.union(shape, mirror.shape(shape))
        return shape


def symmetric_domain(problem: LayoutProblem) -> DesignDomain:
    """Cut a flat part along each line of symmetry in x or y. The plan of a stack can mirror where its layers do not."""
    low, high = np.reshape(problem.outline.bounds, (2, 2))
    size = float((high - low).max())
    tolerance = _TOLERANCE * size
    bare, mirrors, start = problem.bare, [], low - size
    if bare.is_flat:
        for axis in range(2):
            mirror = Mirror(axis, (low[axis] + high[axis]) / 2)
            if not _coincide(problem.allowed, mirror.shape(problem.allowed), tolerance):
                continue
            by_region = _power_fractions(problem.bare.regions, problem.outline, mirror, tolerance)
            by_boundary = _power_fractions(problem.bare.boundaries, problem.outline, mirror, tolerance)
            if by_region is None or by_boundary is None:
                continue
            regions, boundaries = _scaled(bare.regions, by_region), _scaled(bare.boundaries, by_boundary)
            bare = replace(bare, regions=regions, boundaries=boundaries)
            mirrors.append(mirror)
            start[axis] = mirror.at
    window = shapely.box(*start, *(high + size))
    if mirrors:
        bare = replace(bare, window=window if bare.window is None else area_only(bare.window & window))
    return DesignDomain(problem, replace(bare, probes=()), window, tuple(mirrors))


def _scaled(items: Sequence[_Item], fractions: list[float]) -> list[_Item]:
    return [item.with_power_times(fraction) for item, fraction in zip(items, fractions, strict=True)]


def _power_fractions(
    items: Sequence[Region | Boundary], outline: Shape, mirror: Mirror, tolerance: float
) -> list[float] | None:
    """Return the fraction of each item's power that a half keeps, or None unless the items mirror each other."""
    shapes = [_shape(item, outline) for item in items]

    def image_of(index: int) -> int | None:
        reflected = mirror.shape(shapes[index])
        for other in (index, *range(len(items))):
            in_place = _coincide(reflected, shapes[other], tolerance)
            if in_place and _alike(items[index], items[other], shapes[index], mirror):
                return other
        return None

    images = []
    for index, shape in enumerate(shapes):
        image = image_of(index)
        low, high = shape.bounds[mirror.axis :: 2]
        crosses_mirror = low + tolerance < mirror.at < high - tolerance
        if image is None or (image != index and crosses_mirror):
            return None
        images.append(image)
    if len(set(images)) < len(images):
        return None
    # Where two overlap the later one wins, so their images must come in the same order.
    for a, b in shapely.STRtree(shapes).query(np.array(shapes, object), "intersects").T:
        if a < b and images[a] > images[b] and not shapely.touches(shapes[a], shapes[b]):
            return None
    return [0.5 if image == index else 1.0 for index, image in enumerate(images)]


def _shape(item: Region | Boundary, outline: Shape) -> Shape:
    if isinstance(item, Boundary) and item.side == "walls":
        return shapely.MultiLineString(list(item.paths))
    return outline if item.shapes is None else shapely.union_all(item.shapes)


def _coincide(a: Shape, b: Shape, tolerance: float) -> bool:
    if a.is_empty or b.is_empty:
        return a.is_empty and b.is_empty
    near = np.allclose(a.bounds, b.bounds, rtol=0, atol=tolerance)
    return near and a.buffer(tolerance).covers(b) and b.buffer(tolerance).covers(a)


def _alike(a: Region | Boundary, b: Region | Boundary, shape: Shape, mirror: Mirror) -> bool:
    settings, profile = _settings_and_heat(a)
    other_settings, other_profile = _settings_and_heat(b)
    if settings != other_settings:
        return False
    if not (callable(profile) and callable(other_profile)):
        return profile == other_profile
    low, high = np.reshape(shape.bounds, (2, 2))
    cell = (high - low) / _PROFILE_SAMPLES
    points = low + (np.indices((_PROFILE_SAMPLES,) * 2).reshape(2, -1).T + 0.5) * cell
    points = points[shapely.contains_xy(shape, *points.T)]
    x, y = points.T
    far_x, far_y = mirror.points(points).T
    sides = np.full(len(points), cell.max())
    here, there = profile(x, y, sides), other_profile(far_x, far_y, sides)
    return len(points) > 0 and np.allclose(here, there, rtol=0, atol=1e-6 * np.abs(here).max())


def _settings_and_heat(item: Region | Boundary) -> tuple[object, object]:
    """Return an item's settings apart from where it is and from its heat density, and then that density."""
    if isinstance(item, Region):
        return replace(item, shapes=(), heat=0.0), item.heat
    if item.neumann:
        return (item.side, item.neumann.power), item.neumann.flux
    return (item.side, item.condition), None

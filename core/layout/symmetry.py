"""The half or quarter of a part that stands for all of it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeVar

import numpy as np
import shapely

from core.conduction.layout_problem import LayoutProblem
from core.conduction.problem import Boundary, Problem, Region
from core.geometry.shapes import Array, Shape, area_only

# Outlines that differ by less than this share of the part's size are the same.
_SAME = 1e-5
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
class Piece:
    """`bare` is the share of the `problem`'s bare part that lies inside `window`.

    In a stack, `closed` says which gaps between levels the search does without.
    """

    problem: LayoutProblem
    bare: Problem
    window: Shape
    mirrors: tuple[Mirror, ...]
    closed: Array = field(default_factory=lambda: np.zeros(0, bool))

    @property
    def copies(self) -> int:
        return 2 ** len(self.mirrors)

    @property
    def sheets(self) -> int:
        return 1 + int((~self.closed).sum())

    @property
    def area(self) -> float:
        """The conductor's area inside the window."""
        return self.problem.area / self.copies

    @cached_property
    def body(self) -> Shape:
        return area_only(self.problem.outline & self.window)

    @cached_property
    def room(self) -> Shape:
        return self.problem.room & self.window

    def whole(self, shape: Shape) -> Shape:
        for mirror in self.mirrors:
            shape = shapely.union(shape, mirror.shape(shape))
        return shape


def smallest_piece(problem: LayoutProblem) -> Piece:
    low, high = np.reshape(problem.outline.bounds, (2, 2))
    size = float((high - low).max())
    bare, mirrors, start = problem.bare, [], low - size
    # The plan of a stack can mirror where its layers do not.
    for axis in range(2) if problem.bare.is_flat else ():
        mirror = Mirror(axis, (low[axis] + high[axis]) / 2)
        if not _coincide(problem.allowed, mirror.shape(problem.allowed), _SAME * size):
            continue
        regions = _shares(problem.bare.regions, problem.outline, mirror, _SAME * size)
        boundaries = _shares(problem.bare.boundaries, problem.outline, mirror, _SAME * size)
        if regions is not None and boundaries is not None:
            bare = replace(
                bare, regions=_scaled(bare.regions, regions), boundaries=_scaled(bare.boundaries, boundaries)
            )
            mirrors.append(mirror)
            start[axis] = mirror.at
    window = shapely.box(*start, *(high + size))
    if mirrors:
        bare = replace(bare, window=window if bare.window is None else area_only(bare.window & window))
    return Piece(problem, replace(bare, probes=()), window, tuple(mirrors))


def _scaled(items: Sequence[_Item], shares: list[float]) -> list[_Item]:
    return [item.with_power_times(share) for item, share in zip(items, shares, strict=True)]


def _shares(items: Sequence[Region | Boundary], outline: Shape, mirror: Mirror, slack: float) -> list[float] | None:
    """Return the share of each item's power that a half keeps, or None unless the items mirror each other."""
    shapes = [_shape(item, outline) for item in items]
    twins = []
    for index, item in enumerate(items):
        image = mirror.shape(shapes[index])
        others = (other for other in (index, *range(len(items))) if _coincide(image, shapes[other], slack))
        twin = next((other for other in others if _alike(item, items[other], shapes[index], mirror)), None)
        low, high = shapes[index].bounds[mirror.axis :: 2]
        if twin is None or (twin != index and low + slack < mirror.at < high - slack):
            return None
        twins.append(twin)
    if len(set(twins)) < len(twins):
        return None
    # Where two overlap the later one wins, so their images must come in the same order.
    for a, b in shapely.STRtree(shapes).query(np.array(shapes, object), "intersects").T:
        if a < b and twins[a] > twins[b] and not shapely.touches(shapes[a], shapes[b]):
            return None
    return [0.5 if twin == index else 1.0 for index, twin in enumerate(twins)]


def _shape(item: Region | Boundary, outline: Shape) -> Shape:
    if isinstance(item, Boundary) and item.side == "walls":
        return shapely.MultiLineString(list(item.paths))
    return outline if item.shapes is None else shapely.union_all(item.shapes)


def _coincide(a: Shape, b: Shape, slack: float) -> bool:
    if a.is_empty or b.is_empty:
        return a.is_empty and b.is_empty
    near = np.allclose(a.bounds, b.bounds, rtol=0, atol=slack)
    return near and a.buffer(slack).covers(b) and b.buffer(slack).covers(a)


def _alike(a: Region | Boundary, b: Region | Boundary, shape: Shape, mirror: Mirror) -> bool:
    (settings, profile), (other_settings, other_profile) = _parted(a), _parted(b)
    if settings != other_settings:
        return False
    if not (callable(profile) and callable(other_profile)):
        return profile == other_profile
    low, high = np.reshape(shape.bounds, (2, 2))
    cell = (high - low) / _PROFILE_SAMPLES
    points = low + (np.indices((_PROFILE_SAMPLES,) * 2).reshape(2, -1).T + 0.5) * cell
    points = points[shapely.contains_xy(shape, *points.T)]
    (x, y), (far_x, far_y), sides = points.T, mirror.points(points).T, np.full(len(points), cell.max())
    here, there = profile(x, y, sides), other_profile(far_x, far_y, sides)
    return len(points) > 0 and np.allclose(here, there, rtol=0, atol=1e-6 * np.abs(here).max())


def _parted(item: Region | Boundary) -> tuple[object, object]:
    """Return an item's settings apart from where it is and from its heat density, and then that density."""
    if isinstance(item, Region):
        return replace(item, shapes=(), heat=0.0), item.heat
    if item.neumann:
        return (item.side, item.neumann.power), item.neumann.flux
    return (item.side, item.condition), None

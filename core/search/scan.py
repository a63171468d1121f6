"""The local minima of a whole design space: a scan picks the starts, and a descent follows from each."""

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from core.geometry.shapes import Array
from core.models.base import Values
from core.search.design_space import PENALTY, DesignSpace, Point, Sample, Score
from core.search.local_search import DescentSettings, descend, direct_search

# Points of the unit cube that are nearer than this are in one basin.
SAME_BASIN = 0.03
# More axes than this are scanned at random points.
MAX_GRID_AXES = 2
_MAX_STARTS = 5
_RANDOM_POINTS_PER_AXIS = 40
# Of the infeasible random points, only so many are projected and evaluated.
_PROJECTED_POINTS_PER_AXIS = 5
_RANDOM_STARTS = 2

# A rounded count makes a constraint jump, and a jump can stop a descent that still has this much slack.
_SLACK_BEFORE_A_JUMP = 0.3
# The most that the score is expected to fall between one jump and the next.
_GAIN_BETWEEN_JUMPS = 0.08
_POINTS_ALONG_A_JUMP = 7
# The offsets of the close scan round a minimum, in a ratio's logarithm. They are densest near zero.
_CLOSE_OFFSETS = 0.04 * np.sinh(np.linspace(-3, 3, 33))
_SAME_CLOSE_START = 0.005


def local_minima(
    space: DesignSpace, score: Score, settings: DescentSettings, seeds: Sequence[Values], grid_points: int
) -> list[Sample]:
    """Return what `scan_and_descend` does, with any better minimum that a jump in a constraint hides from it."""
    found = scan_and_descend(space, score, settings, seeds, grid_points)
    may_jump = space.is_constrained and space.is_analytic and 0 < len(space.axes) <= MAX_GRID_AXES
    if not (found and may_jump and space.least_slack(found[0].point) < _SLACK_BEFORE_A_JUMP):
        return found
    candidates = [*_along_jumps(space, score, found[0], settings), _across_jumps(space, score, found[0], settings)]
    return distinct([distinct(candidates, score)[0], *found], score)


def scan_and_descend(
    space: DesignSpace, score: Score, settings: DescentSettings, seeds: Sequence[Values], grid_points: int
) -> list[Sample]:
    """Descend from the best points of a scan and from the `seeds`, and return the distinct minima, best first.

    The grid has `grid_points` along each of two axes, or twice as many intervals along a single one.
    """
    if not space.axes:
        starts: list[Point] = [()]
    elif len(space.axes) <= MAX_GRID_AXES:
        starts = _grid_starts(space, score, grid_points)
    else:
        starts = _random_starts(space, score)
    starts += [space.locate(seed) for seed in seeds]
    return distinct([descend(space, score, start, settings) for start in starts], score)


def distinct(samples: Iterable[Sample | None], score: Score, distance: float = SAME_BASIN) -> list[Sample]:
    """Return the samples that are over `distance` from every better one, best first."""
    kept: list[Sample] = []
    for sample in sorted(filter(None, samples), key=lambda sample: score(sample.rises)):
        if all(math.dist(sample.point, other.point) > distance for other in kept):
            kept.append(sample)
    return kept


def _grid_starts(space: DesignSpace, score: Score, grid_points: int) -> list[Point]:
    size = len(space.axes)
    count = 2 * grid_points - 1 if size == 1 else grid_points
    points = list(itertools.product(np.linspace(0, 1, count).tolist(), repeat=size))
    shape = (count,) * size
    values = np.full(len(points), math.inf)
    for index in np.flatnonzero(~_far_from_feasible(space, points, shape)):
        values[index] = space.value(points[index], score)
    return [points[index] for index in _grid_minima(values.reshape(shape))]


def _random_starts(space: DesignSpace, score: Score) -> list[Point]:
    size = len(space.axes)
    points = [tuple(row) for row in np.random.default_rng(0).random((_RANDOM_POINTS_PER_AXIS * size, size)).tolist()]
    violations = {point: max(-space.least_slack(point), 0) for point in points}
    feasible_count = sum(violation == 0 for violation in violations.values())
    nearest = sorted(points, key=violations.__getitem__)[: max(feasible_count, _PROJECTED_POINTS_PER_AXIS * size)]
    return sorted(nearest, key=lambda point: space.value(point, score))[:_RANDOM_STARTS]


def _far_from_feasible(space: DesignSpace, points: list[Point], shape: tuple[int, ...]) -> np.ndarray:
    """Mark the grid's points that violate a constraint, except beside a feasible one or where they do so least."""
    if not space.is_constrained:
        return np.zeros(len(points), bool)
    violations = -np.array([space.least_slack(point) for point in points]).reshape(shape)
    far = (_neighbourhood_minima(violations) > 0) & (violations.ravel() < math.inf)
    far[_grid_minima(violations)] = False
    return far


def _neighbourhood_minima(values: Array) -> Array:
    """Return, flattened, the least of each value of a grid and those next to it."""
    windows = np.lib.stride_tricks.sliding_window_view(np.pad(values, 1, mode="edge"), [3] * values.ndim)
    return windows.reshape(values.size, -1).min(axis=1)


def _grid_minima(values: Array) -> list[int]:
    """Return the flat indices of a grid's lowest local minima. Only the first may be infeasible."""
    flat = values.ravel()
    minima = np.flatnonzero(flat <= _neighbourhood_minima(values))
    best, *others = minima[np.argsort(flat[minima], kind="stable")][:_MAX_STARTS].tolist()
    return [best, *(index for index in others if flat[index] < PENALTY)]


def _along_jumps(space: DesignSpace, score: Score, best: Sample, settings: DescentSettings) -> Iterator[Sample | None]:
    """Yield the best design just short of each of the nearest jumps that the model declares."""
    case = space.case
    for variable in space.axes:
        for edge in case.parametric.edges(variable, case.inputs, best.design):
            along = space.fixing({variable.name: edge})
            if minima := scan_and_descend(along, score, settings, (best.design,), _POINTS_ALONG_A_JUMP):
                yield space.sample(space.locate(minima[0].design), score)


def _across_jumps(space: DesignSpace, score: Score, best: Sample, settings: DescentSettings) -> Sample:
    """Scan closely along each axis through a minimum, and descend again, since gradients cannot see past a jump."""
    lengths = space.axis_lengths(best.design)
    candidates = []
    for direction in np.eye(len(lengths)) / lengths:
        points = [tuple((best.point + offset * direction).clip(0, 1).tolist()) for offset in _CLOSE_OFFSETS]
        values = np.array([space.value(point, score) for point in points])
        candidates += [space.known_sample(points[index]) for index in _grid_minima(values)]
    cutoff = score(best.rises) + _GAIN_BETWEEN_JUMPS
    starts = [s.point for s in distinct(candidates, score, _SAME_CLOSE_START) if score(s.rises) < cutoff]
    closely = replace(settings, step=0.03, x_tolerance=1e-4, f_tolerance=1e-5)
    ends = [space.known_sample(direct_search(space, score, start, lengths, closely)) for start in starts[:_MAX_STARTS]]
    return distinct([best, *ends], score)[0]

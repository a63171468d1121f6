"""Finding the minima of a score over a landscape."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from core.models.base import Values
from core.models.parametric import Strategy
from core.numerics import line_minimum, simplex_minimum
from core.search.landscape import UNFIT, Landscape, Place, Score, Visit
from core.search.limits import is_held_back
from core.search.sliding import slide

_MOST_STARTS, _EDGE_POINTS = 5, 7
# In natural logarithms, and closer together near zero.
_CLOSE_BY = 0.04 * np.sinh(np.linspace(-3, 3, 33))
# The most that the score is expected to fall along one step of a limit.
_STEP_HEIGHT = 0.08
# A step can stop a descent that still has this much slack.
_BEFORE_A_STEP = 0.3


@dataclass(frozen=True)
class Precision:
    """The first `step` and the `tolerance` are in a variable's logarithm, and `flat` and `noise` in the score."""

    step: float
    tolerance: float
    flat: float
    noise: float = 0.0
    attempts: int = 6


def precision_for(landscape: Landscape) -> Precision:
    """Return how closely the landscape's method can place a minimum."""
    case = landscape.case
    if case.method == "theory" and case.parametric.strategy is Strategy.SURROGATE:
        return Precision(0.15, 1e-3, 1e-6, attempts=2)
    if case.method == "theory":
        return Precision(0.05, 1e-5, 1e-7, attempts=2) if case.limits else Precision(0.15, 1e-9, 1e-13)
    step = 0.04 if len(landscape.axes) == 1 else 0.15
    return Precision(step, case.tolerance / 3, case.tolerance / 20, noise=4 * case.tolerance)


def all_minima(
    landscape: Landscape, score: Score, precision: Precision, seeds: Sequence[Values] = (), points: int = 17
) -> list[Visit]:
    """Return the distinct minima of a landscape, best first."""
    found, case, size = scanned(landscape, score, precision, seeds, points), landscape.case, len(landscape.axes)
    may_have_steps = landscape.is_cut and case.method == "theory" and 0 < size <= 2
    if found and may_have_steps and landscape.room(found[0].place) < _BEFORE_A_STEP:
        best = distinct(
            [*_at_edges(landscape, score, found[0], precision), _past_steps(landscape, score, found[0], precision)],
            score,
        )
        return distinct([*best[:1], *found], score)
    return found


def scanned(
    landscape: Landscape, score: Score, precision: Precision, seeds: Sequence[Values], points: int
) -> list[Visit]:
    """Scan the whole landscape, descend from each hollow, and return the distinct minima, best first.

    The scan has so many `points` along each of two axes, and twice as many along a single one.
    """
    size = len(landscape.axes)
    if size <= 2:
        shares = np.linspace(0, 1, (1, 2 * points - 1, points)[size]).tolist()
        places = list(itertools.product(shares, repeat=size))
        shape = [len(shares)] * size
        far = _far_outside(landscape, places, shape)
        values = np.array(
            [math.inf if skip else landscape.value(p, score) for p, skip in zip(places, far, strict=True)]
        )
        starts = [places[index] for index in _hollows(values.reshape(shape))]
    else:
        places = list(map(tuple, np.random.default_rng(0).random((40 * size, size)).tolist()))
        roomiest = sorted(places, key=lambda place: -min(landscape.room(place), 0))
        near = [place for rank, place in enumerate(roomiest) if rank < 5 * size or landscape.room(place) >= 0]
        starts = sorted(near, key=lambda place: landscape.value(place, score))[:2]
    starts += [landscape.place(seed)[0] for seed in seeds]
    return distinct([descend(landscape, score, start, precision) for start in starts], score)


def _at_edges(landscape: Landscape, score: Score, best: Visit, precision: Precision) -> Iterator[Visit | None]:
    """Yield the best design on each of the nearest edges of a stepped limit, where a step's own best usually is."""
    case = landscape.case
    for variable in landscape.axes:
        for edge in case.parametric.edges(variable, case.inputs, best.design):
            along = landscape.with_case(case.fixing({variable.name: edge}))
            for visit in scanned(along, score, precision, (best.design,), _EDGE_POINTS)[:1]:
                place = landscape.place(visit.design)[0]
                landscape.value(place, score)
                yield landscape.visit_at(place)


def _past_steps(landscape: Landscape, score: Score, best: Visit, precision: Precision) -> Visit | None:
    """Look closely round a minimum on a limit. A rounded count gives the limit steps, which slopes cannot see."""
    lengths, starts = np.array(landscape.place(best.design)[1]), []
    for direction in np.eye(len(lengths)) / lengths:
        places = [tuple((best.place + move * direction).clip(0, 1).tolist()) for move in _CLOSE_BY]
        values = np.array([landscape.value(place, score) for place in places])
        starts += [landscape.visit_at(places[index]) for index in _hollows(values)]
    search = _along_line if len(lengths) == 1 else _by_simplex
    closely = replace(precision, step=0.03, tolerance=1e-4, flat=1e-5)
    rivals = [v for v in distinct(starts, score, 0.005) if score(v.rises) < score(best.rises) + _STEP_HEIGHT]
    ends = [landscape.visit_at(search(landscape, score, v.place, lengths, closely)) for v in rivals[:_MOST_STARTS]]
    return distinct([best, *ends], score)[0]


def distinct(visits: list[Visit | None], score: Score, apart: float = 0.03) -> list[Visit]:
    kept: list[Visit] = []
    for visit in sorted(filter(None, visits), key=lambda v: score(v.rises)):
        if all(math.dist(visit.place, other.place) > apart for other in kept):
            kept.append(visit)
    return kept


def _far_outside(landscape: Landscape, places: list[Place], shape: list[int]) -> np.ndarray:
    """Mark the places that break a limit, except beside one that keeps it or where it is least broken."""
    if not (landscape.is_cut and shape):
        return np.zeros(len(places), bool)
    short = -np.array([landscape.room(place) for place in places]).reshape(shape)
    far = (_lowest_around(short) > 0) & (short.ravel() < math.inf)
    far[_hollows(short)] = False
    return far


def _lowest_around(values: np.ndarray) -> np.ndarray:
    around = np.lib.stride_tricks.sliding_window_view(np.pad(values, 1, mode="edge"), [3] * values.ndim)
    return around.reshape(values.size, -1).min(axis=1)


def _hollows(values: np.ndarray) -> list[int]:
    if not values.ndim:
        return [0]
    lowest = np.flatnonzero(values.ravel() <= _lowest_around(values))
    lowest = lowest[np.argsort(values.ravel()[lowest], kind="stable")]
    return [int(index) for rank, index in enumerate(lowest[:_MOST_STARTS]) if not rank or values.flat[index] < UNFIT]


def descend(landscape: Landscape, score: Score, start: Place, precision: Precision) -> Visit | None:
    """Return the minimum that `start` leads to, or None if no design near it fits."""
    landscape.value(start, score)
    visit = landscape.visit_at(start)
    if not start:
        return visit
    start = visit.place if visit else start
    lengths = np.array(landscape.place(visit.design)[1]) if visit else np.full(len(start), 5.0)
    if visit and len(start) > 1 and landscape.is_cut and landscape.case.method == "theory":
        visit = landscape.visit_at(slide(landscape, score, start, lengths, precision.flat)) or visit
        if is_held_back(landscape.case, visit.design):
            return visit
        start = visit.place
    search = _along_line if len(start) == 1 else _by_simplex
    place = search(landscape, score, start, lengths, precision)
    on_bounds = tuple(float(round(share)) if min(share, 1 - share) < 1e-3 else share for share in place)
    if landscape.value(on_bounds, score) <= landscape.value(place, score) + precision.flat:
        place = on_bounds
    return landscape.visit_at(place)


def _along_line(landscape: Landscape, score: Score, start: Place, lengths: np.ndarray, precision: Precision) -> Place:
    def value(share: float) -> float:
        return landscape.value((share,), score)

    step = min(0.25, precision.step / float(lengths[0]))
    places = sorted({start[0], max(0.0, start[0] - step), min(1.0, start[0] + step)})
    while (best := min(places, key=value)) in (places[0], places[-1]) and 0 < best < 1:
        step *= 2
        places = sorted([*places, max(0.0, best - step) if best == places[0] else min(1.0, best + step)])
    return (line_minimum(value, places, precision.tolerance / lengths[0], precision.flat, precision.noise),)


def _by_simplex(landscape: Landscape, score: Score, start: Place, lengths: np.ndarray, precision: Precision) -> Place:
    # Through a cosine, a minimum on a bound is as smooth as any other.
    def place_at(angles: np.ndarray) -> Place:
        return tuple([(1 - math.cos(angle)) / 2 for angle in angles.tolist()])

    def value(angles: np.ndarray) -> float:
        return landscape.value(place_at(angles), score)

    angles, best = np.arccos(1 - 2 * np.array(start)), landscape.value(start, score)
    turns = np.random.default_rng(0)
    directions = np.eye(len(start))
    # A simplex can collapse on a kink, so it starts again, turned, until that gains nothing.
    for attempt in range(precision.attempts):
        shares = np.minimum(precision.step / lengths, 0.2) / (4 if attempt else 1)
        steps = 2 * shares / np.maximum(abs(np.sin(angles)), np.sqrt(shares))
        tolerance = precision.tolerance / lengths.max()
        angles = simplex_minimum(value, angles, directions * steps, tolerance, precision.flat)
        gain, best = best - value(angles), value(angles)
        if gain <= 3 * precision.flat:
            break
        directions = np.linalg.qr(turns.normal(size=directions.shape))[0]
    return place_at(angles)

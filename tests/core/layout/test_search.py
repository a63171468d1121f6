"""Whole searches, judged as polygons by the ordinary solver."""

import re
from dataclasses import replace

import numpy as np
import pytest
import shapely

from core.conduction.layout_problem import LayoutProblem
from core.conduction.problem import Boundary, Dirichlet, Problem, Region, Robin, isotropic
from core.conduction.solver import Solver
from core.errors import CancelledError, InputError, LimitError
from core.geometry.shapes import disc, polygons
from core.layout import entransy_lower_bound, find_layout
from core.layout.request import checked
from core.layout.settings import LEAST_EFFORT
from core.monitor import Monitor

SQUARE = shapely.box(0, 0, 40, 40)
SINK = np.array([(17.0, 0), (23, 0)])


def heated(outline=SQUARE, sink=SINK, fraction=0.15, feature=1.0, conductivity=200.0):
    bare = Problem([Region([outline], isotropic(1), 1, power=1)], [Boundary(Dirichlet(0), paths=[sink])])
    return LayoutProblem(bare, outline, outline, conductivity, fraction * outline.area, feature, False)


def solution(problem, conductor):
    return Solver(5e-3).solve(problem.with_conductor(conductor), Monitor()).solution


def test_the_benchmark_square_beats_a_penalised_density_method(assert_can_be_made):
    # pyMOTO 2.0.1 reaches 0.00740, and the convex problem's optimum is 0.00452.
    problem = heated(shapely.box(0, 0, 100, 100), np.array([(45.0, 0), (55, 0)]), conductivity=500)
    conductor = find_layout(problem, 0, Monitor())
    assert_can_be_made(problem, conductor)
    assert (conductor & shapely.LineString([(45, 0), (55, 0)])).length > 9
    assert 0.00452 < solution(problem, conductor).entransy < 0.0065
    assert 0.99 * 0.00452 < entransy_lower_bound(problem, Monitor()) < 0.00452


def test_each_objective_wins_on_its_own_figure():
    problem = heated(conductivity=20)
    for_mean, for_hottest = (solution(problem, find_layout(problem, weight, Monitor())) for weight in (0, 1))
    assert for_mean.entransy < for_hottest.entransy
    assert for_hottest.hottest < for_mean.hottest


def test_conductor_goes_round_holes_and_keep_outs(assert_can_be_made):
    outline = SQUARE - shapely.box(24, 24, 41, 41) - disc(4, 0.1, (10, 26))
    problem = replace(heated(outline), allowed=outline - shapely.box(14, 6, 26, 11))
    conductor = find_layout(problem, 0, Monitor())
    assert_can_be_made(problem, conductor)
    assert solution(problem, conductor).entransy < 1.8 * entransy_lower_bound(problem, Monitor())


def test_each_body_gets_conductor(assert_can_be_made):
    bodies = [shapely.box(0, 0, 19, 30), shapely.box(21, 0, 40, 22)]
    problem = heated(shapely.MultiPolygon(bodies), np.array([(14.0, 0), (26, 0)]))
    conductor = find_layout(problem, 0, Monitor())
    assert_can_be_made(problem, conductor)
    assert all((conductor & body).area > 0.25 * problem.area for body in bodies)


def test_a_scarce_conductor_makes_one_path_along_a_strip(assert_can_be_made):
    problem = heated(shapely.box(0, 0, 100, 3), np.array([(0.0, 0), (0, 3)]), fraction=0.3)
    conductor = find_layout(problem, 0, Monitor())
    assert_can_be_made(problem, conductor)
    by_hand = solution(problem, shapely.box(0, 1, 90, 2))
    assert solution(problem, conductor).entransy < 1.05 * by_hand.entransy


def test_displacing_conductor_never_swallows_a_chip(assert_can_be_made):
    chips = [Region([shape], None, 1, power=1) for shape in (shapely.box(16, 24, 24, 32), shapely.box(19, 12, 21, 14))]
    bare = Problem([Region([SQUARE], isotropic(1)), *chips], [Boundary(Dirichlet(0), paths=[SINK])])
    problem = replace(heated(), bare=bare, displace=True)
    conductor = find_layout(problem, 0, Monitor())
    assert_can_be_made(problem, conductor)
    assert solution(problem, conductor).heat == pytest.approx(2)


@pytest.mark.parametrize(("fraction", "feature"), [(0.01, 1.5), (0.032, 8), (0.2, 7), (0.97, 1), (1, 1)])
def test_extreme_requests_keep_area_and_feature(fraction, feature, assert_can_be_made):
    problem = heated(fraction=fraction, feature=feature)
    assert_can_be_made(problem, find_layout(problem, 0, Monitor(), effort=LEAST_EFFORT))


@pytest.mark.parametrize(
    ("sink", "fraction", "feature", "weight"),
    [((45, 55), 0.01, 5, 0), ((45, 55), 0.02, 4, 1), ((10, 16), 0.0002, 1, 0), ((49.5, 50.5), 0.01, 10, 1)],
    ids=["beside the sink", "short of its own roots", "far away", "a sink narrower than the feature"],
)
def test_a_scarce_conductor_stands_on_the_sink(sink, fraction, feature, weight, assert_can_be_made):
    path = np.array([(x, 0.0) for x in sink])
    problem = heated(shapely.box(0, 0, 100, 100), path, fraction, feature, conductivity=500)
    conductor = find_layout(problem, weight, Monitor())
    assert_can_be_made(problem, conductor)
    assert all((piece & shapely.LineString(path)).length > 0.2 for piece in polygons(conductor))


def test_conductor_stays_away_from_a_sink_that_is_of_no_use():
    chip = shapely.box(18, 30, 22, 34)
    regions = [Region([SQUARE], isotropic(1)), Region([chip], None, 1, power=1)]
    problem = replace(
        heated(fraction=0.02), bare=Problem(regions, [Boundary(Robin(1), "top"), Boundary(Dirichlet(0), paths=[SINK])])
    )
    conductor = find_layout(problem, 0, Monitor())
    assert conductor.intersects(chip)
    assert conductor.distance(shapely.LineString(SINK)) > 15


def test_a_watched_search_shows_its_progress_and_finds_the_same():
    problem, progress, previews = heated(feature=2), [], []
    watched = find_layout(problem, 0, Monitor(lambda _, done: progress.append(done), previews.append))
    assert watched.equals_exact(find_layout(problem, 0, Monitor()), 0)
    assert progress == sorted(progress)
    assert 0 <= progress[0] < progress[-1] <= 1
    assert len(previews) > 5
    assert (previews[-1] & watched).area > 0.85 * watched.area


@pytest.mark.parametrize("stage", ["Meshing", "Finding", "Trying", "Shaping", "Drawing"])
def test_cancelling_stops_before_the_next_step(stage):
    seen = []

    def on_step(message, _):
        if message.startswith(stage) or seen:
            seen.append(message)
            monitor.cancel()

    monitor = Monitor(on_step)
    with pytest.raises(CancelledError):
        find_layout(heated(feature=2), 0, monitor, effort=LEAST_EFFORT)
    assert len(seen) == 1


@pytest.mark.parametrize(
    ("changes", "name", "accepted"),
    [
        ({"allowed": shapely.box(0, 0, 40, 4)}, "fraction", lambda limit: {"area": limit * SQUARE.area}),
        ({"feature": 20}, "feature", lambda limit: {"feature": limit}),
        ({"allowed": shapely.box(0, 0, 40, 8), "feature": 9}, "feature", lambda limit: {"feature": limit}),
        (
            {"allowed": shapely.box(0, 0, 10, 10) | shapely.box(0, 0, 40, 5), "feature": 6},
            "fraction",
            lambda limit: {"area": limit * SQUARE.area},
        ),
        ({"conductivity": 1}, "conductor", lambda limit: {"conductivity": 1.01 * limit}),
    ],
)
def test_a_refusal_names_the_input_and_a_limit_that_is_accepted(changes, name, accepted):
    problem = replace(heated(), **changes)
    with pytest.raises(InputError) as refusal:
        find_layout(problem, 0, Monitor())
    assert name in refusal.value.names
    mended = replace(problem, **accepted(float(re.findall(r"\d+(?:\.\d+)?", str(refusal.value))[0])))
    assert checked(mended).allowed.area >= mended.area * (1 - 1e-9)


def test_too_fine_a_feature_is_refused_before_any_work():
    steps = []
    with pytest.raises(LimitError, match="wider feature"):
        find_layout(heated(feature=0.01), 0, Monitor(lambda *step: steps.append(step)))
    assert not steps

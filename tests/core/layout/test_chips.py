"""Boards whose heat is in a few chips, against layouts drawn by hand and solved by the ordinary solver."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

from core.conduction.layout_problem import LayoutProblem
from core.conduction.problem import Boundary, Dirichlet, Problem, Region
from core.conduction.solver import Solver
from core.errors import CancelledError
from core.layout import find_layout, plain_pour
from core.layout.physics.sources import heat_sources
from core.layout.settings import LEAST_EFFORT
from core.monitor import Monitor

BOARD = shapely.box(0, 0, 50, 40)
WEAK, STRONG = shapely.box(6, 24, 16, 34), shapely.box(32, 22, 40, 30)
RAIL = Boundary(Dirichlet(0), paths=[np.array([(0.0, 0), (50, 0)])])
# A pad under each chip, and a straight bar from each to the rail.
BY_HAND = shapely.union_all([WEAK, STRONG, shapely.box(10, 0, 12, 24), shapely.box(32, 0, 40, 22)])


def board(chips=((WEAK, 1), (STRONG, 5)), base=(1, 1), area=BY_HAND.area):
    regions = [Region([BOARD], (*base, 1)), *(Region([shape], None, 1, power) for shape, power in chips)]
    return LayoutProblem(Problem(regions, [RAIL]), BOARD, BOARD, 400, area, 2, False)


def solution(problem, conductor, tolerance=3e-3):
    return Solver(tolerance).solve(problem.with_conductor(conductor), Monitor()).solution


@pytest.mark.slow
def test_the_search_beats_pads_and_straight_bars(assert_can_be_made):
    problem = board()
    conductor = find_layout(problem, 1, Monitor())
    assert_can_be_made(problem, conductor)
    assert solution(problem, conductor).hottest < 0.98 * solution(problem, BY_HAND).hottest


def test_a_watched_search_of_a_mirrored_board_keeps_out_and_finds_the_same(assert_can_be_made):
    problem = board([(shapely.box(20, 26, 30, 34), 1)], area=250)
    problem, progress, previews = replace(problem, allowed=BOARD - shapely.box(21, 8, 29, 14)), [], []
    watched = find_layout(
        problem, 0, Monitor(lambda _, done: progress.append(done), previews.append), effort=LEAST_EFFORT
    )
    assert_can_be_made(problem, watched)
    assert watched.equals_exact(find_layout(problem, 0, Monitor(), effort=LEAST_EFFORT), 0)
    assert progress == sorted(progress)
    assert 0 <= progress[0] < progress[-1] <= 1
    assert (previews[-1] & watched).area > 0.85 * watched.area


def test_refining_can_be_cancelled():
    seen = []

    def on_step(message, _):
        if message.startswith("Refining") or seen:
            seen.append(message)
            monitor.cancel()

    monitor = Monitor(on_step)
    with pytest.raises(CancelledError):
        find_layout(board(), 0, monitor, effort=LEAST_EFFORT)
    assert len(seen) == 1


def test_chips_are_sources_and_a_heated_board_is_not():
    assert (heat_sources(board(), Monitor()) ^ (WEAK | STRONG)).area < 1e-6
    assert heat_sources(board([(BOARD, 1)]), Monitor()).is_empty


def test_a_plain_pour_grows_evenly_round_the_chips(assert_can_be_made):
    # A margin of 2 adds twice the perimeter and a disc of that radius to each.
    problem = board(area=100 + 64 + 2 * (40 + 32) + 2 * 4 * np.pi)
    pour = plain_pour(problem, Monitor())
    assert_can_be_made(problem, pour)
    assert (pour ^ (WEAK | STRONG).buffer(2)).area < 0.005 * pour.area


def test_a_plain_pour_grows_from_the_sink_where_heat_is_even():
    pour = plain_pour(board([(BOARD, 1)], area=300), Monitor())
    assert (pour ^ shapely.box(0, 0, 50, 6)).area < 0.005 * pour.area

"""The lower bound against closed forms, and the mirrors that it and the search rely on."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from scipy.optimize import brentq

from core.conduction.layout_problem import LayoutProblem
from core.conduction.problem import Boundary, Dirichlet, Neumann, Problem, Region, Robin, isotropic
from core.conduction.solver import Solver
from core.errors import CancelledError
from core.layout import entransy_lower_bound
from core.layout.domain import symmetric_domain
from core.monitor import Monitor

LENGTH, WIDTH, RATIO, FRACTION = 30.0, 10.0, 50.0, 0.2
BAR = shapely.box(0, 0, LENGTH, WIDTH)
NEAR, FAR = (np.array([(x, 0), (x, WIDTH)]) for x in (0, LENGTH))
SINK = Boundary(Dirichlet(0), paths=[NEAR])
BASE, HEATED = Region([BAR], isotropic(1)), Region([BAR], isotropic(1), 1, power=1)


def bar(regions, boundaries, allowed=BAR):
    return LayoutProblem(Problem(regions, boundaries), BAR, allowed, RATIO, FRACTION * BAR.area, 1, False)


def test_heat_from_end_to_end_is_best_carried_by_layers_in_parallel():
    exact = 2**2 * LENGTH / (WIDTH * (1 + FRACTION * (RATIO - 1)))
    bound = entransy_lower_bound(bar([BASE], [SINK, Boundary(Neumann(power=2), paths=[FAR])]), Monitor())
    assert 0.999 * exact < bound <= exact * (1 + 1e-9)


def test_an_evenly_heated_bar():
    # At a fraction s of the length from the far end the flow is s, and the best conductivity is max(1, s / start).
    start = brentq(lambda s: s + (1 - s**2) / (2 * s) - 1 - FRACTION * (RATIO - 1), 1e-6, 1)
    exact = LENGTH / WIDTH * (start**3 / 3 + start * (1 - start**2) / 2)
    assert 0.995 * exact < entransy_lower_bound(bar([HEATED], [SINK]), Monitor()) <= exact


def test_convection_and_a_warm_ambient_add_their_own_rise():
    exact = LENGTH / (WIDTH * (1 + FRACTION * (RATIO - 1))) + 1 / (0.5 * WIDTH) + 3
    boundaries = [Boundary(Robin(0.5, ambient=3), paths=[NEAR]), Boundary(Neumann(power=1), paths=[FAR])]
    assert entransy_lower_bound(bar([BASE], boundaries), Monitor()) == pytest.approx(exact, rel=1e-4)


def test_a_keep_out_across_the_bar_is_in_series():
    exact = (10 + 20 / (1 + 1.5 * FRACTION * (RATIO - 1))) / WIDTH
    problem = bar([BASE], [SINK, Boundary(Neumann(power=1), paths=[FAR])], BAR - shapely.box(10, 0, 20, WIDTH))
    assert 0.999 * exact < entransy_lower_bound(problem, Monitor()) <= exact * (1 + 1e-9)


def test_no_bound_with_displaced_heat_or_two_sink_temperatures():
    assert entransy_lower_bound(replace(bar([HEATED], [SINK]), displace=True), Monitor()) is None
    assert entransy_lower_bound(bar([HEATED], [SINK, Boundary(Robin(1, ambient=2), paths=[FAR])]), Monitor()) is None


def test_the_bound_can_be_cancelled():
    monitor = Monitor()
    monitor.cancel()
    with pytest.raises(CancelledError):
        entransy_lower_bound(bar([HEATED], [SINK]), monitor)


def chip(x, y, power=1.0):
    return Region([shapely.box(x - 1, y - 1, x + 1, y + 1)], None, 1, power)


@pytest.mark.parametrize(
    ("problem", "copies"),
    [
        (bar([HEATED], [SINK]), 2),
        (bar([HEATED], [SINK, Boundary(Dirichlet(0), paths=[FAR])]), 4),
        (bar([HEATED], [SINK, Boundary(Neumann(power=1), paths=[FAR])]), 2),
        (bar([BASE, chip(20, 2), chip(20, 8), chip(9, 5)], [SINK]), 2),
        (bar([BASE, chip(20, 2), chip(20, 8, power=2)], [SINK]), 1),
        (bar([BASE, chip(20, 4.5), chip(20, 5.5)], [SINK]), 1),
        (bar([replace(HEATED, heat=lambda x, y, side: x + (y - 5) ** 2)], [SINK]), 2),
        (bar([replace(HEATED, heat=lambda x, y, side: 1 + y)], [SINK]), 1),
        (bar([HEATED], [SINK], BAR - shapely.box(5, 1, 7, 3)), 1),
    ],
)
def test_the_design_domain_stands_for_the_whole_part(problem, copies):
    domain = symmetric_domain(problem)
    whole, part = (Solver(1e-3).solve(p, Monitor()).solution for p in (problem.bare, domain.bare))
    assert domain.copies == copies
    assert copies * part.entransy == pytest.approx(whole.entransy, rel=2e-3)

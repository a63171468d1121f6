"""The search's derivatives against central differences, and its model against the ordinary solver."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

from core.conduction.layout_problem import LayoutProblem
from core.conduction.problem import Boundary, Dirichlet, Neumann, Problem, Region, Robin, isotropic
from core.conduction.solver import Solver
from core.layout.domain import symmetric_domain
from core.layout.physics.meshed import on_lattice
from core.layout.physics.objective import AdjointAnalysis, LayoutObjective
from core.layout.shaping.derivative import BodyFittedAnalysis, ProjectedAnalysis
from core.layout.skeleton import Skeleton
from core.monitor import Monitor

PLATE = shapely.box(0, 0, 20, 16)
SPACING = 0.8


def busy_part(displace):
    """A part with one of everything that enters the equations."""
    regions = [
        Region([PLATE], (2, 1, 1), lambda x, y, side: 1 + x / 10, power=3),
        Region([shapely.box(3, 9, 8, 13)], isotropic(5), 1, power=2, contact=0.2),
        Region([shapely.box(10, 2, 13, 5)], None, 0.05),
        Region([shapely.box(15, 11, 17, 13)], (2, 1, 1), dirichlet=Dirichlet(0.5)),
    ]
    boundaries = [
        Boundary(Robin(0.002, ambient=0.3), "top"),
        Boundary(Dirichlet(0), paths=[np.array([(4.0, 0), (9, 0)])]),
        Boundary(Robin(0.3, ambient=0.1), paths=[np.array([(20.0, 0), (20, 8)])]),
        Boundary(Neumann(power=1), paths=[np.array([(0.0, 2), (0, 6)])]),
    ]
    return LayoutProblem(Problem(regions, boundaries), PLATE, PLATE - shapely.box(9, 7, 12, 10), 80, 60, 1, displace)


def analysis_for(problem, weight, spacing=SPACING):
    """Return the number of cells, and the adjoint solution as a function of their densities."""
    analysis = AdjointAnalysis(on_lattice(symmetric_domain(problem), spacing, Monitor()), problem.displace)
    return len(analysis.state.areas), lambda density: analysis(density, LayoutObjective(weight, 30))


@pytest.mark.parametrize("displace", [False, True])
@pytest.mark.parametrize("weight", [0, 0.4, 1])
@pytest.mark.parametrize("least_density", [0.05, 0.75])
def test_sensitivities_by_density(weight, displace, least_density):
    count, analysis = analysis_for(busy_part(displace), weight)
    random = np.random.default_rng(0)
    density = random.uniform(least_density, 0.95, count)
    sensitivities = analysis(density).sensitivities
    for change in 1e-5 * random.normal(size=(3, len(density))):
        difference = (analysis(density + change).value - analysis(density - change).value) / 2
        assert sensitivities @ change == pytest.approx(difference, rel=1e-4)


def test_sensitivities_when_the_field_is_its_own_adjoint():
    bare = Problem(
        [Region([PLATE], isotropic(1), 1, 1)], [Boundary(Dirichlet(0), paths=[np.array([(4.0, 0), (9, 0)])])]
    )
    count, analysis = analysis_for(LayoutProblem(bare, PLATE, PLATE, 80, 60, 1, False), 0)
    density, direction = np.random.default_rng(0).uniform(0.1, 0.9, (2, count))
    change = 1e-5 * direction
    difference = (analysis(density + change).value - analysis(density - change).value) / 2
    assert analysis(density).sensitivities @ change == pytest.approx(difference, rel=1e-5)


@pytest.mark.parametrize("displace", [False, True])
@pytest.mark.parametrize("weight", [0, 1])
def test_sensitivities_by_disc(weight, displace):
    analysis = ProjectedAnalysis(symmetric_domain(busy_part(displace)), SPACING, Monitor())
    discs = np.array([(6.1, 1.1, 1.6), (7.3, 6.2, 1.1), (4.4, 11.7, 0.6), (14.2, 5.1, 0.7)]).T
    bars = np.array([(0, 1), (1, 2), (1, 3)])

    def evaluate(values):
        return analysis(Skeleton(values[:2].T, values[2], bars), LayoutObjective(weight))

    found = evaluate(discs)
    for change in 1e-6 * np.random.default_rng(0).normal(size=(3, *discs.shape)):
        more, less = evaluate(discs + change), evaluate(discs - change)
        assert np.vdot(found.sensitivities, change.T) == pytest.approx((more.value - less.value) / 2, rel=1e-3)
        assert np.vdot(found.area_sensitivities, change.T) == pytest.approx((more.area - less.area) / 2, rel=1e-3)


@pytest.mark.parametrize("displace", [False, True])
def test_full_cells_are_the_conductor_that_the_solver_sees(displace):
    conductor = shapely.box(5, 0, 7, 11)
    problem = replace(busy_part(displace), allowed=conductor)
    count, analysis = analysis_for(problem, 0, spacing=0.15)
    expected = Solver(1e-3).solve(problem.with_conductor(conductor), Monitor()).solution.entransy
    assert np.exp(analysis(np.ones(count)).value) == pytest.approx(expected, rel=0.015)


@pytest.mark.parametrize("base", [(10, 10), (30, 5)])
def test_sensitivities_on_a_fitted_mesh_against_a_difference_of_ordinary_solves(base):
    regions = [Region([PLATE], (*base, 1)), Region([shapely.box(3, 12, 8, 15)], None, 1, power=2)]
    bare = Problem(regions, [Boundary(Dirichlet(0), paths=[np.array([(0.0, 0), (20, 0)])])])
    problem = LayoutProblem(bare, PLATE, PLATE, 400, 30, 1, False)

    def bar(radius):
        return Skeleton(np.array([(9.0, 5), (8, 8)]), np.full(2, radius), np.array([(0, 1)]))

    # The sensitivities come from the linear triangles beside the edge, so their error is in step with the spacing.
    found = BodyFittedAnalysis(symmetric_domain(problem), shapely.Polygon(), 0.1, Monitor())(
        bar(2.5), LayoutObjective(0)
    )
    small, large = (bar(radius).shape() for radius in (2.4, 2.6))
    before, after = (Solver(3e-4).solve(problem.with_conductor(s), Monitor()).solution.entransy for s in (small, large))
    assert found.sensitivities[:, 2].sum() == pytest.approx(np.log(after / before) / 0.2, rel=0.07)
    assert found.area_sensitivities[:, 2].sum() == pytest.approx((large.area - small.area) / 0.2, rel=0.02)

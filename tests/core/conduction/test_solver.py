import math

import numpy as np
import pytest
import shapely
import skfem
from hypothesis import given, settings
from hypothesis import strategies as st
from skfem.models.poisson import laplace, unit_load

from core.conduction.basis.triangles import NODES, QUADRATIC, peak
from core.conduction.elements.outlines import geometry_of
from core.conduction.elements.plane.equations import PlaneEquations
from core.conduction.elements.plane.solution import solve_on_mesh
from core.conduction.elements.prisms.solver import PrismSolver
from core.conduction.mesh.plan import make_plan
from core.conduction.mesh.refine import quartered
from core.conduction.mesh.triangulate import triangulate
from core.conduction.problem import (
    Boundary,
    Channel,
    Dirichlet,
    Neumann,
    Problem,
    Region,
    Robin,
    isotropic,
)
from core.conduction.solver import Solver
from core.errors import CancelledError, LimitError
from core.monitor import Monitor

SQUARE = shapely.box(0, 0, 1, 1)
AROUND = Boundary(Dirichlet(0.0), paths=[shapely.get_coordinates(SQUARE)])
HEATED_SQUARE = Problem([Region([SQUARE], isotropic(1), heat=1.0)], [AROUND])
ODD = np.arange(1, 2001, 2)
# The Fourier series of a heated square with cold sides.
SQUARE_PEAK = 1 / 8 - 4 / math.pi**3 * sum(
    (-1) ** i / (n**3 * math.cosh(n * math.pi / 2)) for i, n in enumerate(ODD[:20])
)
SQUARE_ENTRANSY = 1 / 12 - 16 / math.pi**5 * (np.tanh(ODD * math.pi / 2) / ODD**5.0).sum()


def on_mesh(problem, halvings):
    plan = make_plan(geometry_of(problem))
    mesh = triangulate(geometry_of(problem), plan, Monitor())
    for _ in range(halvings):
        mesh = quartered(mesh)
    return solve_on_mesh(problem, PlaneEquations(problem, plan, mesh), mesh.points, Monitor())


def test_entransy_converges_at_fourth_order():
    sine = Region([SQUARE], isotropic(1), heat=lambda x, y, size: np.sin(np.pi * x) * np.sin(np.pi * y))
    errors = [abs(on_mesh(Problem([sine], [AROUND]), n).entransy * 8 * math.pi**2 - 1) for n in (1, 2, 3)]
    assert np.log2(np.divide(errors[:-1], errors[1:])) == pytest.approx([4, 4], abs=0.25)


@pytest.mark.parametrize("tolerance", [3e-2, 1e-3, 1e-5])
def test_estimate_is_not_below_half_of_the_true_error(tolerance):
    answer = Solver(tolerance).solve(HEATED_SQUARE, Monitor())
    assert abs(answer.solution.hottest / SQUARE_PEAK - 1) <= 2 * answer.error.hottest <= 2 * tolerance
    assert abs(answer.solution.entransy / SQUARE_ENTRANSY - 1) <= 2 * answer.error.entransy <= 2 * tolerance


@pytest.mark.parametrize("tolerance", [1e-2, 1e-3, 1e-4])
def test_estimate_holds_where_a_held_edge_meets_an_insulated_one(tolerance):
    # A square whose two electrodes map on to its insulated stretches by a quarter turn has a resistance of exactly 1.
    cold, hot = np.array([(0.5, 0), (1, 0), (1, 0.5)]), np.array([(0.5, 1), (0, 1), (0, 0.5)])
    problem = Problem(
        [Region([SQUARE], isotropic(1))],
        [Boundary(Dirichlet(0.0), paths=[cold]), Boundary(Dirichlet(1.0), paths=[hot])],
    )
    answer = Solver(tolerance).solve(problem, Monitor())
    assert abs(answer.solution.dissipation - 1) <= 2 * answer.error.entransy <= 2 * tolerance


def test_scikit_fem_gives_the_same_field_on_the_same_mesh():
    ours = on_mesh(HEATED_SQUARE, 1)
    basis = skfem.Basis(
        skfem.MeshTri(ours.points.T.copy(), ours.equations.mesh.triangles.T.copy()), skfem.ElementTriP2()
    )
    theirs = skfem.solve(*skfem.condense(laplace.assemble(basis), unit_load.assemble(basis), D=basis.get_dofs()))
    assert np.sort(ours.values) == pytest.approx(np.sort(theirs), abs=1e-12)


def test_multigrid_agrees_with_the_direct_solver():
    insert = Region([shapely.box(0.4, 0, 0.45, 0.7)], isotropic(500))
    problem = Problem([*HEATED_SQUARE.regions, insert], [AROUND])
    direct = on_mesh(problem, 3)
    equations, solver = direct.equations, direct.equations.multigrid_solver(Monitor())
    solver.update(equations.pattern.matrix(direct.terms.matrices))
    found = solver.solve(direct.terms.load[equations.free])
    assert found == pytest.approx(direct.values[equations.free], abs=1e-7 * direct.hottest)


@given(st.floats(0.05, 0.45), st.floats(0.05, 0.45))
def test_hot_spot_is_found_between_nodes(x, y):
    nodes = NODES[:, 1:]
    height, _, place = peak((3 - ((nodes - (x, y)) ** 2) @ [1, 2])[None])
    assert (height, *place[1:]) == pytest.approx((3, x, y))


@given(st.floats(0.1, 0.8), st.floats(1, 1e4), st.floats(0.1, 100))
def test_heat_in_equals_heat_out(left, conductivity, film):
    regions = [
        Region([SQUARE], (1, 2, 1), 1.0, power=3.0),
        Region([shapely.box(left, 0, left + 0.1, 0.6)], isotropic(conductivity)),
    ]
    sides = [np.array(side, float) for side in ([(0, 0), (0.5, 0)], [(1, 0), (1, 1)], [(0, 1), (1, 1)])]
    boundaries = [
        Boundary(Dirichlet(0.2), paths=[sides[0]]),
        Boundary(Robin(film), paths=[sides[1]]),
        Boundary(Neumann(power=2.0), paths=[sides[2]]),
    ]
    leaving = Solver(1e-2).solve(Problem(regions, boundaries), Monitor()).solution.boundary_heat()
    assert (leaving[0] + leaving[1], leaving[2]) == pytest.approx((5, -2), rel=1e-7)


@pytest.mark.parametrize("film", [40.0, math.inf])
def test_a_channel_along_a_thin_strip(film):
    depth, flow = 0.01, 2.0
    problem = Problem(
        [Region([shapely.box(0, 0, 1, depth)], isotropic(1), heat=1.0)], channels=[Channel((0, 0), (1, 0), flow, film)]
    )
    solution = Solver(1e-4).solve(problem, Monitor()).solution
    assert solution.streams()[0].rise[-1] == pytest.approx(depth / flow, rel=1e-6)
    assert solution.volume_mean == pytest.approx(depth / flow / 2 + depth / film + depth**2 / 3, rel=0.015)


def test_bodies_that_touch_at_a_point_exchange_no_heat():
    regions = [Region([SQUARE], isotropic(1), heat=1.0), Region([shapely.box(1, 1, 2, 2)], isotropic(1))]
    sinks = [
        Boundary(Dirichlet(0.0), paths=[np.array([(0.0, 0), (1, 0)])]),
        Boundary(Dirichlet(0.0), paths=[np.array([(1.0, 2), (2, 2)])]),
    ]
    assert Solver(1e-3).solve(Problem(regions, sinks), Monitor()).solution.boundary_heat() == pytest.approx(
        [1, 0], abs=1e-9
    )


def test_a_moved_mesh_gives_the_closed_form():
    def slab(split):
        regions = [Region([SQUARE], isotropic(1)), Region([shapely.box(split, 0, 1, 1)], isotropic(10))]
        ends = [np.array([(x, 0.0), (x, 1)]) for x in (0, 1)]
        return Problem(
            regions, [Boundary(Dirichlet(0.0), paths=[ends[0]]), Boundary(Neumann(power=1.0), paths=[ends[1]])]
        )

    solver = Solver(1e-3)
    first, moved = (solver.solve_quickly(slab(split), Monitor()) for split in (0.5, 0.6))
    assert moved.equations is first.equations
    assert moved.hottest == pytest.approx(0.6 + 0.4 / 10)


def test_limit_and_cancel():
    with pytest.raises(LimitError, match="unknowns"):
        Solver(1e-7, most_unknowns=2000).solve(HEATED_SQUARE, Monitor())
    monitor = Monitor()
    monitor.cancel()
    with pytest.raises(CancelledError):
        Solver(1e-3).solve(HEATED_SQUARE, monitor)


def test_a_hairline_path_needs_few_unknowns_and_is_not_too_stiff():
    # A hot strip in an insulator is a bar: heat sin(ax) gives a rise sin(ax)/a². Its sides' corners do not face.
    width = 1e-5
    strip = shapely.Polygon([(0, 0.5), (0.37, 0.5), (1, 0.5), (1, 0.5 + width), (0.81, 0.5 + width), (0, 0.5 + width)])
    wave = Region([strip], isotropic(1), heat=lambda x, y, size: np.sin(4.5 * np.pi * x))
    cold = Boundary(Dirichlet(0.0), paths=[np.array([(0, 0), (0, 1)])])
    answer = Solver(1e-3).solve(Problem([Region([SQUARE], isotropic(1e-12)), wave], [cold]), Monitor())
    assert answer.solution.hottest == pytest.approx(1 / (4.5 * math.pi) ** 2, rel=1e-3)
    assert answer.solution.equations.count < 60_000


@pytest.mark.parametrize("seed", range(20))
def test_the_peak_of_a_quadratic_field_is_the_highest_of_dense_samples(seed):
    values = np.random.default_rng(seed).normal(size=(1 + seed % 3, 6)) + np.array([0, 0, 0, 2, 2, 2]) * (seed % 2)
    places = np.array([(i, j, 150 - i - j) for i in range(151) for j in range(151 - i)]) / 150
    height, triangle, place = peak(values)
    assert 0 <= height - (QUADRATIC.shape(places) @ values.T).max() + 1e-12 < 1e-3
    assert QUADRATIC.shape(place) @ values[triangle] == pytest.approx(height)


@given(st.floats(0.2, 3), st.floats(0.01, 2), st.floats(0.1, 0.6))
@settings(max_examples=8)
def test_the_fast_path_and_the_prisms_agree_on_a_flat_problem(thickness, film, left):
    regions = [
        Region([SQUARE], (2, 1, 1), heat=1.0, power=2.0),
        Region([shapely.box(0.75, 0.6, 0.9, 0.8)], hole=True),
        Region([shapely.box(0.1, 0.8, 0.3, 0.9)], isotropic(5), dirichlet=Dirichlet(0.1), contact=0.05),
    ]
    boundaries = [
        Boundary(Robin(film, 0.3), "top"),
        Boundary(Robin(2 * film), "bottom", shapes=[shapely.box(0, 0, 0.5, 1)]),
        Boundary(Neumann(power=1.0), "top", shapes=[shapely.box(left, 0.2, left + 0.2, 0.4)]),
        Boundary(Robin(3.0), paths=[np.array([(1.0, 0), (1, 1)])]),
    ]
    problem = Problem(regions, boundaries, thickness=thickness).with_inlay(
        [shapely.box(0, 0.5, 1, 0.7)], 20, 0, displaces=False
    )
    plane, prisms = (solver.solve(problem, Monitor()).solution for solver in (Solver(2e-3), PrismSolver(2e-3)))
    assert type(plane) is not type(prisms)
    for name in ("hottest", "heat", "entransy", "volume_mean", "boundary_means", "boundary_areas"):
        assert getattr(plane, name) == pytest.approx(getattr(prisms, name), rel=4e-3), name
    for name in ("boundary_heat", "region_heat", "heat_balance"):
        assert getattr(plane, name)() == pytest.approx(getattr(prisms, name)(), abs=0.01), name


def test_an_uneven_flux_on_a_flat_parts_wall_is_solved():
    bottom, top = np.array([(0.0, 0), (1, 0)]), np.array([(0.0, 1), (1, 1)])
    wave = Neumann(lambda x, y, size: np.cos(math.pi * x))
    problem = Problem(
        [Region([SQUARE], isotropic(1))], [Boundary(wave, paths=[top]), Boundary(Dirichlet(0), paths=[bottom])]
    )
    assert Solver(1e-3).solve(problem, Monitor()).solution.hottest == pytest.approx(
        math.tanh(math.pi) / math.pi, rel=2e-3
    )


def test_line_channels_are_never_dropped():
    problem = Problem(
        [Region([SQUARE], isotropic(1), 1.0)], [Boundary(Robin(1))], channels=[Channel((0, 0), (1, 0), 1, 1)]
    )
    with pytest.raises(ValueError, match="channels"):
        Solver(1e-2).solve(problem, Monitor())

"""In mm, W and K."""

from dataclasses import replace

import numpy as np
import pytest
from shapely import box

from core.conduction.elements.prisms.adapt import first_meshing
from core.conduction.elements.prisms.equations import Discretization, PrismEquations
from core.conduction.elements.prisms.solver import PrismSolver
from core.conduction.problem import (
    Boundary,
    Dirichlet,
    Layer,
    Neumann,
    Problem,
    Region,
    Robin,
)
from core.conduction.solver import Solver
from core.errors import LimitError, SolveError
from core.geometry.symmetry import ACROSS_Y_AXIS, Symmetry
from core.monitor import Monitor

PLATE = box(0, 0, 20, 10)
# 10 W cross 200 mm²: 5 K in the film, 3 K in the lower layer, 2 K in the contact and 1 K in the upper layer.
SERIES = Problem(
    [Region([PLATE], (7, 3, 0.1), layers=[0]), Region([PLATE], (1, 1, 0.05), layers=[1])],
    [Boundary(Neumann(power=10), "top"), Boundary(Robin(0.01), "bottom")],
    stack=[Layer(2, contact=40), Layer(3)],
    probes=[(3, 4, 1.5), (3, 4, 3)],
)


def solve(problem, tolerance=0.005):
    return PrismSolver(tolerance).solve(problem, Monitor())


def test_layers_in_series_add_their_resistances():
    solution = solve(SERIES).solution
    assert solution.hottest == pytest.approx(11, rel=1e-4)
    assert solution.probes == pytest.approx([6.5, 10], rel=1e-4)
    assert solution.boundary_heat() == pytest.approx([-10, 10])


def test_a_block_that_spans_two_layers_has_no_contact_inside():
    solution = solve(replace(SERIES, regions=[Region([PLATE], (1, 1, 0.05))])).solution
    assert solution.hottest == pytest.approx(10, rel=1e-4)


def test_heat_made_between_two_held_faces_peaks_in_the_middle():
    held = [Boundary(Dirichlet(0), "top"), Boundary(Dirichlet(0), "bottom")]
    solution = solve(Problem([Region([PLATE], (1, 1, 0.5), heat=3)], held, stack=[Layer(4)])).solution
    assert (solution.hottest, solution.hot_spot[2]) == pytest.approx((3 * 4**2 / 8 / 0.5, 2), rel=1e-4)
    assert solution.boundary_heat() == pytest.approx([1200, 1200], rel=1e-4)


def test_a_contact_round_a_block_lies_on_its_walls():
    blocks = [Region([PLATE], (0.2, 1, 1)), Region([box(10, 0, 20, 10)], contact=30)]
    ends = [Boundary(Dirichlet(0), paths=[np.array([[0, 0], [0, 10.0]])])]
    ends.append(Boundary(Neumann(power=3), shapes=[box(20, 0, 21, 10)]))
    solution = solve(Problem(blocks, ends, stack=[Layer(1), Layer(2)])).solution
    assert solution.hottest == pytest.approx(3 / 30 * (20 / 0.2 + 30), rel=1e-4)


def spreading_mean(side, source, thickness, k, film):
    """The mean rise of a centred square source of 1 W on a square plate, by the cosine series of Laplace's equation."""
    waves = 2 * np.pi * np.arange(1500) / side
    weights = np.where(waves > 0, 2, 1) * np.sinc(waves * source / 2 / np.pi) ** 2
    beta = np.maximum(np.hypot(*np.meshgrid(waves, waves)), 1e-9)
    tanh = np.tanh(beta * thickness)
    return weights @ ((k * beta + film * tanh) / (k * beta * (k * beta * tanh + film))) @ weights / side**2


@pytest.mark.parametrize(("source", "thickness", "film"), [(10, 2, 1e-3), (5, 10, 0.1), (6, 0.2, 1e-4)])
@pytest.mark.parametrize("tolerance", [0.03, 0.005])
def test_spreading_from_a_small_source_is_within_its_estimate(source, thickness, film, tolerance):
    problem = Problem(
        [Region([box(-20, -20, 20, 20)], (0.2,) * 3)],
        [
            Boundary(Robin(film), "bottom"),
            Boundary(Neumann(source**-2), "top", shapes=[box(*np.array([-1, -1, 1, 1]) * source / 2)]),
        ],
        stack=[Layer(thickness)],
        window=box(0, 0, 30, 30),
    )
    answer = solve(problem, tolerance)
    error = 4 * answer.solution.entransy / spreading_mean(40, source, thickness, 0.2, film) - 1
    assert abs(error) <= answer.error.entransy <= tolerance


def test_the_estimate_covers_the_error_at_the_edge_of_a_foil():
    pad = box(0, 0, 4, 1)
    problem = Problem(
        [Region([box(0, 0, 15, 1)], (8e-4, 8e-4, 3e-4), layers=[1]), Region([pad], (0.39,) * 3, layers=[0])],
        [Boundary(Robin(1e-4), "bottom"), Boundary(Neumann(power=0.01), "top", shapes=[pad])],
        stack=[Layer(0.035), Layer(1.6)],
    )
    exact = solve(problem, 0.001).solution.hottest
    for tolerance in (0.03, 0.005):
        answer = solve(problem, tolerance)
        assert abs(answer.solution.hottest / exact - 1) <= answer.error.worst <= tolerance


def test_the_estimate_covers_the_error_beside_a_held_patch_on_the_first_mesh():
    problem = Problem(
        [Region([PLATE], (0.03,) * 3)],
        [
            Boundary(Dirichlet(0), "bottom", shapes=[box(6, 4, 8, 8)]),
            Boundary(Neumann(power=1), "top", shapes=[box(0, 2, 2, 6)]),
        ],
        stack=[Layer(0.3)],
    )
    rough, exact = solve(problem, 0.1), solve(problem, 0.003)
    assert 0.01 < 1 - rough.solution.entransy / exact.solution.entransy <= rough.error.entransy


def test_conductivity_that_falls_with_the_rise_follows_kirchhoff():
    block = Region([PLATE], (0.15,) * 3, factors=[(0, 1), (200, 0.4)])
    faces = [Boundary(Dirichlet(0), "bottom"), Boundary(Neumann(0.8), "top")]
    assert solve(Problem([block], faces, stack=[Layer(20)])).solution.hottest == pytest.approx(400 / 3, rel=1e-3)


def test_a_film_that_grows_with_the_rise_settles_from_far_away():
    faces = [Boundary(Neumann(0.5), "top"), Boundary(Robin(lambda rise, mean: 1e-13 * rise**3), "bottom")]
    solution = solve(replace(SERIES, boundaries=faces)).solution
    assert solution.boundary_means[1] == pytest.approx(5e12**0.25, rel=1e-4)


def test_a_film_with_no_steady_state_gives_no_number():
    faces = [Boundary(Neumann(1), "top"), Boundary(Robin(lambda rise, mean: 0.01 if mean < 50 else 0.1), "bottom")]
    with pytest.raises(SolveError, match="did not converge"):
        solve(replace(SERIES, boundaries=faces))


def test_too_many_unknowns_are_refused():
    with pytest.raises(LimitError):
        PrismSolver(0.005, most_unknowns=100).solve(SERIES, Monitor())


def test_the_assembled_matrix_is_the_one_that_is_applied():
    equations = PrismEquations(Discretization(SERIES, first_meshing(SERIES, Monitor()).coarse(SERIES)))
    values = np.random.default_rng(0).random(len(equations.load))
    assert equations.matrix() @ values == pytest.approx(equations @ values)


def test_the_volume_has_the_flux_and_the_layer_of_each_cell():
    solution = solve(replace(SERIES, symmetry=Symmetry(mirror=ACROSS_Y_AXIS))).solution
    volume = solution.solid_field()
    assert abs(volume.flux - [0, 0, -0.05]).max() < 1e-3
    assert set(zip(volume.layer, volume.block, strict=True)) == {(0, 0), (1, 1)}


def test_a_solver_moves_its_mesh_to_a_like_design():
    solver, wider = Solver(0.005), box(0, 0, 25, 10)
    first = solver.solve(SERIES, Monitor()).solution
    other = replace(
        SERIES, stack=[Layer(4, 40), Layer(3)], regions=[replace(b, shapes=[wider]) for b in SERIES.regions]
    )
    moved = solver.solve_quickly(other, Monitor())
    assert np.array_equal(moved.prisms.mesh.triangles, first.coarse.prisms.mesh.triangles)
    assert moved.hottest == pytest.approx(12 * 200 / 250, rel=1e-4)

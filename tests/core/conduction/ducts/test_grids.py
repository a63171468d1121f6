"""Meshes whose points lie on a grid: how they are refined, moved and solved."""

import math
from dataclasses import replace

import numpy as np
import pytest
import shapely
from scipy.sparse.linalg import spsolve

from core.conduction.ducts.rows import NestedFactorisation, RowEquations
from core.conduction.elements.prisms.adapt import first_meshing
from core.conduction.elements.prisms.equations import Discretization
from core.conduction.elements.prisms.solver import PrismSolver
from core.conduction.problem import (
    Boundary,
    Layer,
    MeshSettings,
    Neumann,
    Problem,
    Region,
    Robin,
)
from core.monitor import Monitor

WIDTH, LENGTH, FILM = 12, 60, 0.05


def ribbed(ribs, rows=4, heat=1.0):
    """Return a floor 1 thick, heated from below, with ribs between these x and a film over all that faces up."""

    def strip(left, right):
        return shapely.segmentize(shapely.box(left, 0, right, LENGTH), LENGTH / rows)

    ribs = np.reshape(ribs, (-1, 2))
    blocks = [
        Region([strip(0, WIDTH)], (1, 1, 1), layers=[1]),
        Region([strip(*rib) for rib in ribs], (1, 1, 1), layers=[0]),
    ]
    surfaces = [Boundary(Neumann(heat), "bottom"), Boundary(Robin(FILM), "top"), Boundary(Robin(FILM), layers=[0])]
    return Problem(
        blocks,
        surfaces,
        stack=[Layer(3), Layer(1)],
        mesh=MeshSettings(fewest_triangles=1, smallest_angle=0, gridded=True),
    )


def is_right_angled(mesh):
    sides = abs(np.diff(mesh.points[mesh.triangles[:, [0, 1, 2, 0]]], axis=1))
    return bool(((sides < 1e-9).sum(axis=1) == 1).all())


def wave(x, y, _):
    return 1 + np.cos(math.pi * x / WIDTH) * np.cos(5 * math.pi * y / LENGTH)


def test_a_grid_is_refined_to_the_closed_form_and_keeps_its_right_angles():
    slab = Region([shapely.box(0, 0, WIDTH, LENGTH)], conductivity=(1, 1, 1))
    surfaces = [Boundary(Neumann(wave), "bottom"), Boundary(Robin(FILM), "top")]
    problem = replace(ribbed([]), stack=[Layer(1)], regions=[slab], boundaries=surfaces)
    answer = PrismSolver(1e-3).solve(problem, Monitor())
    k = math.pi * math.hypot(1 / WIDTH, 5 / LENGTH)
    exact = 1 / FILM + 1 + (k + FILM * math.tanh(k)) / (k * (k * math.tanh(k) + FILM))
    assert answer.solution.hottest == pytest.approx(exact, rel=1e-3)
    assert len(answer.meshing.base.triangles) > 8
    assert is_right_angled(answer.meshing.base)


def test_a_refined_grid_stays_one_when_its_ribs_move():
    solver = PrismSolver(5e-3)
    first, moved = (solver.solve(ribbed(ribs, heat=wave), Monitor()) for ribs in ([2, 4], [2.2, 4.1]))
    assert len(first.meshing.base.points) > len(first.meshing.plan.points)
    assert is_right_angled(moved.meshing.base)
    free = PrismSolver(5e-3).solve(replace(ribbed([2.2, 4.1], heat=wave), mesh=MeshSettings(1, 0)), Monitor())
    assert moved.solution.hottest == pytest.approx(free.solution.hottest, rel=5e-3)


@pytest.mark.parametrize("seed", range(4))
def test_the_rows_are_exact_for_an_even_rise_and_lead_to_the_direct_solution(seed):
    random = np.random.default_rng(seed)
    problem = ribbed(np.arange(1, 11) + random.uniform(-0.3, 0.3, 10), random.integers(2, 6), wave)
    equations = RowEquations(Discretization(problem, first_meshing(problem, Monitor()).coarse(problem)))
    assert isinstance(equations.preconditioner(), NestedFactorisation)
    assert equations.preconditioner().solve(equations.network().grounded) == pytest.approx(1, rel=1e-9)
    direct = spsolve(equations.matrix().tocsc(), equations.load)
    assert equations.solve(Monitor()) == pytest.approx(direct, rel=1e-4)


def test_a_mesh_that_is_not_in_rows_is_solved_all_the_same():
    problem = ribbed([2, 4])
    problem = replace(
        problem, regions=[*problem.regions, Region([shapely.Point(8, 31).buffer(2, 3)], (1, 1, 1), layers=[0])]
    )
    solution = PrismSolver(0.01).solve(problem, Monitor()).solution
    equations = RowEquations(solution.coarse.equations.discretization)
    assert equations.solve(Monitor()) == pytest.approx(spsolve(equations.matrix().tocsc(), equations.load), rel=1e-4)

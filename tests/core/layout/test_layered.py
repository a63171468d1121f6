"""The sheets that stand for a stack, against the solver in three dimensions and against differences."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

from core.conduction.elements.prisms.solver import PrismSolver
from core.conduction.layout_problem import LayoutProblem
from core.conduction.problem import Boundary, Dirichlet, Layer, Neumann, Problem, Region, Robin
from core.layout import find_layout
from core.layout.physics.meshed import on_fitted_mesh, on_lattice, reduced_domain
from core.layout.physics.objective import AdjointAnalysis, LayoutObjective
from core.layout.settings import LEAST_EFFORT
from core.monitor import Monitor

# In mm, mW and K.
BOARD, PAD, STRAP = shapely.box(0, 0, 30, 20), shapely.box(6, 11, 12, 17), shapely.box(7, 0, 11, 16)
COPPER, LAMINATE = (390, 390, 390), (0.8, 0.8, 0.3)
AIR = [Boundary(Robin(0.012), "top"), Boundary(Robin(0.012, ambient=3), "bottom")]
CHIP, RAIL = (
    Boundary(Neumann(power=500), "top", shapes=[PAD]),
    Boundary(Dirichlet(0), paths=[np.array([(5.0, 0), (15, 0)])]),
)


def board(layers, regions, boundaries, layer=0):
    pads = shapely.MultiPolygon([] if layer else [PAD])
    bare = Problem([*regions, Region([PAD], COPPER, layers=[0])], boundaries, stack=layers)
    return LayoutProblem(bare, BOARD, BOARD - pads, 390, 120, 1.5, False, pads, layer)


FOIL = board([Layer(0.07), Layer(1.6)], [Region([BOARD], LAMINATE, layers=[1])], [*AIR, CHIP, RAIL])
ON_A_COLD_PLATE = board(
    [Layer(0.3), Layer(0.2, contact=2), Layer(1)],
    [Region([BOARD], (1, 1, 1), layers=[1]), Region([BOARD], (150, 150, 150), layers=[2])],
    [Boundary(Dirichlet(0), "bottom"), CHIP],
)
BURIED = board(
    [Layer(0.035), Layer(0.2), Layer(0.07), Layer(1)],
    [Region([BOARD], LAMINATE, layers=[1, 2, 3]), Region([shapely.box(20, 5, 25, 9)], layers=[1], heat=1, power=100)],
    [*AIR, CHIP, RAIL],
    layer=2,
)


def solved(problem, conductor):
    whole = problem.with_conductor(conductor)
    return PrismSolver(0.015).solve(whole, Monitor()).solution


@pytest.mark.parametrize("problem", [FOIL, ON_A_COLD_PLATE, BURIED], ids=["foil", "on a cold plate", "buried"])
def test_the_sheets_are_within_a_tenth_of_the_solid(problem):
    domain = reduced_domain(problem, STRAP, Monitor())
    state, density = on_fitted_mesh(domain, STRAP, shapely.Polygon(), 0.5, Monitor())
    heat, solid = state.bare.heat, solved(problem, STRAP)
    rise = state.solve(density, heat)
    assert heat.sum() == pytest.approx(solid.heat)
    assert heat @ rise == pytest.approx(solid.entransy, rel=0.1)


def test_a_layer_that_carries_all_the_heat_is_never_merged_away():
    assert not reduced_domain(ON_A_COLD_PLATE, STRAP, Monitor()).merged_gaps[2:4].any()


@pytest.mark.parametrize("problem", [FOIL, replace(BURIED, junctions={2: 5.0})], ids=["foil", "buried"])
@pytest.mark.parametrize("weight", [0, 1])
def test_sensitivities_by_density_with_no_gap_merged(problem, weight):
    domain = reduced_domain(problem, STRAP, Monitor())
    unmerged = replace(domain, merged_gaps=np.zeros_like(domain.merged_gaps))
    analysis, objective = AdjointAnalysis(on_lattice(unmerged, 2.0, Monitor()), False), LayoutObjective(weight)
    density, direction = np.random.default_rng(0).uniform(0.1, 0.9, (2, len(analysis.state.areas)))
    change = 1e-3 * direction
    difference = (analysis(density + change, objective).value - analysis(density - change, objective).value) / 2
    assert analysis(density, objective).sensitivities @ change == pytest.approx(difference, rel=1e-3)


def test_foil_and_its_pad_keep_the_feature_together_and_beat_a_strap(assert_can_be_made):
    conductor = find_layout(FOIL, 1, Monitor(), effort=LEAST_EFFORT)
    assert_can_be_made(FOIL, conductor)
    assert conductor.distance(PAD) < 1e-9
    assert solved(FOIL, conductor).hottest < solved(FOIL, shapely.box(6, 0, 12, 11)).hottest

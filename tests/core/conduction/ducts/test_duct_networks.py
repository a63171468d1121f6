import math
from dataclasses import replace

import numpy as np
import pytest
import shapely

from core.conduction.ducts.flow import Supply, solve_flow
from core.conduction.ducts.network import COMBINING, DIVIDING, INLET, OUTLET, Duct, Network
from core.conduction.ducts.plate import PlateMetal, cooled_plate
from core.conduction.elements.prisms.adapt import first_meshing
from core.conduction.elements.prisms.equations import Discretization
from core.conduction.elements.prisms.nonlinear import solve_on_mesh
from core.conduction.elements.prisms.solver import PrismSolver
from core.correlations import ducts as laws
from core.geometry.symmetry import ACROSS_Y_AXIS, Symmetry
from core.monitor import Monitor


def lattice(random):
    """Return ducts along a 30 by 40 plate, with some rungs between them whose flow may go either way."""
    columns, rows = random.integers(2, 5), random.integers(1, 4)
    xs, ys = np.linspace(3, 27, columns), np.linspace(0, 40, rows + 2)
    nodes = np.vstack([[INLET] * columns, 2 + np.arange(rows * columns).reshape(rows, -1), [OUTLET] * columns])
    ducts = [
        Duct(nodes[j, i], nodes[j + 1, i], (x, ys[j]), (x, ys[j + 1]), random.uniform(0.5, 3))
        for i, x in enumerate(xs)
        for j in range(rows + 1)
    ]
    ducts += [
        Duct(nodes[j, i], nodes[j, i + 1], (xs[i], ys[j]), (xs[i + 1], ys[j]), random.uniform(0.5, 3))
        for i in range(columns - 1)
        for j in range(1, rows + 1)
        if random.random() < 0.7
    ]
    return Network(ducts, random.uniform(1, 4), 1e-3)


def water(amount, given="flow", heat=100):
    return Supply("water", 25, heat, given, amount)


@pytest.mark.parametrize("seed", range(6))
def test_mass_and_energy_balance_on_random_networks(seed):
    random = np.random.default_rng(seed)
    network = lattice(random)
    flow = solve_flow(network, water(10 ** random.uniform(-6, -4)))
    gained = np.bincount(network.target, flow.fractions, network.nodes) - np.bincount(network.source, flow.fractions)
    assert gained == pytest.approx([-1, 1] + [0] * (network.nodes - 2), abs=1e-12)

    plate = PlateMetal(random.uniform(0.5, 3), random.choice([0, 1.5]), random.uniform(15, 400))
    problem = cooled_plate(flow, shapely.box(0, 0, 30, 40), plate, 100, lambda x, y, _: 1 + x * y)
    solution = solve_on_mesh(Discretization(problem, first_meshing(problem, Monitor()).coarse(problem)), Monitor())
    assert solution.carried == pytest.approx(solution.heat, rel=1e-9)
    assert solution.boundary_heat()[1:].sum() == pytest.approx(solution.heat, rel=1e-9)
    leaving = [s.rise[-1] for s in solution.streams()] * flow.fractions * (network.target == OUTLET)
    assert leaving.sum() == pytest.approx(100 / flow.mass / flow.coolant.specific_heat, rel=1e-9)


@pytest.mark.parametrize("seed", range(8))
def test_flow_pressure_and_pump_power_lead_to_one_another(seed):
    random = np.random.default_rng(seed)
    network = lattice(random)
    flow = solve_flow(network, water(10 ** random.uniform(-6.5, -3.5)))
    for given, amount in (("pressure", flow.pressure_drop), ("pump_power", flow.pump_power)):
        again = solve_flow(network, water(amount, given))
        assert again.mass == pytest.approx(flow.mass, rel=1e-7)
        assert again.fractions == pytest.approx(flow.fractions, abs=1e-7)


def test_slow_flow_divides_as_poiseuille_has_it():
    ducts = [Duct(INLET, OUTLET, (x, 0), (x, 1000), width) for x, width in ((0, 0.1), (1, 0.2))]
    flow = solve_flow(Network(ducts, 1000, 1e-3), water(1e-7, heat=0))
    assert flow.fractions == pytest.approx([1 / 9, 8 / 9], rel=1e-3)
    assert flow.pressure_drop == pytest.approx(12 * flow.coolant.viscosity * 1e-7 / 9 / 1e-4**3, rel=1e-3)


def test_headers_without_friction_share_the_flow_as_their_momentum_balance_says():
    # With both ports at one end, u'' = (θc − θd)·R²·u/K, so the branches' flow goes as a hyperbolic cosine.
    count, ducts = 60, []
    for i in range(count):
        before, after = ((INLET, OUTLET) if i == 0 else (2 * i, 2 * i + 1)), (2 * i + 2, 2 * i + 3)
        ducts += [
            Duct(*after, (0, 0), (0, 0), 1),
            Duct(before[0], after[0], (0, 0), (0, 0), 40, regain=DIVIDING),
            Duct(after[1], before[1], (0, 0), (0, 0), 40, regain=COMBINING),
        ]
    shares = solve_flow(Network(ducts, 5, 1e-3), water(1e-4)).fractions[::3]
    rate = count / 40 * ((COMBINING - DIVIDING) / 1.5) ** 0.5
    exact = np.cosh(rate * (1 - (np.arange(count) + 0.5) / count))
    assert shares == pytest.approx(exact / exact.sum(), rel=1e-3)


def test_a_perfect_conductor_is_a_heat_exchanger_at_one_temperature():
    network = Network([Duct(INLET, OUTLET, (0, 0), (0, 200), 2)], 3, 1e-3)
    flow = solve_flow(network, water(1e-6))
    coolant, diameter = flow.coolant, 2.4e-3
    along = 0.2 * ((np.arange(2000) + 0.5) / 2000) ** 3
    nusselt = laws.local_nusselt(flow.reynolds[0], coolant.prandtl, along / diameter, 2 / 3)
    units = np.gradient(along) @ nusselt * coolant.conductivity / diameter * 0.01 / flow.capacities[0]
    exact = flow.outlet_rise / -math.expm1(-units)

    whole = cooled_plate(flow, shapely.box(-4, 0, 4, 200), PlateMetal(2, 2, 1e7), 100)
    half = cooled_plate(flow, shapely.box(-4, 0, 4, 200), PlateMetal(2, 2, 1e7), 50)
    half = replace(half, window=shapely.box(0, -1, 5, 201), symmetry=Symmetry(mirror=ACROSS_Y_AXIS))
    for problem in (whole, half):
        assert PrismSolver(1e-3).solve(problem, Monitor()).solution.hottest == pytest.approx(exact, rel=1e-3)

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from core.conduction.solver import Solver
from core.errors import InputError
from core.monitor import Monitor
from core.parts import physics
from core.parts.loops import circle_loop, polygon_loop, rectangle_loop
from core.parts.part import Part, PartEdge, PartRegion
from core.parts.power_map import PowerMap
from core.parts.thermal.figures import Figures

LEFT, RIGHT, BOTTOM = ((0, 0), (0, 20)), ((100, 0), (100, 20)), ((0, 0), (100, 0))
COLD_LEFT = PartEdge(LEFT, temperature=20)
# The bar is 100 mm long and 20 mm wide, and every part here is 2 mm thick.
LENGTH, SECTION = 0.1, 0.02 * 0.002


def box(x0, y0, x1, y1, k=None, **more):
    return PartRegion((rectangle_loop(x0, y0, x1, y1),), conductivity=(k, k) if k else None, **more)


def disc(x, y, radius, k=None, **more):
    return PartRegion((circle_loop(x, y, radius),), conductivity=(k, k) if k else None, **more)


BAR = box(0, 0, 100, 20, 50)


def part(regions, edges=(COLD_LEFT,), probes=()):
    return Part(2.0, tuple(regions), tuple(edges), tuple(probes))


class SolvedDesign(NamedTuple):
    hottest: float
    probes: list
    edge_watts: list


def solve(part):
    solution = Solver(1e-3).solve(physics.conduction_problem(part, 1e-3), Monitor()).solution
    zero, watts = physics.reference_temperature(part), Figures(part, solution).heat_leaving("edges")
    return SolvedDesign(solution.hottest + zero, list(solution.probes + zero), list(watts))


def near(value):
    return pytest.approx(value, rel=1e-3)


def length_of(paths):
    return shapely.MultiLineString(paths).length


def test_nafems_t4():
    edges = [PartEdge(((0, 0), (600, 0)), 100), PartEdge(((600, 0), (600, 1000), (0, 1000)), film=750, ambient=0)]
    assert solve(part([box(0, 0, 600, 1000, 52)], edges, [(600, 200)])).probes == [near(18.2538)]


def test_iso_10211_case_2():
    metal = polygon_loop([(0, 0), (500, 0), (500, 1.5), (1.5, 1.5), (1.5, 35), (15, 35), (15, 36.5), (0, 36.5)])
    layers = box(0, 0, 500, 47.5, 0.029), box(0, 41.5, 500, 47.5, 1.15), box(0, 36.5, 15, 41.5, 0.12)
    outside = PartEdge(((0, 47.5), (500, 47.5)), film=1 / 0.06, ambient=0)
    inside = PartEdge(((0, 0), (500, 0)), film=1 / 0.11, ambient=20)
    probes = (0, 47.5), (500, 47.5), (0, 41.5), (15, 41.5), (500, 41.5), (0, 36.5), (15, 36.5), (0, 0), (500, 0)
    solved = solve(Part(1000, (*layers, PartRegion((metal,), conductivity=(230, 230))), (outside, inside), probes))
    assert solved.probes == pytest.approx([7.064, 0.761, 7.897, 6.271, 0.827, 16.408, 16.334, 16.767, 18.334], abs=0.02)
    assert solved.edge_watts == [near(9.4916), near(-9.4916)]


def test_slab_with_contact_resistance():
    bar = part([BAR, box(60, 0, 100, 20, 10, contact=2e-3)], [COLD_LEFT, PartEdge(RIGHT, power=0.5)])
    solved = solve(bar)
    assert solved.hottest - 20 == near(0.5 * (0.06 / 50 + 2e-3 + 0.04 / 10) / SECTION)
    assert solved.edge_watts == [near(0.5), near(-0.5)]
    assert (physics.inner_power(bar), physics.edge_power(bar)) == (0, 0.5)


def test_orthotropic_slab():
    slab = replace(BAR, conductivity=(80, 5), power=1)
    assert solve(part([slab])).hottest - 20 == near(LENGTH / (2 * 80 * SECTION))
    assert solve(part([slab], [PartEdge(BOTTOM, temperature=0)])).hottest == near(0.02 / (2 * 5 * LENGTH * 0.002))
    assert physics.base_conductivity(part([slab])) == 20


def test_annulus_with_a_film():
    rim, bore = PartEdge(((30, 0), (30, 0)), film=200, ambient=10), PartEdge(((0, 5), (5, 0), (0, 5)), temperature=90)
    resistance = (math.log(6) / 15 + 1 / (200 * 0.03)) / (math.tau * 0.002)
    solved = solve(part([disc(0, 0, 30, 15), disc(0, 0, 5, hole=True)], [rim, bore]))
    assert solved.edge_watts == [near(80 / resistance), near(-80 / resistance)]


def test_a_held_post_fills_a_hole():
    regions = [disc(0, 0, 30, 15, power=2), disc(0, 0, 5, hole=True), disc(0, 0, 5, temperature=0, contact=1e-3)]
    heat = 2 / (math.pi * (0.03**2 - 0.005**2) * 0.002)
    rise = heat / (4 * 15) * (2 * 0.03**2 * math.log(6) - 0.03**2 + 0.005**2)
    assert solve(part(regions, [])).hottest == near(rise + 2 * 1e-3 / (math.tau * 0.005 * 0.002))


@pytest.mark.parametrize("faces", [1, 2])
def test_fin_cooled_on_its_faces(faces):
    fin = part([BAR, box(-5, -5, 105, 25, film=30, ambient=20, faces=faces)], [PartEdge(LEFT, 80)], [(100, 10)])
    m, solved = math.sqrt(faces * 30 / (50 * 0.002)), solve(fin)
    assert solved.probes[0] - 20 == near(60 / math.cosh(m * LENGTH))
    assert solved.edge_watts == [near(-60 * 50 * SECTION * m * math.tanh(m * LENGTH))]


@pytest.mark.parametrize("power", [None, 3.0])
def test_a_linear_power_map(power):
    ramp = PowerMap("ramp", [(np.arange(400) + 0.5) / 80_000])
    solved = solve(part([replace(BAR, power_map=ramp, power=power)]))
    assert solved.hottest - 20 == near((power or 1) * 2 * LENGTH / (3 * 50 * SECTION))


@pytest.mark.parametrize(("row", "column"), [(3, 170), (101, 37), (199, 199)])
def test_one_hot_cell_is_the_same_as_a_small_region(row, column):
    grid = np.zeros((200, 200))
    grid[row, column] = 1
    plate, x, y = box(0, 0, 20, 20, 50), column / 10, (199 - row) / 10
    mapped = solve(part([replace(plate, power_map=PowerMap("spot", grid))]))
    drawn = solve(part([plate, box(x, y, x + 0.1, y + 0.1, power=1)]))
    assert mapped.hottest - 20 == pytest.approx(drawn.hottest - 20, rel=2e-3)


def test_tiny_hot_cells_keep_their_shares_of_the_heat():
    grid = np.zeros((500, 500))
    grid[150, 100], grid[350, 400] = 1, 3
    plate = part([replace(BAR, power_map=PowerMap("spots", grid))], [COLD_LEFT, PartEdge(RIGHT, temperature=20)])
    to_the_right = (1 * 100.5 + 3 * 400.5) / 500
    assert solve(plate).edge_watts == near([4 - to_the_right, to_the_right])


def test_only_a_material_hides_the_heat_below():
    heated = replace(BAR, power=1)
    # The far end rises by the power times its mean distance from the sink.
    per_metre = 1 / (50 * SECTION)
    assert solve(part([heated, box(50, 0, 100, 20, power=2)])).hottest - 20 == near((0.05 + 2 * 0.075) * per_metre)
    assert solve(part([heated, box(50, 0, 100, 20, 50)])).hottest - 20 == near(0.025 * per_metre)


@settings(max_examples=12)
@given(
    st.lists(
        st.tuples(st.integers(15, 100), st.integers(0, 20), st.integers(0, 3)),
        max_size=4,
        unique_by=lambda t: t[0] // 20,
    )
)
def test_all_the_heat_leaves(spots):
    kinds = [{"hole": True}, {"k": 400, "power": 0.3}, {"power": 0.7}, {"k": 2, "contact": 1e-4}]
    regions = [replace(BAR, power=1), *(disc(x, y, 0.45, **kinds[kind]) for x, y, kind in spots)]
    plate = part(regions, [COLD_LEFT, PartEdge(((0, 20), (10, 20)), film=500, ambient=35)])
    assert sum(solve(plate).edge_watts) == pytest.approx(physics.inner_power(plate), rel=1e-6)


@pytest.mark.parametrize(
    ("path", "length"),
    [
        (((90, 0), (100, 5)), 15),
        (((5, 0), (0, 5)), 10),
        (((0, 5), (5, 0), (2, 0)), 10),
        (((0, 0), (100, 0), (100, 20), (0, 20)), 220),
        (((0, 0), (100, 0), (0, 0)), 240),
    ],
)
def test_a_path_takes_the_shorter_way(path, length):
    assert length_of(physics.edge_paths(part([BAR], [PartEdge(path, 0)]))[0]) == pytest.approx(length)


def test_a_path_may_be_typed_to_three_digits():
    arc = part([disc(0, 0, 15, 1)], [PartEdge(((10.6, -10.6), (10.6, 10.6)), 0)])
    assert length_of(physics.edge_paths(arc)[0]) == near(7.5 * math.pi)
    third = part([box(0, 0, 100 / 3, 200 / 3, 1)], [PartEdge(((33.3, 0), (33.3, 66.7)), 0)])
    assert physics.edge_paths(third)[0][0][:, 0].tolist() == [100 / 3, 100 / 3]
    assert length_of(physics.edge_paths(third)[0]) == pytest.approx(200 / 3)


def test_stretches_cover_the_boundary_and_work_as_paths():
    slot = PartRegion((((0, 0, 0), (60, 0, 1), (60, 20, 0), (0, 20, 0)),), conductivity=(1, 1))
    plate = part([slot, box(0, 0, 10, 20, 5), disc(30, 10, 4, hole=True)], [])
    stretches = physics.boundary_stretches(plate)
    lengths = [length_of([points]) for points, _ in stretches]
    assert sorted(lengths) == near([20, 8 * math.pi, 10 * math.pi, 60, 60])
    picked = replace(plate, edges=tuple(PartEdge(path, 0) for _, path in stretches))
    assert [length_of(paths) for paths in physics.edge_paths(picked, 0.05)] == near(lengths)


@pytest.mark.parametrize(
    ("faulty", "message"),
    [
        (part([BAR], []), r"Region 1: heat has no way out of the body at \(50, 10\)"),
        (part([BAR], [PartEdge(LEFT, power=1)]), "no way out"),
        (part([BAR, box(100, 20, 110, 30, 1, name="tab")]), r"Region 2 \('tab'\).*no way out.*\(105, 25\)"),
        (part([BAR, box(40, -1, 60, 21, hole=True)]), r"no way out.*\(80, 10\)"),
        (part([BAR], [COLD_LEFT, PartEdge(LEFT, power=1)]), "Edge 1 lies wholly under"),
        (part([BAR], probes=[(0, 0), (101, 5)]), r"Probe 2, at \(101, 5\)"),
        (part([BAR, disc(50, 10, 3, hole=True)], probes=[(50, 10)]), "Probe 1"),
        (part([BAR], [PartEdge(((0, 0), (50, 3)), 0)]), r"Edge 1: .*\(50, 3\) is not on the boundary.*\(50, 0\)"),
        (part([BAR], [PartEdge(((0, 0), (100, 20)), 0)]), "Add a point"),
        (part([BAR, disc(50, 10, 3, hole=True)], [PartEdge(((0, 0), (53, 10)), 0)]), "jumps"),
        (part([BAR, box(200, 0, 210, 5, power=1)]), "Region 2 has power"),
        (part([box(1, 1, 5, 5, 1, power=1), BAR]), "Region 1 has power"),
        (part([replace(BAR, power_map=PowerMap("", [[0, 1]])), box(40, 0, 100, 20, 1)]), "all the heat of its"),
        (part([BAR], [COLD_LEFT, PartEdge(BOTTOM, 30)]), r"Edge 1 at 20 °C touches Edge 2 at 30 °C, at \(0, 0\)"),
        (part([BAR, box(0, 0, 5, 5, temperature=30, contact=1e-3)]), "Region 2 at 30 °C touches Edge 1"),
        (part([BAR, box(50, 0, 60, 5, temperature=1), box(60, 0, 70, 5, temperature=2)]), "infinite"),
        (part([box(0, 0, 100, 20, power=1)]), "No region has a material"),
        (part([BAR, box(-1, -1, 101, 21, hole=True)]), "no area"),
        (part([box(0, 0, math.nan, 20, 1)]), "Region 1: every coordinate"),
    ],
)
def test_faults_are_pointed_at(faulty, message):
    with pytest.raises(InputError, match=message):
        physics.check_part(faulty)


@pytest.mark.filterwarnings("error")
def test_degenerate_parts_can_still_be_drawn():
    doubled = PartRegion((polygon_loop([(0, 0), (1e-300, 0), (100, 0), (100, 20), (0, 20)]),), conductivity=(1, 1))
    assert length_of(physics.part_drawing(part([doubled])).sinks) == 20
    assert physics.part_drawing(part([BAR, box(-1, -1, 101, 21, hole=True)], [])).outline.is_empty


def test_a_contact_resistance_may_part_two_held_regions():
    regions = [BAR, box(50, 0, 60, 20, temperature=30), box(60, 0, 100, 20, temperature=90, contact=1e-3)]
    assert solve(part(regions)).edge_watts == [near(10 * 50 * SECTION / 0.05)]


def test_drawing_and_room_for_conductor():
    regions = [BAR, box(80, 0, 100, 20, 5), disc(20, 10, 4, hole=True), disc(50, 10, 2, temperature=20)]
    plate = part([*regions, box(70, -5, 90, 5, keep_out=True)], [COLD_LEFT, PartEdge(RIGHT, power=1)])
    drawing = physics.part_drawing(plate)
    assert drawing.outline.area == near(2000 - 16 * math.pi)
    assert [shape.area for shape in drawing.materials] == near([1600 - 20 * math.pi, 400, 4 * math.pi])
    assert [length_of([sink]) for sink in drawing.sinks] == near([20, 4 * math.pi])
    assert drawing.circles == ((20, 10, 4), (50, 10, 2))
    assert physics.design_domain(plate).area == near(1900 - 20 * math.pi)
    assert physics.part_warnings(plate) == []


@pytest.mark.parametrize(
    ("region", "warning"),
    [
        (disc(50, 10, 8, power_map=PowerMap("", np.ones((4, 4)))), "21.5% of its power map"),
        (box(90, 0, 130, 20, power=1), "75.0% of it lies off the part"),
        (box(0, 0, 100, 20, film=10_000, ambient=0), "Biot number across the thickness is 0.4"),
        (disc(200, 0, 1, hole=True), "cuts nothing"),
        (disc(50, 10, 1), "does nothing"),
    ],
)
def test_warnings(region, warning):
    (given_warning,) = physics.part_warnings(part([BAR, region]))
    assert given_warning.startswith("Region 2")
    assert warning in given_warning

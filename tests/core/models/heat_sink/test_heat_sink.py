import math

import ezdxf
import numpy as np
import pytest
from OCP.STEPControl import STEPControl_Reader

import core
from core.conduction.solver import Solver
from core.correlations.air import air_at
from core.errors import InputError
from core.models.heat_sink import solid
from core.monitor import Monitor
from core.search.optimum import theory_design
from core.studies.analyses.curves import curve, plotted
from core.studies.analyses.datasheets import datasheets
from core.studies.commands.least_material import least_material
from core.studies.study import Study
from tests.core.exports.geometry.solid_readers import solid_count, volume

ENVELOPE = {"width": 60, "length": 80, "height": 25, "base": "6063", "sink": 25, "emissivity": "black anodised"}
FINS = {"fins": 8, "fin_thickness": 1.5, "base_thickness": 4}
STILL, DUCTED = ENVELOPE | {"power": 12, "air": "still"}, ENVELOPE | {"power": 40, "air": 2}
FAN = "Flow (CFM),Pressure (mmH2O)\n0,5\n8,3.2\n16,1\n18,0\n"


def study(values, method="theory"):
    return Study("optimize", "heat-sink", {name: str(v) for name, v in values.items()}, method, objective="mtd")


def theory(values):
    case = study(values).case()
    return case.model.theory(case.inputs, case.fixed)


def best(values):
    return theory_design(study(values).case(), "mtd", Monitor())


@pytest.fixture
def file(tmp_path):
    def written(text):
        (path := tmp_path / f"{len(list(tmp_path.iterdir()))}.csv").write_text(text)
        return path

    return written


@pytest.mark.parametrize("length", [30, 60, 120, 300])
def test_the_best_gap_in_still_air_is_bar_cohen_and_rohsenows(length):
    values = STILL | {"width": 200, "height": 50, "length": length, "power": length / 2, "emissivity": 0.05}
    values |= {"feature": 1}
    design = best(values)
    rise = theory(values | design).mean
    closed_form = 2.714 * length / air_at(25 + rise / 2).rayleigh(rise, length / 1000) ** 0.25
    gap = (200 - design["fins"] * design["fin_thickness"]) / (design["fins"] - 1)
    assert gap == pytest.approx(closed_form, rel=0.15)


@pytest.mark.parametrize("values", [STILL, DUCTED, STILL | {"taper": 2, "fins": 7}])
def test_the_solid_sheds_its_power_and_is_near_the_theory(values):
    case = study(FINS | values, "fem").case()
    solution = Solver(0.005).solve(case.model.problem(case.inputs, case.fixed, 0.005), Monitor()).solution
    leaving = solution.boundary_heat() * solution.problem.symmetry.count
    assert np.delete(leaving, solid.HEATED).sum() == pytest.approx(values["power"], rel=1e-3)
    assert case.model.rises(case.inputs, solution)[:2] == pytest.approx(theory(FINS | values)[:2], rel=0.01)


def test_slow_air_leaves_at_the_temperature_of_a_perfect_conductor():
    values = DUCTED | FINS | {"air": 0.05, "fins": 25, "base": 1e6, "power": 0.5, "emissivity": 0}
    rise = theory(values).mean
    air = air_at(25 + rise / 2)
    assert rise == pytest.approx(0.5 / (air.density * air.specific_heat * 0.05 * 0.06 * 0.021), rel=0.005)


def test_a_small_source_on_a_block_has_the_closed_forms_of_a_half_space():
    block = DUCTED | FINS | {"width": 100, "length": 100, "height": 80, "base_thickness": 60, "base": 200, "power": 1}
    small, large = (theory(block | {"source": side}) for side in (2, 4))
    # A square of side s rises 2·ln(1 + √2)/(πks) in its middle, and 0.4732/(ks) in the mean. The rest cancels.
    per_side = (1 / 0.002 - 1 / 0.004) / 200
    assert small.mtd - large.mtd == pytest.approx(2 * math.asinh(1) / math.pi * per_side, rel=0.01)
    assert small.entransy - large.entransy == pytest.approx(0.4732 * per_side, rel=0.01)


@pytest.mark.parametrize("method", ["theory", "fem"])
def test_a_map_of_a_square_heater_is_that_heater_with_its_paste(method, file):
    values = DUCTED | FINS | {"length": 60}
    bare = core.evaluate("heat-sink", values | {"source": 20}, method=method)
    values |= {"interface": "1 cm²·K/W"}
    square = core.evaluate("heat-sink", values | {"source": 20}, method=method)
    mapped = core.evaluate("heat-sink", values | {"power_map": file("0,0,0\n0,7,0\n0,0,0\n")}, method=method)
    assert square.objectives == pytest.approx(np.add(bare.objectives, 40 / 4), rel=1e-6)
    assert mapped.objectives == pytest.approx(square.objectives, rel=0.004)
    assert "3 × 3 cells and 7 W, scaled to 40 W" in " ".join(mapped.notes)


def test_a_map_off_the_middle_is_the_same_mirrored_and_near_the_theory(file):
    values = ENVELOPE | FINS | {"air": 2, "base_thickness": 8}
    maps = file("9,1,0\n0,1,0\n0,0,2\n1,0,0\n"), file("0,0,1\n2,0,0\n0,1,0\n0,1,9\n")
    first, second = (core.evaluate("heat-sink", values | {"power_map": path}) for path in maps)
    assert first.objectives == pytest.approx(second.objectives, rel=0.002)
    assert abs(first.other_method.mtd_difference) < 0.03
    assert first.physical["resistance_K_per_W"] == pytest.approx(first.mtd / 14)


@pytest.mark.parametrize("method", ["theory", "fem"])
def test_at_the_maximum_power_the_hottest_point_is_on_the_limit(method):
    values = STILL | FINS | {"source": 30, "limit": 130}
    physical = core.evaluate("heat-sink", values, method=method).physical
    there = core.evaluate("heat-sink", values | {"power": physical["max_power_W"]}, method=method)
    assert there.mtd == pytest.approx(105, rel=5e-4)
    assert physical["max_power_W"] > 1.15 * 12 * 105 / physical["max_rise_K"]
    low, high = physical["likely_range_C"]
    assert physical["max_rise_K"] / 1.2 < low - 25 < physical["max_rise_K"] < high - 25 < physical["max_rise_K"] / 0.8
    assert physical["mass_g"] == pytest.approx(2.7e-3 * 80 * (60 * 4 + 8 * 1.5 * 21), rel=0.005)


def test_a_fan_runs_where_the_curves_cross_and_cools_as_that_speed_does(file):
    values = ENVELOPE | FINS | {"fins": 20, "power": 40}
    result = core.evaluate("heat-sink", values | {"fan": (path := file(FAN))}, method="theory")
    cfm, drop = result.physical["air_flow_m3_per_h"] / 1.69901, result.physical["pressure_drop_Pa"]
    assert drop == pytest.approx(9.80665 * np.interp(cfm, [0, 8, 16, 18], [5, 3.2, 1, 0]), rel=1e-3)
    assert theory(values | {"air": result.physical["air_speed_m_per_s"]}).mtd == pytest.approx(result.mtd)
    by_speed, crossing = datasheets(study(values | {"fan": path}).case(), result)
    for line, point in [
        (by_speed.traces[0], by_speed.traces[-1]),
        *((t, crossing.traces[-1]) for t in crossing.traces),
    ]:
        assert np.interp(point.x, line.x, line.y) == pytest.approx(point.y, rel=0.005)


@pytest.mark.parametrize("points", ["0,500\n1,400\n", "900,2\n1000,0\n"])
def test_a_fan_whose_curve_never_meets_the_sinks_is_refused(points, file):
    with pytest.raises(InputError, match="never meets"):
        theory(ENVELOPE | FINS | {"power": 40, "fan": file("Flow (m3/h),Pressure (Pa)\n" + points)})


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"air": None}, "air, fan: give one"),
        ({"power": None}, "power: give"),
        ({"emissivity": None}, "Missing: emissivity. heat-sink needs it "),
        ({"source": 61}, "at most 60 mm"),
        ({"fins": 40, "fin_thickness": 1.5}, "no gaps"),
        ({"base_thickness": 25}, "no room for fins"),
        ({"base": 209, "max_mass": 100}, "density"),
        ({"feature": 1, "max_mass": 5}, "max_mass=23.4g"),
        ({"feature": 2, "fins": 30}, "feature=1.01mm"),
    ],
)
def test_what_cannot_be_done_is_named(changes, words):
    with pytest.raises(InputError, match=words):
        best({name: value for name, value in (STILL | changes).items() if value is not None})


@pytest.mark.parametrize(("slip", "warns"), [({}, False), ({"power": "1.2 kW"}, True), ({"interface": 0.2}, True)])
def test_a_slip_of_units_that_would_melt_the_sink_is_pointed_out(slip, warns):
    result = core.evaluate("heat-sink", STILL | FINS | slip, method="theory")
    assert any("soften or melt" in warning for warning in result.warnings) is warns


def test_the_least_mass_meets_the_limit_and_a_little_less_does_not():
    values = STILL | {"feature": 0.8, "source": 15, "limit": 80}
    grams = float(least_material(study(values), Monitor()).split()[0])
    enough, less = (theory(values | best(values | {"max_mass": grams * factor})).mtd for factor in (1, 0.985))
    assert enough <= 55 < less
    with pytest.raises(InputError, match="no design meets it"):
        least_material(study(values | {"limit": 40}), Monitor())


def test_no_neighbour_beats_the_optimum_of_finite_elements():
    values = DUCTED | {"width": 30, "length": 60, "feature": 1.5, "source": 10}
    found = core.optimize("heat-sink", values, objective="mtd")
    case = study(values, "fem").case()
    thickest = (30 - 1.5 * (found.design["fins"] - 2)) / (found.design["fins"] - 1)
    changes = [{"base_thickness": found.design["base_thickness"] * factor} for factor in (0.85, 1.15)]
    for change in [*changes, {"fins": found.design["fins"] - 1, "fin_thickness": thickest}]:
        solution = (
            Solver(0.005).solve(case.model.problem(case.inputs, found.design | change, 0.005), Monitor()).solution
        )
        assert solution.hottest > found.mtd * 0.999


def test_the_curve_against_the_count_has_whole_counts_and_its_least_at_the_optimum():
    values = STILL | {"fin_thickness": 1.5, "base_thickness": 4}
    case, design = study(values).case(), best(values)
    found = curve(case, design, [plotted(case)[0].name], "theory", Monitor())
    assert all(isinstance(count, int) for count in found.axes[0])
    assert found.axes[0][np.argmin(found.mtd)] == design["fins"] == found.minima["mtd"][0]["fins"]


@pytest.mark.parametrize("taper", [1, 2])
def test_the_exports_are_one_solid_and_a_dimensioned_profile(taper, tmp_path):
    values = STILL | FINS | {"taper": taper}
    result = core.evaluate("heat-sink", values, method="theory")
    for extension in ("step", "dxf", "svg"):
        core.export(tmp_path / f"sink.{extension}", result, values)
    reader = STEPControl_Reader()
    reader.ReadFile(str(tmp_path / "sink.step"))
    reader.TransferRoots()
    assert solid_count(reader.OneShape()) == 1
    assert volume(reader.OneShape()) == pytest.approx(80 * (60 * 4 + 8 * 21 * 0.75 * (1 + 1 / taper)))
    lengths = {round(d.get_measurement(), 3) for d in ezdxf.readfile(tmp_path / "sink.dxf").query("DIMENSION")}
    assert lengths == {60, 25, 4, 1.5, 1.5 / taper, round(58.5 / 7, 3), round(48 / 7, 3)}
    svg = (tmp_path / "sink.svg").read_text(encoding="utf-8")
    assert "Pitch of 8 fins: 8.357 mm" in svg and "length of 80 mm" in svg


def test_a_theory_that_is_far_from_finite_elements_says_so(tmp_path):
    (path := tmp_path / "corner.csv").write_text("9;0;0;0\n" + "0;0;0;0\n" * 3)
    values = DUCTED | FINS | {"base_thickness": 2.5, "fin_thickness": 1.5}
    even, corner = (core.evaluate("heat-sink", values | more, method="theory") for more in ({}, {"power_map": path}))
    assert corner.other_method.mtd < 0.9 * corner.mtd
    assert any("lower, so the theory does not suit" in warning for warning in corner.warnings)
    assert not any("theory" in warning for warning in even.warnings)

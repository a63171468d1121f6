import itertools
import re
from dataclasses import replace

import numpy as np
import pytest
from OCP.BRepCheck import BRepCheck_Analyzer

import core
from core.errors import InfeasibleError, InputError
from core.monitor import Monitor
from core.studies.analyses.datasheets import datasheets, patterns
from core.studies.study import Study
from tests.core.exports.geometry.solid_readers import solid_count, step_shapes, volume

COPPER = {"base": "copper", "coolant": "water", "sink": "25"}
PLATE = COPPER | {"power": "200", "width": "24", "length": "60", "floor": "2", "depth": "3", "lid": "1"}
FIXED = PLATE | {"channels": "5", "channel_width": "2"}
DISC = COPPER | {"radius": "20", "element_area": "6", "thickness": "2", "power": "200", "fraction": "20%"}
DISC |= {"branches": "2", "element_radius": "4", "width_ratio": "1.4"}
FLOORED = DISC | {"floor": "1", "lid": "1", "port": "5", "trunks": "8"}
PATTERNS = ("parallel", "serpentine", "tree")


def by_theory(values, model="cold-plate"):
    """Return the case and the theory's rises, without the check by finite elements that a result has."""
    case = Study("evaluate", model, {name: str(value) for name, value in values.items()}, "theory").case()
    case.model.check(case.inputs, dict(case.fixed), "theory")
    return case, case.model.theory(case.inputs, dict(case.fixed))


def pressure_of(case):
    return case.model.limited(replace(case.inputs, max_pressure=1), dict(case.fixed))["max_pressure"][0]


@pytest.fixture
def hot_strip(tmp_path):
    (path := tmp_path / "strip.csv").write_text("0,0,0,1\n0,0,0,9\n0,0,0,9\n0,0,0,1\n")
    return {"power_map": str(path)}


@pytest.mark.parametrize(
    ("model", "values"),
    [("cold-plate", FIXED), ("cold-plate", FIXED | {"port": "5"}), ("channel-disc", DISC | {"trunks": "8"})],
)
def test_flow_pressure_and_pump_power_lead_to_the_same_result(model, values):
    first = core.evaluate(model, values | {"flow": "0.01 kg/s"})
    found = first.physical
    assert found["outlet_temperature_C"] == pytest.approx(25 + 200 / 0.01 / 4180, rel=1e-4)
    for name, text in (
        ("flow", f"{found['flow_rate_L_per_min'] / 3.785411784} gpm"),
        ("pressure", f"{found['pressure_drop_Pa'] / 1e5} bar"),
        ("pump_power", f"{found['pump_power_W']} W"),
    ):
        assert core.evaluate(model, values | {name: text}).objectives == pytest.approx(first.objectives, rel=1e-6)


@pytest.mark.parametrize("pattern", PATTERNS)
def test_temperature_and_pressure_are_continuous_from_laminar_to_turbulent(pattern):
    flows = np.geomspace(0.05, 15, 40) / (5 if pattern == "serpentine" else 1)
    solved = [by_theory(FIXED | {"pattern": pattern, "port": "5", "flow": flow}) for flow in flows]
    step = np.log(flows[1] / flows[0])
    cooling = -np.diff(np.log([rises.mtd for _, rises in solved])) / step
    climbing = np.diff(np.log([pressure_of(case) for case, _ in solved])) / step
    assert cooling.min() > 0 and cooling.max() < 2.5
    assert climbing.min() > 1 and climbing.max() < 2.6


@pytest.mark.parametrize("pattern", PATTERNS)
def test_the_two_methods_agree_under_a_map_and_paste_adds_its_own_drop(pattern, hot_strip):
    values = FIXED | hot_strip | {"pattern": pattern, "flow": "0.5", "port": "5", "channels": "3"}
    result = core.evaluate("cold-plate", values | {"interface": "1e-5"}, tolerance=0.02)
    assert result.objectives == pytest.approx(by_theory(values | {"interface": "1e-5"})[1][:2], rel=0.08)
    peak_flux = 200 * 9 / 20 / (0.006 * 0.015)
    assert result.mtd - by_theory(values)[1].mtd == pytest.approx(1e-5 * peak_flux, abs=0.08 * result.mtd)
    low, high = result.physical["likely_range_C"]
    assert 25 + result.mtd / 1.2 < low < 25 + result.mtd < high < 25 + result.mtd / 0.8


def test_a_chip_under_a_header_is_within_the_error_that_is_stated(tmp_path):
    (path := tmp_path / "end.csv").write_text("0,9,9\n" * 2 + "0,0,0\n" * 4)
    values = FIXED | {"width": "12", "length": "30", "channels": "3", "port": "5", "flow": "2", "power_map": str(path)}
    usual, close = (core.evaluate("cold-plate", values, tolerance=tolerance) for tolerance in (None, 0.002))
    assert max(usual.error.values()) <= 0.005
    assert usual.mtd == pytest.approx(close.mtd, rel=0.005)
    assert usual.entransy == pytest.approx(close.entransy, rel=usual.error["entransy"])


def test_a_smaller_port_shares_the_flow_less_evenly():
    def spread(port):
        found = core.evaluate("cold-plate", FIXED | {"flow": "2", "port": port}, method="theory").physical
        return found["greatest_flow_share"] / found["least_flow_share"]

    assert spread("3") > spread("10") > 1


@pytest.mark.parametrize(
    ("model", "values"),
    [
        *(("cold-plate", FIXED | {"pattern": pattern, "port": "5"}) for pattern in PATTERNS),
        ("cold-plate", FIXED | {"pattern": "serpentine", "channels": "4"}),
        ("channel-disc", FLOORED),
    ],
)
def test_the_solids_are_a_body_and_a_lid_with_the_mass_reported(model, values, tmp_path):
    values = values | {"flow": "0.5", "density": "9000"}
    result = core.evaluate(model, values, tolerance=0.05)
    case = Study("evaluate", model, values).case()
    shapes = step_shapes(tmp_path, case.model.drawing(case.inputs, result.design).scaled(1000 * case.scale.metres))
    assert [solid_count(shape) for shape in shapes.values()] == [1, 1]
    assert all(BRepCheck_Analyzer(shape).IsValid() for shape in shapes.values())
    assert 9e-3 * sum(map(volume, shapes.values())) == pytest.approx(result.physical["mass_g"], rel=1e-4)


@pytest.mark.parametrize("spacing", ["1", "2"])
def test_the_walls_reported_are_those_of_the_drawing(spacing, hot_strip):
    grading = {"graded": "yes", "focus": "1", "spacing_ratio": spacing, "width_ratio": "1.2"}
    case, _ = by_theory(FIXED | hot_strip | grading | {"flow": "0.5"})
    drawing = case.model.drawing(case.inputs, dict(case.fixed))
    faces = sorted(x for channel in drawing.channel.geoms for x in channel.bounds[::2])
    left, *inner, right = np.diff([0, *faces, 24])[::2]
    stated = {d.name: d.value for d in case.model.dimensions(case.inputs, dict(case.fixed))}
    assert (stated["wall_thickness"], stated["side_wall"]) == pytest.approx((min(inner), min(left, right)))
    [side] = [measure for measure in drawing.views[0].measures if measure.label == "Side"]
    assert side.end[0] - side.start[0] == pytest.approx(min(left, right))


def test_no_grid_point_beats_the_optimum_in_either_regime():
    for flow, most in (("0.5", 2e4), ("4", 6e4)):
        values = PLATE | {"flow": flow, "feature": "1", "max_pressure": f"{most} Pa"}
        best = core.optimize("cold-plate", values, objective="mtd", method="theory")
        assert best.physical["pressure_drop_Pa"] <= most
        for count, fraction in itertools.product(range(1, 13), np.linspace(0, 1, 8)):
            case, rises = by_theory(values | {"channels": count, "channel_width": (24 / count - 1) ** fraction})
            assert pressure_of(case) > most or rises.mtd > 0.997 * best.mtd


def test_grading_moves_channels_to_the_heat_and_is_no_worse_than_even(hot_strip):
    values = PLATE | hot_strip | {"flow": "0.3", "feature": "1", "channels": "5", "base": "6061"}
    even, graded = (
        core.optimize("cold-plate", values | {"graded": flag}, objective="mtd", method="theory")
        for flag in ("no", "yes")
    )
    assert graded.mtd < 0.95 * even.mtd
    assert min(graded.derived["channel_width"], graded.derived["wall_thickness"]) >= 1
    case = Study("evaluate", "cold-plate", values | {"graded": "yes"}).case()
    assert case.model.drawing(case.inputs, graded.design).channel.centroid.x > 14


def test_the_best_pattern_is_the_one_that_wins_side_by_side():
    values = PLATE | {"pump_power": "0.02", "feature": "2", "pattern": "best"}
    best = core.optimize("cold-plate", values, objective="mtd", method="theory")
    case = Study("optimize", "cold-plate", values, "theory", objective="mtd").case()
    (sheet,) = patterns(case, best, Monitor())
    assert f"the {best.design['pattern']} pattern is the coolest" in sheet.verdict
    at_this_power = [np.interp(0.02, trace.x, trace.y) for trace in sheet.traces[:3]]
    assert min(at_this_power) == pytest.approx(25 + best.mtd, rel=1e-3)
    assert all(
        sheet.traces[-1].x == pytest.approx([best.physical["flow_rate_L_per_min"] / 6e4])
        for sheet in datasheets(case, best)
    )


def test_channels_that_do_not_fit_are_told_what_would():
    values = PLATE | {"flow": "1", "channels": "20", "channel_width": "2"}
    with pytest.raises(InfeasibleError, match=r"channels=11 or fewer.*under 1\.2 mm"):
        core.evaluate("cold-plate", values)
    values = PLATE | {"flow": "1", "channels": "20", "feature": "1"}
    with pytest.raises(InfeasibleError) as refusal:
        core.optimize("cold-plate", values, objective="mtd", method="theory")
    offers = re.findall(r"(\w+)=([\d.]*\w+)", str(refusal.value))
    assert offers == [("channels", "12"), ("feature", "0.6mm")]
    for offer in offers:
        assert core.optimize("cold-plate", values | dict([offer]), objective="mtd", method="theory").mtd > 0


@pytest.mark.parametrize(
    ("changes", "words"),
    [({"depth": "11"}, "too deep for its cutter"), ({"flow": "0.02"}, "would boil"), ({"sink": "2"}, "could freeze")],
)
def test_warnings(changes, words):
    quiet, loud = (core.evaluate("cold-plate", FIXED | {"flow": "0.5"} | more) for more in ({}, changes))
    assert not quiet.warnings and words in " ".join(loud.warnings)


@pytest.mark.parametrize(
    ("model", "values", "names"),
    [
        ("cold-plate", FIXED, {"flow", "pressure", "pump_power"}),
        ("cold-plate", FIXED | {"flow": "1", "pressure": "1"}, {"flow", "pressure"}),
        ("cold-plate", FIXED | {"flow": "1", "port": "30"}, {"port"}),
        ("channel-disc", DISC | {"flow": "1", "lid": "1"}, {"lid", "floor"}),
        ("channel-disc", FLOORED | {"flow": "1", "port": "30"}, {"port", "element_radius"}),
    ],
)
def test_bad_input_names_its_cause(model, values, names):
    with pytest.raises(InputError) as refusal:
        core.evaluate(model, values)
    assert set(refusal.value.names) == names


def test_a_disc_with_a_floor_agrees_with_its_theory_and_takes_turbulent_flow():
    for flow in ("0.5", "10"):
        result = core.evaluate("channel-disc", FLOORED | {"flow": flow})
        assert abs(result.other_method.mtd_difference) < 0.2 and abs(result.other_method.entransy_difference) < 0.1
    assert result.physical["reynolds"] > 1e4 and not any("laminar" in warning for warning in result.warnings)


def test_the_patterns_are_ranked_by_the_method_of_the_result():
    values = PLATE | {"pump_power": "0.02", "feature": "3", "port": "5"}
    given = values | {"channels": "3", "channel_width": "3"}
    (sheet,) = patterns(Study("evaluate", "cold-plate", given).case(), core.evaluate("cold-plate", given), Monitor())
    tree = core.optimize(
        "cold-plate", values | {"pattern": "tree", "channels": "2..4"}, objective="mtd", method="theory"
    )
    solved = core.evaluate("cold-plate", values | {"pattern": "tree"} | tree.design)
    assert np.interp(0.02, sheet.traces[2].x, sheet.traces[2].y) - 25 == pytest.approx(solved.mtd, rel=0.02)
    assert tree.mtd > 1.05 * solved.mtd and any("too hot" in warning for warning in tree.warnings)


def test_a_floored_disc_with_no_feature_keeps_its_branches_a_twentieth_of_their_depth():
    values = {name: text for name, text in FLOORED.items() if name not in ("width_ratio", "trunks")} | {"flow": "1"}
    best = core.optimize("channel-disc", values | {"pattern": "tree"}, objective="mtd", method="theory")
    assert best.physical["dimensions_mm"]["branch_width"] > 0.97 * 2 / 20

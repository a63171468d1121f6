"""No verdict rests on a theory outside its range, and every result closes its heat balance."""

import numpy as np
import pytest

import core
from core.models.catalogue import MODELS
from core.monitor import Monitor
from core.studies.evaluator import Evaluator
from core.studies.reporting.verdict import verdict
from core.studies.study import Study

PLATE = {"width": 40, "length": 60, "base": "copper", "coolant": "water", "sink": 25, "floor": 2, "depth": 4, "lid": 2}
PLATE |= {"flow": 2, "channels": 10, "channel_width": 1.5}


@pytest.fixture
def hot_spot(tmp_path):
    """25 W on half a millimetre square."""
    grid = np.zeros((120, 80))
    grid[37, 55] = 25
    np.savetxt(tmp_path / "spot.csv", grid, "%g", ",")
    return PLATE | {"power_map": tmp_path / "spot.csv"}


def test_a_small_hot_spot_fails_although_the_theory_reads_it_cool(hot_spot):
    # The middle of an evenly heated square on a half-space rises 0.561·P/(k·a), and a plate can only be hotter.
    least_rise = 0.561 * 25 / (401 * 0.5e-3)
    limit = 25 + 0.9 * least_rise
    result = core.evaluate("cold-plate", hot_spot | {"limit": limit}, method="theory")
    physical = result.physical
    assert physical["mean_rise_K"] <= physical["max_rise_K"] < 0.9 * least_rise
    assert physical["checked_temperature_C"] > 25 + least_rise
    assert physical["margin_K"] == pytest.approx(limit - physical["checked_temperature_C"])
    assert physical["max_power_W"] < 25 and verdict(result, "SI").standing == "fails"
    assert any("finite elements" in warning for warning in result.warnings)


def test_a_point_of_a_sweep_is_not_checked_and_so_has_no_verdict(hot_spot):
    points = core.sweep("cold-plate", hot_spot | {"limit": 80}, vary=["flow=1..2:2"], method="theory")
    for point in points:
        assert point.physical["margin_K"] is None and verdict(point, "SI").standing not in ("passes", "fails")
        assert any(warning.startswith("No verdict") for warning in point.warnings)


def test_inside_its_range_the_theory_gives_the_verdict_itself():
    result = core.evaluate("cold-plate", PLATE | {"power": 200, "limit": 80}, method="theory")
    assert "checked_temperature_C" not in result.physical and abs(result.other_method.mtd_difference) < 0.1
    assert result.physical["margin_K"] == pytest.approx(80 - result.physical["max_temperature_C"])


def test_a_limit_between_the_two_methods_is_decided_by_finite_elements():
    even = PLATE | {"power": 200}
    by_theory, by_fem = (
        core.evaluate("cold-plate", even, method=m).physical["max_temperature_C"] for m in ("theory", "fem")
    )
    limit = (by_theory + by_fem) / 2
    assert (core.evaluate("cold-plate", even | {"limit": limit}, method="theory").physical["margin_K"] > 0) == (
        by_fem < limit
    )


@pytest.mark.parametrize("pattern", ["parallel", "serpentine", "tree"])
@pytest.mark.parametrize("port", [4, 8, 14])
def test_the_likely_range_is_in_order_and_holds_the_result(pattern, port):
    inputs = PLATE | {"power": 200, "port": port, "pattern": pattern, "channels": 4, "length": 100}
    for point in core.sweep("cold-plate", inputs, vary=["flow=0.2..6:3"], method="theory"):
        low, high = point.physical["likely_range_C"]
        assert low <= point.physical["max_temperature_C"] <= high
        assert any("finite elements" in warning for warning in point.warnings)


@pytest.mark.parametrize("name", MODELS)
def test_every_example_states_its_size_and_power_and_closes_its_balance(name):
    model = MODELS[name]
    inputs = {key: str(value) for key, value in (model.example | model.example_design).items()}
    result = core.evaluate(name, inputs, tolerance=0.03)
    physical, evaluator = result.physical, Evaluator(Study("evaluate", name, inputs), Monitor())
    assert physical["heat_out_W"] == pytest.approx(physical["power_W"], rel=1e-3)
    assert physical["heat_in_W"] == pytest.approx(physical["power_W"], rel=1e-3)
    left, bottom, right, top = evaluator.drawing(result.design).outline.bounds
    drawn = 1000 * evaluator.case.scale.metres * np.array([right - left, top - bottom])
    assert physical["size_mm"][:2] == pytest.approx(drawn, rel=0.01)


@pytest.mark.parametrize("name", ["rim-disc", "centre-disc", "channel-disc", "tau-fin", "triangle-tree"])
def test_a_dimensionless_result_closes_its_balance(name):
    assert core.evaluate(name, tolerance=0.03).derived["heat_balance"] == pytest.approx(1, rel=1e-6)


def test_a_heat_sink_is_in_the_theorys_range_unless_its_fins_must_spread_the_heat():
    sink = {"width": 60, "length": 80, "height": 40, "base": 209, "power": 15, "sink": 25, "air": "still"}
    sink |= {"emissivity": 0.9, "fins": 8, "fin_thickness": 2, "base_thickness": 1.5, "limit": 90}
    even, spot = (core.evaluate("heat-sink", sink | heat, method="theory") for heat in ({}, {"source": 10}))
    assert not even.warnings and abs(even.other_method.mtd_difference) < 0.03
    assert "checked_temperature_C" in spot.physical

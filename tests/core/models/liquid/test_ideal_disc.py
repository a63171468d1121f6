"""The paper's channel disc against closed forms."""

import math

import pytest

import core
from core.values.coolants import coolant_at

RADIUS = 0.02
DEPTH = 0.002
DISC = {"radius": "20", "element_area": "4", "thickness": "2", "power": "50", "fraction": "10%"}
DISC |= {"base": "silicon", "coolant": "water", "sink": "25", "branches": "2"}
DRIVES = [{"flow": "0.1"}, {"pressure": "5 kPa"}, {"pump_power": "0.01 W"}]


def resistance(width, length):
    """Poiseuille's law between parallel plates: the pressure drop over the flow."""
    return 12 * coolant_at("water", 25).viscosity * length / (DEPTH * width**3)


def resistance_of(result):
    return result.physical["pressure_drop_Pa"] / (result.physical["flow_rate_L_per_min"] / 60_000)


@pytest.mark.parametrize("drive", DRIVES)
@pytest.mark.parametrize(("method", "trunks", "count"), [("theory", {}, 100 * math.pi), ("fem", {"trunks": "6"}, 12)])
def test_radial_channels_are_in_parallel(drive, method, trunks, count):
    values = DISC | drive | trunks | {"element_radius": "10", "width_ratio": "1"}
    result = core.evaluate("channel-disc", values, method=method)
    width = 0.1 * math.pi * RADIUS / count
    assert resistance_of(result) == pytest.approx(resistance(width, RADIUS) / count, rel=1e-3)


@pytest.mark.parametrize("drive", DRIVES)
def test_a_trunk_is_in_series_with_its_branches(drive):
    result = core.evaluate("channel-disc", DISC | drive | {"trunks": "6", "element_radius": "4", "width_ratio": "1.5"})
    sizes = {name: millimetres / 1000 for name, millimetres in result.physical["dimensions_mm"].items()}
    trunk = resistance(sizes["trunk_width"], sizes["fork_radius"])
    branch = resistance(sizes["branch_width"], sizes["branch_length"])
    assert resistance_of(result) == pytest.approx((trunk + branch / 2) / 6, rel=1e-3)

"""An optimum under a limit is the best design that keeps it, and a refusal says what would work."""

import re

import numpy as np
import pytest

import core
from core.errors import InfeasibleError
from core.search.limits import nearest_within
from tests.core.search.challenges import challenge, narrowest

CHANNELS = {
    "radius": 20,
    "element_area": 6,
    "thickness": 4,
    "power": 200,
    "base": "copper",
    "coolant": "water",
    "pump_power": 0.005,
    "sink": 25,
    "pattern": "tree",
    "feature": 0.8,
}
FIN = {"frontal_area": 2500, "thickness": 100, "power": 20, "base": 200, "film": 60, "sink": 25, "feature": 1.5}


def test_a_place_outside_a_circle_lands_on_its_nearest_point():
    landing = nearest_within(lambda p: np.array([0.01 - ((p - 0.5) ** 2).sum()]), np.array([0.8, 0.9]))
    assert landing == pytest.approx([0.56, 0.58], abs=1e-4)


def test_limits_that_conflict_end_where_each_is_broken_as_little():
    landing = nearest_within(lambda p: np.array([p[0] - 0.6, 0.4 - p[0]]), np.array([0.9, 0.3]))
    assert landing == pytest.approx([0.5, 0.3], abs=1e-3)


@pytest.mark.parametrize(("trunks", "fraction"), [(8, "25%"), (12, "30%")])
def test_neither_objectives_design_beats_the_others_optimum(trunks, fraction):
    values = CHANNELS | {"trunks": trunks, "fraction": fraction}
    by_mtd, by_entransy = (core.optimize("channel-disc", values, objective=o) for o in ("mtd", "entransy"))
    assert by_mtd.mtd < 1.003 * by_entransy.mtd and by_entransy.entransy < 1.003 * by_mtd.entransy
    assert min(narrowest(by_mtd), narrowest(by_entransy)) >= 0.8


@pytest.mark.parametrize(
    ("model", "seed", "method"),
    [
        ("rim-disc", 0, "fem"),
        ("channel-disc", 11, "theory"),
        ("centre-disc", 19, "theory"),
        ("centre-disc", 47, "theory"),
        ("triangle-tree", 1, "theory"),
        ("cold-plate", 34, "theory"),
        ("cold-plate", 37, "theory"),
    ],
)
def test_no_grid_point_or_trade_off_beats_an_optimum(model, seed, method):
    assert challenge(model, seed, method).beaten_by < 0.003


@pytest.mark.parametrize(
    ("model", "values", "method", "names"),
    [
        ("tau-fin", FIN, "theory", ["feature", "fraction"]),
        ("channel-disc", CHANNELS | {"trunks": 12}, "fem", ["feature", "fraction", "trunks"]),
    ],
)
def test_each_value_that_a_refusal_offers_works(model, values, method, names):
    with pytest.raises(InfeasibleError) as refusal:
        core.optimize(model, values, objective="mtd", method=method)
    offers = dict(re.findall(r"(\w+)=(\S+?)\.?(?= |$)", str(refusal.value)))
    assert list(offers) == names
    for name, text in offers.items():
        wanted = float(text.removesuffix("mm")) if name == "feature" else values["feature"]
        best = core.optimize(model, values | {name: text}, objective="mtd", method=method, tolerance=0.02)
        assert narrowest(best) >= wanted


def test_a_hollow_that_needs_another_count_is_found():
    values = CHANNELS | {"base": "silicon", "fraction": 0.065, "radius": 14.1, "element_area": 19.9, "branches": 3}
    values |= {"pattern": "best", "pump_power": 0.00526, "feature": 0.177}
    rival = core.evaluate("channel-disc", values | {"trunks": 7, "element_radius": 1.73, "width_ratio": 1.33})
    assert narrowest(rival) >= 0.177
    assert core.optimize("channel-disc", values, objective="entransy").entransy < 1.003 * rival.entransy


def test_a_refusal_offers_a_range_beyond_the_usual_one():
    fin = FIN | {"frontal_area": 2000, "max_span": 60, "max_height": 45, "feature": 0.5}
    with pytest.raises(InfeasibleError, match=r"thickness_ratio=0\.1\.\.500"):
        core.optimize("tau-fin", fin, objective="mtd", method="theory")
    assert (
        narrowest(core.optimize("tau-fin", fin | {"thickness_ratio": "0.1..500"}, objective="mtd", method="theory"))
        >= 0.5
    )

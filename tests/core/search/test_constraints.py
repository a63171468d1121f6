"""An optimum under a limit is the best design that keeps it, and a refusal says what would work."""

import re

import pytest

import core
from core.errors import InfeasibleError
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

PATHS = "thickness=2 power=5 sink=25 conductor=copper"
WATER = "sink=25 coolant=water"
# Each is a model, a method and its inputs. A tree's trunks are a rounded count, so its narrowest width jumps.
HARD_CASES = {
    "finite elements end on the constraint": (
        "rim-disc",
        "fem",
        f"{PATHS} base=0.492 fraction=0.0574 radius=34.9 inserts=31 taper=1 feature=0.327",
    ),
    "a jump stops the descent while the constraint has slack": (
        "channel-disc",
        "theory",
        f"{WATER} thickness=4 power=200 base=copper fraction=0.0556 radius=27.3 element_area=8.92 branches=2 "
        "pattern=best pump_power=0.00157 feature=0.23",
    ),
    "the optimum is past a jump": (
        "centre-disc",
        "theory",
        f"{PATHS} base=5.95 fraction=0.122 radius=13.9 element_area=9.2 branches=3 pattern=best hub=0.0543 "
        "feature=0.196",
    ),
    "only a search along a jump finds the optimum": (
        "centre-disc",
        "theory",
        f"{PATHS} base=7.65 fraction=0.122 radius=28.1 element_area=24.6 branches=2 pattern=tree hub=0.0991 "
        "feature=0.486",
    ),
    "both optima are one point on the constraint": (
        "triangle-tree",
        "theory",
        f"{PATHS} base=1.26 fraction=0.0838 area=4410 order=0 feature=4.3",
    ),
    "the best count is the lowest allowed": (
        "cold-plate",
        "theory",
        f"{WATER} width=34.9 length=107 depth=2.05 floor=1.21 lid=0 base=6061 pump_power=0.294 power=270 "
        "pattern=serpentine feature=1.59 max_pressure=4.63",
    ),
    "each objective has its own count of passes": (
        "cold-plate",
        "theory",
        f"{WATER} width=48.2 length=81.4 depth=4.12 floor=3.73 lid=2 base=copper flow=3.17 power=398 "
        "pattern=serpentine port=7.37 feature=1.9 max_pressure=38.1",
    ),
}


@pytest.mark.parametrize(("trunks", "fraction"), [(8, "25%"), (12, "30%")])
def test_neither_objectives_design_beats_the_others_optimum(trunks, fraction):
    values = CHANNELS | {"trunks": trunks, "fraction": fraction}
    by_mtd, by_entransy = (core.optimize("channel-disc", values, objective=o) for o in ("mtd", "entransy"))
    assert by_mtd.mtd < 1.003 * by_entransy.mtd and by_entransy.entransy < 1.003 * by_mtd.entransy
    assert min(narrowest(by_mtd), narrowest(by_entransy)) >= 0.8


@pytest.mark.parametrize("difficulty", HARD_CASES)
def test_no_grid_point_or_trade_off_beats_an_optimum(difficulty):
    model, method, inputs = HARD_CASES[difficulty]
    outcome = challenge(model, dict(pair.split("=") for pair in inputs.split()), method)
    assert outcome.refusal is None and outcome.beaten_by < 0.003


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


def test_a_local_minimum_that_needs_another_count_is_found():
    values = CHANNELS | {"base": "silicon", "fraction": 0.065, "radius": 14.1, "element_area": 19.9, "branches": 3}
    values |= {"pattern": "best", "pump_power": 0.00526, "feature": 0.177}
    known = core.evaluate("channel-disc", values | {"trunks": 7, "element_radius": 1.73, "width_ratio": 1.33})
    assert narrowest(known) >= 0.177
    assert core.optimize("channel-disc", values, objective="entransy").entransy < 1.003 * known.entransy


def test_a_refusal_offers_a_range_beyond_the_usual_one():
    fin = FIN | {"frontal_area": 2000, "max_span": 60, "max_height": 45, "feature": 0.5}
    with pytest.raises(InfeasibleError, match=r"thickness_ratio=0\.1\.\.500"):
        core.optimize("tau-fin", fin, objective="mtd", method="theory")
    assert (
        narrowest(core.optimize("tau-fin", fin | {"thickness_ratio": "0.1..500"}, objective="mtd", method="theory"))
        >= 0.5
    )

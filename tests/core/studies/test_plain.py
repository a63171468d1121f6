"""A verdict's gain over the plain design, and its mass."""

import math

import pytest

import core
from core.models.catalogue import MODELS
from core.studies.reporting.verdict import verdict

COPPER, FR4 = 8.92, 1.85


def by_theory(model, **changes):
    return core.evaluate(model, MODELS[model].example | changes, method="theory")


@pytest.mark.parametrize(
    ("model", "design", "plain"),
    [
        ("centre-disc", {"element_radius": 3, "width_ratio": 2}, {"element_radius": 5, "width_ratio": 1}),
        ("heat-sink", {"fins": 6, "fin_thickness": 1.5, "base_thickness": 4}, {"fins": 10, "fin_thickness": 2}),
        ("tau-fin", {"length_ratio": 1, "thickness_ratio": 2}, {"length_ratio": 2, "thickness_ratio": 1}),
    ],
)
def test_the_gain_is_over_the_plain_design_as_it_would_be_evaluated(model, design, plain):
    method = "theory" if model == "heat-sink" else "fem"
    own, other = (core.evaluate(model, MODELS[model].example | d, method=method) for d in (design, design | plain))
    assert own.derived["plain_design"] == pytest.approx({"mtd": other.mtd, "entransy": other.entransy}, rel=2e-3)
    assert "plain_design" not in other.derived
    gain = other.physical["max_rise_K"] - own.physical["max_rise_K"]
    size, _, word, _ = dict(figure[:2] for figure in verdict(own, "SI").figures)["Against a plain design"].split()
    assert float(size) == pytest.approx(abs(gain), rel=0.02) and word == ("cooler" if gain > 0 else "hotter")


def test_a_plain_tree_has_paths_of_one_width():
    model, tree = MODELS["triangle-tree"], by_theory("triangle-tree")
    plain = by_theory("triangle-tree", **model.plain_design(model.make_inputs(tree.inputs, {}), tree.design))
    assert plain.derived["path0_width"] == pytest.approx(plain.derived["path1_width"])
    assert plain.derived["path0_width"] == pytest.approx(plain.derived["path2_width"])


def test_a_plain_design_that_breaks_a_limit_is_no_baseline():
    light = by_theory("heat-sink", fins=6, fin_thickness=1.5, base_thickness=4, max_mass="190 g")
    assert "plain_design" not in light.derived


@pytest.mark.parametrize(("model", "hub"), [("rim-disc", 0), ("centre-disc", 0.1)])
def test_a_disc_weighs_what_its_materials_do(model, hub):
    disc, unnamed = (core.evaluate(model, MODELS[model].example | {"base": base}) for base in ("FR-4", "0.3"))
    whole, copper = (math.pi * 2**2 * 0.2 * fraction for fraction in (1 - hub**2, disc.derived["built_fraction"]))
    assert disc.physical["mass_g"] == pytest.approx(COPPER * copper + FR4 * (whole - copper))
    assert "mass_g" not in unnamed.physical


def test_a_design_that_is_the_plain_one_gains_nothing():
    even = by_theory("cold-plate", graded="false", channels=10, channel_width=5)
    assert ("Against a plain design", "the same") in [figure[:2] for figure in verdict(even, "SI").figures]


def test_a_limit_holds_back_only_a_design_that_was_searched_for():
    found = by_theory("rim-disc", feature="0.6 mm")
    given = by_theory("rim-disc", feature="0.6 mm", **found.design)
    assert [any("holds" in warning for warning in r.warnings) for r in (found, given)] == [True, False]

"""What a search may and may not return."""

import math

import pytest

import core
from core.errors import InfeasibleError
from core.monitor import Monitor
from core.studies.commands.least_material import least_material
from core.studies.study import Study

DISC = {"radius": "25", "thickness": "2", "power": "5", "base": "0.96", "conductor": "copper", "sink": "25"}


def narrowest(result):
    return min(value for name, value in result.physical["dimensions_mm"].items() if name.endswith("_width"))


@pytest.mark.parametrize("method", ["theory", "fem"])
def test_a_radial_pattern_that_is_too_narrow_loses_to_a_tree(method):
    values = DISC | {"element_area": "16", "base": "2"} | ({"trunks": "30"} if method == "fem" else {})
    assert narrowest(core.optimize("centre-disc", values | {"pattern": "radial"}, objective="mtd", method=method)) < 0.2
    best = core.optimize("centre-disc", values | {"feature": "0.2"}, objective="mtd", method=method)
    assert best.derived["pattern"] == "tree" and narrowest(best) >= 0.2


def test_a_range_of_counts_keeps_the_feature():
    values = DISC | {"inserts": "4..60", "slenderness": "10", "feature": "1"}
    assert narrowest(core.optimize("rim-disc", values, objective="mtd", method="theory")) >= 1


def test_trunks_are_searched_when_the_theorys_count_cannot_keep_the_feature():
    values = DISC | {"element_area": "16", "feature": "0.5", "pattern": "radial"}
    best = core.optimize("centre-disc", values, objective="mtd")
    # The paths share a tenth of the disc, and run from the hub to the rim.
    most = int(0.1 * math.pi * 25**2 / (25 * 0.95) / 0.5)
    assert best.design["trunks"] * best.design["branches"] == most and narrowest(best) >= 0.5


def test_a_pattern_too_large_to_mesh_is_passed_over():
    best = core.optimize("channel-disc", {"size": 26}, objective="mtd")
    assert best.derived["pattern"] == "tree" and any("passed over" in warning for warning in best.warnings)


def test_short_wide_trunks_are_found_where_the_film_rules():
    values = {"size": 5.28, "fraction": 0.354, "pumping": 5.9e10, "coolant_ratio": 0.004, "branches": 5}
    wide = core.evaluate("channel-disc", values | {"element_radius": 4.9, "width_ratio": 40}, method="theory")
    best = core.optimize("channel-disc", values, objective="entransy", method="theory")
    assert best.entransy <= wide.entransy and any("overlap" in warning for warning in best.warnings)
    assert (best.derived["critical_size"] or 0) < 5.28


@pytest.mark.parametrize("limit", [36, 60, 200])
def test_the_least_fraction_meets_the_limit_and_a_little_less_does_not(limit):
    values = DISC | {"limit": str(limit), "inserts": "24"}
    typed = least_material(Study("optimize", "rim-disc", values, "theory", objective="mtd"), Monitor())
    least, less = (
        core.optimize("rim-disc", values | {"fraction": f}, objective="mtd", method="theory").physical
        for f in (typed, 0.0099 * float(typed[:-1]))
    )
    assert least["max_temperature_C"] <= limit < less["max_temperature_C"]


def test_a_limit_that_no_fraction_meets_is_named():
    with pytest.raises(InfeasibleError, match="limit"):
        least_material(Study("optimize", "rim-disc", DISC | {"limit": "25.001"}, "theory", objective="mtd"), Monitor())


def test_a_recipe_is_not_passed_off_as_an_optimum():
    def notes(**values):
        return " ".join(core.optimize("triangle-tree", {"order": 1, **values}, objective="mtd", method="theory").notes)

    assert "stepwise design" in notes() and "not searched: count" in notes(assembly="free")
    assert "stepwise" not in notes(assembly="free") and "not searched" not in notes(assembly="free", count1="2..20")


def test_evaluating_falls_back_on_a_search_if_the_theorys_optimum_cannot_be_built():
    result = core.evaluate("channel-disc", {"size": 2, "pumping": 1e7, "coolant_ratio": 0.004}, tolerance=0.02)
    assert result.mtd > 0 and "cannot be built" in result.notes[0]

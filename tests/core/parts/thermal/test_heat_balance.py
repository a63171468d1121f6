"""Where a part's heat goes, and what each source is told of itself. Expected values are of rods in one dimension."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import core
from core.studies.reporting.quantities import quantities
from tests.core.parts.thermal.texts import box, tables

FLAT, STACK = "thickness = 2\n", tables("stack", "name = 'a'; thickness = 2")
BAR = f"{box(0, 0, 50, 10)}; conductivity = 100"
COLD_END = tables("edge", "path = [[0, 0], [0, 10]]; temperature = 25")


@pytest.mark.parametrize("depth", [FLAT, STACK])
def test_a_held_region_takes_its_share_by_the_lever_rule(evaluate, depth):
    source, post = f"{box(9, 0, 11, 10)}; power = 9", f"name = 'post'; {box(40, 0, 50, 10)}; temperature = 25"
    found = evaluate(depth + tables("region", BAR, source, post) + COLD_END).physical
    assert found["edge_heat_W"] == pytest.approx([6.75], rel=1e-3)
    assert found["region_heat_W"] == pytest.approx({"post": 2.25}, rel=1e-3)
    assert (found["power_W"], found["heat_in_W"], found["heat_out_W"]) == pytest.approx((9, 9, 9), rel=1e-6)
    assert found["size_mm"] == pytest.approx([50, 10, 2])


def test_a_regions_film_is_in_the_balance(evaluate):
    found = evaluate(FLAT + tables("region", f"name = 'bar'; {BAR}; power = 3; film = 20; ambient = 25")).physical
    assert found["region_heat_W"] == pytest.approx({"bar": 3})


@pytest.mark.parametrize("depth", [FLAT, STACK])
def test_heat_that_a_hot_end_brings_is_counted_as_entering(evaluate, depth):
    found = evaluate(depth + tables("region", BAR, f"{box(40, 0, 50, 10)}; temperature = 65") + COLD_END).physical
    through = 100 * 20e-6 / 40e-3 * 40
    assert (found["power_W"], found["heat_in_W"], found["heat_out_W"]) == pytest.approx((0, through, through), rel=1e-3)


@settings(max_examples=12)
@given(st.sampled_from([FLAT, STACK]), st.integers(0, 40), st.integers(0, 5), st.booleans())
def test_what_is_listed_adds_up_to_the_power(tmp_path_factory, depth, left, bottom, has_face):
    post = f"{box(left, bottom, left + 6, bottom + 5)}; temperature = 25"
    cooled = tables("face", "side = 'top'; film = 300; ambient = 30") if has_face else ""
    path = tmp_path_factory.mktemp("part") / "part.toml"
    path.write_text(f"unit = 'mm'\n{depth}{tables('region', BAR + '; power = 4', post)}{COLD_END}{cooled}")
    found = core.evaluate("plate", {"part": path}, tolerance=0.03).physical
    listed = sum(found["edge_heat_W"]) + sum(found["region_heat_W"].values()) + sum(found.get("face_heat_W", ()))
    assert listed == pytest.approx(4, rel=1e-4)
    assert found["heat_out_W"] == pytest.approx(found["heat_in_W"], rel=1e-4)


def test_each_of_several_sources_has_its_own_resistance(evaluate):
    islands = tables("region", f"{box(0, 0, 10, 10)}; conductivity = 10", f"{box(20, 0, 40, 10)}; conductivity = 10")
    first = f"name = 'U1'; side = 'top'; {box(0, 0, 10, 10)}; power = 1; junction = 3"
    second = f"name = 'U2'; side = 'top'; {box(20, 0, 40, 10)}; power = 4"
    result = evaluate(STACK + islands + tables("face", "side = 'bottom'; temperature = 25", first, second))
    assert result.physical["resistances_K_per_W"] == pytest.approx({"U1": 2 + 3, "U2": 1}, rel=1e-4)
    assert "Thermal resistance" not in [quantity.label for quantity in quantities(result)]


def test_heated_regions_of_a_flat_part_have_theirs(evaluate):
    near, far = f"name = 'A'; {box(10, 0, 12, 10)}; power = 1", f"name = 'B'; {box(48, 0, 50, 10)}; power = 2"
    found = evaluate(FLAT + tables("region", BAR, near, far) + COLD_END).physical
    per_millimetre = 1e-3 / (100 * 20e-6)
    rises = per_millimetre * (1 * 11 + 2 * 12), per_millimetre * (1 * 11 + 2 * 49)
    assert found["resistances_K_per_W"] == pytest.approx({"A": rises[0] / 1, "B": rises[1] / 2}, rel=1e-3)


def test_a_lone_source_keeps_the_plain_label(evaluate):
    result = evaluate(FLAT + tables("region", BAR, f"{box(10, 0, 12, 10)}; power = 1") + COLD_END)
    assert "resistances_K_per_W" not in result.physical
    assert "Thermal resistance" in [quantity.label for quantity in quantities(result)]

"""The verdict, from results whose figures are given."""

from dataclasses import replace

import pytest

import core
from core.studies.reporting.verdict import verdict
from core.studies.result import Result

PHYSICAL = {"max_temperature_C": 73.0, "max_rise_K": 48.0, "mean_rise_K": 40.0, "entransy_K": 40.0}
BOARD = Result("plate", "fem", "mtd", mtd=0.3, entransy=0.25, physical=PHYSICAL)


def with_figures(**physical):
    return replace(BOARD, physical=PHYSICAL | physical)


def test_it_says_which_side_of_the_limit_and_by_how_much():
    assert verdict(with_figures(margin_K=12.0), "SI").headline == "Passes: 12 K under the limit."
    assert verdict(with_figures(margin_K=-5.0), "US").headline == "Fails: 9 °F over the limit."
    assert verdict(BOARD, "SI").standing == "no limit" and not verdict(BOARD, "SI").headline


def test_a_limit_inside_the_likely_range_is_in_doubt():
    close, clear = (verdict(with_figures(margin_K=m, likely_range_C=[66.2, 81.7]), "SI") for m in (2.0, 12.0))
    assert close.doubt and not clear.doubt and close.figures[1].text == "66 to 82 °C"


def test_each_junction_stands_against_the_limit_hottest_first():
    found = verdict(with_figures(margin_K=-3.0, junctions_C={"U2": 61.0, "U1": 73.0}), "SI")
    assert [(junction.label, junction.standing) for junction in found.junctions] == [("U1", "fails"), ("U2", "passes")]


def test_the_gain_over_a_plain_pour_is_in_kelvin():
    poured = replace(BOARD, derived={"plain_pour": {"mtd": 0.4, "entransy": 0.3}})
    assert verdict(poured, "SI").figures[-1].text.startswith("16 K cooler (25")


@pytest.mark.parametrize(("margin", "colour"), [(12.0, "green"), (2.0, "amber"), (-2.0, "red"), (-12.0, "red")])
def test_a_pass_in_doubt_is_amber_and_so_is_its_hottest_junction(margin, colour):
    junctions = {"U1": 73.0, "U2": 40.0}
    found = verdict(with_figures(margin_K=margin, likely_range_C=[66.2, 81.7], junctions_C=junctions), "SI")
    assert found.badge.colour == colour and bool(found.doubt) == (abs(margin) == 2)
    assert [junction.standing for junction in found.junctions] == [found.standing, "passes"]


def test_a_theory_that_was_overruled_or_is_out_of_range_is_not_judged():
    overruled = verdict(with_figures(checked_temperature_C=90.0, margin_K=-10.0, likely_range_C=[85.0, 97.0]), "SI")
    assert overruled.headline == "Fails: 10 K over the limit."
    assert [figure.text for figure in overruled.figures[:2]] == ["90.0 °C", "73.0 °C"]
    assert verdict(with_figures(margin_K=None), "SI").headline.startswith("No verdict: the theory")


BAR = """
unit = "mm"
thickness = 1
region = [{{outline = [[0, 0], [10, 0], [10, 10], [0, 10]], conductivity = 100}}]
edge = [{{path = [[0, 0], [0, 10]], temperature = 25}}, {{path = [[10, 0], [10, 10]], {far_edge}}}]
"""
UNPOWERED_CHIP = 'face = [{name = "U1", side = "top", power = 0, junction = 20}]'


@pytest.mark.parametrize(
    ("far_edge", "more", "headline"),
    [
        ("temperature = 25", "", "No verdict: nothing heats this part."),
        ("temperature = 25", UNPOWERED_CHIP, "No verdict: nothing heats this part."),
        ("power = 0", "", "No verdict: nothing heats this part."),
        ("temperature = 40", UNPOWERED_CHIP, "No verdict: this part has no power."),
        ("temperature = 40", "", "No verdict: this part has no power. Its boundary temperatures alone leave it 20 K"),
        ("temperature = 70", "", "Fails: 10 K over"),
        # 1 W along 10 mm of a 10 mm² bar at 100 W/(m·K) takes 10 K.
        ("power = 1", "", "Passes: 25 K under"),
    ],
)
def test_only_a_part_with_power_can_pass(tmp_path, far_edge, more, headline):
    (part := tmp_path / "bar.toml").write_text(BAR.format(far_edge=far_edge) + more)
    found = verdict(core.evaluate("plate", {"part": str(part), "limit": "60"}), "SI")
    assert found.headline.startswith(headline)
    assert all(figure.standing == found.standing for figure in (found.figures[0], *found.junctions))

"""Layouts as a user meets them: searched, set against a pour, kept, read back and sized."""

from dataclasses import replace

import ezdxf
import pytest
import shapely

import core.layout
from core.errors import InfeasibleError, InputError
from core.geometry.shapes import from_lists
from core.monitor import Monitor
from core.studies.form import Form
from core.studies.run import run, run_with_least_material
from core.studies.study import Carried, Study

BAR = """
unit = "mm"
thickness = 1
[[region]]
outline = [[0, 0], [30, 0], [30, 10], [0, 10]]
conductivity = 10
power = {power}
[[edge]]
path = [[0, 0], [0, 10]]
temperature = 0
"""
FOIL = """
unit = "mm"
stack = [{name = "top", thickness = 0.07}, {name = "core", thickness = 1}]
region = [
  {in = "core", outline = [[0, 0], [24, 0], [24, 16], [0, 16]], conductivity = 0.5},
  {in = "top", outline = [[4, 6], [8, 6], [8, 10], [4, 10]], conductivity = 390},
  {in = "top", outline = [[12, 0], [14, 0], [14, 9], [12, 9]], keep_out = true},
]
face = [
  {side = "top", air = "still", emissivity = 0.9, ambient = 25},
  {side = "top", outline = [[4, 6], [8, 6], [8, 10], [4, 10]], power = 0.2, junction = 5},
]
"""


@pytest.fixture
def part(tmp_path):
    def write(text=BAR, power=1):
        path = tmp_path / f"part-{power}.toml"
        path.write_text(text.replace("{power}", str(power)))
        return str(path)

    return write


@pytest.fixture
def drawing(tmp_path):
    def write(*corners):
        document = ezdxf.new(units=ezdxf.units.MM)
        document.modelspace().add_lwpolyline(shapely.box(*corners).exterior.coords[:-1], close=True)
        document.saveas(tmp_path / "layout.dxf")
        return str(tmp_path / "layout.dxf")

    return write


def search(path, tolerance=None, **values):
    values = {"part": path, "conductor": "400", "fraction": "20%", "feature": "1.5mm"} | values
    return Study("optimize", "plate", values, tolerance=tolerance, objective="mtd")


def bar_rise(covered):
    """The evenly heated bar with conductor across it from the sink: 1 W, 30 mm long, 10 mm² in section."""
    bare = (1 - covered) ** 2
    return 0.03 / (2 * 1e-5) * (bare / 10 + (1 - bare) / 400)


def test_a_search_reports_the_pour_from_the_sink_and_is_cooler(part, brief):
    result = run(search(part()), Monitor()).outcome
    assert result.derived["plain_pour"]["mtd"] == pytest.approx(bar_rise(0.2) * 10 * 1e-3, rel=2e-3)
    assert result.mtd < 0.5 * result.derived["plain_pour"]["mtd"]


def test_the_pour_takes_the_place_of_a_hotter_layout(part, monkeypatch):
    monkeypatch.setattr(core.layout, "find_layout", lambda *_: shapely.box(24, 0, 30, 10))
    result = run(search(part()), Monitor()).outcome
    assert result.physical["max_rise_K"] == pytest.approx(bar_rise(0.2), rel=2e-3)
    assert result.derived["plain_pour"] == {"mtd": result.mtd, "entransy": result.entransy}


def test_a_drawn_layout_is_solved_and_swept_as_it_is_and_outlives_its_file(part, drawing):
    values = {"part": part(), "conductor": "400", "layout": drawing(-3, 0, 15, 10)}
    solved = run(Study("evaluate", "plate", values), Monitor())
    assert solved.outcome.physical["max_rise_K"] == pytest.approx(bar_rise(0.5), rel=2e-3)
    assert solved.outcome.derived["built_fraction"] == pytest.approx(0.5)
    assert solved.outcome.derived["plain_pour"]["mtd"] == pytest.approx(solved.outcome.mtd, rel=2e-3)
    assert any("off the part" in warning for warning in solved.outcome.warnings)
    drawing(0, 0, 1, 1)
    swept = run(replace(solved.study, command="sweep", vary=("conductor=10..400:2",)), Monitor()).outcome
    assert [p.physical["max_rise_K"] for p in swept.points] == pytest.approx([bar_rise(0), bar_rise(0.5)], rel=2e-3)


def test_a_kept_layout_survives_a_change_of_power_and_stays_out_of_the_next_search(part, brief):
    solved = run(search(part()), Monitor())
    form = Form.of(solved.study).keeping(solved.outcome)
    assert form.asks_the_same_as(solved.study)
    again = run(replace(form, texts=form.texts | {"part": part(power=2)}).study("evaluate"), Monitor()).outcome
    assert from_lists(again.design["layout"]).equals(from_lists(solved.outcome.design["layout"]))
    assert again.physical["max_rise_K"] == pytest.approx(2 * solved.outcome.physical["max_rise_K"], rel=1e-6)


def test_foil_in_air_keeps_out_beats_the_pour_and_has_no_lower_bound(part, brief):
    result = run(search(part(FOIL), 0.02, conductor_in="top", feature="1mm"), Monitor()).outcome
    added = from_lists(result.design["layout"])
    assert added.area == pytest.approx(0.2 * 24 * 16, rel=1e-3)
    assert (added & (shapely.box(4, 6, 8, 10) | shapely.box(12, 0, 14, 9))).area < 1e-9
    assert result.mtd < result.derived["plain_pour"]["mtd"]
    assert sum(result.physical["face_heat_W"]) == pytest.approx(0, abs=1e-3)
    assert result.derived["entransy_floor"] is None
    assert any("does not apply" in note for note in result.notes)
    assert not any("feature" in warning for warning in result.warnings)


def test_a_layout_below_its_feature_gets_a_warning(part, drawing):
    values = {"part": part(), "conductor": "400", "layout": drawing(0, 4, 20, 5), "feature": "2mm"}
    assert "narrower than the feature" in run(Study("evaluate", "plate", values), Monitor()).outcome.warnings[-1]


@pytest.mark.parametrize(
    ("text", "values", "message"),
    [
        (FOIL, {}, "Missing: conductor_in.*top, core"),
        (FOIL, {"conductor_in": "Top"}, "Did you mean top"),
        (FOIL, {"conductor_in": "core", "conductor": "0.4"}, "no place that is empty"),
        (FOIL, {"conductor_in": "top", "displace": "true"}, "flat part"),
        (BAR, {"conductor_in": "top"}, "It is flat"),
        (BAR, {"layout": (0, 0, 5, 5)}, "a search draws its own"),
    ],
)
def test_a_search_that_cannot_be_made_names_the_cause(part, drawing, text, values, message):
    values = {name: drawing(*value) if name == "layout" else value for name, value in values.items()}
    with pytest.raises(InputError, match=message):
        run(search(part(text), **values), Monitor())


def test_a_layout_that_misses_the_part_or_is_damaged_is_refused(part, drawing):
    study = Study("evaluate", "plate", {"part": part(), "conductor": "400", "layout": drawing(50, 0, 60, 5)})
    with pytest.raises(InputError, match="own coordinates"):
        run(study, Monitor())
    with pytest.raises(InputError, match="damaged"):
        run(replace(study, carried={"layout": Carried(study.values["layout"], [[[1]], []])}), Monitor())


def test_the_least_conductor_keeps_the_limit_and_little_more(part, monkeypatch):
    monkeypatch.setattr(core.layout, "find_layout", lambda problem, *_: shapely.box(0, 0, problem.area / 10, 10))
    result = run_with_least_material(search(part(), limit=str(bar_rise(0.4))), Monitor()).outcome
    assert 0.4 <= result.derived["built_fraction"] < 0.42
    assert result.physical["margin_K"] >= 0
    for limit, message in (("200", "no conductor at all"), ("3", "no fraction meets it")):
        with pytest.raises(InfeasibleError, match=message):
            run_with_least_material(search(part(), limit=limit), Monitor())


def test_a_round_pad_leaves_no_crack_and_a_tolerance_does_not_part_the_layout_from_it(part, drawing):
    text = FOIL.replace(
        "outline = [[4, 6], [8, 6], [8, 10], [4, 10]], conductivity", "circle = [6, 8, 3], conductivity"
    )
    values = {"conductor": "400", "conductor_in": "top", "feature": "1mm", "machining": "0.02mm"}
    values |= {
        "part": part(text.replace('air = "still", emissivity = 0.9', "film = 12")),
        "layout": drawing(6, 6, 11, 10),
    }
    result = run(Study("evaluate", "plate", values, tolerance=0.03), Monitor()).outcome
    assert not any("feature" in warning for warning in result.warnings)
    assert 1 < result.robustness.worst < 1.01

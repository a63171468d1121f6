import datetime
from dataclasses import replace

import pypdf
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.exports.subject import Subject
from core.models.catalogue import MODELS
from core.monitor import Monitor
from core.studies.commands.designs import evaluate
from core.studies.evaluator import Evaluator
from core.studies.run import SolvedStudy, run
from core.studies.study import Study
from gui.report.blocks import Flowable
from gui.report.cover import overall_size
from gui.report.files import write_pdf
from gui.report.pages import height_of, paginated
from gui.report.wording import typed_inputs

DISC = {
    "radius": "0.8 in",
    "thickness": "2mm",
    "power": "5",
    "base": "0.96",
    "conductor": "copper",
    "sink": "77 °F",
    "fraction": "8%",
    "inserts": "16",
}
STACK = """
unit = "mm"
stack = [{name = "lid", thickness = 1}, {name = "core", thickness = 1}]
region = [
    {outline = [[0, 0], [10, 0], [10, 10], [0, 10]], conductivity = 1, in = "core"},
    {conductivity = 10, in = "lid"},
]
face = [{side = "bottom", temperature = 25}, {name = "U1", side = "top", power = 1, junction = 20}]
"""


@pytest.fixture
def report(qapp, tmp_path):
    def pages(study, **titles):
        write_pdf(tmp_path / "a.pdf", Subject(run(study, Monitor()), **titles))
        return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(tmp_path / "a.pdf").pages]

    return pages


def test_an_optimum_can_be_signed_on_one_page_and_checked_on_the_rest(report):
    study = Study("optimize", "rim-disc", DISC, "theory", objective="mtd")
    first, *rest = report(study, name="<b>Lamp</b> & lens", author="Thermal group")
    for words in ("<b>Lamp</b> & lens", "Thermal group", datetime.date.today().isoformat(), "40.64 mm", "Approved"):
        assert words in first
    text = " ".join(rest)
    headings = ("Inputs", "The MTD and entransy designs", "Assumptions and warnings", "Method and sources")
    assert sorted(headings, key=text.index) == list(headings)
    for words in ("Radius 0.8 in 20.32 mm", "77 °F 25.0 °C", "copper 401 W/(m·K)", "Entropy 20, 685", "on the rim"):
        assert words in text
    assert "Conductivity ratio" not in text


@pytest.mark.parametrize(("limit", "words"), [("50", "Passes: 10.2 K under the limit"), ("35", "Fails: 4.78 K over")])
def test_the_first_page_gives_the_verdict(report, limit, words):
    # A reference case, whose hottest point is at 39.78 °C.
    values = DISC | {"radius": "20 mm", "slenderness": "50", "limit": limit}
    first = report(Study("evaluate", "rim-disc", values))[0]
    assert words in first and "39.8 °C" in first and f"{limit}.0 °C" in first


def test_a_layered_board_has_its_junctions_first_and_its_layers_after(report, tmp_path):
    (part := tmp_path / "board.toml").write_text(STACK)
    first, *rest = report(Study("evaluate", "plate", {"part": str(part), "limit": "50"}))
    # 1 W crosses 1 K/W of lid, 10 K/W of core and the junction's 20 K/W, from 25 °C.
    assert "Fails: 6 K over" in first and "U1, over the limit 56.0 °C" in first
    text = " ".join([first, *rest])
    assert all(words in text for words in ("core: 1 mm", "Inside the part", "in three dimensions", "board.toml"))
    assert tmp_path.name not in text


def test_a_cold_plates_height_is_that_of_its_floor_channels_and_lid():
    sizes = {
        "width": "40",
        "length": "50",
        "floor": "1",
        "depth": "3",
        "lid": "2",
        "channels": "8",
        "channel_width": "2",
    }
    duty = {"base": "copper", "coolant": "water", "sink": "25", "flow": "1 L/min", "power": "100"}
    study = Study("evaluate", "cold-plate", sizes | duty, "theory")
    solved = SolvedStudy(study, evaluate(Evaluator(study, Monitor())))
    assert [size.text("SI") for size in overall_size(Subject(solved))] == ["40 mm", "50 mm", "6 mm"]


def test_a_layout_that_was_found_is_not_listed_as_an_input():
    solved = run(Study("evaluate", "plate", {"part": "example:square"}), Monitor())
    grown = replace(solved.outcome, design={"layout": [[[(0, 0), (1, 0), (0, 1)]]]})
    assert typed_inputs(Subject(replace(solved, outcome=grown))) == typed_inputs(Subject(solved))


def test_a_very_long_name_does_not_push_the_signatures_off_the_page(report):
    pages = report(Study("evaluate", "tau-fin", method="theory"), name="W" * 5000, author="M" * 5000)
    assert "Approved" in pages[0] and f"Page {len(pages)} of {len(pages)}" in pages[-1]


ROW, FIGURE = Flowable(20, print), Flowable(300, print, tallest=450)


@given(st.lists(st.sampled_from([[ROW] * 3, [ROW] * 12, [FIGURE]]), min_size=1, max_size=20))
def test_pages_hold_everything_and_none_is_half_empty(groups):
    blocks = [block for group in groups for block in group]
    pages = paginated(blocks, 1000)
    assert [block.tallest for page in pages for block in page] == [block.tallest for block in blocks]
    assert all(height_of(page) <= 1000.001 for page in pages)
    assert len(pages) == 1 or all(height_of(page) > 500 for page in pages)


def test_the_layouts_method_is_not_called_density_based():
    source = MODELS["plate"].source
    assert "skeleton" in source and "density" not in source.lower()

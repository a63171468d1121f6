"""Files that were resaved, or written by a script, which ezdxf's own loaders would refuse."""

import math
import pickle

import pytest

from core.errors import InputError, LimitError
from core.readers.drawings import open_drawing, read_outline
from tests.benchmarks.dxf_reader import RESAVED
from tests.core.readers.dxf.sheets import summary

CORNERS = "10 0 20 0 10 4 20 0 10 4 20 3"


def written(folder, *entities):
    words = " ".join(["0 SECTION 2 ENTITIES", *entities, "0 ENDSEC 0 EOF"])
    (folder / "script.dxf").write_text(words.replace(" ", "\n"))
    return folder / "script.dxf"


@pytest.mark.parametrize("way", RESAVED)
def test_a_resaved_file_reads_the_same(sheet, way):
    sheet.space.add_circle((0, 0), 12.5)
    sheet.read()
    sheet.path.write_bytes(RESAVED[way](sheet.path.read_text()))
    assert summary(read_outline(sheet.path)) == (156.25 * math.pi, 1, 0)


@pytest.mark.parametrize(
    "entities",
    [
        f"0 LWPOLYLINE 8 a 90 3 70 1 {CORNERS}",
        f"0 LWPOLYLINE 100 AcDbPolyline 70 1 {CORNERS} 230 -1 1001 app 1010 1e20",
        f"0 SPLINE 71 1 {CORNERS} 10 0 20 0",
        f"0 HATCH 91 1 92 2 72 0 73 1 93 3 {CORNERS}",
        f"0 LWPOLYLINE 70 1 {CORNERS} 0 HATCH 91 1 92 1 93 1 72 9 0 TEXT 10 x",
        f"0 LWPOLYLINE {CORNERS} 0 ENDSEC 0 SECTION 2 ENTITIES 0 LINE 10 4 11 0 20 3 21 0",
        "0 POLYLINE 70 1.0 0 VERTEX 10 0 20 0 0 VERTEX 10 4 20 0 0 VERTEX 10 4 20 3 0 SEQEND",
    ],
)
def test_a_script_may_leave_out_all_but_the_geometry(tmp_path, entities):
    outline = read_outline(written(tmp_path, entities))
    assert (summary(outline), outline.unit) == ((6, 1, 0), None)


@pytest.mark.parametrize(
    "entity", ["0 CIRCLE 10 0 20 0", "0 LINE 10 0 20 0 11 1", f"0 LWPOLYLINE 90 4 70 1 {CORNERS}", "x LINE"]
)
def test_what_is_missing_is_not_made_up(tmp_path, entity):
    with pytest.raises(InputError, match="is damaged"):
        read_outline(written(tmp_path, "0 CIRCLE 10 0 20 0 40 50", entity))


def test_too_many_entities_are_refused_before_any_is_loaded(tmp_path, monkeypatch):
    monkeypatch.setattr("core.readers.dxf.document.ascii_tags_loader", None)
    with pytest.raises(LimitError, match="500,000"):
        read_outline(written(tmp_path, *["0 LINE"] * 500_001))


def test_a_drawing_can_be_sent_to_another_process(sheet):
    sheet.space.add_ellipse((0, 0), (10, 0), 0.5)
    sheet.read()
    drawing = open_drawing(sheet.path)
    assert drawing.outline(None).size == pytest.approx((20, 10))
    assert pickle.loads(pickle.dumps(drawing)).outline(None) == drawing.outline(None)


@pytest.mark.parametrize(("units", "size", "doubted"), [(6, 70, True), (1, 70, True), (4, 0.07, True), (4, 700, False)])
def test_an_unlikely_size_is_doubted(sheet, units, size, doubted):
    sheet.doc.units = units
    sheet.space.add_circle((0, 0), size / 2)
    assert any("dxf_unit" in warning for warning in sheet.read().warnings) == doubted

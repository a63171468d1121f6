"""Whole jobs, done through the widgets."""

import json
import math

import ezdxf
import pypdf
import pytest
from PySide6.QtCore import QPointF, Qt

import core
from core.readers.drawings import read_outline
from gui.imports.drawing import DrawingPreview


def test_compare_inserts_save_export_and_reopen(user, tmp_path, monkeypatch):
    tab = user.go_to("rim-disc")
    user.fill(radius="30", power="1", fraction="3%", base="silicon")
    user.fill(radius="20 mm", power="5 W", fraction="8%", base="moulding compound", conductor="copper")
    user.use("compare")
    comparison, view = tab.session.comparison.outcome, tab.view("Compare")
    assert comparison.mtd.mtd < comparison.entransy.mtd and comparison.entransy.entransy < comparison.mtd.entransy
    assert len(comparison.front) >= 15 and "higher" in view.summary.text()
    assert list(view.fields[0].artwork.levels) == list(view.fields[1].artwork.levels)
    shown = tab.result.toPlainText()
    assert "39.5 °C" in shown

    user.pick_file(tmp_path / "disc.dxf")
    user.use("export")
    assert read_outline(tmp_path / "disc.dxf", "CONDUCTOR").area == pytest.approx(0.08 * math.pi * 400, rel=1e-3)
    user.pick_file(tmp_path / "disc.json")
    user.menu("File", "Save")
    assert json.loads((tmp_path / "disc.json").read_bytes())["format"] == 2

    user.launch()
    monkeypatch.setattr("gui.state.tasks.solve", None)
    user.menu("File", "Open…")
    again = user.go_to("rim-disc")
    assert again.session.comparison.outcome == comparison and again.result.toPlainText() == shown
    assert again.view("Compare").fields[0].artwork and not user.window.isWindowModified()


def test_size_inserts_to_keep_a_module_under_85_degrees(user):
    tab = user.go_to("rim-disc")
    user.fill(power="25 W", limit="85")
    assert tab.session.shown.result.physical["area_above_limit"] > 0
    assert "Fails" in tab.result.toPlainText()
    user.use("least")
    assert "No fraction meets it" in tab.form.fields["limit"].fault.text()
    free = tab.form.reveal("inserts").free
    user.wait()
    user.press(free)
    result = tab.session.shown.result
    assert result.design["inserts"] > 16 and result.physical["max_temperature_C"] < 85
    assert result.physical["max_power_W"] > 25 and "Maximum power" in tab.result.toPlainText()
    user.fill(inserts="24..24")
    user.use("least")
    sized = tab.session.shown.result
    assert sized.inputs["fraction"] < 0.08 and 84.5 < sized.physical["max_temperature_C"] <= 85
    assert "Passes" in tab.result.toPlainText()


def test_choose_between_the_two_fins(user):
    tab = user.go_to("tau-fin")
    user.fill(feature="", max_span="", film="60", bend_length="0.2", bend_thickness="0.2")
    user.use("keep")
    user.fill(bend_length="0")
    user.use("keep")
    user.window.show_tab("designs")
    designs = user.window.tabs.currentWidget().widget()
    designs.rows.setData(designs.rows.index(1, 0), "<b>T</b>")
    designs.table.sortByColumn(designs.rows.headings.index("Hottest point"), Qt.SortOrder.DescendingOrder)
    designs.table.selectAll()
    user.wait()
    # A bend adds surface, so the T-fin is the hotter.
    assert designs.rows.index(0, 0).data() == "<b>T</b>"
    tee, bent = (
        {heading: designs.rows.index(row, column).data() for column, heading in enumerate(designs.rows.headings)}
        for row in (0, 1)
    )
    assert tee["Inputs that differ"] == "Bend length ratio: 0" and bent["Against the coolest"] == "coolest"
    assert tee["Against the coolest"].startswith("+0.")
    assert len(designs.shapes.chart.series) == 2
    assert any("<b>" in entry.name for entry in designs.shapes.legend.entries)
    designs.table.selectRow(1)
    designs.reopen()
    user.wait()
    assert user.window.current_model_tab() is tab and tab.form.reveal("bend_length").line.text() == "0.2"
    assert tab.session.shown.result == user.window.workspace.kept[0].result


@pytest.mark.slow
def test_import_a_drawing_place_chips_and_a_cold_edge_and_export(user, qtbot, tmp_path):
    drawing = ezdxf.new("R12")
    drawing.modelspace().add_polyline2d([(0, 0), (60, 0), (60, 40), (0, 40)], close=True)
    drawing.saveas(tmp_path / "board.dxf")
    tab = user.go_to("plate")
    user.pick_file(tmp_path / "board.dxf")
    user.menu("File", "Import")
    user.press(user.window.findChild(DrawingPreview).import_button)
    view = tab.view("Part")
    assert "no way out" in tab.session.faults["part"]

    def pixel(x, y):
        return view.canvas.mapFromScene(view.canvas.box.mapViewToScene(QPointF(x, y)))

    view.pages.setCurrentWidget(view.list)
    user.press(view.tools.buttons["Heat"])
    for corner in ((10, 25), (40, 20)):
        qtbot.mousePress(view.canvas.viewport(), Qt.MouseButton.LeftButton, pos=pixel(*corner))
        qtbot.mouseRelease(view.canvas.viewport(), Qt.MouseButton.LeftButton, pos=pixel(corner[0] + 8, corner[1] + 8))
        user.wait()
        user.type_into(view.inspector.fields["power"], "750 mW")
    qtbot.mouseClick(view.canvas.viewport(), Qt.MouseButton.LeftButton, pos=pixel(30, 0))
    user.wait()
    user.type_into(view.inspector.fields["temperature"], "20")
    bare = tab.session.shown.result
    assert bare.physical["edge_heat_W"] == pytest.approx([1.5])
    assert max(bare.physical["sources_C"].values()) == pytest.approx(bare.physical["max_temperature_C"])
    assert "no conductor yet" in tab.result.toPlainText()

    grown = []
    tab.session.growing.connect(grown.append)
    user.fill(feature="3 mm")
    user.use("optimize")
    best = tab.session.shown.result
    assert len(grown) > 3 and best.mtd < bare.mtd / 5 and best.entransy > best.derived["entransy_floor"]
    user.fill(limit="85", machining="0.1")
    assert tab.session.shown.result.design == best.design and tab.session.shown.result.robustness.worst > 1
    assert tab.session.shown.result.objective == "mtd"
    user.fill(conductor="200")
    poorer = tab.session.shown.result
    assert poorer.mtd > best.mtd and poorer.derived["built_fraction"] == pytest.approx(best.derived["built_fraction"])
    user.menu("Edit", "Undo")
    assert tab.session.shown.result.design == best.design

    for name in ("board.step", "board.pdf"):
        user.pick_file(tmp_path / name)
        user.use("export")
    assert "'Conductor'" in (tmp_path / "board.step").read_text()
    text = " ".join("".join(page.extract_text() for page in pypdf.PdfReader(tmp_path / "board.pdf").pages).split())
    assert [
        words
        for words in ("Inputs", "Warnings", "Drawing", "Heat source", "0.75 W", "insulated", "Hottest in heat 2")
        if words not in text
    ] == []


@pytest.mark.slow
def test_a_free_shape_is_set_against_the_published_one(user):
    tab = user.go_to("rim-disc")
    user.fill(inserts="4", feature="1.2 mm")
    published = tab.session.shown.result
    user.press(tab.free_button)
    plate = user.window.current_model_tab()
    assert plate.session.shown.result.derived["built_fraction"] == pytest.approx(
        published.derived["built_fraction"], rel=3e-3
    )
    assert "Against the published rim disc" in plate.result.toPlainText()


@pytest.mark.parametrize(
    ("name", "text"),
    [
        *(("radius", text) for text in ("21mm", "0.8 in")),
        *(("sink", text) for text in ("30degC", "78 °F")),
        *(("conductor", text) for text in ("390 W/(m·K)", "390 W/mK")),
        ("thickness", "2,5 mm"),
        ("feature", "50nm"),
        ("fraction", "5%"),
    ],
)
def test_a_spelling_gives_the_same_result_in_the_form_as_on_the_command_line(user, name, text):
    tab = user.go_to("rim-disc")
    user.fill(**{name: text})
    expected = core.optimize("rim-disc", tab.session.model.example | {name: text}, objective="mtd")
    assert tab.session.shown.result.physical == expected.physical

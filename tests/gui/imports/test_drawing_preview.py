import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from core.parts.editing.shapes import bounds_of
from core.readers.dxf import outline as dxf
from gui.imports.drawing import DrawingPreview, preview_layout, preview_outline
from gui.state import jobs
from gui.state.preferences import Preferences
from tests.core.readers.dxf.sheets import PLATE, Sheet


def tick(preview, layer):
    preview.layers.findItems(layer, Qt.MatchFlag.MatchExactly)[0].setCheckState(Qt.CheckState.Checked)


@pytest.fixture
def parent(qtbot):
    qtbot.addWidget(widget := QWidget())
    return widget


def test_a_refusal_leads_on_through_a_layer_and_a_unit(user, tmp_path):
    sheet = Sheet(tmp_path)
    sheet.doc.units = 6
    sheet.closed(PLATE, "Board")
    sheet.closed([(1, 1), (39, 1), (39, 19), (1, 19)], "KeepOut")
    sheet.space.add_circle((10, 10), 2, dxfattribs={"layer": "Holes"})
    sheet.doc.saveas(sheet.path)
    user.pick_file(sheet.path)
    user.menu("File", "Import")
    preview = user.window.findChild(DrawingPreview)
    assert "keep-out" in preview.message.text() and not preview.import_button.isEnabled()
    tick(preview, "Board")
    tick(preview, "Holes")
    assert not preview.import_button.isEnabled()
    user.wait()
    assert "40 × 20 m across" in preview.warnings.text()
    user.choose(preview.unit, "cm")
    assert preview.message.text() == "40 × 20 cm, with an area of 787.434 cm²: 1 body and 1 hole."
    assert not preview.warnings.isVisible()
    assert preview.picture.path.boundingRect().size().toTuple() == (40, 20)
    user.press(preview.import_button)
    (body,) = user.window.current_model_tab().view("Part").part.regions
    assert (bounds_of(body), len(body.loops)) == ((0, 0, 400, 200), 2)


def test_a_layout_is_read_off_the_windows_thread_and_gives_its_inputs(qtbot, parent, tmp_path, monkeypatch):
    sheet, taken, threads = Sheet(tmp_path), [], set()
    for owner, name in [(dxf, "read_document"), (dxf.DxfDrawing, "conductor")]:
        real = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *given, f=real: threads.add(threading.current_thread()) or f(*given))
    sheet.doc.units = 0
    sheet.closed(PLATE, "edge")
    sheet.space.add_lwpolyline([(5, 5), (15, 5)], dxfattribs={"const_width": 2, "layer": "top"})
    sheet.doc.saveas(sheet.path)
    preview = preview_layout(parent, Preferences(parent), sheet.path, taken.append)
    qtbot.waitUntil(jobs.all_idle)
    tick(preview, "top")
    qtbot.waitUntil(preview.import_button.isEnabled)
    assert "area of 20 " in preview.message.text() and "states no unit" in preview.warnings.text()
    preview.unit.select("mm")
    qtbot.keyClick(preview, Qt.Key.Key_Return)
    assert taken == [{"layout": str(sheet.path), "layout_layer": "top", "layout_unit": "mm"}]
    assert threads and threading.main_thread() not in threads


def test_a_file_that_is_no_drawing_cannot_be_imported(qtbot, parent, tmp_path):
    (tmp_path / "plan.dxf").write_bytes(b"AC1032")
    taken = []
    preview = preview_outline(parent, Preferences(parent), tmp_path / "plan.dxf", taken.append)
    qtbot.waitUntil(jobs.all_idle)
    assert "DWG" in preview.message.text()
    preview.accept()
    assert not taken

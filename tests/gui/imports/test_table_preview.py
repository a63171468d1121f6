import threading

import openpyxl
import pytest
import shapely
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from core.readers.tables.file import TableFile
from gui.imports.table import TablePreview, preview_power_map
from gui.state import jobs
from gui.state.preferences import Preferences


def choose_file(user, name, path):
    user.pick_file(path)
    user.press(user.window.current_model_tab().form.reveal(name).button)
    return next(preview for preview in user.window.findChildren(TablePreview) if preview.isVisible())


def test_a_refusal_leads_on_through_choices_that_the_study_keeps(user, tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "fans.xlsx"
    for title, most in (("7 V", 20), ("12 V", 60)):
        sheet = book.create_sheet(title)
        for row in (["Flow m3/h (CFM)", "Pa"], [0, most], [30, 0]):
            sheet.append(row)
    book.save(path)
    tab = user.go_to("heat-sink")
    tab.session.edit("method", method="theory")
    preview = choose_file(user, "fan", path)
    assert "both hold numbers" in preview.message.text() and not preview.import_button.isEnabled()
    user.choose(preview.choosers["sheet"], "12 V")
    assert "two units" in preview.message.text() and "#" not in preview.message.text()
    assert preview.rows.item(0, 1).text() == "60"
    user.choose(preview.choosers["flow_unit"], "m³/h")
    assert "2 points, up to 30 m³/h and 60 Pa" in preview.message.text() and preview.plot.isVisible()
    user.press(preview.import_button)
    study = tab.session.shown.study.self_contained()
    assert study.values["fan"] == f"{path}#sheet=12 V#flow_unit=m³/h"
    assert tab.form.fields["fan"].button.text() == "fans.xlsx"

    again = choose_file(user, "fan", path)
    assert again.choosers["sheet"].value == "12 V"
    user.choose(again.choosers["sheet"], "7 V")
    again.reject()
    path.unlink()
    assert tab.session.form.texts["fan"] == study.values["fan"]
    assert study.read_values()["fan"].pressures == (60, 0)


def test_a_list_is_read_off_the_windows_thread_and_shown(qtbot, tmp_path, monkeypatch):
    path, taken, threads, load = tmp_path / "parts.csv", [], set(), TableFile.load
    monkeypatch.setattr(TableFile, "load", lambda *given: (threads.add(threading.current_thread()), load(*given)))
    path.write_text("ref,x,y,w,h,power (mW)\n<b>U1</b>,10,10,10,10,2500\n")
    qtbot.addWidget(parent := QWidget())
    face = shapely.box(0, 0, 40, 20)
    preview = preview_power_map(parent, Preferences(parent), path, lambda *given: taken.append(given), over=face)
    qtbot.waitUntil(jobs.all_idle)
    assert "centre or its lower left" in preview.message.text() and preview.rows.item(0, 0).text() == "<b>U1</b>"
    assert preview.choosers["power"].currentText() == "Automatic (6: power (mW))"
    preview.choosers["anchor"].activated.emit(1)
    qtbot.waitUntil(preview.import_button.isEnabled)
    assert "2.5 W in all" in preview.message.text() and "2.5 W/cm²" in preview.message.text()
    assert preview.picture.pixmap().size().toTuple() == (320, 160)
    qtbot.keyClick(preview, Qt.Key.Key_Return)
    assert taken[0][0].total == pytest.approx(2.5) and taken[0][1] == {"anchor": "centre"}
    assert threads and threading.main_thread() not in threads

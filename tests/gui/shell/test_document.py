import shutil
import sys

import pypdf
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QMessageBox

from core.cli.commands import run_command
from core.projects.file import load_project
from gui.shell.document import TitleDialog
from gui.shell.launch import report_errors_in


def test_unsaved_work_is_asked_about_and_survives_a_bad_file(user, tmp_path):
    tab = user.go_to("rim-disc")
    assert not user.window.isWindowModified()
    user.fill(power="7")
    user.answer(QMessageBox.StandardButton.Cancel)
    assert user.window.isWindowModified() and not user.window.close()
    (tmp_path / "new.json").write_text('{"format": 9}')
    dropped = QMimeData()
    dropped.setUrls([QUrl.fromLocalFile(str(tmp_path / "new.json"))])
    user.window.dropEvent(
        QDropEvent(
            QPointF(), Qt.DropAction.CopyAction, dropped, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
        )
    )
    assert "new.json" in user.messages()[0] and tab.session.shown.result.inputs["power"] == 7
    user.window.document.save_to(tmp_path / "mine.json")
    assert user.launch().document.recent() == [tmp_path / "mine.json"]


def test_saving_keeps_what_a_command_added_meanwhile(user, tmp_path):
    def stored():
        return [(r.study.model, r.outcome.inputs.get("power")) for r in load_project(path).studies]

    path, document = tmp_path / "p.json", user.window.document
    user.go_to("rim-disc")
    user.fill(power="6")
    assert document.save_to(path) and not user.messages()
    for model in ("tau-fin", "rim-disc"):
        run_command("optimize", [model, "--method", "theory", "--objective", "mtd", "--save", str(path)], {})
    user.fill(power="7")
    user.menu("File", "Save")
    assert "changed on disk" in user.messages()[0]
    assert stored() == [("rim-disc", None), ("rim-disc", 7), ("tau-fin", None)]
    user.press(next(b for b in user.window.findChild(QMessageBox).buttons() if b.text() == "Reload"))
    assert user.go_to("tau-fin").session.shown.result.method == "theory"
    assert user.go_to("rim-disc").session.shown.result.inputs["power"] == 7
    assert document.save() and len(stored()) == 3 and not user.messages()

    path.write_text("notes")
    user.fill(power="8")
    assert not document.save() and document.unsaved
    assert "changed on disk" in user.messages()[0] and path.read_text() == "notes"


def test_work_is_recovered_after_a_crash(user):
    user.go_to("rim-disc")
    user.fill(power="7")
    document = user.window.document
    document.back_up()
    user.wait()
    user.answer(QMessageBox.StandardButton.Yes)
    user.launch().document.offer_recovery()
    assert not user.window.isWindowModified(), "the copy of a live window is not offered"
    shutil.copy(document.backup, document.backup.with_name("crashed.json"))
    user.window.document.offer_recovery()
    assert user.window.isWindowModified() and user.go_to("rim-disc").session.shown.result.inputs["power"] == 7


def test_an_unexpected_error_is_shown_and_logged(user, monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    report_errors_in(user.window)
    user.go_to("rim-disc")
    monkeypatch.setattr("gui.state.scheduler.checked_study", lambda *_: 1 / 0)
    user.fill(power="7")
    assert "division by zero" in user.messages()[0]
    assert "ZeroDivisionError" in (tmp_path / "home" / "errors.log").read_text()
    assert user.window.document.backup.exists()


def test_a_cancelled_export_leaves_no_file(user, qtbot, tmp_path):
    folder = tmp_path / "out"
    folder.mkdir()
    user.window.exporter.export(folder / "a.step", user.go_to("rim-disc").session.exported())
    qtbot.waitUntil(lambda: user.window.exporter.busy)
    user.answer(QMessageBox.StandardButton.No)
    assert not user.window.close()
    user.menu("Solve", "Cancel")
    assert not any(folder.iterdir()) and not user.messages()


def test_the_name_and_author_are_saved_and_head_the_report(user, tmp_path):
    user.go_to("tau-fin")
    document = user.window.document
    user.menu("File", "Name and author")
    dialog = user.window.findChild(TitleDialog)
    dialog.name.setText("Lamp housing")
    dialog.author.setText("Thermal group")
    dialog.accept()
    assert document.unsaved and document.save_to(tmp_path / "p.json")
    user.pick_file(tmp_path / "a.pdf")
    user.menu("File", "Export")
    first = " ".join(pypdf.PdfReader(tmp_path / "a.pdf").pages[0].extract_text().split())
    assert "Lamp housing" in first and "Thermal group" in first
    user.menu("File", "New")
    assert (document.name, document.author) == ("", "Thermal group")
    assert document.open(tmp_path / "p.json") and document.name == "Lamp housing"

import pypdf
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QAbstractButton, QComboBox, QLineEdit, QScrollArea, QSlider, QToolButton

from core.exports.export import FORMATS
from core.exports.subject import Subject
from core.models.catalogue import MODELS
from gui.plots.base import Plot
from gui.report.files import write_pdf


@pytest.mark.parametrize("name", [pytest.param(n, marks=pytest.mark.slow) if n == "cold-plate" else n for n in MODELS])
def test_every_tab_opens_solved_explains_its_inputs_and_exports(user, tmp_path, name):
    tab = user.go_to(name)
    assert 30 < tab.session.shown.result.physical["max_temperature_C"] < 200
    assert all(field.editor.toolTip() and "_" not in field.label.text() for field in tab.form.fields.values())
    assert not tab.form.findChild(QScrollArea).verticalScrollBar().isVisible()
    for _ in range(tab.views.count()):
        user.menu("View", "Next view")
        page = tab.views.currentWidget()
        assert not (page.verticalScrollBar().isVisible() or page.horizontalScrollBar().isVisible())
    assert tab.view("Field").plot.artwork and user.window.minimumSizeHint().width() <= 960
    if tab.session.model.variables:
        assert all(plot.chart.series for plot in tab.view("Curves").plots)
    # Gerber is refused where there is no copper, which the tests of that writer cover.
    has_copper = not Subject(tab.session.exported()).drawing.conductor.is_empty
    # The check of the installed copy writes every model's solids and report, which take longest.
    left_out = [] if name == "rim-disc" else [".step", ".pdf"]
    if not has_copper:
        left_out.append(".gbr")
    for extension in (extension for extension in FORMATS if extension not in left_out):
        user.pick_file(tmp_path / f"design{extension}")
        user.use("export")
        assert (tmp_path / f"design{extension}").stat().st_size > 300
    assert QImage(str(tmp_path / "design.png")).width() == 1800


def test_a_name_stays_text_in_the_report(user, tmp_path):
    write_pdf(tmp_path / "a.pdf", Subject(user.go_to("rim-disc").session.exported(), "<b>x</b>"))
    assert "<b>x</b>" in pypdf.PdfReader(tmp_path / "a.pdf").pages[0].extract_text()


def test_verification_and_materials_open_from_the_menus(user, monkeypatch):
    from core.studies import verification
    from gui.shell.materials_dialog import MaterialsDialog
    from gui.shell.verification_dialog import VerificationDialog

    cases = verification.reference_cases()[:4]
    monkeypatch.setattr(verification, "reference_cases", lambda: cases)
    monkeypatch.setattr("gui.shell.verification_dialog.in_subprocess", lambda task: task)
    user.menu("Help", "Verification")
    assert user.window.findChild(VerificationDialog).status.text() == "4 of 4 cases hold."
    user.menu("Edit", "Materials")
    dialog = user.window.findChild(MaterialsDialog)
    dialog.name.setText("potting")
    dialog.conductivity.setText("2,5")
    dialog.add_button.click()
    dialog.reject()
    user.go_to("rim-disc")
    user.fill(base="potting")
    assert user.go_to("rim-disc").session.shown.result.inputs["base"] == 2.5


@pytest.mark.parametrize("name", ["rim-disc", "plate"])
def test_the_tab_key_reaches_every_control(user, qtbot, name):
    tab = user.go_to(name)
    user.window.activateWindow()
    for _ in range(tab.views.count()):
        user.menu("View", "Next view")
        reached = set()
        for _ in range(120):
            qtbot.keyClick(user.window.focusWidget() or user.window, Qt.Key.Key_Tab)
            reached.add(user.window.focusWidget())
        controls = [
            control
            for kind in (QAbstractButton, QComboBox, QLineEdit, QSlider, Plot)
            for control in tab.findChildren(kind)
            if control.isVisible() and control.isEnabled() and not isinstance(control.parent(), QComboBox)
        ]
        # The arrow keys move within a group of buttons.
        missed = [c for c in controls if c not in reached and not (isinstance(c, QToolButton) and c.group())]
        assert not missed


@pytest.mark.parametrize(("name", "text"), [("power", "50"), ("base", "silicon")])
def test_shortcuts_work_from_inside_a_text_box(user, qtbot, name, text):
    tab = user.go_to("rim-disc")
    field, before = tab.form.fields[name], tab.session.shown.result
    shown = field.line.text()
    user.window.activateWindow()
    field.editor.setFocus()
    qtbot.waitUntil(field.editor.hasFocus)
    field.line.selectAll()
    qtbot.keyClicks(field.editor, text)
    qtbot.keyClick(field.editor, Qt.Key.Key_Return)
    user.wait()
    for key in (Qt.Key.Key_K, Qt.Key.Key_Z, Qt.Key.Key_Z):
        assert tab.session.shown.result != before and field.line.text() == text
        qtbot.keyClick(field.editor, key, Qt.KeyboardModifier.ControlModifier)
        user.wait()
        assert len(user.window.workspace.kept) == (key == Qt.Key.Key_K)
    assert tab.session.shown.result == before and field.line.text() == shown

"""One result has one colour, wherever its verdict is shown."""

import pypdf
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

from core.exports.subject import Subject
from core.studies.form import Form
from core.studies.study import Study
from gui.report.files import write_pdf
from gui.state.preferences import LIGHT


def ink_in_pdf(path, words):
    """Return the colour that the first text with these words is drawn in."""
    inks, found = [], []

    def operator(name, operands, *_):
        if name == b"scn":
            inks.append(QColor.fromRgbF(*map(float, operands)).name())

    def text(shown, *_):
        if words in shown:
            found.append(inks[-1])

    pypdf.PdfReader(path).pages[0].extract_text(visitor_operand_before=operator, visitor_text=text)
    return found[0]


@pytest.mark.parametrize(
    ("fraction_of_range", "word", "ink"),
    [(1.5, "Passes", LIGHT.passing), (0.5, "Passes", LIGHT.caution), (-0.5, "Fails", LIGHT.fault)],
)
def test_the_panel_the_designs_tab_and_the_report_agree(user, tmp_path, fraction_of_range, word, ink):
    user.window.preferences.choose_theme("Light")
    session = user.window.workspace.sessions["heat-sink"]
    design = {"fins": "9", "fin_thickness": "1.5", "base_thickness": "4"}
    session.change_to("", Form.of(Study("evaluate", "heat-sink", session.model.example | design, "theory")))
    tab = user.go_to("heat-sink")
    hottest, (_, high) = (session.shown.result.physical[name] for name in ("max_temperature_C", "likely_range_C"))
    user.fill(limit=f"{hottest + fraction_of_range * (high - hottest):.1f}")

    assert tab.result.document().find(word).charFormat().foreground().color().name() == ink
    write_pdf(tmp_path / "a.pdf", Subject(session.exported()))
    assert ink_in_pdf(tmp_path / "a.pdf", word) == ink
    user.use("keep")
    user.go_to("designs")
    rows = user.window.tabs.currentWidget().widget().rows
    cell = rows.index(0, rows.headings.index("Verdict"))
    assert word in cell.data() and cell.data(Qt.ItemDataRole.ForegroundRole).name() == ink

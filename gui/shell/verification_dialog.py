"""Solves the reference cases while the user watches."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTreeWidget, QTreeWidgetItem, QWidget

from core.models.catalogue import MODELS
from core.studies.verification import HEADINGS, Verified, verify
from gui import widgets
from gui.state.jobs import JobRunner, in_subprocess


class VerificationDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Verification")
        self.tree = QTreeWidget()
        self.tree.setHeaderLabels(HEADINGS)
        self.tree.setColumnWidth(0, 330)
        for column in (1, 2, 3):
            self.tree.setColumnWidth(column, 130)
        self.status = widgets.label(bold=True)
        about = "Each case is solved now, on this computer. References come from independent solvers."
        close = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        close.rejected.connect(self.reject)
        self.setLayout(widgets.column(widgets.label(about), (self.tree, 1), widgets.row(self.status, close), margin=10))
        self.resize(1100, 620)
        self._runner = JobRunner(self)
        self._runner.stepped.connect(lambda message, _: self.status.setText(f"{message}…"))
        self._runner.start(
            in_subprocess(verify), self._finish, lambda error: self.status.setText(str(error)), self._add
        )
        self.finished.connect(self._runner.drop)

    def _add(self, case: Verified) -> None:
        heading = QTreeWidgetItem(self.tree, [f"{MODELS[case.model].title}. {case.case}"])
        heading.setToolTip(0, widgets.tip(case.case))
        heading.setFirstColumnSpanned(True)
        heading.setBackground(0, self.palette().alternateBase())
        for check in case.checks:
            QTreeWidgetItem(heading, list(check.cells()))
        QTreeWidgetItem(heading, [f"Source: {case.source}"]).setFirstColumnSpanned(True)
        if case.note:
            QTreeWidgetItem(heading, [case.note]).setFirstColumnSpanned(True)
        heading.setExpanded(True)

    def _finish(self, cases: list[Verified]) -> None:
        self.status.setText(f"{sum(case.holds for case in cases)} of {len(cases)} cases hold.")

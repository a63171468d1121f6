"""The field on an upright cut, under a plan on which its line is drawn."""

from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSizePolicy

from core.conduction.fields.sections import Section, section_of
from core.studies.evaluator import DesignPicture
from gui import widgets
from gui.plots.cut_line import CutLine
from gui.plots.field import FieldPlot
from gui.plots.solid import SectionPlot, on_section
from gui.state.jobs import JobRunner
from gui.state.preferences import Preferences
from gui.state.session import Session
from gui.views.solid.base import SolidView

_HOW = "Drag on the plan to draw the cut."


class SectionView(SolidView):
    def __init__(self, session: Session, preferences: Preferences) -> None:
        super().__init__(session, preferences)
        self.plan = FieldPlot()
        self.plot = SectionPlot()
        self._runner = JobRunner(self)
        self.plan.setAccessibleName("Plan")
        self.plan.has_bar = False
        self.plan.legend.hide()
        self.plan.box.mouseDragEvent = self._drag_on_plan
        self.plot.setAccessibleName("Section")
        self.line = CutLine(self.plan, through_hot_spot=True)
        self.line.set_shown(True)
        self.line.moved.connect(self._cut)
        self.quantity = widgets.Chooser(
            {False: "Temperature", True: "Heat flux"}, "What the section's colours show.", lambda _: self._cut()
        )
        self.note = widgets.label(_HOW)
        pointer = widgets.label()
        pointer.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        pointer.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.plot.pointed.connect(pointer.setText)
        top = widgets.row(self.quantity, self.note, (pointer, 1))
        self.fill_with(widgets.column(top, (self.plan, 4), (self.plot, 5)))

    def show_solid(self, picture: DesignPicture) -> None:
        self.plan.show_picture(picture, self.preferences.system, isolines=False)
        self._cut()

    def _drag_on_plan(self, event: Any, axis: int | None = None) -> None:
        box = self.plan.box
        if event.button() != Qt.MouseButton.LeftButton or axis is not None:
            pg.ViewBox.mouseDragEvent(box, event, axis)
            return
        event.accept()
        start, end = map(box.mapSceneToView, (event.buttonDownScenePos(), event.scenePos()))
        self.line.place(start, end, finish=event.isFinish())

    def _cut(self) -> None:
        picture, ends = self.session.picture, self.line.ends
        if not (picture and (solid := picture.solid) and ends):
            return
        start, end = ((x / self.plan.factor, y / self.plan.factor) for x, y in ends)

        def show(section: Section | None) -> None:
            self.note.setText(_HOW if section else f"The line misses the part. {_HOW}")
            drawn = on_section(picture, section) if section else None
            self.plot.show_picture(drawn, self.preferences.system, flux=self.quantity.value)
            self.mark_drawn(picture)

        self._runner.start(lambda _: section_of(solid, start, end), show)

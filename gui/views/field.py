"""The field of the design on show, with a slider to drag that design and a line to read temperatures along."""

import math
from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSizePolicy, QStackedLayout

from core.studies.evaluator import DesignPicture
from core.studies.reporting.quantities import with_unit
from gui import widgets
from gui.plots.chart import Chart, ChartAxis, ChartPlot, Series
from gui.plots.cut_line import CutLine
from gui.plots.field import FieldPlot
from gui.plots.field_units import FieldUnits
from gui.plots.veil import grey_out
from gui.state.preferences import Preferences
from gui.state.session import Session
from gui.views.base import TabView
from gui.views.slider import DesignSlider
from gui.views.solid.levels import LayerChooser

_POINTS_ALONG_LINE = 160


class FieldView(TabView):
    def __init__(self, session: Session, preferences: Preferences) -> None:
        super().__init__(session, preferences)
        self.plot = FieldPlot()
        self.plot.setAccessibleName("Field")
        self.quantity = widgets.Chooser(
            {False: "Temperature", True: "Heat flux"}, "What the colours show.", self._again
        )
        self.layer = LayerChooser(self._again)
        self._picture: DesignPicture | None = None
        words = "Draw a line where the colours change: isotherms, on the temperature."
        self.isolines = widgets.tick_box("Isolines", words, self._again, ticked=True)
        words = "Plot the temperature along a line whose ends you drag, or move with the arrow keys."
        self.along = widgets.tick_box("Along a line", words, self._toggle_line)
        words = "Draw it over the field. Without the tick, the field there shows."
        self.conductor = widgets.tick_box("Solid conductor", words, self._again, ticked=True)
        self.shares = widgets.tick_box("Flow fractions", "Write on each channel its share of the flow.", self._again)
        self.pointer = widgets.label()
        self.pointer.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.pointer.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.plot.pointed.connect(self.pointer.setText)
        self._note = widgets.faint("The conductor, as it grows.")

        self.sliding = DesignSlider(session, preferences)
        self.slider = self.sliding.slider
        self._is_growing = False
        self._line = CutLine(self.plot)
        self._line.moved.connect(self._draw_profile)
        self.profile: ChartPlot | None = None

        top = widgets.row(
            self.quantity, self.layer, self.isolines, self.along, self.conductor, self.shares, (self.pointer, 1)
        )
        self._column = widgets.column(top, (self.plot, 3), self._note, self.sliding, margin=4)
        self._waiting = widgets.faint("")
        self._waiting.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._waiting.setMargin(40)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self._waiting)
        self._pages.addWidget(widgets.container(self._column))
        session.shown_changed.connect(self.invalidate)
        session.staleness_changed.connect(self._show_status)
        self.plot.pictured.connect(self._show_status)
        session.growing.connect(self._show_growing)

    def _again(self, _: object) -> None:
        self.redraw()

    def redraw(self) -> None:
        session, picture = self.session, self.session.picture
        self._is_growing = False
        self.plot.smooth = not session.state.is_dragging
        self._picture = picture = self.layer.chosen_in(picture, self.preferences.system)
        self.plot.show_picture(
            picture,
            self.preferences.system,
            flux=self.quantity.value,
            isolines=self.isolines.isChecked(),
            solid=self.conductor.isChecked(),
            shares=self.shares.isChecked(),
        )
        has_coolant = bool(picture and picture.field.streams)
        self.conductor.setText("Coolant" if has_coolant else "Solid conductor")
        self.conductor.setVisible(has_coolant or (picture is not None and not picture.drawing.conductor.is_empty))
        self.shares.setVisible(has_coolant)
        self._note.hide()
        self.sliding.place()
        self._draw_profile()
        self._show_status()

    def _show_status(self) -> None:
        session, shown = self.session, self.session.shown
        is_drawn = self.plot.picture is self._picture or session.state.is_dragging
        grey_out(self.plot, (session.is_stale or not is_drawn) and not self._is_growing)
        if self.profile:
            grey_out(self.profile, session.is_stale or not is_drawn or self._is_growing)
        # A design that is still being drawn leaves the last one in place, so that nothing flickers.
        if self._is_growing or (session.picture and self.plot.picture):
            self._pages.setCurrentIndex(1)
        elif not (session.picture or (shown and shown.picture is None)):
            self._pages.setCurrentIndex(0)
        if not session.picture:
            self._waiting.setText(str(shown.picture or "") if shown else session.state.failure or "Solving…")

    def _show_growing(self, drawing: Any) -> None:
        self._is_growing = drawing is not None
        self.plot.show_growing(drawing, self.preferences.system)
        self._note.show()
        self._show_status()
        if drawing is None:
            self.invalidate()

    def _toggle_line(self, wanted: bool) -> None:
        if wanted and not self.profile:
            self.profile = ChartPlot()
            self.profile.setMinimumHeight(11 * self.fontMetrics().height())
            self.profile.set_colours(self.preferences.colours)
            self._column.insertWidget(2, self.profile, 1)
        if self.profile:
            self.profile.setVisible(wanted)
        self._line.set_shown(wanted)
        self._show_status()

    def _draw_profile(self) -> None:
        picture, profile, ends = self._picture, self.profile, self._line.ends
        if not (ends and picture and profile):
            return
        field_units = FieldUnits(picture.case, self.preferences.system)
        unit, factor = field_units.length_unit(picture.drawing.across)
        start, end = ends

        def chart() -> Chart:
            found = [picture.field.at((x, y)) for x, y in np.linspace(start, end, _POINTS_ALONG_LINE) / factor]
            heights = [field_units.temperature(values[0]) if values else math.nan for values in found]
            distances = np.linspace(0, math.dist(start, end), _POINTS_ALONG_LINE).tolist()
            series = Series("", distances, heights, colour="#00a878")
            return Chart("", ChartAxis(with_unit("Distance", unit)), ChartAxis(field_units.name(False)), [series])

        profile.build_chart(chart)

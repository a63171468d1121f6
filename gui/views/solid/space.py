"""The solid in three dimensions, with its thickness stretched."""

import math

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QSlider

from core.conduction.fields.skin import skin_of
from core.studies.evaluator import DesignPicture
from gui import widgets
from gui.plots.field_units import FieldUnits
from gui.plots.space.plot import SpacePlot, why_no_opengl
from gui.plots.space.scene import Scene, scene_of
from gui.state.jobs import JobRunner
from gui.state.preferences import Preferences
from gui.state.session import Session
from gui.views.solid.base import SolidView

_STRETCHES = (1, 1.5, 2, 3, 5, 7, 10, 15, 20, 30, 50, 100, 200)
# Until the user chooses, a thin part is stretched to about this fraction of its width.
_DEPTH = 0.1
_OTHER_VIEWS = "The Field view shows each layer without it, and the Section view any cut."


class SpaceView(SolidView):
    def __init__(self, session: Session, preferences: Preferences) -> None:
        super().__init__(session, preferences)
        self.plot = SpacePlot()
        self._runner = JobRunner(self)
        self._suited = -1
        self.plot.setAccessibleName("Solid")
        self.stretch = QSlider(Qt.Orientation.Horizontal)
        self._times = widgets.label()
        self.stretch.setRange(0, len(_STRETCHES) - 1)
        self.stretch.setPageStep(1)
        self.stretch.setFixedWidth(130)
        self.stretch.setAccessibleName("Stretch")
        self.stretch.setToolTip(widgets.tip("How many times thicker than it is the part is drawn."))
        self.stretch.valueChanged.connect(lambda _: self.redraw())
        self._times.setMinimumWidth(self.fontMetrics().horizontalAdvance("× 200"))
        self.apart = QCheckBox("Layers apart")
        self.apart.setToolTip(widgets.tip("Lift the layers off each other, to see those inside."))
        self.apart.toggled.connect(lambda _: self.redraw())
        how = widgets.faint("Drag to turn it, and scroll to zoom.")
        how.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        top = widgets.row(widgets.label("Stretch"), self.stretch, self._times, self.apart, (how, 1))
        self.fill_with(widgets.column(top, (self.plot, 1)))

    def show_solid(self, picture: DesignPicture) -> None:
        if reason := why_no_opengl():
            self.explain(f"{reason} {_OTHER_VIEWS}")
            return
        solid, across = picture.solid, picture.drawing.across
        assert solid
        thickness = solid.slabs[0].slab.top - solid.slabs[-1].slab.bottom
        suited = int(np.argmin([abs(math.log(s * thickness / (_DEPTH * across))) for s in _STRETCHES]))
        if suited != self._suited:
            self._suited = suited
            self.stretch.blockSignals(True)
            self.stretch.setValue(suited)
            self.stretch.blockSignals(False)
        stretch, field_units = _STRETCHES[self.stretch.value()], FieldUnits(picture.case, self.preferences.system)
        self._times.setText(f"× {stretch:g}")
        gap = across / stretch * min(0.3, 1 / len(solid.heights)) if self.apart.isChecked() else 0.0

        def make(_: object) -> Scene:
            return scene_of(skin_of(solid, gap), stretch, field_units, field_units.length_unit(across))

        def show(scene: Scene) -> None:
            self.plot.show_scene(scene)
            self.mark_drawn(picture)

        def failed(error: Exception) -> None:
            self.explain(f"{error} {_OTHER_VIEWS}")

        self._runner.start(make, show, failed, let_finish=True)

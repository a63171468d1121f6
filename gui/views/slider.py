"""The slider that changes one variable of the design on show."""

import math

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSlider, QWidget

from core.models.inputs import Variable
from core.studies.analyses.curves import ratios, shown_span
from core.studies.reporting.quantities import DESIGN, input_quantity
from gui import widgets
from gui.state.preferences import Preferences
from gui.state.session import Session

_NOTCHES = 1000


class DesignSlider(QWidget):
    def __init__(self, session: Session, preferences: Preferences) -> None:
        super().__init__()
        self._session, self._preferences = session, preferences
        self._variables: dict[str, Variable] = {}
        self._span = (1.0, 2.0)
        self.variable = widgets.Chooser({}, "The design variable that the slider changes.", lambda _: self.place())
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setRange(0, _NOTCHES)
        self.slider.setAccessibleName("Design variable")
        self.slider.setToolTip(widgets.tip("Drag to change the design, and watch the field follow."))
        self.slider.sliderPressed.connect(session.begin_drag)
        self.slider.sliderReleased.connect(session.end_drag)
        self.slider.valueChanged.connect(self._slid)
        self._value = widgets.label()
        self._value.setMinimumWidth(64)
        self.setLayout(widgets.row(self.variable, (self.slider, 1), self._value))
        self.hide()  # Until there is a design with a variable to offer.

    def place(self) -> None:
        """Offer the variables of the design on show, and move to the value of the chosen one."""
        picture, shown = self._session.picture, self._session.shown
        if not (picture and shown) or self._session.state.is_dragging:
            return
        case, design = picture.case, shown.result.design
        counts = [variable for variable in case.model.active(case.groups) if variable.always_searched]
        self._variables = {variable.name: variable for variable in (*counts, *ratios(case)) if variable.name in design}
        self.variable.offer({name: variable.label for name, variable in self._variables.items()})
        self.setVisible(bool(self._variables))
        if not (variable := self._variables.get(self.variable.value)):
            return
        value = design[variable.name]
        low, high = self._span = shown_span(case, variable, design)
        per_factor = _NOTCHES / math.log(high / low) if high > low else 0
        self.slider.blockSignals(True)
        self.slider.setValue(round(per_factor * math.log(value / low)))
        self.slider.blockSignals(False)
        self.slider.setSingleStep(round(per_factor * variable.step / (value + 0.5)) or 5)
        self.slider.setPageStep(max(50, self.slider.singleStep()))
        self._show_value(variable, value)

    def _show_value(self, variable: Variable, value: float) -> None:
        self._value.setText(input_quantity(variable, value, DESIGN).text(self._preferences.system))

    def _slid(self, notch: int) -> None:
        if not (variable := self._variables.get(self.variable.value)):
            return
        low, high = self._span
        value = low * (high / low) ** (notch / _NOTCHES)
        if step := variable.step:
            value = step * min(max(round(value / step), math.ceil(low / step)), math.floor(high / step))
        elif 0 < notch < _NOTCHES:
            value = float(f"{value:.6g}")
        self._show_value(variable, value)
        self._session.set_variables({variable.name: value})

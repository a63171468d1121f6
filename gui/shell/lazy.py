"""A page that is built when it is first seen, which keeps the start quick."""

from collections.abc import Callable

from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from gui import widgets

# A timer of no length would run before any input or painting that is waiting.
_MILLISECONDS_BETWEEN_STEPS = 2


class Lazy(QWidget):
    """One that is `patient` is built in one step and shown in another, so that the window never stalls for both."""

    def __init__(self, make: Callable[[], QWidget], *, patient: bool = True) -> None:
        super().__init__()
        self._is_patient = patient
        self._make = make
        self._box = widgets.column()
        self.built: QWidget | None = None
        self._next_step = QTimer(self, singleShot=True, interval=_MILLISECONDS_BETWEEN_STEPS)
        self._next_step.timeout.connect(self._step)
        self.setLayout(self._box)

    @property
    def is_building(self) -> bool:
        return self._next_step.isActive()

    def widget(self) -> QWidget:
        self.built = self.built or self._make()
        if not self._box.count():
            self._box.addWidget(self.built)
            self.built.show()
        return self.built

    def showEvent(self, event: QShowEvent) -> None:
        if not self._is_patient:
            self.widget()
        elif not self._box.count():
            self._next_step.start()

    def _step(self) -> None:
        if self.built:
            self.widget()
        else:
            self.built = self._make()
            self.built.setParent(self)
            self._next_step.start()

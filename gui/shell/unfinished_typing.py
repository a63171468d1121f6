"""Telling a tab's session when one of its fields shows text that has not been entered yet."""

from collections.abc import Callable
from typing import cast

from PySide6.QtCore import QMetaObject, QObject
from PySide6.QtWidgets import QApplication, QComboBox, QLineEdit, QWidget

from gui.state.session import Session


class UnfinishedTyping(QObject):
    """Follows the focus, since fields are made as they are needed. `is_input` says which of them a result rests on."""

    def __init__(self, session: Session, is_input: Callable[[QWidget], bool], parent: QObject) -> None:
        super().__init__(parent)
        self._session, self._is_input = session, is_input
        self._connections: list[QMetaObject.Connection] = []
        cast(QApplication, QApplication.instance()).focusChanged.connect(self._follow)
        session.edited.connect(self.finish)
        session.loaded.connect(self.finish)

    def finish(self) -> None:
        self._session.set_typing(False)

    def _begin(self) -> None:
        self._session.set_typing(True)

    def _follow(self, _: QWidget | None, focused: QWidget | None) -> None:
        while self._connections:
            QObject.disconnect(self._connections.pop())
        self.finish()
        line = focused.lineEdit() if isinstance(focused, QComboBox) else focused
        if isinstance(line, QLineEdit) and self._is_input(line):
            self._connections = [line.textEdited.connect(self._begin), line.editingFinished.connect(self.finish)]
            if isinstance(focused, QComboBox):
                self._connections.append(focused.activated.connect(self.finish))

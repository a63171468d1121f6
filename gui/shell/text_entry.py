"""Text boxes that have the focus: typing that is not yet entered, and the window's shortcuts meanwhile."""

from collections.abc import Callable
from typing import cast

from PySide6.QtCore import QEvent, QMetaObject, QObject, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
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


class TypingKeys(QObject):
    """A box keeps Undo and Redo only for typing that is not yet entered. Its X11 habits give way to the menus."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._watch)

    def _watch(self, _: QWidget | None, now: QWidget | None) -> None:
        if isinstance(now, QLineEdit | QComboBox) and now.window() is self._window:
            now.installEventFilter(self)

    def eventFilter(self, box: QObject, event: QEvent) -> bool:
        line = box.lineEdit() if isinstance(box, QComboBox) else box
        if not isinstance(line, QLineEdit):
            return False
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            if event.matches(QKeySequence.StandardKey.Undo) or event.matches(QKeySequence.StandardKey.Redo):
                return not line.isModified()
            is_control = event.modifiers() == Qt.KeyboardModifier.ControlModifier
            return is_control and event.key() in (Qt.Key.Key_E, Qt.Key.Key_K, Qt.Key.Key_Y)
        is_enter = isinstance(event, QKeyEvent) and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if (is_enter and event.type() == QEvent.Type.KeyPress) or event.type() == QEvent.Type.FocusOut:
            line.setModified(False)
        return False

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox

from gui.shell.lazy import Lazy
from gui.shell.window import MainWindow
from gui.state import jobs


class User:
    """Works the window through its widgets."""

    def __init__(self, qtbot, monkeypatch):
        self.qtbot, self._monkeypatch, self.windows = qtbot, monkeypatch, []

    def launch(self):
        self.window = MainWindow()
        self.windows.append(self.window)
        self.window.resize(1366, 740)
        self.window.show()
        self.wait()
        return self.window

    def wait(self):
        for _ in range(2):
            self.qtbot.wait(1)
            self.qtbot.waitUntil(self._is_idle, timeout=120_000)

    def _is_idle(self):
        return jobs.all_idle() and not any(page.is_building for page in self.window.findChildren(Lazy))

    def go_to(self, name):
        self.window.show_tab(name)
        self.wait()
        return self.window.current_model_tab()

    def type_into(self, field, text):
        field.line.selectAll()
        field.line.insert(text)
        self.qtbot.keyClick(field.line, Qt.Key.Key_Return)
        self.wait()

    def fill(self, **texts):
        for name, text in texts.items():
            self.type_into(self.window.current_model_tab().form.reveal(name), text)

    def put_in_cell(self, table, row, heading, text):
        """Click a cell and type in it, or choose from its list."""
        headings = [table.horizontalHeaderItem(column).text().split("\n")[0] for column in range(table.columnCount())]
        item = table.item(row, headings.index(heading))
        table.scrollToItem(item)
        self.qtbot.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=table.visualItemRect(item).center())
        if hasattr(field := table.field, "chooser"):
            field.chooser.hidePopup()
            self.choose(field.chooser, text)
        else:
            field.line.insert(text)
            self.qtbot.keyClick(field.editor, Qt.Key.Key_Return)
            self.wait()

    def press(self, button):
        self.qtbot.mouseClick(button, Qt.MouseButton.LeftButton)
        self.wait()

    def use(self, tool):
        self.press(self.window.toolbar.button(tool))

    def choose(self, chooser, value):
        chooser.select(value)
        chooser.activated.emit(chooser.currentIndex())
        self.wait()

    def pick_file(self, path):
        for dialog in ("getSaveFileName", "getOpenFileName"):
            self._monkeypatch.setattr(QFileDialog, dialog, lambda *_: (str(path), ""))

    def answer(self, button):
        self._monkeypatch.setattr(QMessageBox, "exec", lambda _: button)

    def menu(self, *names):
        holder = self.window.menuBar()
        for name in names:
            action = next(a for a in holder.actions() if a.text().replace("&", "").startswith(name))
            holder = action.menu()
        action.trigger()
        self.wait()

    def messages(self):
        return [box.text() for box in self.window.findChildren(QMessageBox) if box.isVisible()]


@pytest.fixture
def user(qtbot, monkeypatch):
    user = User(qtbot, monkeypatch)
    user.answer(QMessageBox.StandardButton.Discard)
    user.launch()
    yield user
    user.answer(QMessageBox.StandardButton.Discard)
    for window in user.windows:
        window.close()
    user.wait()
    for window in user.windows:
        window.deleteLater()

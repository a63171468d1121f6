"""Small widgets and dialogs that many parts of the window use."""

import html
import itertools
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QKeySequence, QPalette, QShortcut, QWheelEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QCheckBox,
    QComboBox,
    QFileDialog,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMessageBox,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

_last_folder = [Path()]


def label(text: str = "", *, wrap: bool = False, bold: bool = False) -> QLabel:
    """Return a label that shows its text as it is, never as markup."""
    made = QLabel()
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setText(text)
    made.setWordWrap(wrap)
    if bold:
        font = made.font()
        font.setBold(True)
        made.setFont(font)
    return made


def faint(text: str) -> QLabel:
    """Return a label for what explains, which should not draw the eye."""
    made = label(text, wrap=True)
    made.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    return made


def heading_font(widget: QWidget, size: float) -> QFont:
    """Return a widget's font in bold, and so many times as large."""
    font = widget.font()
    font.setBold(True)
    font.setPixelSize(round(size * widget.fontInfo().pixelSize()))
    return font


def tip(text: str) -> str:
    """Return a tooltip that wraps, and shows its text as it is."""
    return f"<p>{html.escape(text)}</p>"


def button(text: str, tooltip: str, pressed: Callable[[], object]) -> QPushButton:
    made = QPushButton(text)
    made.setToolTip(tip(tooltip))
    made.clicked.connect(lambda: pressed())
    return made


def tick_box(text: str, tooltip: str, toggled: Callable[[bool], object], *, ticked: bool = False) -> QCheckBox:
    made = QCheckBox(text)
    made.setChecked(ticked)
    made.setToolTip(tip(tooltip))
    made.toggled.connect(toggled)
    return made


def on_delete_key(widget: QWidget, act: Callable[[], object]) -> None:
    """Act on Delete, or on Backspace, which is the key that a Mac calls delete."""
    shortcut = QShortcut(widget)
    shortcut.setKeys([*QKeySequence.keyBindings(QKeySequence.StandardKey.Delete), QKeySequence("Backspace")])
    shortcut.setContext(Qt.ShortcutContext.WidgetShortcut)
    shortcut.activated.connect(act)


class Chooser(QComboBox):
    """A drop-down list of values with labels. Scrolling past it does not change it."""

    def __init__(self, options: Mapping[Any, str], tooltip: str, chosen: Callable[[Any], object]) -> None:
        super().__init__()
        self._values: list[Any] = []
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.offer(options)
        self.setToolTip(tip(tooltip))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.activated.connect(lambda index: chosen(self._values[index]))

    @property
    def value(self) -> Any:
        return self._values[self.currentIndex()] if self.currentIndex() >= 0 else None

    def offer(self, options: Mapping[Any, str]) -> None:
        if list(options) != self._values:
            before = self.value
            self.clear()
            self._values = list(options)
            self.addItems(list(options.values()))
            self.select(before)

    def select(self, value: Any) -> None:
        if value in self._values:
            self.setCurrentIndex(self._values.index(value))

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


Item = QWidget | QLayout | tuple[QWidget | QLayout | None, int] | None


def _filled(box: QBoxLayout, items: Iterable[Item], margin: int) -> QBoxLayout:
    """Add widgets and layouts, each alone or with its stretch. None is a gap that stretches."""
    box.setContentsMargins(margin, margin, margin, margin)
    for entry in items:
        item, stretch = entry if isinstance(entry, tuple) else (entry, 0)
        if item is None:
            box.addStretch(1)
        elif isinstance(item, QLayout):
            box.addLayout(item, stretch)
        else:
            box.addWidget(item, stretch)
    return box


def row(*items: Item, margin: int = 0) -> QBoxLayout:
    return _filled(QHBoxLayout(), items, margin)


def column(*items: Item, margin: int = 0) -> QBoxLayout:
    return _filled(QVBoxLayout(), items, margin)


def container(layout: QLayout) -> QWidget:
    """Return a plain widget with this layout."""
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def in_tab_order(*stops: QWidget) -> None:
    for first, second in itertools.pairwise(stops):
        QWidget.setTabOrder(first, second)


def scrolling(widget: QWidget) -> QScrollArea:
    """Return a widget that scrolls where the screen is too small for it."""
    area = QScrollArea()
    area.setWidget(widget)
    area.setWidgetResizable(True)
    area.setFrameShape(QScrollArea.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    return area


def invitation(text: str, action: QWidget | None = None) -> QWidget:
    """Return what a view shows while it has nothing else: what it is for, and how to fill it."""
    words = label(text, wrap=True)
    words.setAlignment(Qt.AlignmentFlag.AlignCenter)
    layout = column(None, words, margin=40)
    if action:
        layout.addLayout(row(None, action, None))
    layout.addStretch(1)
    return container(layout)


def message_box(parent: QWidget | None, title: str, text: str, icon: QMessageBox.Icon) -> QMessageBox:
    box = QMessageBox(icon, title, text, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    return box


def tell(parent: QWidget | None, title: str, text: str, details: str = "") -> None:
    """Show a message without stopping the program to wait for its button."""
    box = message_box(parent, title, text, QMessageBox.Icon.Warning)
    box.setDetailedText(details)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()


def ask_to_open(parent: QWidget, title: str, kinds: str) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, title, str(_last_folder[0]), f"{kinds};;All files (*)")
    if name:
        _last_folder[0] = Path(name).parent
    return Path(name) if name else None


def ask_to_save(parent: QWidget, title: str, stem: str, formats: Mapping[str, str]) -> Path | None:
    """Ask for a file in one of `formats`, which gives each extension's description."""
    filters = {f"{description} (*{extension})": extension for extension, description in formats.items()}
    name, chosen = QFileDialog.getSaveFileName(parent, title, str(_last_folder[0] / stem), ";;".join(filters))
    if not name:
        return None
    path = Path(name)
    _last_folder[0] = path.parent
    if path.suffix.lower() in formats:
        return path
    # The dialog asked about overwriting the name without its extension, which is another file.
    path = path.with_name(path.name + filters.get(chosen, next(iter(formats))))
    return path if not path.exists() or confirm(parent, title, f"{path.name} exists. Replace it?") else None


def confirm(parent: QWidget, title: str, question: str) -> bool:
    box = message_box(parent, title, question, QMessageBox.Icon.Question)
    box.setStandardButtons(QMessageBox.StandardButton.Yes | QMessageBox.StandardButton.No)
    return box.exec() == QMessageBox.StandardButton.Yes

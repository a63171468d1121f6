"""Which inputs a form shows at once, and the folds that have the rest."""

from collections.abc import Callable

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QSizePolicy, QToolButton

from core.models.base import Model
from core.models.inputs import Input, Variable
from gui import widgets

MAIN = ""  # Its rows are always shown, so it has no heading.
DESIGN = "Design"
MORE = "More inputs"
MANUFACTURING = "Manufacturing"
SOLVER = "Solver"
TITLES = (MAIN, DESIGN, MORE, MANUFACTURING, SOLVER)


def fold_of(entry: Input, model: Model) -> str:
    """Return where an input belongs. It matters if it must be given, judges the result or is in the example."""
    if isinstance(entry, Variable):
        return DESIGN
    if entry.affects == "verdict" or (entry.default is None and not entry.optional):
        return MAIN
    if entry.affects != "field":
        # A slow search is started by hand, and its limits must be in sight before it is.
        return MAIN if entry.name in model.example and not model.searches_quickly else MANUFACTURING
    return MAIN if entry.name in model.example or entry.set_by or entry.files or entry.follows else MORE


def in_order(model: Model) -> list[Input]:
    """Return the inputs as they are declared, but with each alternative after the input whose place it takes."""
    entries = [*model.engineering, *model.inputs, *model.variables]
    places = {entry.name: place for place, entry in enumerate(entries)}

    def order(entry: Input) -> tuple[bool, int, bool]:
        anchor = entry.instead_of[0] if entry.instead_of else entry.name
        return entry.affects == "verdict", places[anchor], bool(entry.instead_of)

    return sorted(entries, key=order)


class Fold(QToolButton):
    """The heading of some rows, which is checked while they are shown."""

    def __init__(self, title: str, unfold: Callable[[str], None]) -> None:
        super().__init__()
        self.clicked.connect(lambda is_open: unfold(title if is_open else MAIN))
        self.setText(title)
        self.setCheckable(True)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setFixedHeight(self.fontMetrics().height() + 6)
        self.hint = ""

    def show_hint(self, hint: str) -> None:
        """Say what is set inside, so that nothing hidden is a surprise."""
        if hint != self.hint:
            self.hint = hint
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        palette, box = self.palette(), self.rect()
        with QPainter(self) as painter:
            painter.setPen(palette.mid().color())
            painter.drawLine(box.topLeft(), box.topRight())
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            ink = (palette.link() if self.underMouse() or self.hasFocus() else palette.text()).color()
            arrow = ((-4, -2), (0, 2), (4, -2)) if self.isChecked() else ((-2, -4), (2, 0), (-2, 4))
            painter.setPen(QPen(ink, 1.6))
            painter.drawPolyline([QPointF(6 + x, 1 + box.height() / 2 + y) for x, y in arrow])
            painter.setFont(widgets.heading_font(self, 1))
            title = painter.drawText(box.adjusted(17, 1, 0, 0), Qt.AlignmentFlag.AlignVCenter, self.text())
            if not self.isChecked():
                box.setLeft(title.right() + 12)
                painter.setFont(self.font())
                painter.setPen(palette.placeholderText().color())
                hint = self.fontMetrics().elidedText(self.hint, Qt.TextElideMode.ElideRight, box.width())
                painter.drawText(
                    box.adjusted(0, 1, 0, 0), Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignRight, hint
                )

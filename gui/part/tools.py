"""The tools that draw on a part, and what a click or a drag does with each."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QButtonGroup, QToolButton, QWidget

from core.geometry.shapes import Point
from core.parts.editing import components, layers
from core.parts.editing.components import ROOM_TEMPERATURE, USUAL_VIAS
from core.parts.editing.shapes import Group, Place, bounds_of, free_name, item_at, refitted, spliced
from core.parts.loops import circle_loop, rectangle_loop
from core.parts.part import Part, PartEdge, PartRegion, made_of
from core.values import materials
from gui import widgets
from gui.part.canvas import PartCanvas
from gui.part.editor import PartEditor

# The column and row, from the middle, of each shape that the menu adds.
_BESIDE = ((0, 0), (1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1))
_DRAG = "Drag on the part to draw"
TOOLS = {
    "Select": "Click a side to cool or heat it. Click a region to edit it, and then drag it to move it.",
    "Heat": f"{_DRAG} a heat source, such as a chip. In a stack, that is a component.",
    "Material": f"{_DRAG} a region of another material. On a board, that is a pour in the top foil.",
    "Vias": f"{_DRAG} an array of plated holes.",
    "Sink": f"{_DRAG} a region at a fixed temperature, such as a cold post.",
    "Keep-out": f"{_DRAG} a region where no conductor may go.",
    "Hole": f"{_DRAG} a hole.",
    "Probe": "Click the part to report the temperature there.",
}
_DRAWN_AS: dict[str, dict[str, Any]] = {
    "Heat": {"power": 1.0},
    "Vias": {"vias": USUAL_VIAS},
    "Sink": {"temperature": ROOM_TEMPERATURE},
    "Keep-out": {"keep_out": True},
    "Hole": {"hole": True},
}


class Tools(QWidget):
    """`commit` takes in any unfinished typing, before the selection changes."""

    def __init__(self, editor: PartEditor, canvas: PartCanvas, commit: Callable[[], None]) -> None:
        super().__init__()
        self._editor = editor
        self._canvas = canvas
        self._commit = commit
        self.chosen = "Select"
        self.buttons: dict[str, QToolButton] = {}
        group = QButtonGroup(self)
        for tool, words in TOOLS.items():
            self.buttons[tool] = button = QToolButton()
            button.setText(tool)
            button.setCheckable(True)
            button.toggled.connect(partial(_light, button))
            button.setChecked(tool == self.chosen)
            button.setToolTip(widgets.tip(words))
            button.clicked.connect(lambda _=False, tool=tool: self.choose(tool))
            group.addButton(button)
        shapes = {"rectangle": "Rectangle", "circle": "Circle"}
        self.shapes = widgets.Chooser(shapes, "The shape that a drag draws.", lambda _: self.choose(self.chosen))
        self.shapes.setAccessibleName("Shape to draw")
        row = widgets.row(*self.buttons.values(), self.shapes, None)
        row.setSpacing(2)
        self.setLayout(row)
        canvas.clicked.connect(self._click)
        canvas.dragged.connect(self._drag)

    def choose(self, tool: str) -> None:
        self.chosen = tool
        self.buttons[tool].setChecked(True)
        self._canvas.shape_drawn = None if tool in ("Select", "Probe") else self.shapes.value
        self._canvas.setCursor(Qt.CursorShape.ArrowCursor if tool == "Select" else Qt.CursorShape.CrossCursor)
        self._editor.advise("")

    def add(self, group: Group, item: Any) -> None:
        self._commit()
        place = group, len(getattr(self._editor.part, group))
        self._editor.attempt("drawing", lambda part: spliced(part, place, item), lambda _: place)

    def _click(self, x: float, y: float) -> None:
        if self.chosen == "Probe":
            self.add("probes", self._canvas.snapped((x, y)))
            return
        self.choose("Select")
        self._commit()
        thing: Any = self._canvas.thing_at((x, y))
        if thing and not isinstance(thing[0], str):
            self.add("edges", PartEdge(thing, ROOM_TEMPERATURE))
        else:
            self._editor.select(thing)

    def _drag(self, start: Point, end: Point) -> None:
        self._commit()
        if self.chosen != "Select":
            self._draw(self.chosen, start, end)
        elif place := self._editor.selected:
            left, bottom, right, top = bounds_of(item_at(self._editor.part, place))
            dx, dy = end[0] - start[0], end[1] - start[1]
            bounds = left + dx, bottom + dy, right + dx, top + dy
            if place[0] == "faces":
                self._editor.attempt("moving", lambda part: components.placed(part, place[1], bounds))
            else:
                self._editor.attempt("moving", lambda part: refitted(part, place, bounds))

    def _draw(self, tool: str, start: Point, end: Point) -> None:
        part, radius = self._editor.part, float(f"{math.dist(start, end):.3g}")
        loops = (circle_loop(*start, radius) if self.shapes.value == "circle" else rectangle_loop(*start, *end),)
        if tool == "Heat" and part.stack:
            place: Place = "faces", len(part.faces)
            self._editor.attempt("drawing", lambda part: components.with_component(part, loops), lambda _: place)
            return
        name = free_name(f"{tool.lower()} {{}}", (region.name for region in part.regions))
        self.add("regions", PartRegion(loops, name, **_DRAWN_AS.get(tool) or _new_material(part)))

    def add_in_middle(self, tool: str) -> None:
        part = self._editor.part
        left, bottom, right, top = bounds_of(part.regions[0])
        x, y, size = (left + right) / 2, (bottom + top) / 2, min(right - left, top - bottom) / 8
        if tool == "Probe":
            self.add("probes", (x, y))
            return
        # Each goes to another place round the middle, so that it does not hide the last.
        column, row = _BESIDE[(len(part.regions) - 1) % len(_BESIDE)]
        x, y, half = x + 1.5 * size * column, y + 1.5 * size * row, size / 2
        if self.shapes.value == "circle":
            self._draw(tool, (x, y), (x + half, y))
        else:
            self._draw(tool, (x - half, y - half), (x + half, y + half))


def _light(button: QToolButton, is_chosen: bool) -> None:
    """The style's own shading of a pressed button is lost in the dark theme."""
    palette = QPalette()
    if is_chosen:
        palette.setColor(QPalette.ColorRole.Button, palette.highlight().color().lighter(125))
        palette.setColor(QPalette.ColorRole.ButtonText, palette.highlightedText().color())
    button.setPalette(palette)


def _new_material(part: Part) -> dict[str, Any]:
    is_foil = bool(part.stack) and layers.holds_foil(part, 0)
    top = tuple(layer.name for layer in part.stack[:1])
    return made_of(materials.find("copper" if is_foil else "silicon")) | {"layers": top}

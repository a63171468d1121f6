"""The Part view's menu: its files, and the keyboard's way to all that the mouse draws."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QMenu, QWidget

from core.parts.editing.boards import BOARDS
from core.parts.editing.components import ROOM_TEMPERATURE
from core.parts.editing.shapes import item_at, spliced
from core.parts.loops import circle_loop, rectangle_loop
from core.parts.part import Part, PartEdge
from core.parts.physics import boundary_stretches
from core.readers import drawings
from core.values.units import LENGTH
from gui.part.editor import FIRST, PartEditor
from gui.part.files import PartFiles
from gui.part.tools import TOOLS, Tools
from gui.state.preferences import Preferences

_MOST_SIDES = 60


class PartMenu(QMenu):
    def __init__(
        self, editor: PartEditor, files: PartFiles, tools: Tools, preferences: Preferences, parent: QWidget
    ) -> None:
        super().__init__(parent)
        self._editor, self._tools, self._preferences = editor, tools, preferences
        rectangle = (rectangle_loop(0, 0, 100, 60),)
        starts: dict[str, Callable[[], None]] = {
            **{f"New {board.title.lower()}": partial(files.start, rectangle, "drawn board", board) for board in BOARDS},
            "New rectangle": partial(files.start, rectangle),
            "New disc": partial(files.start, (circle_loop(0, 0, 40),)),
            "Import a DXF…": partial(files.ask_to_open, f"Drawings ({drawings.PATTERNS})"),
            "Open a part file…": partial(files.ask_to_open, "Part files (*.toml)"),
            "Save as a part file…": files.ask_to_save,
        }
        for words, act in starts.items():
            self.addAction(words, act)
        self.addSeparator()
        self._sides = self.addMenu("Set a side")
        self._sides.aboutToShow.connect(self._list_sides)
        self.addAction("Bring the selection to the front", self._bring_to_front)
        adding = self.addMenu("Add in the middle")
        for tool in TOOLS:
            if tool != "Select":
                adding.addAction(tool, partial(tools.add_in_middle, tool))

    def _list_sides(self) -> None:
        self._sides.clear()
        unit = LENGTH.unit(self._preferences.system)
        factor = LENGTH.from_inner(1e-3, unit)
        for _, path in boundary_stretches(self._editor.part)[:_MOST_SIDES]:
            start, end = (f"({x * factor:.4g}, {y * factor:.4g})" for x, y in (path[0], path[-1]))
            where = f"All round, through {start} {unit}" if start == end else f"{start} to {end} {unit}"
            self._sides.addAction(where, partial(self._tools.add, "edges", PartEdge(path, ROOM_TEMPERATURE)))

    def _bring_to_front(self) -> None:
        """A region or a face lies over those before it, and takes their place."""
        if (place := self._editor.selected) and place[0] in ("regions", "faces") and place != FIRST:
            last = place[0], len(getattr(self._editor.part, place[0])) - 1

            def reordered(part: Part) -> Part:
                return spliced(spliced(part, place), last, item_at(part, place))

            self._editor.attempt("reordering", reordered, lambda _: last)

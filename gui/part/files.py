"""Starting a part afresh or from a file, loading its power maps, and saving it."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from core.errors import InputError
from core.parts.editing.boards import Board, as_board
from core.parts.editing.shapes import changed, item_at
from core.parts.loops import loops_shape
from core.parts.part import Loop, Part, PartRegion, made_of
from core.parts.power_map import PowerMap
from core.readers.drawings import is_drawing
from core.readers.part_files.reading import read_part
from core.readers.part_files.writing import write_part
from core.readers.tables.formats import PATTERNS
from core.values import materials
from gui import widgets
from gui.part.editor import FIRST, PartEditor
from gui.state.jobs import JobRunner
from gui.views.base import TabView


class PartFiles(QObject):
    started = Signal(bool)
    """A new outline was taken, and whether as a board."""

    def __init__(self, editor: PartEditor, parent: TabView) -> None:
        super().__init__(parent)
        self._editor = editor
        self._parent = parent
        self._runner = JobRunner(parent)

    def start(self, loops: tuple[Loop, ...], title: str = "drawn part", board: Board | None = None) -> None:
        part = Part(2.0, (PartRegion(loops, "body", **made_of(materials.find("moulding compound"))),))
        self._editor.select(FIRST)
        self._editor.change("starting a part", as_board(part, board) if board else part, title)
        self.started.emit(bool(board))

    def ask_to_open(self, kinds: str) -> None:
        if path := widgets.ask_to_open(self._parent, "Start from a file", kinds):
            self.open(path)

    def open(self, path: Path) -> None:
        if is_drawing(path):
            self._import_drawing(path)
        else:
            take = partial(self._editor.change, "opening a part", title=path.name)
            self._runner.start(
                lambda _: read_part(path), take, lambda error: widgets.tell(self._parent, "Not opened", str(error))
            )

    def _import_drawing(self, path: Path) -> None:
        from gui.imports.drawing import Imported, preview_outline

        def take(chosen: Imported) -> None:
            self.start(chosen.outline.in_millimetres(chosen.unit), path.name)

        preview_outline(self._parent, self._parent.preferences, path, take)

    def toggle_map(self) -> None:
        """Spread the heat of the selected region or face by a map, or evenly again."""
        editor, place = self._editor, self._editor.selected
        assert place
        item = item_at(editor.part, place)

        def take(power_map: PowerMap | None) -> None:
            power = None
            # A face with no power at all would no longer be a component.
            if not power_map and (item.watts or place[0] == "faces"):
                power = item.watts or 0.0
            # The part may have been changed while the file was read.
            if editor.selected != place or item_at(editor.part, place) != item:
                return
            is_taken = editor.attempt("power map", lambda part: changed(part, place, power_map=power_map, power=power))
            if is_taken and power_map:
                made = f"{power_map.name} makes {power_map.total:.4g} W. Give a power to scale it."
                editor.advise(" ".join([made, *power_map.warnings]))

        if item.power_map:
            take(None)
        elif path := widgets.ask_to_open(self._parent, "Load a power map", f"Power maps ({PATTERNS})"):
            from gui.imports.table import preview_power_map

            over = loops_shape(item.loops or editor.part.regions[0].loops)
            preview_power_map(
                self._parent,
                self._parent.preferences,
                path,
                lambda power_map, _: take(power_map),
                over=over,
                unit=editor.part.unit,
                scaled=False,
            )

    def ask_to_save(self) -> None:
        if path := widgets.ask_to_save(self._parent, "Save the part", "part", {".toml": "Part file"}):
            try:
                write_part(self._editor.part, path)
            except InputError as error:
                widgets.tell(self._parent, "Not saved", str(error))

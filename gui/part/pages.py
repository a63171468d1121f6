"""The tables under the drawing: layers, components and cooling."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton, QWidget

from core.parts.editing import components, layers
from core.parts.editing.boards import BOARDS, Board, as_board, as_stack
from core.parts.editing.shapes import Place
from core.parts.part import Part
from core.values import units
from gui import widgets
from gui.part.editor import PartEditor
from gui.part.stack_picture import StackPicture
from gui.part.table import SettingColumn, SettingsTable
from gui.state.preferences import Preferences

_MOST_ROWS = 7
_NAME = SettingColumn("Name", None, 1.5, ("name",))
_SIDE = SettingColumn("Side", None, 1.1, ("side",))


class TablePage(QWidget):
    """A table, with its buttons above it. While it has no rows, some words say what it is for."""

    title: str
    advice: str
    when_empty: str
    columns: tuple[SettingColumn, ...]
    fewest_rows = 3

    def __init__(self, editor: PartEditor, preferences: Preferences) -> None:
        super().__init__()
        self.editor = editor
        self.table = SettingsTable(self.title, self.columns, editor, preferences)
        self.remove_button = self.button("Remove", "Remove the selected row.", editor.delete)
        self.empty = widgets.label(self.when_empty, wrap=True)
        self.empty.setAlignment(Qt.AlignmentFlag.AlignCenter)

    def button(self, text: str, tooltip: str, act: Callable[[], object]) -> QPushButton:
        def pressed() -> None:
            self.table.commit()
            act()

        return widgets.button(text, tooltip, pressed)

    def fill_with(self, *buttons: widgets.Item, beside: QWidget | None = None) -> None:
        middle = widgets.row((self.table, 1), (self.empty, 1))
        if beside:
            middle.addWidget(beside)
        self.setLayout(widgets.column(widgets.row(*buttons), (middle, 1), self.table.fault, margin=4))

    @property
    def wanted_height(self) -> int:
        rows = min(max(len(self.table.places) + 1, self.fewest_rows), _MOST_ROWS)
        return self.table.height_for(rows) + self.remove_button.sizeHint().height() + 16

    def places(self, part: Part) -> list[Place]:
        raise NotImplementedError

    def redraw(self) -> None:
        places = self.places(self.editor.part)
        self.table.show_places(places)
        self.table.setVisible(bool(places))
        self.empty.setVisible(not places)
        self.remove_button.setEnabled(self.editor.selected in places)


class LayersPage(TablePage):
    title = "Layers"
    fewest_rows = 5
    advice = "The layers, from the top down. Click a cell to change it."
    when_empty = "This part is flat, so all that is in it goes right through. Make it a board, or add a layer to it."
    columns = (
        SettingColumn("Name", None, 1.2, ("name",)),
        SettingColumn("Thickness", units.LENGTH, 1.1, ("Thickness",)),
        SettingColumn("Material", None, 1.8, ("material",)),
        SettingColumn("Covers", None, 1.2, ("cover",)),
        SettingColumn("Contact", units.CONTACT, 1.1, ("contact",)),
    )

    def __init__(self, editor: PartEditor, preferences: Preferences) -> None:
        super().__init__(editor, preferences)
        self.picture = StackPicture(editor, preferences)
        words = "Make this part a board of FR-4, 1.6 mm thick, with 1 oz foils. Solid copper fills {}."
        self.boards = [
            self.button(board.title, words.format(" and ".join(board.planes)), partial(self._make_board, board))
            for board in BOARDS
        ]
        self.add_button = self.button("Add", "Add a layer under the selected one.", self._add)
        self.up = self.button("Up", "Move the selected layer up.", partial(self._move, -1))
        self.down = self.button("Down", "Move the selected layer down.", partial(self._move, 1))
        self.fill_with(self.add_button, self.remove_button, self.up, self.down, None, *self.boards, beside=self.picture)

    def places(self, part: Part) -> list[Place]:
        return [("stack", index) for index in range(len(part.stack))]

    @property
    def _row(self) -> int | None:
        place = self.editor.selected
        return place[1] if place and place[0] == "stack" else None

    def redraw(self) -> None:
        super().redraw()
        self.up.setEnabled(bool(self._row))
        self.down.setEnabled(self._row not in (None, len(self.table.places) - 1))
        self.picture.update()

    def _make_board(self, board: Board) -> None:
        if self.editor.attempt(board.title.lower(), lambda part: as_board(part, board), lambda _: None):
            self.editor.advise("It is now a board. Place its heat under Components, and check its air under Cooling.")

    def _add(self) -> None:
        index = len(self.editor.part.layers) if self._row is None else self._row + 1
        self.editor.attempt(
            "adding a layer", lambda part: layers.added(as_stack(part), index), lambda _: ("stack", index)
        )

    def _move(self, step: int) -> None:
        if (row := self._row) is not None:
            to = row + step
            self.editor.attempt("moving a layer", lambda part: layers.moved(part, row, to), lambda _: ("stack", to))


class ComponentsPage(TablePage):
    title = "Components"
    advice = "Click a cell to change it. Select a component, and then drag it to move it. x and y are its centre."
    when_empty = "A component brings heat to a face, and on a board it has a copper pad. Add one, or draw it with Heat."
    columns = (
        _NAME,
        _SIDE,
        *(SettingColumn(name, units.LENGTH, 1, (name,)) for name in ("x", "y", "Width", "Height")),
        SettingColumn("Power", units.POWER, 1, ("power",)),
        SettingColumn("Junction", units.RESISTANCE, 1, ("junction",)),
        SettingColumn("Vias", None, 0.8, ("vias",)),
    )

    def __init__(self, editor: PartEditor, preferences: Preferences) -> None:
        super().__init__(editor, preferences)
        self.add_button = self.button("Add", "Add a component where there is most space.", self._add)
        self.total = widgets.label()
        self.fill_with(self.add_button, self.remove_button, None, self.total)

    def places(self, part: Part) -> list[Place]:
        return [("faces", index) for index in components.components(part)]

    def redraw(self) -> None:
        super().redraw()
        watts = sum(face.watts for face in self.editor.part.faces)
        self.total.setText(f"{units.POWER.show(watts)} in all" if watts else "")

    def _add(self) -> None:
        self.editor.attempt("adding a component", components.with_component, lambda part: self.places(part)[-1])


class CoolingPage(TablePage):
    title = "Cooling"
    advice = "A surface with no row is insulated. To cool a stretch of the outline, such as a rail, click it."
    when_empty = "No face is cooled here. Add a side to put it in air, or a patch for a cold block."
    columns = (
        _NAME,
        _SIDE,
        SettingColumn("Condition", None, 1.9, ("condition",)),
        SettingColumn("Air", units.SPEED, 0.9, ("air",)),
        SettingColumn("Heat transfer\ncoefficient", units.FILM, 1.4, ("film",)),
        SettingColumn("Emissivity", None, 1.6, ("emissivity",)),
        SettingColumn("Temperature", units.TEMPERATURE, 1.3, ("ambient", "temperature")),
    )

    def __init__(self, editor: PartEditor, preferences: Preferences) -> None:
        super().__init__(editor, preferences)
        words = "Put a side that is still insulated in still air."
        self.add_button = self.button("Add a side", words, partial(self._add, components.with_cooled_side))
        words = "Fix the temperature of a patch of the underside. Drag it to move it, and size it under Shapes."
        self.patch_button = self.button("Add a patch", words, partial(self._add, components.with_cold_patch))
        self.mounting = widgets.Chooser(
            {"horizontal": "Lying flat", "vertical": "Upright, with y up"},
            "How the part is mounted, which decides how still air rises past it.",
            lambda mounting: editor.attempt("mounting", lambda part: replace(part, mounting=mounting)),
        )
        self.mounting.setAccessibleName("Mounting")
        buttons = self.add_button, self.patch_button, self.remove_button
        self.fill_with(*buttons, None, widgets.label("Mounting"), self.mounting)

    def places(self, part: Part) -> list[Place]:
        return [("faces", index) for index in components.cooled_faces(part)]

    def redraw(self) -> None:
        super().redraw()
        self.mounting.select(self.editor.part.mounting)
        self.add_button.setEnabled(bool(components.bare_sides(self.editor.part)))

    def _add(self, add: Callable[[Part], Part]) -> None:
        before = self.editor.part.faces

        def added(part: Part) -> Place:
            return "faces", next(index for index, face in enumerate(part.faces) if face not in before)

        self.editor.attempt("adding cooling", add, added)

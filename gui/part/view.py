"""The Part view: a drawing to draw on, over the part's shapes, layers, components and cooling."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QListWidget, QPushButton, QTabWidget

from core.errors import InputError
from core.parts.editing.shapes import Place, item_at
from core.parts.part import Part
from gui import widgets
from gui.part.canvas import PartCanvas
from gui.part.editor import FIRST, PartEditor
from gui.part.files import PartFiles
from gui.part.inspector import Inspector
from gui.part.looks import listed_names, look_of
from gui.part.menu import PartMenu
from gui.part.pages import ComponentsPage, CoolingPage, LayersPage, TablePage
from gui.part.settings.items import settings_of
from gui.part.tools import TOOLS, Tools
from gui.state.preferences import Preferences
from gui.state.session import Session
from gui.views.base import TabView

_FLAT_OR_BOARD = (
    "Choose a board below. Or keep it flat: set it up under Shapes, draw its heat, and click a side to cool it."
)


class PartView(TabView):
    def __init__(self, session: Session, preferences: Preferences, name: str) -> None:
        super().__init__(session, preferences)
        self.editor = editor = PartEditor(session, name, self)
        self.files = PartFiles(editor, self)
        self.canvas = PartCanvas()
        self.list = QListWidget()
        self.inspector = Inspector(preferences, editor.change)
        self.tools = Tools(editor, self.canvas, self.commit)
        self._places: list[Place] = []
        self.list.setAccessibleName("Things in the part")
        self.list.currentRowChanged.connect(self._select_row)
        for widget in (self.list, self.canvas):
            widgets.on_delete_key(widget, editor.delete)
        self.hint = widgets.label(wrap=True)
        self.file_button = QPushButton("New or import")
        self.file_button.setMenu(menu := PartMenu(editor, self.files, self.tools, preferences, self))
        self.file_button.setToolTip(widgets.tip("Start a new part, import one, or save this one as a part file."))
        menu.aboutToShow.connect(self.commit)
        self.delete_button = widgets.button("Delete", "Remove the selection from the part.", editor.delete)
        words = "Spread the heat by a grid of watts, from CSV or Excel."
        self.map_button = widgets.button("Power map…", words, self.files.toggle_map)

        self.pages = QTabWidget()
        # The Tab key would go round and round between a nested tab widget and its own bar.
        self.pages.setFocusProxy(None)  # type: ignore[arg-type]
        self.pages.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.layers = LayersPage(editor, preferences)
        self.components = ComponentsPage(editor, preferences)
        self.cooling = CoolingPage(editor, preferences)
        for page in (self.layers, self.components, self.cooling):
            self.pages.addTab(page, page.title)
        self.pages.addTab(self.list, "Shapes")
        self.pages.setMinimumWidth(20 * self.fontMetrics().height())
        self._side = widgets.container(
            widgets.column((self.inspector, 1), widgets.row(self.map_button, self.delete_button))
        )
        self._side.setFixedWidth(19 * self.fontMetrics().height())
        middle = widgets.row((widgets.column((self.canvas, 1), self.pages), 1), self._side)
        self.setLayout(widgets.column(widgets.row(self.file_button, (self.tools, 1)), self.hint, (middle, 1), margin=4))

        self._is_new = True
        self.pages.currentChanged.connect(self._turn_page)
        session.form_changed.connect(self.invalidate)
        editor.selection_changed.connect(self._follow_selection)
        preferences.changed.connect(lambda: self._tell(""))
        editor.told.connect(self._tell)
        self.files.started.connect(self._guide)

    @property
    def part(self) -> Part:
        return self.editor.part

    def start_from_file(self, path: Path) -> None:
        self.files.open(path)

    def commit(self) -> None:
        """Take in any typing that is not yet finished."""
        self.inspector.commit()
        for page in (self.layers, self.components, self.cooling):
            page.table.commit()

    def redraw(self) -> None:
        try:
            part, selected = self.editor.part, self.editor.selected
        except InputError as error:
            self._tell(str(error), is_fault=True)
            return
        if self._is_new:
            self._is_new = False
            self._tell("")
            self.pages.setCurrentWidget(self.components if part.stack else self.list)
        page = self.pages.currentWidget()
        self.tools.buttons["Vias"].setVisible(bool(part.stack))
        self._side.setVisible(page is self.list)
        self.canvas.show_part(part, selected, self.preferences.system)
        if isinstance(page, TablePage):
            page.redraw()
        else:
            self._show_shapes(part, selected)
        wanted = page.wanted_height if isinstance(page, TablePage) else 8 * self.fontMetrics().height()
        self.pages.setFixedHeight(wanted + self.pages.tabBar().sizeHint().height() + 4)

    def _show_shapes(self, part: Part, selected: Place | None) -> None:
        names = listed_names(part)
        self._places = list(names)
        if selected not in names:
            selected = None
        self.list.blockSignals(True)
        if list(names.values()) != [self.list.item(row).text() for row in range(self.list.count())]:
            self.list.clear()
            self.list.addItems(list(names.values()))
        self.list.setCurrentRow(self._places.index(selected) if selected else -1)
        self.list.blockSignals(False)
        self.inspector.show_settings(settings_of(part, selected) if selected else [])
        widgets.in_tab_order(self.list, *(field.editor for field in self.inspector.fields.values()))
        item = item_at(part, selected) if selected and selected[0] in ("regions", "faces") else None
        heatable = selected and item and look_of(part, selected) not in ("hole", "sink", "keep-out", "vias", "cooling")
        self.map_button.setEnabled(bool(heatable) and not getattr(item, "floorplan", ()))
        self.map_button.setText("Remove map" if item and item.power_map else "Power map…")
        self.delete_button.setEnabled(selected not in (None, FIRST))

    def _select_row(self, row: int) -> None:
        place = self._places[row] if row >= 0 else None
        self.commit()
        self.editor.select(place)

    def _follow_selection(self) -> None:
        """Turn to a page that has the selection, if this one has not."""
        page, selected = self.pages.currentWidget(), self.editor.selected
        if isinstance(page, TablePage) and selected not in (None, FIRST, *page.places(self.part)):
            pages = (self.layers, self.components, self.cooling)
            self.pages.setCurrentWidget(next((p for p in pages if selected in p.places(self.part)), self.list))
        self.invalidate()

    def _turn_page(self) -> None:
        self.commit()
        self._tell("")
        self.invalidate()

    def _guide(self, is_board: bool) -> None:
        self.pages.setCurrentWidget(self.components if is_board else self.layers)
        self._tell("" if is_board else _FLAT_OR_BOARD)

    def _tell(self, words: str, is_fault: bool = False) -> None:
        """With nothing to say, explain the tool or else the page."""
        page, tool = self.pages.currentWidget(), self.tools.chosen
        if not words:
            words = page.advice if isinstance(page, TablePage) and tool == "Select" else TOOLS[tool]
        self.hint.setText(words)
        palette = QPalette()
        if is_fault:
            palette.setColor(QPalette.ColorRole.WindowText, QColor(self.preferences.colours.fault))
        self.hint.setPalette(palette)

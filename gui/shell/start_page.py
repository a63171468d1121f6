"""The first page: what is to be cooled, the recent projects and the examples."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QTreeWidget, QTreeWidgetItem, QWidget

from core.models.base import Model
from core.studies.examples import examples
from core.studies.study import Study
from gui import widgets
from gui.shell.cards import Card
from gui.shell.document import ProjectDocument
from gui.state.preferences import Preferences


class _Links(QTreeWidget):
    """A list in which one click, or Enter, does what an item says."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self._acts: dict[QTreeWidgetItem, Callable[[], object]] = {}
        self.setAccessibleName(name)
        self.setHeaderHidden(True)
        self.setRootIsDecorated(False)
        self.setIndentation(10)
        self.setItemsExpandable(False)
        self.setSelectionMode(QTreeWidget.SelectionMode.NoSelection)
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        self.itemClicked.connect(self._follow)
        self.itemActivated.connect(self._follow)

    def add(self, text: str, act: Callable[[], object] | None, under: QTreeWidgetItem | None = None) -> QTreeWidgetItem:
        item = QTreeWidgetItem(under or self, [text])
        item.setSizeHint(0, self.fontMetrics().size(0, "x") * 1.4)
        item.setToolTip(0, widgets.tip(text))
        item.setExpanded(True)
        if act:
            self._acts[item] = act
        else:
            item.setFlags(Qt.ItemFlag.ItemIsEnabled)
        return item

    def clear(self) -> None:
        self._acts.clear()
        super().clear()

    def _follow(self, item: QTreeWidgetItem) -> None:
        # Some platforms report one click as both signals, and the first has left this page.
        if self.isVisible() and item in self._acts:
            self._acts[item]()


class StartPage(QWidget):
    def __init__(
        self,
        models: list[Model],
        document: ProjectDocument,
        preferences: Preferences,
        show_tab: Callable[[str], None],
        open_study: Callable[[Study], None],
    ) -> None:
        super().__init__()
        self._document = document
        self.cards = {model.name: Card(model, preferences, is_large=model.always_physical) for model in models}
        for name, card in self.cards.items():
            card.clicked.connect(partial(show_tab, name))
        real = [self.cards[model.name] for model in models if model.always_physical]
        published = [self.cards[model.name] for model in models if not model.always_physical]
        left = widgets.column(
            self._heading("What is to be cooled?", 1.9),
            widgets.faint("Each opens on an example that is already solved. Type your own values over it."),
            (widgets.row(*real), 10),
            self._heading("Or start from a shape in the papers on constructal design", 1.15),
            (widgets.row(*published), 9),
        )

        self.recent = _Links("Recent projects")
        self.examples = _Links("Examples")
        listed = examples()
        for model in models:
            if own := [(title, study) for title, study in listed if study.model == model.name]:
                group = self.examples.add(model.title, None)
                group.setFont(0, widgets.heading_font(self, 1))
                for title, study in own:
                    self.examples.add(title, partial(open_study, study), group)
        opening = widgets.button("Open…", "Open a project that was saved earlier.", document.ask_to_open)
        right = widgets.column(
            widgets.row(self._heading("Recent projects", 1.15), None, opening),
            self.recent,
            self._heading("Examples", 1.15),
            (self.examples, 1),
        )
        whole = widgets.row((left, 7), (right, 2), margin=18)
        whole.setSpacing(24)
        for side in (left, right):
            side.setSpacing(8)
        self.setLayout(whole)
        document.changed.connect(self._list_recent)
        self._list_recent()

    def _heading(self, text: str, size: float) -> QLabel:
        heading = widgets.label(text)
        heading.setFont(widgets.heading_font(self, size))
        heading.setContentsMargins(0, 4, 0, 0)
        return heading

    def _list_recent(self) -> None:
        self.recent.clear()
        for path in self._document.recent():
            self.recent.add(path.name, partial(self._document.open, path)).setToolTip(0, widgets.tip(str(path)))
        if not self._document.recent():
            self.recent.add("Projects that you save will be here.", None).setDisabled(True)
        self.recent.setFixedHeight(self.recent.sizeHintForRow(0) * self.recent.topLevelItemCount() + 6)

"""What the views of a solid share: they follow the design on show, or say why they have nothing to draw."""

from PySide6.QtWidgets import QLayout, QSizePolicy

from core.studies.evaluator import DesignPicture
from gui import widgets
from gui.plots.veil import grey_out
from gui.state.preferences import Preferences
from gui.state.session import Session
from gui.views.base import TabView

_NOT_SOLID = "This view needs a design that is solved in three dimensions: one in layers, by finite elements."


class SolidView(TabView):
    def __init__(self, session: Session, preferences: Preferences) -> None:
        super().__init__(session, preferences)
        self._drawn: DesignPicture | None = None
        self.why_empty_label = widgets.label(wrap=True)
        self.why_empty_label.setMargin(40)
        self.why_empty_label.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Expanding)

    def fill_with(self, layout: QLayout) -> None:
        self._content = widgets.container(layout)
        self.setLayout(widgets.column(self.why_empty_label, (self._content, 1), margin=4))
        self.session.shown_changed.connect(self.invalidate)
        self.session.staleness_changed.connect(self._show_staleness)

    def redraw(self) -> None:
        picture, shown = self.session.picture, self.session.shown
        if picture and picture.solid:
            self.explain("")
            self.show_solid(picture)
        elif picture and self.session.state.is_rough:
            # A first answer has no solid, so the last one stays until the next comes.
            self.explain("" if self._drawn else "Solving…")
        elif picture:
            self.explain(_NOT_SOLID)
        else:
            self.explain(shown.picture if shown and isinstance(shown.picture, str) else "Nothing is solved yet.")
        self._show_staleness()

    def show_solid(self, picture: DesignPicture) -> None:
        """Start to draw it, and call `mark_drawn` when it is there."""
        raise NotImplementedError

    def mark_drawn(self, picture: DesignPicture) -> None:
        self._drawn = picture
        self._show_staleness()

    def explain(self, why_empty: str) -> None:
        self.why_empty_label.setText(why_empty)
        self.why_empty_label.setVisible(bool(why_empty))
        self._content.setVisible(not why_empty)

    def _show_staleness(self) -> None:
        grey_out(self._content, self.session.is_stale or self._drawn is not self.session.picture)

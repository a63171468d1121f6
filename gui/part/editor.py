"""The part that is being edited, and what is selected in it. It has no widgets."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from core.errors import InputError
from core.parts.editing.components import without_face
from core.parts.editing.layers import removed
from core.parts.editing.shapes import Place, spliced
from core.parts.part import Part
from core.parts.value_checks import check_values
from core.readers.part_files.stored import part_to_json
from core.studies.study import Carried, read_value
from gui.state.session import Session

FIRST: Place = "regions", 0


class PartEditor(QObject):
    """Each change is one edit of the session's form, so it can be undone. `told` has advice, or why one was refused."""

    selection_changed = Signal()
    told = Signal(str, bool)

    def __init__(self, session: Session, name: str, parent: QObject) -> None:
        super().__init__(parent)
        self._session, self._name = session, name
        self._read: tuple[object, Part] | None = None
        self._selected: Place | None = FIRST

    @property
    def part(self) -> Part:
        form = self._session.form
        text, carried = form.texts[self._name], form.carried.get(self._name)
        if carried and carried.text != text:
            carried = None
        if not self._read or self._read[0] != (carried or text):
            self._read = carried or text, read_value(self._session.model.declared()[self._name], text, carried)
        return self._read[1]

    @property
    def selected(self) -> Place | None:
        place = self._selected
        return place if place and place[1] < len(getattr(self.part, place[0])) else None

    def select(self, place: Place | None) -> None:
        if place != self._selected:
            self._selected = place
            self.selection_changed.emit()

    def advise(self, words: str) -> None:
        self.told.emit(words, False)

    def change(self, what: str, part: Part, title: str | None = None) -> None:
        # A new part has no use for the last one's layout.
        form = self._session.form.bare() if title else self._session.form
        title = title or form.texts[self._name]
        carried = Carried(title, part_to_json(part))
        self._read = carried, part
        self.advise("")
        form = replace(form, texts=form.texts | {self._name: title}, carried=form.carried | {self._name: carried})
        self._session.change_to(what, form.with_fitting_words(self._session.form))

    def attempt(
        self, what: str, edit: Callable[[Part], Part], then: Callable[[Part], Place | None] | None = None
    ) -> bool:
        """Make a change, and select what `then` finds in the new part, or else say why it cannot be made."""
        try:
            check_values(part := edit(self.part))
        except InputError as error:
            self.told.emit(str(error), True)
            return False
        self.change(what, part)
        if then:
            self.select(then(part))
        return True

    def delete(self) -> None:
        if not (place := self.selected) or place == FIRST:
            return
        removers = {"faces": without_face, "stack": removed}
        remove = removers.get(place[0], lambda part, _: spliced(part, place))
        self.attempt("deleting", lambda part: remove(part, place[1]), lambda _: None)

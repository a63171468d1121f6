"""The form, built from a model's declaration."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QCheckBox, QGridLayout, QWidget

from core.models.base import OBJECTIVES, Objective
from core.models.inputs import Choice, Input, Variable
from core.studies.form import Form
from core.studies.reporting.quantities import METHODS, objective_label
from core.studies.study import TOLERANCE
from gui import widgets
from gui.form import folds
from gui.form.fields import FormField
from gui.form.guide import Guide
from gui.form.kinds import FileField, WordField, field_for
from gui.form.previews import preview_file
from gui.form.variable import VariableField
from gui.state.edits import alternatives
from gui.state.preferences import Preferences
from gui.state.session import Session

_MTD_HELP = (
    "The rise of the hottest point above the sink (the maximum temperature difference). Choose it when one hot spot "
    "would end the part's life. It is the usual choice."
)
_METHOD = Choice(
    "method",
    "Method",
    "Finite elements solve the shape that would be built. The theory is a one-dimensional analysis: instant, but it "
    "can be off by a factor of two.",
    options=dict(reversed(METHODS.items())),
)


class FormPanel(QWidget):
    """The inputs that matter are always shown. Of the folds that have the rest, one at most is open.

    A fold's `fields` are made when it is first opened.
    """

    def __init__(self, session: Session, preferences: Preferences) -> None:
        super().__init__()
        self._session, self._preferences = session, preferences
        model = session.model
        self.fields: dict[str, FormField] = {}
        self.folds: dict[str, folds.Fold] = {}
        solver = [_METHOD, TOLERANCE] if len(model.methods) > 1 else [TOLERANCE]
        self._entries = {entry.name: entry for entry in (*folds.in_order(model), *solver)}
        self._fold_of = {
            name: folds.SOLVER if e in solver else folds.fold_of(e, model) for name, e in self._entries.items()
        }
        self._open = folds.MAIN
        self._visible: set[str] = set()
        self._grids = {title: QGridLayout() for title in folds.TITLES if title in self._fold_of.values()}
        self._rows = widgets.column(margin=6)
        self._rows.setContentsMargins(6, 4, 6, 0)
        self._rows.setSpacing(2)
        for title, grid in self._grids.items():
            if title:
                self.folds[title] = folds.Fold(title, self._unfold)
                self._rows.addWidget(self.folds[title])
            self._rows.addLayout(grid)
            grid.setColumnStretch(1, 1)
            grid.setSpacing(6)
            grid.setVerticalSpacing(2)

        self.guide = Guide(model, preferences)
        scrolled = widgets.column(self._rows, (self.guide, 1))
        scrolled.setSpacing(0)
        self._scroll = widgets.scrolling(widgets.container(scrolled))
        self._scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

        labels = {objective: objective_label(model, objective) for objective in OBJECTIVES}
        self.objective = widgets.Chooser(labels, "What Optimize makes as low as it can.", self._choose_objective)
        self.objective.setAccessibleName("Objective")
        self.dimensionless = QCheckBox("Symbols and dimensionless groups")
        self.dimensionless.setToolTip(widgets.tip("Work with the paper's groups in place of real sizes and materials."))
        self.dimensionless.clicked.connect(self._switch_units)
        choice = widgets.row(widgets.label("Optimize for", bold=True), (self.objective, 1))
        below = widgets.column(choice, margin=6)
        if not model.always_physical:
            below.addWidget(self.dimensionless)
        below.setContentsMargins(6, 0, 6, 2)
        self.setLayout(widgets.column((self._scroll, 1), below))

        session.form_changed.connect(self.refresh)
        preferences.changed.connect(self.refresh)
        for signal in (session.status_changed, preferences.changed):
            signal.connect(self._show_faults)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._explain)
        self._fill(folds.MAIN)
        self.refresh()

    def _fill(self, title: str) -> None:
        grid, main = self._grids[title], self._grids[folds.MAIN]
        if grid.count():
            return
        for name in (name for name, fold in self._fold_of.items() if fold == title):
            self.fields[name] = field = self._field(self._entries[name])
            field.add_to(grid)
            field.set_visible(False)
        if title:
            for column in (0, 2):
                grid.setColumnMinimumWidth(column, main.cellRect(1, column).width())
            made = (item.widget() for index in range(grid.count()) if (item := grid.itemAt(index)))
            widgets.in_tab_order(self.folds[title], *(widget for widget in made if widget))

    def _field(self, entry: Input) -> FormField:
        session = self._session
        if isinstance(entry, Variable):
            return VariableField(entry, session, self._preferences)
        if entry in (_METHOD, TOLERANCE):
            return field_for(entry, lambda t: session.edit(entry.label.lower(), **{entry.name: t}), self._preferences)
        field = field_for(entry, partial(session.set_text, entry.name), self._preferences)
        if isinstance(field, WordField):
            field.listed.words = lambda: session.form.words(entry)
        if isinstance(field, FileField):
            field.chosen = partial(preview_file, self, session, self._preferences, entry)
        return field

    def commit(self) -> None:
        for field in self.fields.values():
            field.commit()

    def reveal(self, name: str) -> FormField:
        """Return a field, with its fold open."""
        if self._fold_of[name] not in (folds.MAIN, self._open):
            self._unfold(self._fold_of[name])
        field = self.fields[name]
        self._scroll.ensureWidgetVisible(field.editor, 0, 70)
        return field

    def _unfold(self, title: str) -> None:
        self.commit()
        self._open = title
        self._fill(title)
        self.refresh()

    def refresh(self) -> None:
        form = self._session.form
        if self._session.state.is_dragging and self._open != folds.DESIGN:
            return
        texts = form.texts | {_METHOD.name: form.method, TOLERANCE.name: form.tolerance}
        used = {entry.name for entry in (*form.inputs(), *form.variables(), _METHOD)}
        if form.method == "fem":
            used.add(TOLERANCE.name)
        fold_of = {name: fold for name, fold in self._fold_of.items() if name in used}
        visible = {name for name, fold in fold_of.items() if fold in (folds.MAIN, self._open)}
        for name in self._visible - visible:
            self.fields[name].set_visible(False)
        for name in visible:
            field = self.fields[name]
            if name not in self._visible:
                field.set_visible(True)
            field.show_symbol(not form.in_units)
            if isinstance(field, VariableField):
                field.show_form(form)
            else:
                field.show_text(texts.get(name, ""))
                field.show_blank_as(self._meaning_of_blank(field.entry))
        for title, fold in self.folds.items():
            entries = [self._entries[name] for name in fold_of if fold_of[name] == title]
            fold.setVisible(bool(entries))
            fold.setChecked(title == self._open)
            fold.show_hint(_hint(entries, form))
        if visible != self._visible:
            self._visible = visible
            self._scroll.setMinimumWidth(self._rows.minimumSize().width() + 16)
        self.dimensionless.setChecked(not form.in_units)
        self.objective.select(form.objective)
        self.guide.show_symbols(not form.in_units)

    def _meaning_of_blank(self, entry: Input) -> str:
        for other in alternatives(self._session.model, entry.name):
            if self._session.form.texts.get(other.name):
                return f"set by {other.label.lower()}"
        return "none" if entry.optional else ""

    def _show_faults(self) -> None:
        faults = self._session.faults
        if first := next((name for name in faults if name in self._entries), None):
            self.reveal(first)
        for name, field in self.fields.items():
            field.show_fault(faults.get(name, "") if name in self._visible else "")

    def _explain(self, _: QWidget | None = None, now: QWidget | None = None) -> None:
        if now is self.objective:
            self.guide.explain(None, _MTD_HELP if self.objective.value == "mtd" else self._session.model.entransy_help)
        else:
            self.guide.explain(next((f.entry for f in self.fields.values() if now in (f.editor, f.beside)), None))

    def _choose_objective(self, objective: Objective) -> None:
        self._session.change_to("objective", replace(self._session.form, objective=objective).following())
        self._explain(now=self.objective)

    def _switch_units(self, dimensionless: bool) -> None:
        """Carry the case on show over to its groups, so that the switch shows the same problem."""
        session, groups = self._session, {}
        if dimensionless and session.shown and not session.is_stale:
            inputs = session.shown.result.inputs
            set_by_units = (entry.name for entry in session.model.inputs if entry.set_by)
            groups = {name: f"{inputs[name]:.6g}" if name in inputs else "" for name in set_by_units}
        session.edit("units", in_units=not dimensionless, texts=session.form.texts | groups)


def _hint(entries: list[Input], form: Form) -> str:
    """Say what a closed fold has that is not as usual."""
    if _METHOD in entries:
        return METHODS[form.method].lower()
    if TOLERANCE in entries:
        return f"{TOLERANCE.label.lower()} {form.tolerance}" if form.tolerance else ""
    texts = [(entry, form.texts.get(entry.name, "").strip()) for entry in entries if entry.name not in form.free]
    return ", ".join(f"{e.label.lower()} {text}" for e, text in texts if text not in ("", e.default))

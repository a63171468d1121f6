"""A design variable's row: its value, whether a search may change it, and within what range."""

from PySide6.QtWidgets import QCheckBox, QGridLayout

from core.errors import InputError
from core.models.inputs import Input, Number, Variable
from core.studies.form import Form
from core.studies.reporting.quantities import with_unit
from core.values.numbers import rounded
from gui import widgets
from gui.form.kinds import NumberField
from gui.state.preferences import Preferences
from gui.state.session import Session

# The range that is offered when a variable is freed, as factors on its value.
_FIRST_RANGE = (0.5, 3)


class VariableField(NumberField):
    def __init__(self, variable: Variable, session: Session, preferences: Preferences) -> None:
        super().__init__(variable, self._value_edited, preferences)
        self._variable, self._session = variable, session
        self.free = self.beside = QCheckBox("free")
        self.free.setAccessibleName(f"{variable.label} is free")
        self.free.setToolTip(widgets.tip("Let Optimize and Compare change this. Without the tick it stays as typed."))
        self.free.clicked.connect(self._freed)
        within = Number(variable.name, "    within", "The range that a search may use, as LOW..HIGH.")
        self.range = NumberField(within, self._range_edited, preferences)
        self.range.editor.setAccessibleName(f"Range of {variable.label.lower()}")
        self.range.editor.setToolTip(widgets.tip(within.help))

    def show_symbol(self, shown: bool) -> None:
        """The tick has the unit's place, so a length's unit goes in the label."""
        super().show_symbol(shown)
        self.label.setText(with_unit(self.label.text(), self._variable.kind.si))

    def add_to(self, grid: QGridLayout) -> None:
        line = grid.rowCount()
        super().add_to(grid)
        grid.addWidget(self.range.label, line + 1, 0)
        grid.addWidget(self.range.editor, line + 1, 1)

    def set_visible(self, visible: bool) -> None:
        super().set_visible(visible)
        if not visible:
            self.range.set_visible(False)

    def commit(self) -> None:
        super().commit()
        self.range.commit()

    def show_form(self, form: Form) -> None:
        name = self._variable.name
        value = rounded(form.held[name], 5) if name in form.held else ""
        is_free = name in form.free
        self.free.setChecked(is_free)
        self.put(value if is_free else form.texts.get(name, ""))
        self.line.setPlaceholderText(f"auto: {value}" if value else "auto")
        self.range.set_visible(is_free and bool(form.free[name] or not self._variable.is_searched))
        self.range.put(form.free.get(name, ""))

    def _value_edited(self, text: str) -> None:
        name, form = self._variable.name, self._session.form
        if ".." in text:
            self._range_edited(text)
        elif name not in form.free:
            self._session.set_text(name, text)
        elif not text:
            self._session.edit(self._variable.label.lower(), optimising=True)
        elif (value := _read(self._variable, text)) is not None:
            self._session.set_variables({name: value})
        else:
            self._fix(text)

    def _range_edited(self, text: str) -> None:
        free = self._session.form.free | {self._variable.name: text}
        self._session.edit(f"range of {self._variable.label.lower()}", free=free, optimising=True)

    def _freed(self, is_free: bool) -> None:
        variable, form = self._variable, self._session.form
        value = form.held.get(variable.name) or _read(variable, form.texts.get(variable.name, "")) or 4
        if not is_free:
            self._fix(f"{value:.6g}" if variable.name in form.held else form.texts.get(variable.name, ""))
        elif variable.is_searched:
            self._range_edited("")
        else:
            step = variable.step or 0.5
            ends = (step * round(factor * value / step) for factor in _FIRST_RANGE)
            self._range_edited("..".join(f"{min(max(end, variable.low), variable.high):g}" for end in ends))

    def _fix(self, text: str) -> None:
        name, form = self._variable.name, self._session.form
        free = {other: ends for other, ends in form.free.items() if other != name}
        self._session.edit(self._variable.label.lower(), free=free, texts=form.texts | {name: text})


def _read(entry: Input, text: str) -> float | None:
    try:
        return entry.read(text)
    except InputError:
        return None

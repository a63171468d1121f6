"""The rows that say what a sweep varies."""

from collections.abc import Callable

from PySide6.QtWidgets import QCheckBox, QGridLayout, QLineEdit

from core.errors import InputError
from core.models.inputs import Input
from core.studies.commands.axes import can_vary
from core.studies.form import Form
from core.studies.study import read_value
from core.values.units import RATIO
from gui import widgets
from gui.form.fields import as_shown, with_its_unit
from gui.form.kinds import kind_of
from gui.state.preferences import Preferences


class AxisRow:
    """One axis, kept as the text that `--vary` takes. `edited` gets that text, which is empty for no axis."""

    def __init__(self, title: str, grid: QGridLayout, edited: Callable[[str], None], preferences: Preferences) -> None:
        self._edited, self._preferences = edited, preferences
        self._form: Form | None = None
        self._shown: list[str] = []
        self.name = widgets.Chooser({}, "The input to vary.", self._start_with)
        self.low = QLineEdit()
        self.high = QLineEdit()
        self.count = QLineEdit()
        self.log = QCheckBox("log")
        self._unit = widgets.label()
        for box, words in ((self.low, "First value"), (self.high, "Last value"), (self.count, "Number of points")):
            box.setToolTip(words)
            box.setAccessibleName(words)
            box.editingFinished.connect(self.commit)
        self.count.setMaximumWidth(56)
        self.log.setToolTip(widgets.tip("Space the points by equal factors, not equal steps."))
        self.log.clicked.connect(self.commit)
        words_between = [widgets.label(text) for text in (title, "from", "to", "points")]
        cells = [words_between[0], self.name, words_between[1], self.low, words_between[2], self.high, self._unit]
        line = grid.rowCount()
        for place, widget in enumerate([*cells, self.count, words_between[3], self.log]):
            grid.addWidget(widget, line, place)

    def _entries(self) -> dict[str, Input]:
        form = self._form
        return {e.name: e for e in (*form.inputs(), *form.variables()) if can_vary(e)} if form else {}

    def _typed(self) -> list[str]:
        return [self.low.text(), self.high.text(), self.count.text(), ":log" if self.log.isChecked() else ""]

    def show_axis(self, text: str, form: Form) -> None:
        self._form = form
        entries = self._entries()
        name, _, rest = text.partition("=")
        ends, count, scale = [*rest.split(":"), "", ""][:3]
        self.name.offer({"": "nothing"} | {entry.name: entry.label for entry in entries.values()})
        self.name.select(name if name in entries else "")
        kind = kind_of(entries[name]) if name in entries else RATIO
        for box, end in zip((self.low, self.high), ends.partition("..")[::2], strict=True):
            box.setText(as_shown(end, kind, self._preferences.system)[0] if name in entries else "")
        self._unit.setText(kind.unit(self._preferences.system))
        self.count.setText(count if name in entries else "")
        self.log.setChecked(scale == "log")
        for widget in (self.low, self.high, self.count, self.log):
            widget.setEnabled(name in entries)
        self._shown = self._typed()

    def commit(self) -> None:
        if self.name.value and self._typed() != self._shown:
            low, high, count, scale = self._shown = self._typed()
            low, high = (with_its_unit(end, self._unit.text()) for end in (low, high))
            self._edited(f"{self.name.value}={low}..{high}:{count}{scale}")

    def _start_with(self, name: str) -> None:
        """Offer a range round the input's present value."""
        if not (name and self._form):
            self._edited("")
            return
        entry = self._entries()[name]
        try:
            value = float(self._form.held.get(name) or read_value(entry, self._form.texts.get(name, "")))
        except (InputError, TypeError):
            value = kind_of(entry).to_inner(1.0, kind_of(entry).si)
        low, high, step = getattr(entry, "low", 0), getattr(entry, "high", 1e9), getattr(entry, "step", 0)
        wanted = sorted((value / 2, 2 * value)) if value else [0, 1]
        ends = [min(max(end, low), high) for end in wanted]
        texts = [entry.typed(step * round(end / step) if step else float(f"{end:.3g}")) for end in ends]
        if self._form.texts.get(name, "").strip().endswith("%"):
            texts = [f"{100 * end:.3g}%" for end in ends]
        self._edited(f"{name}={texts[0]}..{texts[1]}:11")

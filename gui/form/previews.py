"""The preview that comes between choosing a file for an input and giving it to the form."""

from dataclasses import replace
from pathlib import Path

import shapely
from PySide6.QtWidgets import QWidget

from core.errors import InputError
from core.geometry.shapes import Shape
from core.models.file_inputs import FanInput, MapInput
from core.models.inputs import Input
from core.readers import drawings
from core.readers.tables.choices import Choices, before_choices, split_choices, with_choices
from core.studies.study import read_value
from core.values.units import LENGTH
from gui.state.preferences import Preferences
from gui.state.session import Session


def preview_file(parent: QWidget, session: Session, preferences: Preferences, entry: Input, path: Path) -> None:
    """Each kind of file input that has a preview has a branch here. Any other takes its file at once."""
    if isinstance(entry, FanInput | MapInput):
        _preview_table(parent, session, preferences, entry, path)
    elif drawings.PATTERNS in entry.files:
        _preview_drawing(parent, session, preferences, entry, path)
    else:
        session.set_text(entry.name, str(path))


def _preview_drawing(parent: QWidget, session: Session, preferences: Preferences, entry: Input, path: Path) -> None:
    from gui.imports.drawing import preview_layout

    def take(texts: dict[str, str]) -> None:
        form = session.form
        carried = {name: value for name, value in form.carried.items() if name != entry.name}
        session.change_to(entry.label.lower(), replace(form, texts=form.texts | texts, carried=carried).following())

    preview_layout(parent, preferences, path, take)


def _preview_table(parent: QWidget, session: Session, preferences: Preferences, entry: Input, path: Path) -> None:
    from gui.imports.table import preview_fan_curve, preview_power_map

    def take(_: object, choices: Choices) -> None:
        session.set_text(entry.name, with_choices(str(path), choices))

    choices = _earlier_choices(session.form.texts.get(entry.name, ""), path)
    if isinstance(entry, MapInput):
        preview_power_map(parent, preferences, path, take, over=_heated_face(session, entry), choices=choices)
    else:
        preview_fan_curve(parent, preferences, path, take, choices=choices)


def _earlier_choices(text: str, path: Path) -> Choices:
    """A file that is chosen again starts from the choices that were made for it."""
    try:
        return split_choices(text)[1] if Path(before_choices(text)[0]) == path else {}
    except InputError:
        return {}


def _heated_face(session: Session, entry: MapInput) -> Shape | None:
    entries, texts = session.model.declared(), session.form.texts
    try:
        sides = [LENGTH.from_inner(read_value(entries[name], texts.get(name, "")), "mm") for name in entry.sides]
    except InputError:
        return None
    return shapely.box(0, 0, sides[0], sides[1])

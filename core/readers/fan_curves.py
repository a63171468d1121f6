"""Reading a fan's curve from a table of flows and pressures."""

import re
from pathlib import Path

import numpy as np

from core.errors import InputError, quoted
from core.geometry.shapes import Array
from core.parts.value_checks import about
from core.readers.grids.columns import Columns, possible_columns
from core.readers.grids.formats import read_sheet
from core.readers.grids.headings import unit_in
from core.readers.grids.rows import Sheet, is_mostly_numbers, words_of
from core.values.fans import FanCurve
from core.values.units import AIR_FLOW, AIR_PRESSURE, Kind

_NAMES = {
    AIR_FLOW: re.compile(r"flow|volum|débit|^q\b"),
    AIR_PRESSURE: re.compile(r"press|druck|static|head|^(?:p|dp|ps|sp|δp)\b"),
}
_NO_UNITS = (
    "It has no unit for its {} that is known, at the head of a column. Start it with a line such as 'flow (CFM), "
    "pressure (Pa)'. Flow may be in CFM, m³/h, m³/min or L/s, and pressure in Pa, mmH2O or inH2O."
)
# A curve that was traced from a picture overshoots its axes by up to this share.
_OVERSHOOT = 0.02


def read_fan_curve(path: Path | str) -> FanCurve:
    path = Path(path)
    sheet = read_sheet(path)
    with about(path.name):
        columns, units = _find(sheet)
        values = dict(zip(units, columns.read(units, signed=tuple(units)), strict=True))
        if any(column.min() < -_OVERSHOOT * column.max() for column in values.values()):
            columns.read(units)  # Names the cell.
        values = {index: column.clip(0) for index, column in values.items()}
        flows, pressures = (
            _agreed(columns, {index: values[index] for index in units if units[index][0] is kind}) for kind in _NAMES
        )
        return _curve(path.name, flows, pressures, [row.line for row in columns.rows])


def _find(sheet: Sheet) -> tuple[Columns, dict[int, tuple[Kind, str]]]:
    """Return the table, and the kind and unit of each of its columns of flows and of pressures."""
    rows = [row for row in sheet.rows if is_mostly_numbers(row)]
    if not rows or max(len(row.cells) for row in rows) < 2:
        raise InputError("It holds no table with a flow and a pressure on each line.")
    # With no header, the cells may carry their own units.
    bare = Columns([""] * len(rows[0].cells), [row for row in sheet.rows if row.line >= rows[0].line], [])
    missing = "flows or its pressures"
    for columns in (*possible_columns(sheet), bare):
        flows, pressures = (_units(columns, kind) for kind in _NAMES)
        if flows and pressures and not flows.keys() & pressures.keys():
            return columns, flows | pressures
        if bool(flows) != bool(pressures):
            missing = "pressures" if flows else "flows"
    raise InputError(_NO_UNITS.format(missing))


def _units(columns: Columns, kind: Kind) -> dict[int, tuple[Kind, str]]:
    indices = range(len(columns.names))
    units = {index: (kind, unit) for index in indices if (unit := columns.unit(index, kind))}
    if static := [index for index in units if re.search("stati", columns.names[index], re.IGNORECASE)]:
        return {index: units[index] for index in static}
    if units:
        return units
    # A title or a comment may give the unit of a column that is only named.
    stated = {kind.to_inner(1, unit): unit for text in columns.headings[:50] if (unit := unit_in(text, kind))}
    named = [index for index in indices if _NAMES[kind].search(" ".join(words_of(columns.names[index])))]
    return {index: (kind, unit) for index in named for unit in stated.values() if len(stated) == 1}


def _agreed(columns: Columns, values: dict[int, Array]) -> Array:
    """Datasheets give one quantity in two units, which agree. Columns that differ are different curves."""
    (first, curve), *others = values.items()
    for index, other in others:
        if abs(other - curve).max() > 0.03 * curve.max():
            raise InputError(
                f"The columns {quoted(columns.names[first])} and {quoted(columns.names[index])} differ, "
                "so it seems to hold more than one curve. Keep only one."
            )
    return curve


def _curve(name: str, flows: Array, pressures: Array, lines: list[int]) -> FanCurve:
    points, kept = np.unique(np.column_stack([flows, pressures]), axis=0, return_index=True)
    for at in np.flatnonzero(np.diff(points[:, 0]) == 0):
        first, second = sorted(lines[row] for row in kept[at : at + 2])
        raise InputError(f"Lines {first} and {second} give two pressures for one flow. Keep only one curve.")
    # A curve may dip where the fan stalls, but then its points come in order.
    is_ordered = (np.diff(kept) > 0).all() or (np.diff(kept) < 0).all()
    if not is_ordered and (np.diff(points[:, 1]) > 0).any():
        raise InputError("Its flows go up and down, so it seems to hold more than one curve. Keep only one, in order.")
    return FanCurve(name, *(tuple(float(f"{value:.12g}") for value in column) for column in points.T))

"""Reading a fan's curve from a table of flows and pressures."""

import re
from pathlib import Path
from typing import NamedTuple

from core.errors import InputError
from core.geometry.shapes import Array
from core.parts.value_checks import about
from core.readers.tables.choices import Choices, hint
from core.readers.tables.file import Option, TableFile
from core.readers.tables.headings import states_unit
from core.readers.tables.rows import words_of
from core.readers.tables.table import Column, Table
from core.readers.traced_curves import TOLERANCE, tidied
from core.values.fans import FanCurve
from core.values.units import AIR_FLOW, AIR_PRESSURE, Kind

OPTIONS = (
    Option("flow", "Flow"),
    Option("flow_unit", "Unit of flow", ("CFM", "m³/h", "m³/min", "m³/s", "L/s", "L/min")),
    Option("pressure", "Pressure"),
    Option("pressure_unit", "Unit of pressure", ("Pa", "mmH₂O", "inH₂O", "mbar", "kPa")),
)
# Datasheets round a quantity that they give in two units, so its columns may differ by this fraction.
_ROUNDING = 0.03


class _Quantity(NamedTuple):
    key: str
    kind: Kind
    names: str


_FLOW = _Quantity("flow", AIR_FLOW, r"flow|volum|débit|^q\b")
_PRESSURE = _Quantity("pressure", AIR_PRESSURE, r"press|druck|static|head|^(?:p|dp|ps|sp|δp)\b")


def read_fan_curve(path: Path | str, choices: Choices | None = None) -> FanCurve:
    return fan_curve_in(TableFile(path, choices))


def fan_curve_in(file: TableFile) -> FanCurve:
    file.load([option.key for option in OPTIONS])
    with about(file.name):
        table, flow_columns, pressure_columns = _find(file)
        columns = flow_columns + pressure_columns
        values = dict(zip(columns, file.read(columns), strict=True))
        if any(column.min() < -TOLERANCE * column.max() for column in values.values()):
            file.read([column._replace(signed=False) for column in columns])  # Names the cell.
        flows = _agreed(table, _FLOW, {column: values[column] for column in flow_columns})
        pressures = _agreed(table, _PRESSURE, {column: values[column] for column in pressure_columns})
        points, note = tidied(flows, pressures, [row.line for row in table.rows])
        rounded = [tuple(float(f"{value:.12g}") for value in column) for column in points.T]
        return FanCurve(file.name, rounded[0], rounded[1], (f"{file.name}: {note}",) if note else ())


def _find(file: TableFile) -> tuple[Table, list[Column], list[Column]]:
    """Return the table, its columns of flows, and those of pressures."""
    best: tuple[Table, list[Column], list[Column]] | None = None
    most_found = -1
    for table in file.tables((_FLOW.key, _PRESSURE.key)):
        flow_places, pressure_places = _places(file, table)
        flows, pressures = _columns(file, table, _FLOW, flow_places), _columns(file, table, _PRESSURE, pressure_places)
        found = len([columns for columns in (flows, pressures) if columns])
        if found > most_found:
            best, most_found = (table, flows, pressures), found
            file.use(table)
        if flows and pressures:
            break
    if best is None:
        raise InputError("It holds no table with a flow and a pressure on each line.")
    table, flows, pressures = best
    for quantity, columns in ((_FLOW, flows), (_PRESSURE, pressures)):
        if columns:
            file.found |= {quantity.key: str(columns[0].place + 1), f"{quantity.key}_unit": columns[0].unit}
    if not (flows and pressures):
        missing = []
        example: dict[str, object] = {}
        if not flows:
            missing.append("flows")
            example |= {"flow": 1, "flow_unit": "CFM"}
        if not pressures:
            missing.append("pressures")
            example |= {"pressure": 2, "pressure_unit": "Pa"}
        raise InputError(
            f"It has no unit for its {' or its '.join(missing)} that is known, at the head of a column. "
            f"Choose the columns and their units{hint(**example)}, "
            "or start the file with a line such as 'flow (CFM), pressure (Pa)'. "
            "Flow may be in CFM, m³/h, m³/min or L/s, and pressure in Pa, mmH2O or inH2O."
        )
    return best


def _places(file: TableFile, table: Table) -> tuple[list[int], list[int]]:
    flows, pressures = _places_of(file, table, _FLOW), _places_of(file, table, _PRESSURE)
    if both := set(flows) & set(pressures):
        if _FLOW.key in file.choices and _PRESSURE.key in file.choices:
            raise InputError("Its flows and its pressures cannot be one column. Choose another for one of them.")
        flows = [place for place in flows if place not in both or _FLOW.key in file.choices]
        pressures = [place for place in pressures if place not in both or _PRESSURE.key in file.choices]
    # Of two columns, the one that is left can only be the other quantity. It still needs a unit.
    if len(table.names) == 2 and len(flows + pressures) == 1:
        other = [1 - (flows + pressures)[0]]
        if flows and "pressure_unit" in file.choices:
            pressures = other
        elif pressures and "flow_unit" in file.choices:
            flows = other
    return flows, pressures


def _places_of(file: TableFile, table: Table, quantity: _Quantity) -> list[int]:
    """Return the column that was chosen, or else those with a unit of this quantity, or else those named for it."""
    if (chosen := file.chosen_column(table, quantity.key)) is not None:
        return [chosen]
    places = [place for place in range(len(table.names)) if place not in table.unit_columns()]
    with_unit = [place for place in places if table.has_unit(place, quantity.kind)]
    static = [place for place in with_unit if "stati" in table.names[place].lower()]
    named = [place for place in places if re.search(quantity.names, " ".join(words_of(table.names[place])))]
    return static or with_unit or named


def _columns(file: TableFile, table: Table, quantity: _Quantity, places: list[int]) -> list[Column]:
    key, kind = f"{quantity.key}_unit", quantity.kind
    if chosen := file.chosen_unit(key, kind):
        return [Column(place, *chosen, signed=True) for place in places]
    if any(states_unit(table.names[place], kind) for place in places):
        # Should its unit be in doubt, a preview shows which column that is about.
        file.use(table)
        file.found[quantity.key] = str(places[0] + 1)
    units = {place: table.unit(place, kind, key) or table.unit_in_headings(kind) for place in places}
    return [Column(place, kind, unit, signed=True) for place, unit in units.items() if unit]


def _agreed(table: Table, quantity: _Quantity, values: dict[Column, Array]) -> Array:
    """Datasheets give one quantity in two units, which agree. Columns that differ are different curves."""
    (first, curve), *others = values.items()
    for column, other in others:
        if abs(other - curve).max() > _ROUNDING * curve.max():
            raise InputError(
                f"{table.title(first.place)} and {table.title(column.place)} differ, so it seems to hold more than "
                f"one curve. Choose the column{hint(**{quantity.key: first.place + 1})}."
            )
    return curve

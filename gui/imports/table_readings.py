"""What the preview of a table shows. It is worked out away from the window's thread, and is plain data."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from core.errors import InputError
from core.geometry.shapes import Array, Shape
from core.readers import fan_curves, power_maps
from core.readers.tables.choices import DECIMAL_MARKS, DIRECTIONS, SEPARATORS, Choices, without_hints
from core.readers.tables.file import Option, TableFile
from core.values.units import AIR_FLOW, AIR_PRESSURE, FLUX, LENGTH, POWER, System
from gui.plots.chart import Chart, ChartAxis, Series

MOST_ROWS = 30
MOST_COLUMNS = 30
_MOST_PIXELS = 250


@dataclass
class TableReading:
    """`value` is what the file was read as, or else there is a `refusal`. `found` has what each option came to.

    `rows` are the first ones, by their labels. `cells` are a map's, to draw at a width over height of `aspect`.
    """

    options: list[Option] = field(default_factory=list)
    found: dict[str, str] = field(default_factory=dict)
    names: list[str] = field(default_factory=list)
    rows: dict[str, list[str]] = field(default_factory=dict)
    value: Any = None
    refusal: str = ""
    summary: str = ""
    warnings: tuple[str, ...] = ()
    chart: Chart | None = None
    cells: Array | None = None
    aspect: float = 1.0


def fan_reading(path: Path, system: System, choices: Choices) -> TableReading:
    file = TableFile(path, choices)
    reading = _attempt(file, fan_curves.fan_curve_in)
    reading.options += [*fan_curves.OPTIONS, Option("direction", "Values run", DIRECTIONS)]
    if fan := reading.value:
        flow_unit, pressure_unit = AIR_FLOW.unit(system), AIR_PRESSURE.unit(system)
        flows = AIR_FLOW.from_inner(np.array(fan.flows), flow_unit)
        pressures = AIR_PRESSURE.from_inner(np.array(fan.pressures), pressure_unit)
        scales = ChartAxis(f"Flow ({flow_unit})"), ChartAxis(f"Pressure ({pressure_unit})")
        reading.chart = Chart("", *scales, [Series("", flows, pressures, "joined", "entransy")])
        reading.summary = fan.summary(system)
        reading.warnings = fan.warnings
    return reading


def map_reading(
    path: Path, over: Shape | None, unit: str, scaled: bool, system: System, choices: Choices
) -> TableReading:
    file = TableFile(path, choices)
    reading = _attempt(file, lambda file: power_maps.power_map_in(file, over, unit, scaled=scaled))
    if (file.choices | file.found).get("form") == "list":
        reading.options += [*power_maps.LIST_OPTIONS, Option("direction", "Values run", DIRECTIONS)]
    else:
        reading.options += power_maps.GRID_OPTIONS
    if not (power_map := reading.value):
        return reading
    grid = power_map.grid
    size = f"A grid of {grid.shape[0]} × {grid.shape[1]} cells"
    if file.table:
        size = "A list of one item" if len(file.table.rows) == 1 else f"A list of {len(file.table.rows):,} items"
    if power_maps.holds_fractions(file):
        reading.summary = f"{size}, in shares. Give the power that they share."
    else:
        reading.summary = f"{size}, with {POWER.show(power_map.total, system)} in all."
    reading.cells = _reduced(grid)
    reading.aspect = grid.shape[1] / grid.shape[0]
    if over is not None and not over.is_empty:
        width, height = 1e-3 * np.ptp(np.reshape(over.bounds, (2, 2)), axis=0)
        reading.aspect = width / height
        reading.summary += f" The face is {LENGTH.show(width, system)} by {LENGTH.show(height, system)}."
        if not power_maps.holds_fractions(file):
            reading.summary += f" The peak is {FLUX.show(grid.max() * grid.size / (width * height), system)}."
    reading.warnings = power_map.warnings
    return reading


def _attempt(file: TableFile, read: Callable[[TableFile], Any]) -> TableReading:
    reading = TableReading(found=file.found)
    try:
        reading.value = read(file)
    except InputError as error:
        reading.refusal = without_hints(str(error)).removeprefix(f"{file.name}: ")
    if file.titles:
        reading.options.append(Option("sheet", "Sheet", tuple(file.titles)))
    else:
        reading.options.append(Option("separator", "Separator", tuple(SEPARATORS)))
    reading.options.append(Option("decimal", "Decimal mark", tuple(DECIMAL_MARKS)))
    rows = file.table.rows if file.table else file.sheet.rows
    reading.names = file.table.names if file.table else []
    reading.rows = {str(row.line): row.cells[:MOST_COLUMNS] for row in rows[:MOST_ROWS]}
    return reading


def _reduced(grid: Array) -> Array:
    """Keep the hottest of the cells that share a pixel, so that a small spot still shows."""
    for axis, count in enumerate(grid.shape):
        if count > _MOST_PIXELS:
            grid = np.maximum.reduceat(grid, np.arange(_MOST_PIXELS) * count // _MOST_PIXELS, axis)
    return grid

"""Reading a power map."""

from pathlib import Path

from core.errors import InputError
from core.geometry.shapes import Shape
from core.parts.power_map import PowerMap, check_size
from core.parts.value_checks import about
from core.readers.maps.axes import oriented
from core.readers.maps.grid import find_grid
from core.readers.maps.heat_units import CHOOSE_THE_UNIT, heat_unit
from core.readers.maps.lookalikes import check_is_grid
from core.readers.maps.roles import COLUMN_KEYS
from core.readers.maps.source_lists import ANCHORS, chosen_heat_unit, listed_heat
from core.readers.maps.spreading import Heat, HeatedRegion, from_densities
from core.readers.tables.cells import CellReader
from core.readers.tables.choices import Choices, chosen_word, hint
from core.readers.tables.file import Option, TableFile
from core.values.units import FLUX

_FORMS = ("grid", "list")
GRID_OPTIONS = (
    Option("form", "Form", _FORMS),
    Option("power_unit", "Unit of heat", ("W", "mW", "µW", "kW", "W/cm²", "W/mm²", "W/m²", "W/in²", "%")),
)
LIST_OPTIONS = (
    *GRID_OPTIONS,
    Option("power", "Heat"),
    Option("length_unit", "Unit of length", ("mm", "cm", "m", "µm", "in", "mil")),
    Option("x", "x"),
    Option("y", "y"),
    Option("width", "Size along x"),
    Option("height", "Size along y"),
    Option("anchor", "x and y are the", ANCHORS),
    Option("rotation", "Rotation"),
)


def read_power_map(
    path: Path | str,
    over: Shape | None = None,
    unit: str = "mm",
    data: bytes | None = None,
    *,
    choices: Choices | None = None,
    scaled: bool = False,
) -> PowerMap:
    """Read a grid, or a list of points or components, as watts in each cell of a grid.

    `over` is the shape that the map heats, in millimetres, and `unit` that of the part's lengths. Without a shape,
    only a grid of watts can be read. Fractions are read only if the map will be `scaled` to a power.
    """
    return power_map_in(TableFile(path, choices, data), over, unit, scaled=scaled)


def power_map_in(file: TableFile, over: Shape | None, unit: str, *, scaled: bool) -> PowerMap:
    file.load([option.key for option in LIST_OPTIONS])
    with about(file.name):
        heat = _heat(file, HeatedRegion(over, unit))
        if holds_fractions(file) and not scaled:
            raise InputError(
                "It holds shares of the heat, such as percentages, and no watts. Give the power that they share, "
                f"or {CHOOSE_THE_UNIT}."
            )
        return PowerMap(file.name, heat.grid, tuple(f"{file.name}: {warning}" for warning in heat.warnings))


def holds_fractions(file: TableFile) -> bool:
    return file.found.get("power_unit") == "%"


def _heat(file: TableFile, region: HeatedRegion) -> Heat:
    form = chosen_word(file.choices, "form", _FORMS)
    if form != "grid" and (heat := listed_heat(file, region)):
        return heat
    if form == "list" or (form is None and file.choices.keys() & set(COLUMN_KEYS)):
        file.found["form"] = "list"
        raise InputError(f"A list needs its positions. Choose the columns of x and y{hint(x=1, y=2)}.")
    file.table = None
    return _grid_heat(file, region, is_certain=form == "grid")


def _grid_heat(file: TableFile, region: HeatedRegion, *, is_certain: bool) -> Heat:
    sheet = file.sheet
    if sheet.doubt:
        raise InputError(sheet.doubt)
    if file.choices.get("direction", "").lower() == "across":
        raise InputError("Only a list can run across the page. A grid is read as it lies.")
    grid = find_grid(sheet)
    if not is_certain:
        check_is_grid(sheet, grid, region)
    file.found["form"] = "grid"
    check_size(len(grid.rows), len(grid.rows[0].cells))
    percent = ["(%)"] if grid.rows[0].cells[0].endswith("%") else []
    kind, unit = chosen_heat_unit(file) or heat_unit(grid.headings + percent)
    file.found["power_unit"] = unit
    marks = file.decimal_marks(row.cells for row in grid.rows)
    values = CellReader(kind, unit, marks).grid(grid.rows, grid.first_column)
    cells, warnings = oriented(values, grid.names, grid.labels, grid.corner, region)
    return Heat(from_densities(cells, region) if kind is FLUX else cells, grid.warnings + warnings)

"""HotSpot's floorplans (.flp) and power traces (.ptrace)."""

import contextlib
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from core.errors import InputError, LimitError, quoted
from core.geometry.shapes import Array
from core.parts.floorplan import FloorplanBlock
from core.parts.lengths import in_millimetres, unit_named
from core.parts.value_checks import about
from core.readers.code_pages import decode_any
from core.readers.maps.heat_units import heat_unit
from core.readers.tables.cells import CellReader, decimal_marks
from core.readers.tables.rows import Row, trimmed
from core.storage import read_bytes
from core.values.numbers import split_number
from core.values.units import POWER

MOST_BLOCKS = 2000
_MOST_MEGABYTES = 50
_WIDEST_MM = 1000
_MOST_LISTED = 4  # names in a message
# Files print whole micrometres, so neighbours can overlap by this fraction of the floorplan's size.
_ROUNDING = 3e-4


@dataclass(frozen=True)
class Floorplan:
    """The blocks in the file's order and at its coordinates, with no powers yet."""

    name: str
    blocks: tuple[FloorplanBlock, ...]
    warnings: tuple[str, ...] = ()

    @property
    def block_names(self) -> list[str]:
        return [block.name for block in self.blocks]


def read_floorplan(path: Path | str) -> Floorplan:
    path = Path(path)
    rows, comments = _read(path)
    with about(path.name):
        if rows and "width" in (cell.lower() for cell in rows[0].cells[1:2]):
            rows = rows[1:]
        blocks = _blocks(rows, _length_unit(comments))
        _check_no_overlap(blocks)
    warnings = []
    if with_material := [row.cells[0] for row in rows if len(row.cells) > 5]:
        warnings.append(
            f"{path.name} has a specific heat or a resistivity for {_listed(with_material)}, which is not used: a "
            "floorplan only places heat. Where a block is of another material, give it a [[region]] with a "
            "conductivity of 1 / resistivity."
        )
    return Floorplan(path.name, blocks, tuple(warnings))


def read_trace(path: Path | str, floorplans: Sequence[Floorplan]) -> dict[str, float]:
    """Return each block's mean power. The floorplans that share a trace must between them have all of its blocks."""
    path = Path(path)
    rows, comments = _read(path)
    with about(path.name):
        planned = dict.fromkeys(name for floorplan in floorplans for name in floorplan.block_names)
        return _mean_watts(rows, comments, list(planned))


def placed_blocks(floorplan: Floorplan, width: float, height: float) -> tuple[FloorplanBlock, ...]:
    """Return the blocks on a face of this size, whose lower left corner is the floorplan's origin.

    Blocks that are off the face from there are moved onto it only if they fill it, and so have but one place.
    """
    low, high = _extent(floorplan.blocks)
    face, slack = np.array([width, height]), _ROUNDING * (high - low).max()
    if (low >= -slack).all() and (high <= face + slack).all():
        shift = np.minimum(low, 0)
    elif (np.abs(high - low - face) <= slack).all() or (high - low > face + slack).any():
        # One that is too large wherever it lies is refused by the check of the part, and can still be edited.
        shift = low
    else:
        raise InputError(
            f"the blocks of {floorplan.name} run from ({low[0]:.6g}, {low[1]:.6g}) to ({high[0]:.6g}, {high[1]:.6g}) "
            f"mm, which is off the face of {width:.6g} × {height:.6g} mm. A floorplan's origin is the lower left "
            "corner of its face. Measure the blocks from there, or give the face an outline that they fill"
        )
    left, bottom = shift.tolist()
    return tuple(replace(b, x=round(b.x - left, 9), y=round(b.y - bottom, 9)) for b in floorplan.blocks)


def _read(path: Path) -> tuple[list[Row], list[str]]:
    """Return the rows and the comments."""
    text = decode_any(read_bytes(path, _MOST_MEGABYTES), path.name)[0].rstrip("\x1a\0").replace('"', "")
    lines = [re.split(r"(?:^|(?<=[\s;]))#(?![A-Z/0]+[!?]|N/A)", line, maxsplit=1) for line in text.split("\n")]
    separator = _separator(next((line for line, *_ in lines if re.search(r"\w", line)), ""))
    cells = ((number, trimmed(line.split(separator))) for number, (line, *_) in enumerate(lines, 1))
    return [Row(*row) for row in cells if row[1]], [comment for _, *rest in lines for comment in rest]


def _separator(first_line: str) -> str | None:
    """HotSpot separates by white space, which is None here. A spreadsheet saves with semicolons or commas."""
    if ";" in first_line:
        return ";"
    return "," if re.match(r"\s*[^\s,]+\s*,", first_line) else None


def _length_unit(comments: list[str]) -> str:
    for word in re.findall(
        r"(?:dimensions?|lengths?|sizes?|units?)(?: are)?(?: in|:) +(\w+)", "\n".join(comments), re.I
    ):
        with contextlib.suppress(InputError):
            return unit_named(word)
    return "m"


def _blocks(rows: list[Row], unit: str) -> tuple[FloorplanBlock, ...]:
    if not rows:
        raise InputError("It lists no blocks")
    if len(rows) > MOST_BLOCKS:
        raise LimitError(f"It lists {len(rows):,} blocks, and the limit is {MOST_BLOCKS:,}")
    blocks = tuple(_block(row, unit) for row in rows)
    _check_named_once(block.name for block in blocks)
    if unit == "m" and (size := _size(blocks)) > _WIDEST_MM:
        raise InputError(
            f"A floorplan is in metres, so this one is {size / 1000:g} m across. "
            "If it is in another unit, add a line such as '# dimensions in mm'"
        )
    return blocks


def _block(row: Row, unit: str) -> FloorplanBlock:
    name, *cells = row.cells
    with about(f"Line {row.line}, {quoted(name)}"):
        # A specific heat and a resistivity may follow.
        numbers = [split_number(cell) for cell in cells]
        if not 4 <= len(numbers) <= 6 or any(rest for _, rest in numbers):
            raise InputError("a block is a name and four numbers: its width, height, left and bottom")
        width, height, x, y = (in_millimetres(number, unit) for number, _ in numbers[:4])
        if min(width, height) <= 0:
            raise InputError("its width and height must be more than 0")
    return FloorplanBlock(name, x, y, width, height)


def _extent(blocks: tuple[FloorplanBlock, ...]) -> tuple[Array, Array]:
    corners = np.array([[(b.x, b.y), (b.x + b.width, b.y + b.height)] for b in blocks])
    return corners.min(axis=(0, 1)), corners.max(axis=(0, 1))


def _size(blocks: tuple[FloorplanBlock, ...]) -> float:
    low, high = _extent(blocks)
    return float((high - low).max())


def _check_no_overlap(blocks: tuple[FloorplanBlock, ...]) -> None:
    low = np.array([(block.x, block.y) for block in blocks])
    sides = np.array([(block.width, block.height) for block in blocks])
    high, slack = low + sides, np.minimum(_ROUNDING * _size(blocks), sides / 4)
    for index, block in enumerate(blocks):
        shared = np.minimum(high[:index], high[index]) - np.maximum(low[:index], low[index])
        for other in np.flatnonzero((shared > np.minimum(slack[:index], slack[index])).all(axis=1)):
            across, up = shared[other]
            raise InputError(f"{_listed([blocks[other].name, block.name])} overlap by {across:.3g} × {up:.3g} mm")


def _mean_watts(rows: list[Row], comments: list[str], planned: list[str]) -> dict[str, float]:
    if len(rows) < 2:
        raise InputError("A trace is a line of the blocks' names, then a line of watts for each instant")
    (_, names), *instants = rows
    _check_named_once(names)
    faults = []
    if missing := [name for name in planned if name not in names]:
        faults.append(f"gives no power for {_listed(missing)}")
    if extra := [name for name in names if name not in planned]:
        faults.append(
            f"names {_listed(extra)}, which no floorplan that uses it has. Give their floorplan a [[face]] with the "
            "same trace, or delete their columns"
        )
    if faults:
        raise InputError(f"The trace does not match the floorplan: it {', and '.join(faults)}")
    for line, cells in instants:
        if len(cells) != len(names):
            raise InputError(f"Line {line} has {len(cells)} values for {len(names)} blocks")
    kind, unit = heat_unit(comments)
    if kind is not POWER:
        raise InputError(f"A comment says {unit}, but a trace holds each block's own power")
    watts = CellReader(POWER, unit, decimal_marks(row.cells for row in instants)).grid(instants, 1)
    return dict(zip(names, watts.mean(axis=0).tolist(), strict=True))


def _check_named_once(names: Iterable[str]) -> None:
    if repeated := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(f"More than one block is named {_listed(repeated)}")


def _listed(names: list[str]) -> str:
    shown = [quoted(name) for name in names[:_MOST_LISTED]]
    if len(names) > _MOST_LISTED:
        shown.append(f"{len(names) - _MOST_LISTED} more")
    return " and ".join(shown)

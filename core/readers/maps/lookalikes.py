"""Tables of numbers that would pass for a grid of watts, and are more likely something else."""

import re
import string

import numpy as np

from core.errors import InputError, quoted
from core.geometry.shapes import Array
from core.parts.lengths import UNITS
from core.parts.power_map import MOST_CELLS_ACROSS
from core.readers.maps.axes import counts_up, positions, spans_region
from core.readers.maps.grid import Grid
from core.readers.maps.spreading import HeatedRegion, steps_evenly
from core.readers.tables.cells import column_of
from core.readers.tables.choices import hint
from core.readers.tables.rows import Worksheet, words_of

_IF_A_GRID = f"If it is a grid after all, start it with a line '# grid', or choose that form{hint(form='grid')}."
_FLOORPLAN_KEYS = "A HotSpot floorplan goes under floorplan in a [[face]], with its trace as the power_map."
_A_LIST = "A list needs a header that names its coordinates, such as 'centre x, centre y, width, height, power'."
_TIME = {"time", "t", "timestamp", "date", "step", "timestep", "sample", "cycle", "instant", "seconds", "ms", "zeit"}
_BLOCK = re.compile(
    r"(?:core|cpu|gpu|npu|soc|[id]?cache|mem|dram|sram|io|alu|fpu|block|die|chip|comp|fet|mosfet|led|ic)|[lquc]\d", re.I
)
_PLACES = re.compile(
    r"left|right|middle|mid|cent(?:re|er)|top|bottom|upper|lower|front|back|rear|inner|outer|north|south|east|west"
    r"|[nsew]|[ns][ew]|links|mitte|rechts|oben|unten|gauche|milieu|droite|haut|bas|rows?|col|columns?|cell|zone"
    r"|unnamed|spalte|zeile|colonne|ligne"
)
_ROW_NAMES = re.compile(
    r"(?:top|upper|middle|mid|cent(?:re|er)|lower|bottom|front|back|rear|north|south|oben|mitte|unten|haut|milieu|bas"
    r"|rows?|zeile|ligne|y)(?: row)?(?: \d+)?"
)
_NAMES_HEADING = re.compile(r"(?:\w+ )?(?:names?|ref|refdes|designator|component|block|device|part)")
_PROSE = {"power", "map", "board", "per", "cell", "in", "of", "rev", "load", "grid", "heat", "by", "the", "at", "for"}


def check_is_grid(sheet: Worksheet, grid: Grid, region: HeatedRegion) -> None:
    if any(re.fullmatch(r"grid\W*", heading, re.IGNORECASE) for heading in grid.headings):
        return
    seems = _named_list(grid) or _bare_list(grid, region) or _trace(sheet, grid) or _bare_axis(grid, region)
    if seems:
        raise InputError(f"{seems} {_IF_A_GRID}")


def _trace(sheet: Worksheet, grid: Grid) -> str | None:
    width, first = len(grid.rows[0].cells), grid.rows[0].line
    names, may_be_prose = grid.names, sheet.spaced
    if not names:
        comments = [row.cells for row in sheet.comments if row.line == first - 1 and len(row.cells) == width]
        names, may_be_prose = next(iter(comments), []), True
    seems = (
        f"It seems to be a time trace, with a column for each block ({quoted(', '.join(names))}) and a row for each "
        f"instant. Only a floorplan can say where the blocks are. {_FLOORPLAN_KEYS}"
    )
    has_several_columns = len(names) > 1 or (names and grid.corner)
    if has_several_columns and any(_TIME & set(words_of(name)[:1]) for name in (grid.corner, names[0])):
        return seems if not may_be_prose or len(grid.rows) > width else None
    if len(names) < 2 or grid.labels or _are_places(names):
        return None
    if _are_numbered(names):
        return seems if _are_blocks(names) or len(grid.rows) > 2 * width else None
    if may_be_prose or any(" " in re.sub(r"\s*[(\[].*", "", name) for name in names):
        is_prose = any(_PROSE & set(words_of(name)) for name in names) and may_be_prose
        return seems if not is_prose and (_are_blocks(names) or len(grid.rows) > 2 * width) else None
    return seems


def _named_list(grid: Grid) -> str | None:
    width = len(grid.rows[0].cells)
    if not grid.labels or _label_rows(grid):
        return None
    named = f"with a line for each of {quoted(', '.join(grid.labels[:20]))}"
    if width in (4, 6):
        return f"It seems to be a floorplan or a list of components, {named}. {_FLOORPLAN_KEYS} {_A_LIST}"
    return f"It seems to be a list of components, {named}. {_A_LIST}"


def _label_rows(grid: Grid) -> bool:
    """Say whether the labels are those of a grid's rows, and not the names of things that could lie anywhere."""
    width, labels = len(grid.rows[0].cells), grid.labels
    words = [words_of(label) for label in labels]
    if positions(labels) is not None:
        return width > 1 or words_of(grid.corner) not in (["id"], ["no"])
    if all(_ROW_NAMES.fullmatch(" ".join(label)) for label in words) or (
        words_of(grid.corner) == ["row"] and _are_places(labels)
    ):
        return True
    have_two_indices = all(sum(map(str.isdigit, label)) > 1 for label in words) and labels[0][0] not in "yY"
    if width == 1 or (have_two_indices and width <= 6) or _NAMES_HEADING.fullmatch(" ".join(words_of(grid.corner))):
        return width > 1 and not have_two_indices and _are_places(grid.names or ["?"]) and _are_places(labels)
    return _are_places(labels) or ((width > 6 or _are_numbered(labels)) and not _are_blocks(labels))


def _are_blocks(names: list[str]) -> bool:
    return 2 * sum(bool(_BLOCK.match(name)) for name in names) >= len(names)


def _are_places(names: list[str]) -> bool:
    """Say whether names are such as people give to the rows or the columns of a grid."""
    if positions(names) is not None:
        return True
    words = [words_of(re.sub(r"\s*[(\[].*", "", name)) or [""] for name in names]
    if all(_PLACES.fullmatch(name[0]) for name in words):
        return True
    letters = [name[0] for name in words if len(name) == 1]
    alphabet = [first + second for first in ("", "a", "b", "c") for second in string.ascii_lowercase]
    if set(letters) == set(alphabet[: len(names)]) or (len(names) > len(alphabet) and letters[:26] == alphabet[:26]):
        return True
    return _are_numbered(names) and words[0][0] in ("c", "r", "v", "x", "y")


def _are_numbered(names: list[str]) -> bool:
    words = [words_of(re.sub(r"\s*[(\[].*", "", name)) or [""] for name in names]
    return len({name[0] for name in words}) == 1 and all(name[-1].isdigit() for name in words)


def _bare_list(grid: Grid, region: HeatedRegion) -> str | None:
    """Rows of x, y and more, with no header."""
    count, width = len(grid.rows), len(grid.rows[0].cells)
    if not 3 <= width <= 5 or count < 3:
        return None
    x, y, last = (positions(column_of(grid.rows, index)) for index in (0, 1, width - 1))
    if x is None or y is None or last is None or len(set(zip(x, y, strict=True))) < count:
        return None
    distinct = len(set(x)), len(set(y))
    seems = min(distinct) > 1 and distinct[0] * distinct[1] == count
    if region.shape is not None and not seems and not grid.names:
        low, high = (corner / UNITS[region.unit] for corner in region.corners())
        points = np.column_stack([x, y])
        fills = ((low <= points) & (points <= high)).all() and (np.ptp(points, axis=0) > (high - low) / 3).all()
        seems = bool(fills) and (count > 2 * width or 3 * last.max() < min(x.max(), y.max()) or last.min() > high.max())
    return f"Its first two columns seem to be the x and y of a list. {_A_LIST}" if seems else None


def _bare_axis(grid: Grid, region: HeatedRegion) -> str | None:
    """A first row or column of positions or instants, with nothing to mark it as such."""
    rows = grid.rows[:MOST_CELLS_ACROSS]
    lines = [
        (0, grid.names, [row.cells for row in rows[:2]], f"Line {rows[0].line}", "a header of coordinates"),
        (
            1,
            grid.labels,
            [column_of(rows, index) for index in (0, 1)],
            "The first column",
            "an index, times or coordinates",
        ),
    ]
    for axis, marked, (first, *others), subject, role in lines:
        second = positions(others[0]) if others else None
        if marked or second is None:
            continue
        # The corner of a framed grid may hold a number too.
        for skipped in (0, 1):
            values = positions(first[skipped:])
            if values is not None and _is_axis(first[skipped:], values, second[skipped:], axis, region):
                return f"{subject} counts {quoted(', '.join(first[:20]))}, which could be {role}. If so, delete it."
    return None


def _is_axis(cells: list[str], values: Array, beside: Array, axis: int, region: HeatedRegion) -> bool:
    """Numbers that step evenly, beside others that do not, and that are unlike them in kind or in size."""
    if not steps_evenly(values) or (len(beside) > 2 and steps_evenly(beside)):
        return False
    dwarfs = abs(values).max() > 2 * abs(beside).max()
    if len(values) == 2:
        are_centres = spans_region(values, axis, region) and np.isclose(values.max(), 3 * values.min())
        return bool((dwarfs and are_centres) or (counts_up(cells) and (beside % 1).all()))
    is_numbering = counts_up(cells) and (beside % 1).any()
    return bool(is_numbering or (dwarfs and beside.any()) or spans_region(values, axis, region) or len(values) > 7)

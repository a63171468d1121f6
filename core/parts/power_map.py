"""Heat given cell by cell."""

from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from core.errors import InputError
from core.fem.problem import Profile
from core.geometry.shapes import Array
from core.parts.grids.cells import MOST_WATTS, watts
from core.parts.grids.rows import check_size, read_rows
from core.parts.grids.table import find_table

Bounds = tuple[float, float, float, float]


class PowerMap:
    """Watts in each cell of a `grid`, first row at the top. Maps with equal grids are equal, whatever their names."""

    def __init__(self, name: str, grid: ArrayLike) -> None:
        cells = np.asarray(grid, float) + 0.0
        if cells.ndim != 2 or not cells.size:
            raise InputError("A power map must be a grid with at least one row and one column.")
        check_size(*cells.shape)
        if not ((cells >= 0) & (cells <= MOST_WATTS)).all():
            raise InputError(f"Each cell of a power map must be from 0 to {MOST_WATTS:g} W.")
        self._name, self._shape, self._bytes = name, cells.shape, cells.tobytes()

    @property
    def name(self) -> str:
        return self._name

    @property
    def grid(self) -> Array:
        return np.frombuffer(self._bytes).reshape(self._shape)

    @cached_property
    def total(self) -> float:
        return float(self.grid.sum())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PowerMap) and (self._shape, self._bytes) == (other._shape, other._bytes)

    def __hash__(self) -> int:
        return hash((self._shape, self._bytes))

    def __repr__(self) -> str:
        return f"PowerMap({self.name!r}, {self._shape[0]} × {self._shape[1]}, {self.total:g} W)"

    def __reduce__(self) -> tuple[type, tuple[str, Array]]:
        return PowerMap, (self.name, self.grid)

    def profile(self, bounds: Bounds) -> Profile:
        """Return watts per area with the map spread over `bounds`, as the mean over the square round each point."""
        left, bottom, right, top = bounds
        rows, columns = self._shape
        width, height = (right - left) / columns, (top - bottom) / rows

        def mean_heat(x: Array, y: Array, side: Array) -> Array:
            x0, x1 = _span((x - left) / width, side / width, columns)
            y0, y1 = _span((y - bottom) / height, side / height, rows)
            heat = self._heat_before(x1, y1) - self._heat_before(x0, y1)
            heat -= self._heat_before(x1, y0) - self._heat_before(x0, y0)
            return np.maximum(heat, 0) / ((x1 - x0) * width * (y1 - y0) * height)

        return mean_heat

    @cached_property
    def _summed(self) -> Array:
        return np.pad(self.grid[::-1].cumsum(axis=0).cumsum(axis=1), ((1, 0), (1, 0)))

    def _heat_before(self, x: Array, y: Array) -> Array:
        """Return the heat below and to the left of points, which are measured in cells."""
        column, row = np.minimum(x.astype(int), self._shape[1] - 1), np.minimum(y.astype(int), self._shape[0] - 1)
        across, up, summed = x - column, y - row, self._summed
        below = summed[row, column] * (1 - across) + summed[row, column + 1] * across
        above = summed[row + 1, column] * (1 - across) + summed[row + 1, column + 1] * across
        return below * (1 - up) + above * up


def _span(middle: Array, side: Array, count: int) -> tuple[Array, Array]:
    # Across a much smaller box, the difference of the sums would be mostly rounding.
    middle, half = np.clip(middle, 0, count), np.maximum(side / 2, 1e-6 * count)
    return np.maximum(middle - half, 0), np.minimum(middle + half, count)


def read_power_map(path: Path | str) -> PowerMap:
    """Read a grid of watts from delimited text or an xlsx workbook."""
    path = Path(path)
    rows = read_rows(path)
    try:
        return PowerMap(path.name, watts(find_table(rows)))
    except InputError as error:
        raise type(error)(f"{path.name}: {error}") from error

"""A power map laid over a rectangle, as the solver reads it."""

import numpy as np

from core.conduction.problem import RoughProfile
from core.geometry.shapes import Array
from core.parts.segments import runs

Bounds = tuple[float, float, float, float]
_TRIANGLES_AT_ONCE = 20_000


class MapHeat(RoughProfile):
    """`summed` is the summed-area table: the heat below and to the left of each corner of the cells."""

    def __init__(self, summed: Array, bounds: Bounds) -> None:
        self._summed, self._counts = summed, np.array(summed.shape[::-1]) - 1
        self._origin = np.array(bounds[:2])
        self._cell = (bounds[2:] - self._origin) / self._counts

    def __call__(self, x: Array, y: Array, side: Array) -> Array:
        """Return watts per area, as the mean over the square round each point."""
        (left, bottom), (width, height), (columns, rows) = self._origin, self._cell, self._counts
        x0, x1 = _span((x - left) / width, side / width, columns)
        y0, y1 = _span((y - bottom) / height, side / height, rows)
        heat = self._before(x1, y1) - self._before(x0, y1) - (self._before(x1, y0) - self._before(x0, y0))
        return np.maximum(heat, 0) / ((x1 - x0) * width * (y1 - y0) * height)

    def in_triangles(self, corners: Array) -> Array:
        """Return exact watts. By Green's theorem, they are the heat to the left of each side, summed round it."""
        starts = (corners - self._origin) / self._cell
        batches = np.array_split(starts, 1 + len(starts) // _TRIANGLES_AT_ONCE)
        sides = [self._left_of(batch.reshape(-1, 2), batch[:, [1, 2, 0]].reshape(-1, 2)) for batch in batches]
        return abs(np.concatenate(sides).reshape(-1, 3).sum(axis=1))

    def _left_of(self, starts: Array, ends: Array) -> Array:
        """Return the heat to the left of each line, which counts as negative if the line runs down."""
        lines, along = np.arange(len(starts)), ends - starts
        owners, fractions = [lines, lines], [np.zeros(len(lines)), np.ones(len(lines))]
        # Cut at the cells' borders, since within a cell the middle of a piece gives its exact mean.
        for start, end, change in zip(starts.T, ends.T, along.T, strict=True):
            first = np.floor(np.minimum(start, end)) + 1
            counts = np.maximum(np.ceil(np.maximum(start, end)) - first, 0).astype(int)
            line, rank = runs(counts)
            border = first[line] + rank
            owners.append(line)
            fractions.append((border - start[line]) / change[line])
        line, fraction = np.concatenate(owners), np.concatenate(fractions)
        order = np.argsort(2 * line + fraction, kind="stable")
        line, fraction = line[order], fraction[order]
        piece = np.flatnonzero(np.diff(line) == 0)
        line, length = line[piece], fraction[piece + 1] - fraction[piece]
        x, y = np.clip(starts[line] + along[line] * (fraction[piece] + length / 2)[:, None], 0, self._counts).T
        row = np.minimum(y.astype(int), self._counts[1] - 1)
        return np.bincount(line, (self._below(x, row + 1) - self._below(x, row)) * length, len(lines)) * along[:, 1]

    def _before(self, x: Array, y: Array) -> Array:
        """Return the heat below and to the left of points, which are measured in cells."""
        row = np.minimum(y.astype(int), self._counts[1] - 1)
        return self._below(x, row) * (row + 1 - y) + self._below(x, row + 1) * (y - row)

    def _below(self, x: Array, row: Array) -> Array:
        column = np.minimum(x.astype(int), self._counts[0] - 1)
        return self._summed[row, column] * (column + 1 - x) + self._summed[row, column + 1] * (x - column)


def _span(middle: Array, side: Array, count: int) -> tuple[Array, Array]:
    # Across a much smaller box, the difference of the sums would be mostly rounding.
    middle, half = np.clip(middle, 0, count), np.maximum(side / 2, 1e-6 * count)
    return np.maximum(middle - half, 0), np.minimum(middle + half, count)

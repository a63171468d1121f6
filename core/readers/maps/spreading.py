"""Heat that is given by position or per area, as watts in a grid over the region that it heats."""

from typing import NamedTuple

import numpy as np
import shapely

from core.errors import InputError, LimitError
from core.geometry.shapes import Array, Shape
from core.parts.lengths import place
from core.parts.power_map import PowerMap, check_size
from core.values.units import FLUX, POWER, Kind

MOST_COMPONENTS = 5000
_FINE = 500  # cells across a grid that must follow an outline
# Files round their coordinates, so positions may be off by this fraction of the region's size.
_ROUNDING = 2e-3


class Heat(NamedTuple):
    """Watts in each cell, first row at the top, and what the user must know of how the file was read."""

    grid: Array
    warnings: tuple[str, ...] = ()


class HeatedRegion(NamedTuple):
    """What a map heats, if that is known. The shape is in millimetres, and `unit` is that of the part's file."""

    shape: Shape | None
    unit: str

    def corners(self) -> tuple[Array, Array]:
        if self.shape is None or self.shape.is_empty:
            raise InputError("It is a list with coordinates or a density, and here only a grid of watts can be used.")
        low, high = np.reshape(self.shape.bounds, (2, 2))
        return low, high


def from_densities(densities: Array, region: HeatedRegion) -> Array:
    """Return the watts of a grid in W/m². Where there is no region there is no heat."""
    low, high = region.corners()
    grid = densities * np.prod(high - low) * 1e-6 / densities.size
    assert region.shape
    if region.shape.area > (1 - 1e-9) * np.prod(high - low):
        return grid
    triangles = shapely.get_coordinates(shapely.constrained_delaunay_triangles(region.shape)).reshape(-1, 4, 2)
    total = PowerMap("", grid).profile(region.shape.bounds).in_triangles(triangles[:, :3]).sum()
    fine = np.kron(grid, np.ones(np.maximum(_FINE // np.array(grid.shape), 1)))
    y, x = ((np.arange(count) + 0.5) / count for count in fine.shape)
    shapely.prepare(region.shape)
    fine *= shapely.contains_xy(region.shape, low[0] + x * (high - low)[0], (high[1] - y * (high - low)[1])[:, None])
    return fine * total / fine.sum() if fine.any() else fine


def from_boxes(boxes: Array, heats: Array, kind: Kind, region: HeatedRegion) -> Heat:
    """`boxes` has each component's left, bottom, right and top. Where they overlap, their heat adds."""
    if len(boxes) > MOST_COMPONENTS:
        raise LimitError(f"It lists {len(boxes):,} components, and the limit is {MOST_COMPONENTS:,}.")
    corners, warnings = _on_region(boxes.reshape(-1, 2), region)
    (x0, y0), (x1, y1) = corners[::2].T, corners[1::2].T
    if kind is FLUX:
        heats = heats * np.prod(boxes[:, 2:] - boxes[:, :2], axis=1) * 1e-6
    return Heat(((_overlap_fractions(y0, y1).T * heats) @ _overlap_fractions(x0, x1))[::-1], warnings)


def from_lattice(x: Array, y: Array, heats: Array, kind: Kind, region: HeatedRegion, *, by_index: bool = False) -> Heat:
    """Each point heats the rectangle that reaches halfway to its neighbours. Indices fill the whole region."""
    (xs, column), (ys, row) = (np.unique(axis.round(6), return_inverse=True) for axis in (x, y))
    count = len(np.unique(row * len(xs) + column))
    # A round die leaves out the corners of its lattice.
    is_whole = count == len(xs) * len(ys)
    is_even = all(len(axis) > 2 and steps_evenly(axis) for axis in (xs, ys))
    if count < len(x):
        raise InputError("It is a list with coordinates, in which a position comes more than once. Keep one of each.")
    if not (is_whole or (is_even and 2 * count >= len(xs) * len(ys))) or (min(len(xs), len(ys)) < 2 and not by_index):
        raise InputError(
            "It is a list with coordinates, but its points do not fill rows and columns, so the area that each heats "
            "is not known. Add columns of width and height, or list the points with no heat too."
        )
    check_size(len(ys), len(xs))
    cells = np.zeros((len(ys), len(xs)))
    cells[row, column] = heats
    if by_index:
        if not all(set(np.diff(axis)) <= {1} for axis in (xs, ys)):
            raise InputError("It is a list by row and column, but skips some. List the cells with no heat too.")
        return Heat(cells[::-1] if kind is POWER else from_densities(cells[::-1], region))
    points, warnings = _on_region(np.column_stack([x, y]), region)
    ends = [_halfway(points[np.unique(index, return_index=True)[1], axis]) for axis, index in enumerate((column, row))]
    if kind is FLUX:
        cells = cells * np.outer(np.diff(ends[1]), np.diff(ends[0]))
    across, up = (_overlap_fractions(axis[:-1], axis[1:]) for axis in ends)
    grid = (up.T @ cells @ across)[::-1]
    if any(axis[0] > 0 or axis[-1] < 1 for axis in ends):
        warnings += ("its points cover only part of the region. Each heats the area up to halfway to its neighbours.",)
    return Heat(grid if kind is POWER else from_densities(grid * grid.size, region), warnings)


def check_placed(points: Array, region: HeatedRegion) -> None:
    """Refuse bare coordinates that are more likely the cells' numbers."""
    low, high = region.corners()
    counting = all(axis.min() in (0, 1) and set(np.diff(np.unique(axis))) == {1} for axis in points.T.round(9))
    if counting and (abs(np.ptp(points, axis=0) - (high - low)) > 1).any():
        raise InputError(
            "It is a list whose x and y could be coordinates or the cells' numbers. Name those columns "
            "'x (mm)' and 'y (mm)', or else 'column' and 'row', with the first row at the top."
        )


def steps_evenly(values: Array) -> bool:
    steps = np.diff(values)
    return bool(len(steps) and steps[0] and np.allclose(steps, steps[0], rtol=0.05, atol=0))


def _on_region(points: Array, region: HeatedRegion) -> tuple[Array, tuple[str, ...]]:
    """Return points as fractions of the region's width and height."""
    low, high = region.corners()
    moved = "its coordinates lie off the region, so they were measured from the region's lower left corner."
    for origin, warnings in ((low, ()), (np.zeros(2), (moved,))):
        fractions = (points - origin) / (high - low)
        # A list in metres or inches huddles at the origin.
        if (abs(fractions - 0.5) <= 0.5 + _ROUNDING).all() and (abs(points) > 0.045 * (high - low)).any():
            return fractions.clip(0, 1), warnings
    span, own = (
        " to ".join(place(x, y, region.unit) for x, y in corners)
        for corners in ((points.min(axis=0), points.max(axis=0)), (low, high))
    )
    raise InputError(
        f"It is a list with coordinates from {span}, but the region runs from {own} {region.unit}. "
        "Check its origin, and state its unit, as in 'x (mm)'."
    )


def _halfway(positions: Array) -> Array:
    padded = np.pad(positions, 1, "reflect", reflect_type="odd")
    ends = ((padded[:-1] + padded[1:]) / 2).clip(0, 1)
    if ends[0] <= _ROUNDING:
        ends[0] = 0
    if ends[-1] >= 1 - _ROUNDING:
        ends[-1] = 1
    return ends


def _overlap_fractions(starts: Array, ends: Array) -> Array:
    """Return the fraction of each interval in each cell, of the fewest equal cells that keep the intervals' ends."""
    borders = np.unique([starts, ends])
    exact = (
        count for count in range(1, 2 * _FINE + 1) if abs((borders * count).round() - borders * count).max() < 1e-3
    )
    count = next((count for count in exact if count * (ends - starts).min() > 0.5), 2 * _FINE)
    lines = np.linspace(0, 1, count + 1)
    cumulative = ((lines - starts[:, None]) / np.maximum(ends - starts, 1e-12)[:, None]).clip(0, 1)
    cumulative[:, -1] = 1
    return np.diff(np.where(abs(cumulative - cumulative.round()) < 1e-9, cumulative.round(), cumulative), axis=1)

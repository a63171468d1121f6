"""Putting the points of a fan's curve in order, and tidying the errors of one that was traced from a picture."""

import numpy as np

from core.errors import InputError
from core.geometry.shapes import Array

TOLERANCE = 0.02
"""A traced point may be off by this fraction of the largest flow, and of the largest pressure."""
_MOST_LISTED = 6  # lines in a note


def tidied(flows: Array, pressures: Array, lines: list[int]) -> tuple[Array, str]:
    """Return rows of flow and pressure, with rising flows, and a note if any point had to be moved."""
    given = np.column_stack([flows, pressures])
    points = given.clip(0)
    slack = TOLERANCE * points.max(axis=0)
    # A point that is merely repeated is no error.
    distinct = np.sort(np.unique(points, axis=0, return_index=True)[1])
    order = _order(points, distinct, slack)
    runs = _runs(points[:, 0], order or sorted(distinct, key=lambda row: points[row, 0]))
    curve = np.vstack([_mended(points[run], [lines[row] for row in run], slack) for run in runs])
    if not order and (curve[:, 1] - np.minimum.accumulate(curve[:, 1])).max() > slack[1]:
        raise InputError("Its flows go up and down, so it seems to hold more than one curve. Keep only one, in order.")
    moved = {row for run in runs if len(run) > 1 for row in run} | set(np.flatnonzero((given < 0).any(axis=1)))
    if not moved:
        return curve, ""
    numbers = [str(lines[row]) for row in sorted(moved)]
    listed = ", ".join(numbers[:_MOST_LISTED])
    if len(numbers) > _MOST_LISTED:
        listed += f" and {len(numbers) - _MOST_LISTED} more"
    return curve, (
        f"it passes an axis, repeats a flow or steps back at {'lines' if len(numbers) > 1 else 'line'} {listed}, "
        f"so it was tidied as a traced curve. No point moved by more than {TOLERANCE:.0%} of the curve's range."
    )


def _order(points: Array, rows: Array, slack: Array) -> list[int]:
    """Return the rows as they were traced, from low flow to high, or none if sorting them is all there is to go by.

    A curve may dip where the fan stalls, but then its points come in order.
    """
    by_flow = points[rows[np.argsort(points[rows, 0])]]
    if (np.diff(by_flow[:, 0]) > 0).all() and (np.diff(by_flow[:, 1]) <= 0).all():
        return []
    for order in (rows, rows[::-1]):
        flows = points[order, 0]
        if (np.maximum.accumulate(flows) - flows).max() <= slack[0]:
            return list(order)
    return []


def _runs(flows: Array, order: list[int]) -> list[list[int]]:
    """Split the rows wherever every flow before is less than every flow after."""
    highest = np.maximum.accumulate(flows[order])
    lowest = np.minimum.accumulate(flows[order][::-1])[::-1]
    return [run.tolist() for run in np.split(np.array(order), np.flatnonzero(highest[:-1] < lowest[1:]) + 1)]


def _mended(points: Array, lines: list[int], slack: Array) -> Array:
    """Sort the flows of points that do not advance, and take the mean pressure where they are equal."""
    flows, group = np.unique(np.sort(points[:, 0]), return_inverse=True)
    pressures = np.bincount(group, points[:, 1]) / np.bincount(group)
    for row in np.flatnonzero(abs(points[:, 1] - pressures[group]) > slack[1]):
        first, second, *_ = sorted(lines[other] for other in np.flatnonzero(group == group[row]))
        raise InputError(f"Lines {first} and {second} give two pressures for one flow. Keep only one curve.")
    return np.column_stack([flows, pressures])

"""From many chords to the few lines and arcs that they stand for.

A curve is rows of x, y and bulge, as in DXF. A bulge is tan(θ/4), where θ is the angle that the arc to the next row
turns through, anticlockwise.
"""

import math
from collections.abc import Sequence

import numpy as np

from core.exports.geometry.arcs import STRAIGHT, Arcs
from core.exports.geometry.tiling import as_keys, chords_of
from core.geometry.shapes import Array, cross

# In snap distances. A neighbour may keep a point that this curve drops, so it must be on the line all but exactly.
_COLLINEAR_TOLERANCE = 0.01


def closed_curves(rings: Sequence[Array], arcs: Arcs, snap: float, kept: Array) -> list[Array]:
    """Return each ring as a curve that does not repeat its first point. Points whose keys are `kept` stay corners."""
    chords = chords_of(rings)
    circle = arcs.followed(chords)
    columns = chords.starts, circle, arcs.sweeps(chords, circle), np.isin(as_keys(chords.starts), kept)
    breaks = np.flatnonzero(np.diff(chords.owner)) + 1
    curves = []
    for points, own, sweeps, stays in zip(*(np.split(column, breaks) for column in columns), strict=True):
        corners = np.flatnonzero(stays | _is_corner(points, own, sweeps, snap))
        if not corners.size:
            corners = points[:, 0].argmax(keepdims=True)
        order = np.roll(np.arange(len(points)), -corners[0])
        curves.append(_bulge_rows(points[order], own[order], sweeps[order], corners - corners[0], arcs))
    return curves


def open_curve(path: Array, arcs: Arcs, snap: float) -> Array:
    """Return a path as a curve whose last row is its end."""
    path = path[np.r_[True, np.hypot(*np.diff(path, axis=0).T) > snap]]
    if len(path) < 2:
        return np.zeros((0, 3))
    circle = arcs.followed(chords_of([path]))
    path = arcs.snapped(path, np.arange(len(circle))[:, None] + [0, 1], circle)
    circle, sweeps = np.append(circle, STRAIGHT), np.append(arcs.sweeps(chords_of([path]), circle), 0)
    corners = _is_corner(path, circle, sweeps, snap)
    corners[[0, -1]] = True
    return _bulge_rows(path, circle, sweeps, np.flatnonzero(corners), arcs)


def _is_corner(points: Array, circle: Array, sweeps: Array, snap: float) -> Array:
    """Return which points of a ring end one line or arc and start another."""
    before, after = points - np.roll(points, 1, axis=0), np.roll(points, -1, axis=0) - points
    span = np.hypot(*(before + after).T)
    # Limiting the angle too keeps a gentle, finely drawn curve from passing for a line.
    allowed = np.minimum(_COLLINEAR_TOLERANCE * snap * span, 1e-5 * np.hypot(*before.T) * np.hypot(*after.T))
    collinear = (abs(cross(before, after)) <= allowed) & ((before * after).sum(axis=1) > 0)
    carries_on = np.where(circle == STRAIGHT, collinear, sweeps * np.roll(sweeps, 1) > 0)
    return ~(carries_on & (circle == np.roll(circle, 1)))


def _bulge_rows(points: Array, circle: Array, sweeps: Array, corners: Array, arcs: Arcs) -> Array:
    """Return a row for each corner. An arc of more than half a turn is halved, as a bulge cannot give a whole one."""
    totals = np.add.reduceat(sweeps, corners)
    wide = np.flatnonzero(abs(totals) > math.pi + 1e-9)
    totals[wide] /= 2
    rows = np.column_stack([points[corners], np.tan(totals / 4)])
    centres = as_keys(arcs.centres[circle[corners[wide]]])
    middles = centres + (as_keys(rows[wide]) - centres) * np.exp(1j * totals[wide])
    return np.insert(rows, wide + 1, np.column_stack([middles.real, middles.imag, rows[wide, 2]]), axis=0)

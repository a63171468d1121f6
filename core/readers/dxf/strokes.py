"""Straight and circular segments in space, as they are until the plane of the drawing is known.

Each stroke is three vectors: its start, its end, and its sagitta, from the middle of its chord to its own middle.
"""

import math
from collections.abc import Iterable, Sequence

import numpy as np
from ezdxf.math import OCS, Vec3

from core.geometry.shapes import Array
from core.parts.segments import Segments, runs

Vector = tuple[float, float, float]
UP: Vector = (0.0, 0.0, 1.0)
ELLIPSE_STEP = math.radians(1)


def plane_axes(normal: Vector | Array) -> Array:
    """Return, as rows, the axes that DXF's arbitrary axis algorithm gives a plane."""
    plane = OCS(Vec3(normal).normalize())
    return np.array([plane.ux.xyz, plane.uy.xyz, plane.uz.xyz])


def strokes_of(curves: Sequence[Array], normal: Vector) -> Array:
    """Return the strokes between the rows of x, y, z and bulge of each curve. Arcs turn about `normal`."""
    rows = np.concatenate([np.zeros((0, 4)), *curves])
    joined = np.diff(runs(np.array([len(curve) for curve in curves], int))[0]) == 0
    starts, ends = rows[:-1][joined], rows[1:][joined, :3]
    sagittas = np.cross(ends - starts[:, :3], plane_axes(normal)[2]) * starts[:, 3:] / 2
    return np.stack([starts[:, :3], ends, sagittas], axis=1)


def together(pieces: Iterable[Array]) -> Array:
    return np.concatenate([np.zeros((0, 3, 3)), *pieces])


def chords(strokes: Array) -> Array:
    return strokes[:, 1] - strokes[:, 0]


def flattened(strokes: Array, axes: Array) -> Segments:
    """Return the strokes as seen along the last of the axes."""
    starts, ends, sagittas = (strokes @ axes[:2].T).transpose(1, 0, 2)
    (x, y), (across, up) = (ends - starts).T, sagittas.T
    bulges = 2 * (across * y - up * x) / np.maximum(x * x + y * y, 1e-200)
    return Segments(starts, ends, bulges, np.zeros(len(bulges), int))


def chord_counts(strokes: Array, matrix: Array) -> Array:
    """Return how many chords stand for each arc that the matrix stretches out of round, and 0 for other strokes."""
    along, sagittas = chords(strokes), strokes[:, 2]
    length, height = np.linalg.norm(along, axis=1), np.linalg.norm(sagittas, axis=1)
    a, b = (along * height[:, None]) @ matrix, (sagittas * length[:, None]) @ matrix
    aa, bb, ab = (a * a).sum(axis=1), (b * b).sum(axis=1), (a * b).sum(axis=1)
    stretched = np.hypot(aa - bb, ab) > 1e-9 * (aa + bb)
    return np.where(stretched, np.ceil(4 * np.arctan2(2 * height, length) / ELLIPSE_STEP - 1e-9), 0).astype(int)


def cut_into_chords(strokes: Array, counts: Array) -> Array:
    arcs, pieces = strokes[counts > 0], counts[counts > 0]
    arc, rank = runs(pieces + 1)
    half, sagittas = chords(arcs)[arc] / 2, arcs[arc, 2]
    half_sweep = 2 * np.arctan2(np.linalg.norm(sagittas, axis=1), np.linalg.norm(half, axis=1))[:, None]
    angles = half_sweep * (2 * rank / pieces[arc] - 1)[:, None]
    points = arcs[arc, 0] + half * (1 + np.sin(angles) / np.sin(half_sweep))
    points += sagittas * (1 - (np.sin(angles / 2) / np.sin(half_sweep / 2)) ** 2)
    lines = np.stack([points[:-1], points[1:], np.zeros_like(points[1:])], axis=1)
    return together([strokes[counts == 0], lines[np.diff(arc) == 0]])

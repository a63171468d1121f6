"""Pinches: the non-manifold points where a material touches itself.

Extruded, each would be an edge with four faces, which no solid has.
"""

import math
from collections.abc import Sequence

import numpy as np
import shapely

from core.exports.geometry.tiling import as_keys, chords_of
from core.geometry.shapes import Array, Shape, rings


def pinch_points(shape: Shape) -> Array:
    """Return, as keys, the points that the shape's outlines pass more than once."""
    keys, passes = np.unique(as_keys(chords_of(rings(shape)).starts), return_counts=True)
    return keys[passes > 1]


def patches(shapes: Sequence[Shape], snap: float) -> list[tuple[Shape, int | None]]:
    """Return a tiny patch to cover each pinch in these tiles, with the tile to add it to, or None to leave it empty."""
    pinches = np.unique(np.concatenate([pinch_points(shape) for shape in shapes]))
    spokes: dict[complex, list[tuple[complex, int]]] = {pinch: [] for pinch in pinches.tolist()}
    for tile, shape in enumerate(shapes):
        chords = chords_of(rings(shape))
        starts, ends = as_keys(chords.starts), as_keys(chords.ends)
        for here, there in ((starts, ends), (ends, starts)):
            at_pinch = np.isin(here, pinches)
            for pinch, end in zip(here[at_pinch].tolist(), there[at_pinch].tolist(), strict=True):
                spokes[pinch].append((end - pinch, tile))
    found = []
    for pinch, own in spokes.items():
        directions, tiles = np.unique([spoke for spoke, _ in own]), [tile for _, tile in own]
        # Where the material goes all the way round, every border is in two outlines. A patch must not hole it.
        enclosed = len(own) == 2 * len(directions)
        found.append((_patch(pinch, directions, snap), min(tiles) if enclosed else None))
    return found


def _patch(centre: complex, spokes: Array, snap: float) -> Shape:
    """Return the smallest polygon with a corner on every spoke whose corners stay several snap distances apart."""
    angles = np.sort(np.angle(spokes))
    gaps = np.diff(angles, append=angles[0] + math.tau)
    radius = min(4 * snap / min(gaps.min(), 0.5), abs(spokes).min() / 3)
    parts = np.ceil(gaps / (0.7 * math.pi)).astype(int)
    turns = [angle + gap * np.arange(count) / count for angle, gap, count in zip(angles, gaps, parts, strict=True)]
    corners = centre + radius * np.exp(1j * np.concatenate(turns))
    return shapely.polygons(np.column_stack([corners.real, corners.imag]))

"""Cutting overlapping shapes into tiles that share their borders point for point.

Shapes that were drawn apart follow the same circle with different chords, and meet only to within rounding. Cutting
one from another as they stand would leave slivers.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from core.exports.geometry.arcs import STRAIGHT, Arcs
from core.geometry.shapes import Array, Shape, area_only, rings
from core.parts.segments import Segments, welded


def chords_of(curves: Sequence[Array]) -> Segments:
    """Return the straight segments between the points of each curve."""
    return Segments.of_curves([np.column_stack([curve, np.zeros(len(curve))]) for curve in curves])


def faces(shapes: Sequence[Shape], arcs: Arcs, snap: float) -> tuple[Array, Array]:
    """Return the faces that the outlines cut the plane into, and which each shape covers, as (shapes, faces)."""
    outlines = [rings(shape) for shape in shapes]
    shape_of_ring = np.repeat(np.arange(len(shapes)), [len(own) for own in outlines])
    chords = chords_of([ring for own in outlines for ring in own])
    chords = _joined(chords, shapely.get_coordinates(_noded(chords)), snap)
    chords = _on_circles(chords, arcs, snap)

    found = shapely.get_parts(shapely.polygonize(shapely.get_parts(_noded(chords))))
    kept = np.bincount(chords.owner)[chords.owner] > 2
    ring_ids, ring = np.unique(chords.owner[kept], return_inverse=True)
    areas = shapely.polygons(shapely.linearrings(chords.starts[kept], indices=ring))
    area, face = shapely.STRtree(shapely.point_on_surface(found)).query(areas, "contains")
    enclosures = np.zeros((len(shapes), len(found)), int)
    np.add.at(enclosures, (shape_of_ring[ring_ids[area]], face), 1)
    return found, enclosures % 2 == 1


def merged(tiles: Sequence[Array], arcs: Arcs, snap: float) -> list[Shape]:
    """Return each group of faces as one shape, less the points that a straight border does not need."""
    shapes = [_united(group) for group in tiles]
    chords = chords_of([ring for shape in shapes for ring in rings(shape)])
    points, edges = _graph(chords)
    edges, first = np.unique(np.sort(edges, axis=1), axis=0, return_index=True)
    straight = arcs.followed(chords.only(first)) == STRAIGHT
    # Each border is simplified once, between its junctions, so that the shapes on its two sides still agree.
    borders = shapely.line_merge(shapely.multilinestrings(shapely.linestrings(points[edges[straight]])))
    junctions = points[np.bincount(edges.ravel()) != 2]
    corners = shapely.get_coordinates(shapely.simplify(shapely.get_parts(borders), snap / 2, preserve_topology=False))
    needed = np.unique(as_keys(np.concatenate([junctions, corners, points[edges[~straight].ravel()]])))

    def thinned(ring: Array) -> Array:
        keys = as_keys(ring[:-1])
        kept = needed[np.searchsorted(needed, keys).clip(max=len(needed) - 1)] == keys
        return ring[:-1][kept] if kept.sum() > 2 else ring

    outlines = [[list(map(thinned, piece)) for piece in pieces(shape)] for shape in shapes]
    return [shapely.MultiPolygon([(outer, holes) for outer, *holes in own]) for own in outlines]


def pieces(shape: Shape) -> list[list[Array]]:
    """Return the closed rings of each polygon in a multipolygon, its outline first."""
    if shape.is_empty:
        return []
    _, points, (ring_starts, piece_starts, *_) = shapely.to_ragged_array([shape])
    every = np.split(points, ring_starts[1:-1])
    return [every[first:last] for first, last in pairwise(piece_starts)]


def as_keys(points: Array) -> Array:
    """Return points as complex numbers, which can be sorted and compared whole."""
    return points[:, 0] + 1j * points[:, 1]


def _united(group: Array) -> Shape:
    """Return faces as one shape. Most share no border with another, and a union would take long to find that out."""
    apart = shapely.MultiPolygon(list(group))
    edges = np.sort(_graph(chords_of(rings(apart)))[1], axis=1)
    return apart if len(np.unique(edges, axis=0)) == len(edges) else area_only(shapely.union_all(group))


def _graph(chords: Segments) -> tuple[Array, Array]:
    """Return the distinct ends, and each chord as a pair of indices into them."""
    keys, index = np.unique(as_keys(np.concatenate([chords.starts, chords.ends])), return_inverse=True)
    return np.column_stack([keys.real, keys.imag]), index.reshape(2, -1).T


def _noded(chords: Segments) -> Shape:
    """Return the chords as lines, each once, cut wherever two cross."""
    points, edges = _graph(chords)
    edges = np.unique(np.sort(edges[edges[:, 0] != edges[:, 1]], axis=1), axis=0)
    return shapely.union_all(shapely.line_merge(shapely.multilinestrings(shapely.linestrings(points[edges]))))


def _joined(chords: Segments, crossings: Array, snap: float) -> Segments:
    """Weld ends that nearly meet, and cut each segment where a crossing or another's end lies on it."""
    points, index = welded(np.concatenate([chords.starts, chords.ends, crossings]), snap)
    # One pass can leave two points of a chain within the snap distance of each other.
    points, again = welded(points, snap)
    starts, ends = again[index[: 2 * len(chords)]].reshape(2, -1)
    return replace(chords, starts=points[starts], ends=points[ends]).only(starts != ends).split_at(points, snap)


def _on_circles(chords: Segments, arcs: Arcs, snap: float) -> Segments:
    """Move the ends of chords on to their circle, and give all that run together along it the same points."""
    circle = arcs.followed(chords)
    if (circle == STRAIGHT).all():
        return chords
    points, edges = _graph(chords)
    points, index = welded(arcs.snapped(points, edges, circle), snap)
    moved = replace(chords, starts=points[index[edges[:, 0]]], ends=points[index[edges[:, 1]]])
    touches = arcs.tangent_points(moved.only((circle == STRAIGHT) & (moved.chord_lengths > 0)))
    return _joined(replace(moved, bulges=np.tan(arcs.sweeps(moved, circle) / 4)), touches, snap)

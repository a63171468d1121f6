"""Telling curves that were never part of an outline from an outline that was left open."""

from collections import defaultdict

import numpy as np
import shapely

from core.errors import InputError
from core.geometry.shapes import Array
from core.parts.lengths import place
from core.readers.dxf.joining import PlanarGraph

# A curve looks unfinished if an end is within these fractions of its length:
_NEAR_ANOTHER = 0.2  # from another curve's end
_NEARLY_ROUND = 0.5  # from its own other end


def without_strays(graph: PlanarGraph) -> tuple[PlanarGraph, tuple[str, ...]]:
    """Return the graph less its open curves, and a warning if there were any. Refuse any that may be outlines."""
    ends = graph.nodes[graph.loose_ends]
    if not len(ends):
        return graph, ()
    stray = _dangling(graph.links)
    closed = PlanarGraph(graph.nodes, graph.links[~stray], graph.bulges[~stray])
    open_segments = graph.segments.only(stray)
    points, segment = open_segments.chords(open_segments.affordable_step(0.1))
    curves = shapely.get_parts(
        shapely.line_merge(shapely.multilinestrings(shapely.linestrings(points, indices=segment)))
    )
    if stray.all() or _surround(points, closed) or _look_unfinished(curves, ends):
        raise InputError(_where_open(ends))
    count = "An open curve" if len(curves) == 1 else f"{len(curves):,} open curves"
    return closed, (f"{count}, ending at {place(*ends[0])}, enclosed nothing and so had to be left out.",)


def _dangling(links: Array) -> Array:
    """Return which links are on no closed path, found by peeling them away from the loose ends."""
    pairs, meeting = links.tolist(), defaultdict(set)
    for index, (a, b) in enumerate(pairs):
        meeting[a].add(index)
        meeting[b].add(index)
    dangling = np.zeros(len(links), bool)
    for node in list(meeting):
        while len(meeting[node]) == 1:
            index = meeting[node].pop()
            dangling[index] = True
            a, b = pairs[index]
            node = b if node == a else a
            meeting[node].remove(index)
    return dangling


def _surround(points: Array, closed: PlanarGraph) -> bool:
    """Say whether the open curves lie round the closed ones, which may then be only the holes of an open outline."""
    corners = closed.nodes[np.unique(closed.links)]
    return bool(shapely.contains_xy(shapely.multipoints(points).convex_hull, *corners.T).all())


def _look_unfinished(curves: Array, ends: Array) -> bool:
    from scipy.spatial import KDTree

    lengths = shapely.length(curves)
    tips = np.stack([shapely.get_coordinates(shapely.get_point(curves, index)) for index in (0, -1)])
    nearest = KDTree(ends).query(tips, k=2)[0]
    if ((nearest[..., 0] == 0) & (nearest[..., 1] < _NEAR_ANOTHER * lengths)).any():
        return True
    round_ones = curves[np.hypot(*(tips[0] - tips[1]).T) < _NEARLY_ROUND * lengths]
    return any(shapely.linearrings(shapely.get_coordinates(curve)).is_simple for curve in round_ones)


def _where_open(ends: Array) -> str:
    from scipy.spatial import KDTree

    if len(ends) > 2:
        gaps, others = KDTree(ends).query(ends, k=[2])
        shown = ends[[gaps.argmin(), others[gaps.argmin(), 0]]]
    else:
        shown = ends
    places = " and ".join(place(x, y) for x, y in shown.tolist())
    more = f", and at {len(ends) - 2:,} more places" if len(ends) > 2 else ""
    return f"has an outline that is open: it ends at {places}{more}. Close it, or delete the stray curve."

"""Loose segments made into a planar graph whose pieces meet exactly, and only at their ends."""

from dataclasses import dataclass

import numpy as np
import shapely

from core.errors import InputError
from core.geometry.shapes import Array
from core.parts.segments import Segments, welded

# As fractions of the drawing's size.
SAME = 1e-6  # points this close are the same point
WIDEST_GAP = 5e-4  # a gap up to this is closed
NOTHING_CLOSED = "has no closed outline of lines, arcs, circles, polylines, ellipses, splines or hatches."


@dataclass(frozen=True)
class PlanarGraph:
    """Each row of `links` has the two `nodes` that a segment joins."""

    nodes: Array
    links: Array
    bulges: Array

    @property
    def segments(self) -> Segments:
        starts, ends = self.nodes[self.links.T]
        return Segments(starts, ends, self.bulges, np.arange(len(self.links)))

    @property
    def loose_ends(self) -> Array:
        return np.flatnonzero(np.bincount(self.links.ravel()) == 1)


def joined(segments: Segments, *, pairs_cancel: bool = False) -> PlanarGraph:
    """Close tiny gaps and drop repeats. With `pairs_cancel`, a border that two areas share is dropped altogether."""
    size = segments.size if len(segments) else 0.0
    if size < 1e-12 or size < 1e-9 * abs(segments.starts).max():
        raise InputError(NOTHING_CLOSED)
    same, gap = SAME * size, WIDEST_GAP * size
    graph = _graph(segments, same, pairs_cancel)
    if graph.loose_ends.size:
        graph = _graph(_ends_paired(graph, gap), same, pairs_cancel)
    graph = _graph(graph.segments.split_at(graph.nodes, same), same, pairs_cancel)
    if graph.loose_ends.size:
        graph = _graph(_ends_snapped(graph, gap), same, pairs_cancel)
    return graph


def _graph(segments: Segments, same: float, pairs_cancel: bool) -> PlanarGraph:
    if not len(segments):
        raise InputError(NOTHING_CLOSED)
    nodes, node = welded(np.concatenate([segments.starts, segments.ends]), same)
    links = node.reshape(2, -1).T
    bulges = np.where(links[:, 0] < links[:, 1], segments.bulges, -segments.bulges)
    links, sagittas = np.sort(links), bulges * segments.chord_lengths / 2
    order = np.lexsort((sagittas, links[:, 1], links[:, 0]))
    links, bulges, sagittas = links[order], bulges[order], sagittas[order]
    first = np.flatnonzero(np.append(True, np.diff(links, axis=0).any(axis=1) | (np.diff(sagittas) > 2 * same)))
    kept = first[np.diff(first, append=len(links)) % 2 == 1] if pairs_cancel else first
    kept = kept[links[kept, 0] != links[kept, 1]]
    if not kept.size:
        raise InputError(NOTHING_CLOSED)
    return PlanarGraph(nodes, links[kept], bulges[kept])


def _ends_paired(graph: PlanarGraph, gap: float) -> Segments:
    """Join each loose end to the nearest other one, the narrowest gaps first."""
    from scipy.spatial import KDTree

    loose = graph.loose_ends
    distances, others = KDTree(graph.nodes[loose]).query(graph.nodes[loose], k=[2, 3, 4], distance_upper_bound=gap)
    one, rank = np.nonzero(np.isfinite(distances))
    pairs = np.sort(loose[np.column_stack([one, others[one, rank]])])[np.argsort(distances[one, rank], kind="stable")]
    linked = set(map(tuple, graph.links[np.isin(graph.links, loose).all(axis=1)].tolist()))
    nodes, free = graph.nodes.copy(), set(loose.tolist())
    # The two ends of one short piece are joined last: it is more likely a link in a chain than a stray speck.
    for a, b in sorted(pairs.tolist(), key=lambda pair: tuple(pair) in linked):
        if a in free and b in free:
            nodes[a] = nodes[b] = (nodes[a] + nodes[b]) / 2
            free -= {a, b}
    return PlanarGraph(nodes, graph.links, graph.bulges).segments


def _ends_snapped(graph: PlanarGraph, gap: float) -> Segments:
    """Move each loose end to a corner that it nearly reaches, or else into the side that it nearly reaches."""
    loose, nodes = graph.loose_ends, graph.nodes.copy()
    firm = np.setdiff1d(graph.links, loose)
    end, corner = shapely.STRtree(shapely.points(nodes[firm])).query_nearest(shapely.points(nodes[loose]), gap)
    nodes[loose[end]] = nodes[firm[corner]]
    return PlanarGraph(nodes, graph.links, graph.bulges).segments.split_at(np.delete(nodes[loose], end, axis=0), gap)

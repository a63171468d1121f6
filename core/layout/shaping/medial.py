"""The skeleton of a shape: its medial axis, from the Voronoi diagram of points round its outline."""

import math

import numpy as np
import shapely

from core.geometry.shapes import Array, Shape, cross, polygons
from core.layout.skeleton import Skeleton, joined

_BAR_LENGTH = 3.5  # mesh spacings
_SAMPLE_STEP = 0.4  # mesh spacings


def skeleton_of(shape: Shape, window: Shape, spacing: float) -> Skeleton:
    """Return the skeleton inside `window` of a whole part's `shape`, in as much detail as a mesh of `spacing` sees."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    # The samples of two mirrored sides differ, so an axis along the mirror wavers about it.
    centres, radii, links = _medial_axis(shape, window.buffer(0.15 * spacing), _SAMPLE_STEP * spacing)
    if not len(radii):
        return joined(centres, radii, links)
    lengths = np.hypot(*(centres[links[:, 0]] - centres[links[:, 1]]).T) + 1e-9 * spacing
    graph = csr_array((lengths, tuple(links.T.astype(np.int32))), shape=(len(radii),) * 2)
    # A separation beyond a disc's own rim prunes the spurs that every bump in the outline makes.
    separations = np.maximum(_BAR_LENGTH * spacing, radii + 0.7 * spacing)
    chosen = _spaced(centres, radii, separations, graph.indptr, graph.indices)
    nearest = dijkstra(graph, indices=chosen, min_only=True, return_predecessors=True)[2]
    bars = np.unique(np.sort(nearest[links]), axis=0)
    bars = bars[bars[:, 0] != bars[:, 1]]

    ends = _ends(centres, radii, nearest, bars, _SAMPLE_STEP * spacing)
    discs = np.union1d(chosen, ends)
    bars = np.concatenate([bars, np.column_stack([nearest[ends], ends])])
    return joined(centres[discs], radii[discs], np.searchsorted(discs, bars))


def _medial_axis(shape: Shape, window: Shape, step: float) -> tuple[Array, Array, Array]:
    """Return the centres and radii of the largest discs inside, and each pair of neighbours in both orders."""
    from scipy.spatial import Delaunay

    samples = [np.zeros((0, 2))]
    for ring in shapely.get_rings(np.array(polygons(shape), object)):
        corners = shapely.get_coordinates(ring)
        along = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(corners, axis=0).T))])
        places = np.linspace(0, along[-1], max(5, math.ceil(along[-1] / step)), endpoint=False)
        samples.append(np.column_stack([np.interp(places, along, column) for column in corners.T]))
    points = np.concatenate(samples)
    if not len(points):
        return points, np.zeros(0), np.zeros((0, 2), int)
    mesh = Delaunay(points - points.mean(axis=0), qhull_options="QJ Qbb")
    # The Voronoi vertices are the triangles' circumcentres.
    first, second, third = points[mesh.simplices.T]
    a, b = second - first, third - first
    determinant = 2 * cross(a, b)
    sound = abs(determinant) > 1e-9 * step**2
    turned = b * (a * a).sum(axis=1)[:, None] - a * (b * b).sum(axis=1)[:, None]
    turned /= np.where(sound, determinant, 1)[:, None]
    centres = first + turned[:, ::-1] * [1, -1]
    shapely.prepare([shape, window])
    kept = sound & shapely.contains_xy(window, *centres.T) & shapely.contains_xy(shape, *centres.T)
    links = np.column_stack([np.repeat(np.arange(len(kept)), 3), mesh.neighbors.ravel()])
    links = links[(links[:, 1] >= 0) & kept[links].all(axis=1)]
    return centres[kept], np.hypot(*turned[kept].T), (np.cumsum(kept) - 1)[links]


def _spaced(centres: Array, radii: Array, separations: Array, starts: Array, neighbours: Array) -> Array:
    """Choose discs from the largest down, passing over those within a chosen one's separation along the axis."""
    places, first, linked = centres.tolist(), starts.tolist(), neighbours.tolist()
    covered_by, chosen = [-1] * len(places), []
    for disc in np.argsort(-radii, kind="stable").tolist():
        if covered_by[disc] >= 0:
            continue
        chosen.append(disc)
        covered_by[disc] = disc
        waiting, separation = [disc], float(separations[disc])
        while waiting:
            here = waiting.pop()
            for other in linked[first[here] : first[here + 1]]:
                if covered_by[other] != disc and math.dist(places[other], places[disc]) < separation:
                    covered_by[other] = disc
                    waiting.append(other)
    return np.sort(chosen)


def _ends(centres: Array, radii: Array, nearest: Array, bars: Array, least: float) -> Array:
    """Return each branch's end, where it juts past the last disc chosen. It may be what touches the sink."""
    overhang = np.hypot(*(centres - centres[nearest]).T) + radii - radii[nearest]
    stem = np.arange(len(radii))
    stem[bars] = bars[:, ::-1]
    onward = ((centres - centres[nearest]) * (centres[stem[nearest]] - centres[nearest])).sum(axis=1) <= 0
    at_tip = np.bincount(bars.ravel(), minlength=len(radii))[nearest] < 2
    beyond = np.flatnonzero(at_tip & onward & (overhang > least))
    beyond = beyond[np.argsort(-overhang[beyond], kind="stable")]
    return beyond[np.unique(nearest[beyond], return_index=True)[1]]

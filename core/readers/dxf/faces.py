"""Which of the areas that a graph encloses are solid, and the loops round them."""

from collections import defaultdict

import numpy as np
import shapely

from core.errors import InputError
from core.geometry.shapes import DRAWN_ARC_STEP, Array
from core.parts.lengths import place
from core.parts.part import Loop, Vertex
from core.readers.dxf.joining import NOTHING_CLOSED, SAME, PlanarGraph

_OUTSIDE = -1


def solid_loops(graph: PlanarGraph) -> list[Loop]:
    """Return outlines anticlockwise and holes clockwise.

    By the even-odd rule, an area is solid if an odd number of curves, at the fewest, lie between it and the outside.
    """
    segments = graph.segments
    points, segment = segments.chords(segments.affordable_step(DRAWN_ARC_STEP))
    lines = shapely.linestrings(points, indices=segment)
    _check_uncrossed(lines, graph.nodes)
    faces = shapely.orient_polygons(shapely.get_parts(shapely.polygonize(lines)))
    # Curves squashed on to one line can still enclose their rounding.
    if shapely.area(faces).sum() <= (SAME * segments.size) ** 2:
        raise InputError(NOTHING_CLOSED)
    sides = _faces_beside(faces, points, segment)
    left, right = _is_solid(sides, len(faces))[sides].T
    links = np.where(left[:, None], graph.links, graph.links[:, ::-1])[left != right]
    return _traced(graph.nodes, links, np.where(left, graph.bulges, -graph.bulges)[left != right] + 0.0)


def _check_uncrossed(lines: Array, nodes: Array) -> None:
    if shapely.is_simple(shapely.multilinestrings(lines)):
        return
    tree, where = shapely.STRtree(lines), nodes[0]
    # One line at a time, since a scribble has too many crossings to list.
    for line in lines:
        others = lines[tree.query(line, "intersects")]
        crossing = others[~shapely.touches(line, others) & (others != line)]
        if len(crossing):
            where = shapely.get_coordinates(shapely.intersection(line, crossing[0]))[0]
            break
    raise InputError(f"has curves that cross at {place(*where)}. Trim them so that they only meet.")


def _faces_beside(faces: Array, points: Array, segment: Array) -> Array:
    """Return the face to the left and to the right of each segment, found by its first chord."""
    rings, face = shapely.get_rings(faces, return_index=True)
    corners, ring = shapely.get_coordinates(rings, return_index=True)
    first = np.flatnonzero(np.diff(segment, prepend=-1))
    every = np.concatenate([points[first], points[first + 1], corners])
    number = np.unique(every[:, 0] + 1j * every[:, 1], return_inverse=True)[1]
    start, second, corner = np.split(number, [len(first), 2 * len(first)])
    chords = np.flatnonzero(np.diff(ring) == 0)
    keys = corner[chords] * len(every) + corner[chords + 1]
    order = np.argsort(keys)
    wanted = np.column_stack([start * len(every) + second, second * len(every) + start])
    found = order[np.minimum(np.searchsorted(keys[order], wanted), len(keys) - 1)]
    return np.where(keys[found] == wanted, face[ring[chords[found]]], _OUTSIDE)


def _is_solid(sides: Array, count: int) -> Array:
    """Return a flag for each face, and a last one for the outside."""
    neighbours = defaultdict(set)
    for a, b in np.unique(sides, axis=0).tolist():
        neighbours[a].add(b)
        neighbours[b].add(a)
    # A breadth-first search from the outside, whose levels are solid and empty in turn.
    solid = np.zeros(count + 1, bool)
    seen, frontier = {_OUTSIDE}, {_OUTSIDE}
    inside = True
    while frontier := {face for known in frontier for face in neighbours[known]} - seen:
        solid[list(frontier)] = inside
        inside = not inside
        seen |= frontier
    return solid


def _traced(nodes: Array, links: Array, bulges: Array) -> list[Loop]:
    onward = defaultdict(list)
    for (start, end), bulge in zip(links.tolist(), bulges.tolist(), strict=True):
        onward[start].append((end, bulge))
    places, loops = nodes.tolist(), []
    for node in list(onward):
        trail: list[Vertex] = []
        visited: dict[int, int] = {}
        while onward[node]:
            visited[node] = len(trail)
            following, bulge = onward[node].pop()
            trail.append((places[node][0], places[node][1], bulge))
            node = following
            # A loop is cut off as soon as the trail meets itself, so that no loop touches itself.
            if (start := visited.get(node)) is not None:
                loops.append(tuple(trail[start:]))
                del trail[start:]
                while len(visited) > start:
                    visited.popitem()
    return loops

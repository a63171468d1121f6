"""Straight lines that divide a part from edge to edge, as the scores in a panel do, and take nothing away from it."""

import numpy as np
import shapely

from core.errors import InputError
from core.geometry.shapes import Array
from core.parts.lengths import place
from core.parts.part import Loop
from core.parts.segments import Segments
from core.readers.dxf.joining import PlanarGraph

_MOST_DIVIDERS = 1000


def without_crossing_dividers(graph: PlanarGraph) -> tuple[PlanarGraph, list[str]]:
    """Leave out straight lines that cross one another, and whose ends both lie on curves that go on without them."""
    segments, degrees = graph.segments, _degrees(graph)
    spans = np.flatnonzero(~segments.curved & (degrees[graph.links] > 2).all(axis=1))
    if not 1 < len(spans) <= _MOST_DIVIDERS:
        return graph, []
    lines = shapely.linestrings(graph.nodes[graph.links[spans]])
    crossing = spans[np.unique(shapely.STRtree(lines).query(lines, "crosses"))]
    rest = PlanarGraph(graph.nodes, np.delete(graph.links, crossing, axis=0), np.delete(graph.bulges, crossing))
    if not len(crossing) or not len(rest.links) or rest.loose_ends.size:
        return graph, []
    return rest, [f"Left out: {len(crossing)} straight lines that cross between its edges, as scoring lines do."]


def check_holes_are_not_cells(graph: PlanarGraph, loops: list[Loop]) -> None:
    """Refuse a hole that is only the middle cell of a grid of lines."""
    crossroads = set(map(tuple, graph.nodes[_degrees(graph) > 3].tolist()))
    if not crossroads:
        return
    for loop in loops:
        corners = [(x, y) for x, y, bulge in loop if not bulge and (x, y) in crossroads]
        if len(corners) == len(loop) and Segments.of_loops([loop]).areas().sum() < 0:
            raise InputError(f"has a grid of lines, whose cell at {place(*corners[0])} may or may not be a hole.")


def _degrees(graph: PlanarGraph) -> Array:
    return np.bincount(graph.links.ravel(), minlength=len(graph.nodes))

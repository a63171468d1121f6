"""Straight lines that divide a part from edge to edge, as the scores in a panel do, and take nothing away from it."""

import numpy as np
import shapely

from core.errors import InputError
from core.geometry.shapes import Array
from core.parts.lengths import place
from core.parts.part import Loop
from core.parts.segments import Segments
from core.readers.dxf.joining import Network

_MOST_DIVIDERS = 1000


def without_crossing_dividers(network: Network) -> tuple[Network, list[str]]:
    """Leave out straight lines that cross one another, and whose ends both lie on curves that go on without them."""
    segments, degrees = network.segments, _degrees(network)
    spans = np.flatnonzero(~segments.curved & (degrees[network.links] > 2).all(axis=1))
    if not 1 < len(spans) <= _MOST_DIVIDERS:
        return network, []
    lines = shapely.linestrings(network.nodes[network.links[spans]])
    crossing = spans[np.unique(shapely.STRtree(lines).query(lines, "crosses"))]
    rest = Network(network.nodes, np.delete(network.links, crossing, axis=0), np.delete(network.bulges, crossing))
    if not len(crossing) or not len(rest.links) or rest.loose_ends.size:
        return network, []
    return rest, [f"Left out: {len(crossing)} straight lines that cross between its edges, as scoring lines do."]


def check_holes_are_not_cells(network: Network, loops: list[Loop]) -> None:
    """Refuse a hole that is only the middle cell of a grid of lines."""
    crossroads = set(map(tuple, network.nodes[_degrees(network) > 3].tolist()))
    if not crossroads:
        return
    for loop in loops:
        corners = [(x, y) for x, y, bulge in loop if not bulge and (x, y) in crossroads]
        if len(corners) == len(loop) and Segments.of_loops([loop]).areas().sum() < 0:
            raise InputError(f"has a grid of lines, whose cell at {place(*corners[0])} may or may not be a hole.")


def _degrees(network: Network) -> Array:
    return np.bincount(network.links.ravel(), minlength=len(network.nodes))

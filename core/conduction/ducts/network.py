"""Straight ducts of one depth between an inlet and an outlet, and the losses where they meet."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from core.correlations.ducts import ENTRY, EXIT, bend_heads, step_heads
from core.geometry.shapes import Array, Point, strip

INLET = 0
OUTLET = 1
DIVIDING = 1.0
COMBINING = 2.0
"""The static pressure that a header gains for each velocity head that it loses, by a balance of momentum.

A branch that leaves takes its momentum along the header with it, and one that joins brings none.
"""
Ends = tuple[tuple[int, int], ...]


class Duct(NamedTuple):
    """A duct from node `source` to node `target`. Its floor is the rectangle whose axis runs from `start` to `end`.

    `run_up` is the length of straight duct that it continues. A piece of a header has a `regain`, and the ducts that
    branch off it open on it as on a plenum. A duct that is not `walled` is a slice of the gap between floor and lid.
    """

    source: int
    target: int
    start: Point
    end: Point
    width: float
    run_up: float = 0.0
    regain: float = 0.0
    walled: bool = True


class Network:
    """`copies` of the ducts lie side by side between the inlet and the outlet. Nodes are numbered without gaps.

    Lengths are in a unit of so many `metres`. `port_heads` are the velocity heads lost in the ports, which all of the
    flow passes, over the square of their area.
    """

    def __init__(
        self,
        ducts: Sequence[Duct],
        depth: float,
        metres: float,
        copies: float = 1,
        roughness: float = 0.0,
        port_heads: float = 0.0,
    ) -> None:
        self.depth, self.metres, self.copies = depth, metres, copies
        self.roughness, self.port_heads = roughness, port_heads
        self.source, self.target, self.start, self.end, self.width, self.run_up, self.regain, self.walled = map(
            np.array, zip(*ducts, strict=True)
        )
        self.nodes = max(max(duct[:2]) for duct in ducts) + 1
        self.length = np.hypot(*(self.end - self.start).T)
        self.area = self.width * depth
        self.diameter = 2 * self.area / (self.width + depth * self.walled)
        self.aspect = np.minimum(self.width / depth, depth / self.width) * self.walled

    def __len__(self) -> int:
        return len(self.width)

    @cached_property
    def is_chain(self) -> bool:
        """Whether the flow never divides."""
        return len(set(self.source.tolist())) == len(self)

    @cached_property
    def direction(self) -> Array:
        return (self.end - self.start) / np.maximum(self.length, 1e-300)[:, None]

    def floors(self) -> Array:
        """Return the corners of each duct's rectangle."""
        return strip(self.start, self.end, self.width)

    @cached_property
    def heads(self) -> Array:
        """The velocity heads that each duct loses at its ends: to an entry, an exit, a bend, a fork or a join."""
        header = self.regain > 0
        is_open = np.arange(self.nodes) <= OUTLET
        is_open[self.source[header]] = is_open[self.target[header]] = True
        at_start = np.full(len(self), ENTRY)
        if not is_open.all():
            at_start = np.where(is_open[self.source], ENTRY, self._junction_heads())
        in_header = ENTRY * (self.source == INLET) + self.regain * (self.target == OUTLET)
        return np.where(header, in_header, at_start + EXIT * is_open[self.target])

    def _junction_heads(self) -> Array:
        """Return what each duct loses by the turn into it and by the change of area, as means over its feeders."""
        before, after = (np.bincount(ends, self.area, self.nodes) for ends in (self.target, self.source))
        arriving = [np.bincount(self.target, self.area * part, self.nodes) for part in self.direction.T]
        before = np.maximum(before, 1e-9 * after)[self.source]
        cosine = (np.column_stack(arriving)[self.source] * self.direction).sum(axis=1) / before
        return np.asarray(bend_heads(np.arccos(np.clip(cosine, -1, 1))) + step_heads(after[self.source] / before))

    @cached_property
    def momentum(self) -> tuple[Array, Array, Array]:
        """A sparse matrix, as rows, columns and entries, from velocity heads to each duct's drop in static pressure.

        A branch sees the mean of the header's pressures before and after it.
        """
        return _momentum(self._ends, tuple(self.regain.tolist()))

    def even_fractions(self) -> Array:
        """Return each duct's fraction of one copy's flow if every way from the inlet to the outlet took the same."""
        return np.ones(len(self)) if self.is_chain else _even_fractions(self._ends)

    @cached_property
    def _ends(self) -> Ends:
        return tuple(zip(self.source.tolist(), self.target.tolist(), strict=True))


# A search tries thousands of networks that are joined alike.
@lru_cache(maxsize=8)
def _momentum(ends: Ends, regain: tuple[float, ...]) -> tuple[Array, Array, Array]:
    pieces, touching = np.flatnonzero(regain).tolist(), defaultdict(list)
    for piece in pieces:
        for side, node in enumerate(ends[piece]):
            touching[node, side].append(piece)
    entries = [
        (piece, other, sign * regain[other] / 2 / len(touching[node, side]))
        for piece in pieces
        for node, sign in zip(ends[piece], (-1, 1), strict=True)
        if node > OUTLET
        for side in (0, 1)
        for other in touching[node, side]
    ]
    rows, columns, values = np.array(entries).reshape(-1, 3).T
    return rows.astype(int), columns.astype(int), values


@lru_cache(maxsize=8)
def _even_fractions(ends: Ends) -> Array:
    source, target = np.array(ends).T
    reaching, leaving = _ways(source, target, INLET), _ways(target, source, OUTLET)
    return np.asarray(reaching[source] * leaving[target] / reaching[OUTLET])


def _ways(tails: Array, heads: Array, origin: int) -> Array:
    """Return the number of ways from a node to each of the others, along ducts that never lead round in a loop."""
    waiting, onward = np.bincount(heads, minlength=origin + 1).tolist(), defaultdict(list)
    for tail, head in zip(tails.tolist(), heads.tolist(), strict=True):
        onward[tail].append(head)
    ways, ready = [0.0] * (max(len(waiting), OUTLET + 1)), [origin]
    ways[origin] = 1.0
    for node in ready:
        for head in onward[node]:
            ways[head] += ways[node]
            waiting[head] -= 1
            if not waiting[head]:
                ready.append(head)
    return np.array(ways)

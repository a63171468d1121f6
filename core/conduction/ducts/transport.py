"""The coolant's temperature along its ducts, given that of their walls.

Along a duct, C·dθc/ds = G·(θ − θc), with the capacity rate C = ṁ·cₚ and the walls' conductance G per length. θc is
linear in each cell (the upwind discontinuous Galerkin method) and mixes at the nodes, so heat is conserved exactly.
"""

from dataclasses import dataclass

import numpy as np

from core.conduction.ducts.flow import Flow
from core.conduction.ducts.network import INLET, OUTLET
from core.conduction.linear.direct import PivotingSolver
from core.conduction.linear.sparsity import small_matrix
from core.geometry.field import Stream
from core.geometry.shapes import Array

# Near an entry the film goes as x^-⅓, which takes its mean over a cell at this fraction of the cell's length.
_MEAN_AT = (2 / 3) ** 3
_PIECES_DRAWN = 40
# A duct counts as a channel if it is over this fraction of the longest.
_LONG = 0.55


@dataclass(frozen=True)
class Cells:
    """Pieces of ducts, in the order of the ducts and then of their flow. Every duct has at least one.

    `low` and `high` are fractions of the duct's length, from where the coolant enters it.
    """

    duct: Array
    low: Array
    high: Array

    def films(self, flow: Flow, cell: Array, place: Array) -> Array:
        """Return the film at places in cells, which run from -1 to 1. Where it is infinite, a cell has its mean."""
        duct, low = self.duct[cell], self.low[cell]
        fraction = np.where(low + flow.network.run_up[duct] > 0, (place + 1) / 2, _MEAN_AT)
        return flow.films(duct, (low + fraction * (self.high[cell] - low)) * flow.network.length[duct] + 1e-15)


class Transport:
    """`moments` are each cell's sums of its walls' conductances, times their places to the powers 0, 1 and 2.

    `capacities` are the ducts' mass flows times the specific heat. The coolant enters at a rise of zero, and
    `leaving` is the capacity that reaches the outlet.
    """

    def __init__(self, flow: Flow, capacities: Array, cells: Cells, moments: Array) -> None:
        network, count, capacity = flow.network, len(cells.duct), capacities[cells.duct]
        g0, g1, g2 = moments
        # A cell's mean and half-slope follow from the heat that its walls bring, and from the rise that arrives.
        inverse = np.array([[capacity + g2, -capacity - g1], [capacity - g1, capacity + g0]])
        self._from_walls = (inverse / (2 * capacity**2 + capacity * (g0 + g2) + g0 * g2 - g1**2))[..., None]
        self._from_upstream = capacity[:, None] * (self._from_walls[:, 0] - self._from_walls[:, 1])

        # The unknowns are the rise that leaves each cell, and then that at each node.
        ends = np.where(flow.fractions < 0, [network.target, network.source], [network.source, network.target])
        last = np.append(np.flatnonzero(np.diff(cells.duct)), count - 1)
        self._upstream = np.arange(count) - 1
        self._upstream[np.append(0, last[:-1] + 1)] = count + ends[0]
        mixed = capacities / np.bincount(ends[1], capacities)[ends[1]] * (ends[1] != INLET)
        self.leaving = float(capacities[ends[1] == OUTLET].sum())
        self._size = count + network.nodes
        own = np.arange(self._size)
        matrix = small_matrix(
            np.concatenate([own, own[:count], count + ends[1]]),
            np.concatenate([own, self._upstream, last]),
            np.concatenate([np.ones(self._size), -self._from_upstream.sum(axis=0)[:, 0], -mixed]),
            self._size,
        )
        self._solver = PivotingSolver()
        self._solver.update(matrix)

    def rises(self, heat: Array, tilt: Array) -> tuple[Array, Array, Array]:
        """Return each cell's mean rise and half-slope, and the rise at the outlet, with a column for each case.

        `heat` is each cell's sum of conductance times wall rise, and `tilt` the same times the place.
        """
        own = self._from_walls[:, 0] * heat + self._from_walls[:, 1] * tilt
        load = np.zeros((self._size, heat.shape[1]))
        load[: len(heat)] = own[0] + own[1]
        leaving = self._solver.solve(load)
        mean, half_slope = own + self._from_upstream * leaving[self._upstream]
        return mean, half_slope, leaving[len(heat) + OUTLET]


def streams(flow: Flow, cells: Cells, mean: Array, half_slope: Array, shown: Array) -> tuple[Stream, ...]:
    """Return the coolant in each duct that is `shown`. Only the long ones, which are the channels, have a fraction."""
    network, found = flow.network, []
    lengths = network.length * (network.regain == 0) * network.walled
    firsts = np.searchsorted(cells.duct, np.arange(len(network) + 1))
    for duct in np.flatnonzero(shown & network.walled & (network.length > 0)):
        own = slice(firsts[duct], firsts[duct + 1])
        known = np.append(0, cells.high[own])
        rises = np.append((mean - half_slope)[own][0], (mean + half_slope)[own])
        along = np.linspace(0, 1, 2 + int(_PIECES_DRAWN * network.length[duct] / network.length.max()))
        start, end = network.start[duct], network.end[duct]
        if flow.fractions[duct] < 0:
            start, end = end, start
        fraction = abs(float(flow.fractions[duct])) / network.copies if lengths[duct] > _LONG * lengths.max() else None
        points = start + along[:, None] * (end - start)
        found.append(Stream(points, np.interp(along, known, rises).clip(0), float(network.width[duct]), fraction))
    return tuple(found)

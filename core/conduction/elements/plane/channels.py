"""Coolant on lines of no width, as the channel disc's paper has it: C·dθc/ds = G·(θ − θc) along each.

Its rise θc is quadratic on each edge of the mesh, by the upwind discontinuous Galerkin method, which conserves heat
exactly. Ducts with a width and walls are the business of `ducts`, which could not give the paper's infinite film.
"""

from collections.abc import Sequence

import numpy as np

from core.conduction.basis.triangles import QUADRATIC
from core.conduction.elements.space import Space
from core.conduction.problem import Channel
from core.geometry.field import Stream
from core.geometry.shapes import Array

# An edge's unknowns: the wall's start, end and middle, the coolant's likewise, then the coolant that arrives.
_EXCHANGE = np.pad(np.kron([[1, -1], [-1, 1]], QUADRATIC.side_mass), (0, 1))
_TRANSPORT = np.zeros((7, 7))
_TRANSPORT[3:6, 3:] = np.array([[3, -1, 4, -6], [1, 3, -4, 0], [-4, 4, 0, 0]]) / 6
# An infinite film is one this many times stronger than conduction and flow over the same edge.
_PERFECT = 1e6


class ChannelEquations:
    """Numbers the coolant's unknowns after the solid's. The first of them is the inlet."""

    def __init__(self, space: Space, channels: Sequence[Channel], segments: Sequence[Array]) -> None:
        self._space = space
        self.inlet = space.count
        self.count = space.count + 1
        self._sides, self._channel, blocks = [], [], []
        outlets: list[int] = []
        for index, (channel, along) in enumerate(zip(channels, segments, strict=True)):
            sides, wall = self._walk(channel, along)
            own = self.count + np.arange(wall.size).reshape(-1, 3)
            source = self.inlet if channel.upstream is None else outlets[channel.upstream]
            blocks.append(np.column_stack([wall, own, [source, *own[:-1, 1]]]))
            outlets.append(own[-1, 1])
            self.count += own.size
            self._sides.append(sides)
            self._channel.append(np.full(len(sides), index))
        self._blocks = blocks
        self.nodes = np.concatenate(blocks)

    def _walk(self, channel: Channel, segments: Array) -> tuple[Array, Array]:
        """Return one side for each of a channel's edges, and the wall's unknowns, in the order of flow."""
        mesh = self._space.mesh
        sides = np.flatnonzero(np.isin(mesh.tags, segments))
        sides = sides[np.unique(mesh.sides.ravel()[sides], return_index=True)[1]]
        start, end = np.array(self._space.side_ends(mesh.points, sides)) @ np.subtract(channel.end, channel.start)
        with_flow, against = self._space.side_nodes(sides), self._space.side_nodes(sides, backwards=True)
        order = np.argsort(start + end)
        return sides[order], np.where((start < end)[:, None], with_flow, against)[order]

    def matrices(self, channels: Sequence[Channel], points: Array) -> Array:
        flow, film = np.array([(c.flow, c.film) for c in channels])[np.concatenate(self._channel)].T
        exchange = film * self._space.side_lengths(points, np.concatenate(self._sides))
        exchange = np.minimum(exchange, _PERFECT * (1 + flow))
        return flow[:, None, None] * _TRANSPORT + exchange[:, None, None] * _EXCHANGE

    def heat_carried(self, channels: Sequence[Channel], values: Array) -> float:
        """Return the heat that the coolant gains, over all channels."""
        pairs = zip(channels, self._blocks, strict=True)
        return float(sum(channel.flow * (values[block[-1, 4]] - values[block[0, 6]]) for channel, block in pairs))

    def streams(self, channels: Sequence[Channel], positions: Array, values: Array) -> tuple[Stream, ...]:
        """Return the coolant's rise along each channel, given the position of each of the solid's unknowns."""
        return tuple(
            Stream(
                positions[[block[0, 0], *block[:, 1]]], values[[block[0, 6], *block[:, 4]]], c.width, c.flow_fraction
            )
            for block, c in zip(self._blocks, channels, strict=True)
        )

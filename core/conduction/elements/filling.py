"""What the blocks come to in one layer, over each face of the plane mesh."""

import numpy as np

from core.conduction.layered_problem import LayeredProblem
from core.geometry.shapes import Array


class Filling:
    """Properties by face. `material` and `body` are indices of blocks, and `shows` has a column for each block."""

    def __init__(self, problem: LayeredProblem, layer: int, cover: Array) -> None:
        blocks = problem.blocks
        order = np.arange(len(blocks))
        cover = cover[:, : len(blocks)] & [b.layers is None or layer in b.layers for b in blocks]

        def topmost(chosen: list[bool]) -> Array:
            return np.where(cover & chosen, order, -1).max(axis=1)

        fills = [b.hole or b.conductivity is not None for b in blocks]
        replaces = [fill and not b.inlay for b, fill in zip(blocks, fills, strict=True)]
        as_good = np.array(
            [*(np.inf if b.hole or b.held is not None else min((b.conductivity or (0, 0))[:2]) for b in blocks), 0]
        )
        for index in np.flatnonzero([b.inlay for b in blocks]):
            cover[:, index] &= as_good[topmost(replaces)] < as_good[index]
        self.material = topmost(fills)
        self.solid = np.array([*(b.conductivity is not None for b in blocks), False])[self.material]
        hides = [replacing or b.displaces for b, replacing in zip(blocks, replaces, strict=True)]
        self.shows = cover & (order >= topmost(hides)[:, None]) & self.solid[:, None]
        self.conductivity = np.array([*(b.conductivity or (0, 0, 0) for b in blocks), (0, 0, 0)], float)[self.material]
        self.conductivity[:, 2] += self.shows @ np.array([b.added_through for b in blocks], float)
        self.held = np.array([*(np.nan if b.held is None else b.held for b in blocks), np.nan])[topmost(replaces)]
        self.body = topmost([replacing or b.contact > 0 for b, replacing in zip(blocks, replaces, strict=True)])
        self.contact = np.array([*(b.contact for b in blocks), 0.0])[self.body]
        self._continuous = (order == self.material[:, None]) | (self.shows & [b.added_through > 0 for b in blocks])

    def runs_into(self, below: "Filling") -> Array:
        """Say for each face whether one block spans both layers."""
        return np.asarray((self._continuous & below._continuous).any(axis=1))

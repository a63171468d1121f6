"""How the piece that is solved repeats to make the whole part."""

from dataclasses import dataclass

import numpy as np

from core.errors import LimitError
from core.geometry.shapes import Array, Point, rotations

MOST_DRAWN = 10_000


def check_drawable(count: int, things: str) -> None:
    if count > MOST_DRAWN:
        raise LimitError(f"This design has {count:,} {things}, and the limit for drawing is {MOST_DRAWN:,}.")


@dataclass(frozen=True)
class Symmetry:
    """The piece is stretched in y, mirrored if `mirror` gives a line's direction, then rotated `turns` times.

    All of that stands `repeats` times in a row along x, one `pitch` apart.
    """

    turns: int = 1
    mirror: Point | None = None
    stretch: float = 1.0
    origin: Point = (0.0, 0.0)
    repeats: int = 1
    pitch: float = 0.0

    @property
    def count(self) -> int:
        return self.repeats * self.turns * (2 if self.mirror else 1)

    def transforms(self) -> tuple[Array, Array]:
        """Return each copy's matrix and shift."""
        check_drawable(self.turns, "sectors")
        own = [np.diag([1.0, self.stretch])]
        if self.mirror:
            along = np.array(self.mirror) / np.hypot(*self.mirror)
            own.append((2 * np.outer(along, along) - np.eye(2)) @ own[0])
        matrices = (rotations(self.turns)[:, None] @ np.array(own)).reshape(-1, 2, 2)
        check_drawable(self.repeats, "cells")
        shifts = self.origin - matrices @ np.array(self.origin)
        row = np.outer(np.arange(self.repeats), (self.pitch, 0))
        return np.tile(matrices, (self.repeats, 1, 1)), (row[:, None] + shifts).reshape(-1, 2)

    def copies(self, points: Array) -> Array:
        """Return the points in every copy, along a new first axis."""
        matrices, shifts = self.transforms()
        return points @ matrices.transpose(0, 2, 1) + shifts[:, None]

    def originals(self, point: Point) -> Array:
        """Return the point carried back to the piece from every copy."""
        matrices, shifts = self.transforms()
        return np.linalg.solve(matrices, (np.array(point) - shifts)[..., None])[..., 0]


ACROSS_X_AXIS: Point = (1.0, 0.0)
ACROSS_Y_AXIS: Point = (0.0, 1.0)

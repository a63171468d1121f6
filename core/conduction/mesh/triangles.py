"""A triangle mesh that follows a plan."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.errors import LimitError
from core.geometry.shapes import Array, triangle_areas

MOST_UNKNOWNS = 2_000_000


def check_unknowns(
    count: float, advice: str = "Loosen the tolerance, or simplify the part.", most: int = MOST_UNKNOWNS
) -> None:
    if count > most:
        limit = f"{most / 1e6:g} million"
        raise LimitError(f"This needs {count:,.0f} unknowns or more, and the limit is {limit}. {advice}")


@dataclass(frozen=True)
class Mesh:
    """Triangles are anticlockwise, and side `s` runs from corner `s` to the next. The plan's points come first.

    `tags` gives the plan's segment along each side, or -1. `face` gives each triangle's row of `cover`, which says
    which of the geometry's areas lie over it.
    """

    points: Array
    triangles: Array
    tags: Array
    face: Array
    cover: Array

    @cached_property
    def _edge_table(self) -> tuple[Array, Array]:
        keys, sides = np.unique(side_keys(self.triangles, len(self.points)), return_inverse=True)
        return np.column_stack(np.divmod(keys, len(self.points))), sides.reshape(-1, 3)

    @property
    def edges(self) -> Array:
        return self._edge_table[0]

    @property
    def sides(self) -> Array:
        """The edge along each side of each triangle."""
        return self._edge_table[1]

    @cached_property
    def outer(self) -> Array:
        """Whether each side of each triangle is on the outside of the body."""
        return np.bincount(self.sides.ravel())[self.sides] == 1

    @property
    def areas(self) -> Array:
        return triangle_areas(self.points[self.triangles])

    def only(self, kept: Array) -> "Mesh":
        """Return some of the triangles, on the same points."""
        return Mesh(self.points, self.triangles[kept], self.tags[kept], self.face[kept], self.cover)

    def side_pairs(self) -> tuple[Array, Array]:
        """Return the two sides of every inner edge, each as three times its triangle plus its number there."""
        order = np.argsort(self.sides.ravel(), kind="stable")
        paired = np.diff(self.sides.ravel()[order]) == 0
        return order[:-1][paired], order[1:][paired]


def side_keys(triangles: Array, point_count: int) -> Array:
    """Return a number for each side that is the same in both triangles that share it."""
    following = triangles[:, [1, 2, 0]]
    return np.minimum(triangles, following) * point_count + np.maximum(triangles, following)


def connected_groups(a: Array, b: Array, count: int) -> Array:
    """Return the group of each of `count` things, where each thing in `a` is linked to its partner in `b`."""
    leader = np.arange(count)
    while (leader[a] != leader[b]).any():
        np.minimum.at(leader, np.maximum(leader[a], leader[b]), np.minimum(leader[a], leader[b]))
        while (leader[leader] != leader).any():
            leader = leader[leader]
    return np.unique(leader, return_inverse=True)[1]

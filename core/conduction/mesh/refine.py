"""Splitting triangles so that the mesh stays conforming."""

import numpy as np

from core.conduction.mesh.triangles import Mesh
from core.geometry.shapes import Array

# Nodes 0 to 2 are a triangle's corners, and 3 to 5 the middles of its sides.
QUARTERS = np.array([[0, 3, 5], [3, 1, 4], [5, 4, 2], [4, 5, 3]])
# The children for each set of split sides, as bits, of a triangle whose side 0 is the longest of those.
_CHILDREN = {
    0b000: np.array([[0, 1, 2]]),
    0b001: np.array([[0, 3, 2], [3, 1, 2]]),
    0b011: np.array([[0, 3, 2], [3, 1, 4], [3, 4, 2]]),
    0b101: np.array([[0, 3, 5], [5, 3, 2], [3, 1, 2]]),
    0b111: QUARTERS,
}


def _parent_sides(children: Array) -> Array:
    """Return the parent's side along each side of each child, or 3 where that is inside the parent."""
    on_side = [{side, (side + 1) % 3, side + 3} for side in range(3)]
    return np.array(
        [
            [next((s for s in range(3) if {child[i], child[(i + 1) % 3]} <= on_side[s]), 3) for i in range(3)]
            for child in children
        ]
    )


_PARENT_SIDES = {pattern: _parent_sides(children) for pattern, children in _CHILDREN.items()}


def quartered(mesh: Mesh) -> Mesh:
    """Split every triangle in four. Child `c` of triangle `t` becomes triangle `4t + c`."""
    nodes = np.hstack([mesh.triangles, len(mesh.points) + mesh.sides])
    tags = np.pad(mesh.tags, ((0, 0), (0, 1)), constant_values=-1)[:, _PARENT_SIDES[0b111]]
    points = np.concatenate([mesh.points, mesh.points[mesh.edges].mean(axis=1)])
    return Mesh(points, nodes[:, QUARTERS].reshape(-1, 3), tags.reshape(-1, 3), mesh.face.repeat(4), mesh.cover)


def refined(mesh: Mesh, marked: Array) -> tuple[Mesh, Array]:
    """Quarter the marked triangles, and bisect others as needed. Also return each new triangle's parent."""
    longest = np.take_along_axis(mesh.sides, _lengths(mesh)[mesh.sides].argmax(axis=1)[:, None], axis=1)[:, 0]
    cut = np.zeros(len(mesh.edges), bool)
    cut[mesh.sides[marked]] = True
    while (wanting := cut[mesh.sides].any(axis=1) & ~cut[longest]).any():
        cut[longest[wanting]] = True
    return split(mesh, cut)


def _lengths(mesh: Mesh) -> Array:
    return np.hypot(*(mesh.points[mesh.edges[:, 0]] - mesh.points[mesh.edges[:, 1]]).T)


def split(mesh: Mesh, cut: Array, fractions: Array | None = None) -> tuple[Mesh, Array]:
    """Cut some edges, in the middle or at these fractions of their way. Also return each new triangle's parent."""
    lengths, is_cut = _lengths(mesh)[mesh.sides], cut[mesh.sides]
    first = np.where(is_cut | ~is_cut.any(axis=1, keepdims=True), lengths, 0).argmax(axis=1)
    turn = (first[:, None] + np.arange(3)) % 3
    corners, sides, tags = (np.take_along_axis(a, turn, axis=1) for a in (mesh.triangles, mesh.sides, mesh.tags))
    start, end = mesh.points[mesh.edges[cut]].transpose(1, 0, 2)
    added = (start + end) / 2 if fractions is None else start + fractions[cut, None] * (end - start)
    nodes = np.hstack([corners, (len(mesh.points) + np.cumsum(cut) - 1)[sides]])
    tags = np.pad(tags, ((0, 0), (0, 1)), constant_values=-1)
    patterns = cut[sides] @ [1, 2, 4]
    groups = {pattern: np.flatnonzero(patterns == pattern) for pattern in _CHILDREN}
    parents = np.concatenate([group.repeat(len(_CHILDREN[p])) for p, group in groups.items()])
    return Mesh(
        np.concatenate([mesh.points, added]),
        np.concatenate([nodes[group][:, _CHILDREN[p]].reshape(-1, 3) for p, group in groups.items()]),
        np.concatenate([tags[group][:, _PARENT_SIDES[p]].reshape(-1, 3) for p, group in groups.items()]),
        mesh.face[parents],
        mesh.cover,
    ), parents

"""Thin strips of triangles along lines where the field is singular.

Across such a line the field needs very short sides, and along it long ones will do. Strips give both, with far fewer
triangles than even refinement.
"""

import numpy as np

from core.conduction.mesh.refine import split
from core.conduction.mesh.triangles import Mesh
from core.geometry.shapes import Array

STRIP_FRACTION = 0.25


def points_on(mesh: Mesh, lines: Array) -> Array:
    """Say which points lie on the plan's segments that `lines` marks."""
    along, on = np.append(lines, False)[mesh.tags], np.zeros(len(mesh.points), bool)
    on[mesh.triangles[along]] = on[mesh.triangles[:, [1, 2, 0]][along]] = True
    return on


def graded(mesh: Mesh, lines: Array, depths: Array) -> tuple[Mesh, Array]:
    """Cut strips beside the marked segments, as many as each point's depth. Also return each triangle's parent."""
    parents = np.arange(len(mesh.triangles))
    for depth in range(depths.max(initial=0)):
        is_deep = np.pad(depths > depth, (0, len(mesh.points) - len(depths)))[mesh.edges]
        cut = is_deep[:, 0] | is_deep[:, 1]
        cut[mesh.sides[np.append(lines, False)[mesh.tags]]] = False
        fractions = 0.5 + (0.5 - STRIP_FRACTION) * (is_deep @ [-1, 1])
        mesh, children = split(mesh, cut, fractions)
        parents = parents[children]
    return mesh, parents

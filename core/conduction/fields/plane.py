"""A field that is quadratic on each triangle, as one that can be drawn."""

import numpy as np

from core.conduction.basis.triangles import NODES, QUADRATIC, peak
from core.conduction.mesh.refine import QUARTERS
from core.geometry.field import Field
from core.geometry.shapes import Array
from core.geometry.symmetry import Symmetry


def plane_field(
    corners: Array, nodes: Array, values: Array, conductivity: Array, material: Array, symmetry: Symmetry
) -> Field:
    """Return a field from arrays by triangle. Each material gets its own nodes, since the flux jumps between them."""
    _, first, nodes = np.unique(nodes + (material * (nodes.max() + 1))[:, None], return_index=True, return_inverse=True)
    flux = -QUADRATIC.gradients(corners, values, NODES) * conductivity[:, None]
    uses = np.bincount(nodes.ravel())
    hottest, triangle, position = peak(values)
    x, y = position @ corners[triangle]
    return Field(
        points=(NODES @ corners).reshape(-1, 2)[first],
        triangles=nodes.reshape(-1, 6)[:, QUARTERS].reshape(-1, 3),
        rise=values.ravel()[first],
        flux=np.column_stack([np.bincount(nodes.ravel(), part) / uses for part in flux.reshape(-1, 2).T]),
        symmetry=symmetry,
        hot_spot=(float(x), float(y)),
        hottest=hottest,
    )

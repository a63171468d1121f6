"""A field in three dimensions as VTU wedges."""

import math
from pathlib import Path

import meshio
import numpy as np

from core.conduction.fields.volume import SolidField
from core.errors import LimitError
from core.geometry.shapes import Array

MOST_WEDGES = 10_000_000
# The fraction of a value's range within which two copies agree. Irrational, so that no round number is on a boundary.
SAME_VALUE = math.pi * 1e-10


def write_volume(
    path: Path, field: SolidField, millimetres: float, temperature: Array, flux: Array, names: tuple[str, str]
) -> None:
    """Write every copy of the field's piece. `temperature` is given at its points, and `flux` in its cells."""
    symmetry = field.symmetry
    if (count := symmetry.count * len(field.cells)) > MOST_WEDGES:
        raise LimitError(
            f"The whole part has {count:,} cells, and the limit for VTU is {MOST_WEDGES:,}. Use a looser tolerance."
        )
    turns = symmetry.transforms()[0] / [1, symmetry.stretch]
    points = _with_height(symmetry.copies(field.points[:, :2]), field.points[:, 2]) * millimetres
    fluxes = _with_height(flux[:, :2] @ turns.transpose(0, 2, 1), flux[:, 2])
    temperatures = np.tile(temperature, symmetry.count)
    # Copies join along their seams. The two sides of a contact differ in temperature, and so stay apart.
    rows = np.column_stack([points, temperatures])
    keys = np.round(rows / (SAME_VALUE * abs(rows).max(axis=0).clip(min=1e-300))) + 0.0
    _, kept, node = np.unique(keys.view("V32").ravel(), return_index=True, return_inverse=True)
    wedges = node.reshape(symmetry.count, -1)[:, field.cells]
    mirrored = np.linalg.det(turns) < 0
    wedges[mirrored] = wedges[mirrored][..., [0, 2, 1, 3, 5, 4]]
    in_cells = {names[1]: [fluxes], "layer": [np.tile(field.layer + 1, symmetry.count).astype(np.int32)]}
    mesh = meshio.Mesh(points[kept], [("wedge", wedges.reshape(-1, 6))], {names[0]: temperatures[kept]}, in_cells)
    mesh.write(path, "vtu")


def _with_height(copies: Array, heights: Array) -> Array:
    return np.column_stack([copies.reshape(-1, 2), np.tile(heights, len(copies))])

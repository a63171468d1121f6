"""The field in a solid on cells, as plain data to export."""

from dataclasses import dataclass

from core.geometry.shapes import Array
from core.geometry.symmetry import Symmetry


@dataclass(frozen=True)
class SolidField:
    """The rise at `points` in space, over the piece that was solved. Each cell has a `layer` and a region, `block`.

    `cells` are wedges: three corners below, anticlockwise from above, and then the three over them. Each has its
    `flux` vector.
    """

    points: Array
    rise: Array
    cells: Array
    layer: Array
    block: Array
    symmetry: Symmetry
    flux: Array

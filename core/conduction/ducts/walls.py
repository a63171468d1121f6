"""Which duct wets each point of a mesh's bare surface, and how far along the duct that is."""

from collections.abc import Sequence

import numpy as np
import shapely

from core.conduction.ducts.flow import Flow
from core.conduction.ducts.network import Network
from core.conduction.ducts.transport import Cells
from core.conduction.elements.prisms.patches import Patch
from core.conduction.mesh.plan import SNAP
from core.geometry.shapes import Array

# The ends of cells are rounded to so many steps along a duct, which joins those of its two walls.
_STEPS = 2**20


class WettedPoints:
    """The quadrature points of some patches, of which the first is the walls. Its sides set the coolant's `cells`.

    Each point has its `cell`, its `place` there from -1 to 1, and its `film`, which is zero where no duct wets it.
    """

    def __init__(self, flow: Flow, patches: Sequence[Patch], size: float) -> None:
        floors = shapely.STRtree(shapely.polygons(flow.network.floors()))
        owners = [_owners(floors, patch, 5 * SNAP * size) for patch in patches]
        wet = owners[0] >= 0
        sides = owners[0][wet].repeat(2)
        ends = np.round(_STEPS * _along(flow, sides, patches[0].corners[wet].reshape(-1, 3))).astype(int)
        starts = np.union1d((_STEPS * sides + ends)[ends < _STEPS], _STEPS * np.arange(len(flow.network)))
        lengths = np.diff(starts, append=_STEPS * len(flow.network))
        self.cells = Cells(starts // _STEPS, starts % _STEPS / _STEPS, (starts % _STEPS + lengths) / _STEPS)

        owner = np.concatenate([o.repeat(len(p.weights) // len(o)) for o, p in zip(owners, patches, strict=True)])
        duct = np.maximum(owner, 0)
        along = _along(flow, duct, np.concatenate([patch.points for patch in patches]))
        steps = _STEPS * duct + along * (_STEPS - 1e-3)
        self.cell = np.searchsorted(starts, steps, "right") - 1
        self.place = 2 * (steps - starts[self.cell]) / lengths[self.cell] - 1
        self.film = self.cells.films(flow, self.cell, self.place) * (owner >= 0)
        # A wall across a duct's start is at no distance from it, where the film has no finite value.
        across = np.flatnonzero((along < 1e-9) & (owner >= 0))
        if len(across):
            self.film[across] = flow.films(duct[across], flow.network.diameter[duct[across]])

    def summed(self, amounts: Array, power: int) -> Array:
        """Return each cell's sum of the points' amounts, times their places to a power."""
        return np.bincount(self.cell, amounts * self.place**power if power else amounts, len(self.cells.duct))


def fractions_within(network: Network, window: shapely.Polygon | None) -> Array:
    """Return how much of each duct lies in the piece that is solved: all, none, or half where a mirror cuts it."""
    if window is None:
        return np.ones(len(network))
    aside = np.outer(network.width, [1e-4, 3e-4])
    middles = (network.start + network.end) / 2
    return np.asarray(np.mean([shapely.contains_xy(window, *(middles + side * aside).T) for side in (-1, 1)], axis=0))


def _owners(floors: shapely.STRtree, patch: Patch, reach: float) -> Array:
    """Return the first duct that touches the middle of each facet, or -1."""
    middles, facets = np.unique(patch.corners[..., :2].mean(axis=1) @ [1, 1j], return_inverse=True)
    middle, duct = floors.query(shapely.points(middles.real, middles.imag), "dwithin", reach)
    none = len(floors.geometries)
    owners = np.full(len(middles), none)
    np.minimum.at(owners, middle, duct)
    return np.where(owners < none, owners, -1)[facets]


def _along(flow: Flow, ducts: Array, points: Array) -> Array:
    """Return how far each point is along its duct, as a fraction of the length from where the coolant enters."""
    network = flow.network
    reach = np.einsum("pd,pd->p", points[:, :2] - network.start[ducts], network.direction[ducts])
    fraction = np.clip(reach / np.maximum(network.length[ducts], 1e-300), 0, 1)
    return np.where(flow.fractions[ducts] < 0, 1 - fraction, fraction)

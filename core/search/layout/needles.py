"""Gathering a grey layout into needles that follow the flow of heat.

Fine layers along the flow conduct as well as the grey mixture does, so needles lose less than branching trees do.
"""

import numpy as np

from core.geometry.shapes import Array
from core.monitor import Monitor
from core.search.layout.mixture import Mixture
from core.search.layout.skeleton import Skeleton, joined

# No needle starts where the share is under this much of the mean share, and one ends at half of that.
_FAINT = 0.05
_MOST_STALLS = 3
# Needles stand closer where the share is higher, by this power of it.
_CROWDING = 0.25
_WALL_CLEARANCE = 0.3
_STRIDES_PER_BAR = 3


class Needles:
    """Traces through the `shares` of a mixture whose mesh has this `spacing`."""

    def __init__(self, mixture: Mixture, shares: Array, spacing: float) -> None:
        from scipy.spatial import KDTree

        mesh, self._spacing = mixture.mesh, spacing
        self._centres, self._tree = mixture.centres, KDTree(mixture.centres)
        self._amounts = shares * mixture.areas
        self._richness = shares * mixture.areas.sum() / self._amounts.sum()
        rise = mixture.solve(shares, mixture.terms.heat)[0]
        slopes = mixture.gradients(rise)[mixture.cells]
        self._strides = -spacing * slopes / np.maximum(np.hypot(*slopes.T), 1e-300)[:, None]
        self._heights = rise[mixture.nodes].mean(axis=1)
        self._clearance = KDTree(mesh.points[mesh.triangles[mesh.outer]]).query(self._centres)[0]

    def skeleton(self, apart: float, monitor: Monitor) -> Skeleton:
        """Return needles whose tips are about this far from any other needle. They share the grey conductor."""
        paths = self._paths(apart * np.maximum(self._richness, _FAINT) ** -_CROWDING, monitor)
        points = np.concatenate(paths)
        owners = _nearest(points, self._centres)[1]
        radii = np.bincount(owners, self._amounts, len(points)) / (2 * self._spacing)
        ends = np.cumsum([len(path) for path in paths])
        radii = np.concatenate([_smoothed(own) for own in np.split(radii, ends[:-1])])
        kept = [
            np.linspace(end - len(path), end - 1, -(-(len(path) - 1) // _STRIDES_PER_BAR) + 1).round().astype(int)
            for path, end in zip(paths, ends, strict=True)
        ]
        discs = np.concatenate(kept)
        starts = np.flatnonzero(~np.isin(discs, ends - 1))
        return joined(points[discs], radii[discs], np.column_stack([starts, starts + 1]))

    def richness(self, points: Array) -> Array:
        """Return the grey share at each point, over the mean share."""
        return self._richness[self._tree.query(points)[1]]

    def _paths(self, apart: Array, monitor: Monitor) -> list[Array]:
        """Start from the hottest cell that no needle serves yet. Cells by a wall wait, as they have only one side."""
        waiting = np.lexsort((-self._heights, self._clearance < _WALL_CLEARANCE * apart))
        waiting, paths = waiting[self._richness[waiting] > _FAINT], []
        while waiting.size:
            monitor.check()
            paths.append(self._downhill(int(waiting[0])))
            waiting = waiting[1:]
            waiting = waiting[_nearest(paths[-1], self._centres[waiting], apart.max())[0] > apart[waiting]]
        return paths

    def _downhill(self, cell: int) -> Array:
        path, lowest, stalls = [self._centres[cell]], self._heights[cell], 0
        while stalls < _MOST_STALLS and self._richness[cell] > _FAINT / 2:
            point = path[-1] + self._strides[cell]
            distance, cell = self._tree.query(point)
            path.append(point if distance < 0.6 * self._spacing else self._centres[cell])
            stalls = 0 if self._heights[cell] < lowest else stalls + 1
            lowest = min(lowest, self._heights[cell])
        return np.array(path[: len(path) - max(stalls - 1, 0)])


def _nearest(points: Array, places: Array, within: float = np.inf) -> tuple[Array, Array]:
    from scipy.spatial import KDTree

    return KDTree(points).query(places, distance_upper_bound=within)


def _smoothed(radii: Array) -> Array:
    """Average along a needle. Its tip is left out, since that also gathers all that lies beyond it."""
    radii = np.concatenate([radii[1:2], radii[1:]]) if len(radii) > 1 else radii
    return np.convolve(np.pad(radii, 2, "reflect"), np.full(5, 0.2), "valid")

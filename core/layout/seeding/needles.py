"""Gathering a density into needles that follow the flow of heat.

Fine layers along the flow conduct as well as the mixture does, so needles lose less than branching trees do.
Forks pay only when conductor is too scarce to give every needle the feature's width all the way to the sink.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from core.geometry.shapes import Array
from core.layout.density import Density
from core.layout.skeleton import Skeleton, joined
from core.layout.symmetry import Mirror
from core.monitor import Monitor

# No needle starts where the share is under this much of the mean share, and one ends at half of that.
_FAINT = 0.02
_MOST_STALLS = 3
# Needles stand closer where the share is higher, by this power of it.
_CROWDING = 0.25
# As a share of the distance between needles.
_WALL_CLEARANCE = 0.3
_STEPS_PER_BAR = 3


@dataclass(frozen=True)
class Pattern:
    """Tips are about `apart` from other needles, and a needle joins one that it comes within `fork` times that of.

    With `axial`, a needle lies along each mirror.
    """

    apart: float
    fork: float = 0.0
    axial: bool = False


class Needles:
    """They gather heat on its way down to a sink, or with `spreading`, fan out from a source to where it is shed."""

    def __init__(self, density: Density, mirrors: Sequence[Mirror], *, spreading: bool) -> None:
        from scipy.spatial import KDTree

        conduction, shares, spacing = density.conduction, density.shares, density.spacing
        mesh, self._spacing, self._mirrors = conduction.mesh, spacing, mirrors
        self._centres, self._tree = conduction.centres, KDTree(conduction.centres)
        self._amounts = shares * conduction.areas
        self._richness = shares * conduction.areas.sum() / self._amounts.sum()
        rise = conduction.solve(shares, conduction.network.heat)[0] * (-1 if spreading else 1)
        slopes = conduction.gradients(rise)
        self._steps = -spacing * slopes / np.maximum(np.hypot(*slopes.T), 1e-300)[:, None]
        self._heights = rise[conduction.cells.nodes].mean(axis=1)
        self._downhill = cache(self._traced)
        self._clearance = _nearest(mesh.points[mesh.triangles[mesh.outer]], self._centres)[0]

    def skeleton(self, pattern: Pattern, monitor: Monitor) -> Skeleton:
        """Return needles that share the conductor, each taking what is nearest to it."""
        paths = self._paths(pattern, monitor)
        points, ends = np.concatenate(paths), np.cumsum([len(path) for path in paths])
        radii = np.bincount(_nearest(points, self._centres)[1], self._amounts, len(points)) / (2 * self._spacing)
        radii = np.concatenate([_smoothed(own) for own in np.split(radii, ends[:-1])])
        discs = np.concatenate([end - len(path) + _discs(path) for path, end in zip(paths, ends, strict=True)])
        starts = np.flatnonzero(~np.isin(discs, ends - 1))
        # A fork ends exactly on a disc of the needle that it joins, and the two become one.
        centres, first, merged = np.unique(points[discs], axis=0, return_index=True, return_inverse=True)
        return joined(centres, radii[discs[first]], merged.ravel()[np.column_stack([starts, starts + 1])])

    def richness(self, points: Array) -> Array:
        """Return the share at each point, over the mean share."""
        return self._richness[self._tree.query(points)[1]]

    def _paths(self, pattern: Pattern, monitor: Monitor) -> list[Array]:
        """Start from the hottest cell that no needle serves yet. Cells by a wall wait, as they have only one side."""
        apart = pattern.apart * np.maximum(self._richness, _FAINT) ** -_CROWDING
        waiting = np.lexsort((-self._heights, self._clearance < _WALL_CLEARANCE * apart))
        waiting = waiting[self._richness[waiting] > _FAINT]
        axes = self._along_mirrors() if pattern.axial else []
        paths: list[Array] = []
        while waiting.size:
            monitor.check()
            path = axes.pop() if axes else self._downhill(int(waiting[0]))
            waiting = waiting[_nearest(path, self._centres[waiting], apart.max())[0] > apart[waiting]]
            paths.append(self._joining(path, paths, pattern.fork * pattern.apart) if pattern.fork and paths else path)
        return paths

    def _traced(self, cell: int) -> Array:
        path, lowest, stalls = [self._centres[cell]], self._heights[cell], 0
        while stalls < _MOST_STALLS and self._richness[cell] > _FAINT / 2:
            point = path[-1] + self._steps[cell]
            distance, cell = self._tree.query(point)
            path.append(point if distance < 0.6 * self._spacing else self._centres[cell])
            stalls = 0 if self._heights[cell] < lowest else stalls + 1
            lowest = min(lowest, self._heights[cell])
        return np.array(path[: len(path) - max(stalls - 1, 0)])

    def _along_mirrors(self) -> list[Array]:
        paths = []
        for mirror in self._mirrors:
            beside = np.flatnonzero(
                (self._centres[:, mirror.axis] < mirror.at + self._spacing) & (self._richness > _FAINT)
            )
            if beside.size:
                paths.append(path := self._traced(int(beside[self._heights[beside].argmax()])))
                path[path[:, mirror.axis] < mirror.at + self._spacing, mirror.axis] = mirror.at
        return paths

    def _joining(self, path: Array, others: list[Array], within: float) -> Array:
        """Leave the path where it first comes near another, and slant downhill onto that one."""
        discs = np.concatenate([other[_discs(other)] for other in others])
        close = np.flatnonzero(_nearest(discs, path)[0] < within)
        onward = close[0] + round(1.5 * within / self._spacing) if close.size else len(path)
        if onward >= len(path):
            return path
        start, end = path[close[0]], discs[_nearest(discs, path[onward])[1]]
        steps = max(1, round(float(np.hypot(*(end - start))) / self._spacing))
        return np.concatenate([path[: close[0]], np.linspace(start, end, steps + 1)])


def _discs(path: Array) -> Array:
    """Return which of a path's points become discs."""
    return np.linspace(0, len(path) - 1, -(-(len(path) - 1) // _STEPS_PER_BAR) + 1).round().astype(int)


def _nearest(points: Array, places: Array, within: float = np.inf) -> tuple[Array, Array]:
    from scipy.spatial import KDTree

    return KDTree(points).query(places, distance_upper_bound=within)


def _smoothed(radii: Array) -> Array:
    """Average along a needle. Its tip is left out, since that also gathers all that lies beyond it."""
    radii = np.concatenate([radii[1:2], radii[1:]]) if len(radii) > 1 else radii
    return np.convolve(np.pad(radii, 2, "reflect"), np.full(5, 0.2), "valid")

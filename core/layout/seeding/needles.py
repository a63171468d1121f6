"""Gathering a density into needles that follow the flow of heat.

Fine layers along the flow conduct as well as the mixture does, so needles lose less than branching trees do.
Forks pay only when conductor is too scarce to give every needle the feature's width all the way to the sink.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from core.geometry.shapes import Array
from core.layout.density import DensityField
from core.layout.domain import Mirror
from core.layout.skeleton import Skeleton, joined
from core.monitor import Monitor

# No needle starts where the density is under this fraction of the mean, and one ends at half of that.
_FAINT = 0.02
# A streamline ends after so many steps that lead no lower.
_MOST_STALLS = 3
# Needles stand closer where the density is higher, by this power of it.
_CROWDING = 0.25
_WALL_CLEARANCE = 0.3  # pitches
_STEPS_PER_BAR = 3


@dataclass(frozen=True)
class NeedlePattern:
    """Tips are about a `pitch` from other needles, and a needle joins one that it comes within `fork` pitches of.

    With `axial`, a needle lies along each mirror.
    """

    pitch: float
    fork: float = 0.0
    axial: bool = False


class Needles:
    """Streamlines of the heat flux, traced down to a sink, or with `spreading`, back up to a source."""

    def __init__(self, field: DensityField, mirrors: Sequence[Mirror], *, spreading: bool) -> None:
        from scipy.spatial import KDTree

        state, mesh = field.state, field.state.mesh
        self._spacing = field.spacing
        self._mirrors = mirrors
        self._centres = state.centres
        self._tree = KDTree(state.centres)
        self._conductor_areas = field.density * state.areas
        self._relative_density = field.density * state.areas.sum() / self._conductor_areas.sum()
        rise = state.solve(field.density, state.bare.heat)
        potential = -rise if spreading else rise
        gradients = state.gradients(potential)
        self._steps = -field.spacing * gradients / np.maximum(np.hypot(*gradients.T), 1e-300)[:, None]
        self._potential = potential[state.cells.nodes].mean(axis=1)
        self._cached_streamline = cache(self._streamline)
        self._clearance, _ = _nearest(mesh.points[mesh.triangles[mesh.outer]], self._centres)

    def skeleton(self, pattern: NeedlePattern, monitor: Monitor) -> Skeleton:
        """Return needles that divide the conductor among them, each taking what is nearest to it."""
        paths = self._paths(pattern, monitor)
        points, ends = np.concatenate(paths), np.cumsum([len(path) for path in paths])
        _, nearest = _nearest(points, self._centres)
        radii = np.bincount(nearest, self._conductor_areas, len(points)) / (2 * self._spacing)
        radii = np.concatenate([_smoothed(own) for own in np.split(radii, ends[:-1])])
        discs = np.concatenate([end - len(path) + _discs(path) for path, end in zip(paths, ends, strict=True)])
        starts = np.flatnonzero(~np.isin(discs, ends - 1))
        # A fork ends exactly on a disc of the needle that it joins, and the two become one.
        centres, first, merged = np.unique(points[discs], axis=0, return_index=True, return_inverse=True)
        return joined(centres, radii[discs[first]], merged.ravel()[np.column_stack([starts, starts + 1])])

    def relative_density(self, points: Array) -> Array:
        """Return the density at each point, over the mean density."""
        return self._relative_density[self._tree.query(points)[1]]

    def _paths(self, pattern: NeedlePattern, monitor: Monitor) -> list[Array]:
        """Start from the hottest cell that no needle serves yet. Cells by a wall wait, as they have only one side."""
        pitch = pattern.pitch * np.maximum(self._relative_density, _FAINT) ** -_CROWDING
        waiting = np.lexsort((-self._potential, self._clearance < _WALL_CLEARANCE * pitch))
        waiting = waiting[self._relative_density[waiting] > _FAINT]
        axes = self._along_mirrors() if pattern.axial else []
        paths: list[Array] = []
        while waiting.size:
            monitor.check()
            path = axes.pop() if axes else self._cached_streamline(int(waiting[0]))
            waiting = waiting[_nearest(path, self._centres[waiting], pitch.max())[0] > pitch[waiting]]
            if pattern.fork and paths:
                path = self._joining(path, paths, pattern.fork * pattern.pitch)
            paths.append(path)
        return paths

    def _streamline(self, cell: int) -> Array:
        path, lowest, stalls = [self._centres[cell]], self._potential[cell], 0
        while stalls < _MOST_STALLS and self._relative_density[cell] > _FAINT / 2:
            point = path[-1] + self._steps[cell]
            distance, cell = self._tree.query(point)
            path.append(point if distance < 0.6 * self._spacing else self._centres[cell])
            stalls = 0 if self._potential[cell] < lowest else stalls + 1
            lowest = min(lowest, self._potential[cell])
        return np.array(path[: len(path) - max(stalls - 1, 0)])

    def _along_mirrors(self) -> list[Array]:
        paths = []
        for mirror in self._mirrors:
            is_near = self._centres[:, mirror.axis] < mirror.at + self._spacing
            beside = np.flatnonzero(is_near & (self._relative_density > _FAINT))
            if beside.size:
                path = self._streamline(int(beside[self._potential[beside].argmax()]))
                path[path[:, mirror.axis] < mirror.at + self._spacing, mirror.axis] = mirror.at
                paths.append(path)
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
    bars = math.ceil((len(path) - 1) / _STEPS_PER_BAR)
    return np.linspace(0, len(path) - 1, bars + 1).round().astype(int)


def _nearest(points: Array, places: Array, within: float = np.inf) -> tuple[Array, Array]:
    from scipy.spatial import KDTree

    return KDTree(points).query(places, distance_upper_bound=within)


def _smoothed(radii: Array) -> Array:
    """Average along a needle. Its tip is left out, since that also gathers all that lies beyond it."""
    radii = np.concatenate([radii[1:2], radii[1:]]) if len(radii) > 1 else radii
    return np.convolve(np.pad(radii, 2, "reflect"), np.full(5, 0.2), "valid")

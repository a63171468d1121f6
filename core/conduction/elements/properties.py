"""What the regions that lie over each other come to in one layer, on each face of the plane mesh."""

import numpy as np

from core.conduction.problem import Problem, Region
from core.geometry.shapes import Array


class LayerProperties:
    """Arrays by face of the mesh. `material` and `body` are indices of regions, or -1.

    `shows` has a column for each region, which says where its heat is made. `prescribed` is NaN where the rise is free.
    """

    def __init__(self, problem: Problem, layer: int, cover: Array) -> None:
        regions = problem.regions
        order = np.arange(len(regions))
        cover = cover[:, : len(regions)] & [r.layers is None or layer in r.layers for r in regions]

        def topmost(chosen: list[bool]) -> Array:
            return np.where(cover & chosen, order, -1).max(axis=1)

        fills = [r.hole or r.conductivity is not None for r in regions]
        replaces = [fill and not r.inlay for r, fill in zip(regions, fills, strict=True)]
        under_inlays = topmost(replaces)
        for index, region in enumerate(regions):
            if region.inlay:
                gives_way = np.array([*(_gives_way(other, region, problem) for other in regions), True])
                cover[:, index] &= gives_way[under_inlays]
        self.material = topmost(fills)
        self.solid = np.array([*(r.conductivity is not None for r in regions), False])[self.material]
        hides_heat = [replacing or r.displaces for r, replacing in zip(regions, replaces, strict=True)]
        self.shows = cover & (order >= topmost(hides_heat)[:, None]) & self.solid[:, None]
        self.conductivity = np.array([*(r.conductivity or (0, 0, 0) for r in regions), (0, 0, 0)], float)[self.material]
        self.added_through = self.shows @ np.array([r.added_through for r in regions], float)
        self.conductivity[:, 2] += self.added_through
        rises = [r.dirichlet.rise if r.dirichlet else np.nan for r in regions]
        self.prescribed = np.array([*rises, np.nan])[under_inlays]
        self.body = topmost([replacing or r.contact > 0 for r, replacing in zip(regions, replaces, strict=True)])
        self.contact = np.array([*(r.contact for r in regions), 0.0])[self.body]
        self._continuous = (order == self.material[:, None]) | (self.shows & [r.added_through > 0 for r in regions])

    def runs_into(self, below: "LayerProperties") -> Array:
        """Say for each face whether one region spans both layers."""
        return np.asarray((self._continuous & below._continuous).any(axis=1))


def _gives_way(region: Region, inlay: Region, problem: Problem) -> bool:
    if region.hole or region.dirichlet:
        return False
    if problem.is_flat or region.conductivity is None or inlay.conductivity is None:
        return True
    return min(region.conductivity[:2]) < min(inlay.conductivity[:2])

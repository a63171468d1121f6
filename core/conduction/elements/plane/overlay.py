"""What the regions that lie over each face of a mesh come to."""

from collections.abc import Sequence

import numpy as np

from core.conduction.problem import Region
from core.geometry.shapes import Array


class Overlay:
    """Properties by face. `shows_heat` has a column for each region.

    `body`, `cooled_by` and `held_by` are indices of regions.
    """

    def __init__(self, regions: Sequence[Region], cover: Array) -> None:
        order = np.arange(len(regions))

        def topmost(chosen: list[bool]) -> Array:
            return np.where(cover & chosen, order, -1).max(axis=1)

        def from_topmost(chosen: list[bool], values: list, otherwise: object) -> Array:
            return np.array([*values, otherwise], float)[topmost(chosen)]

        solid = [r.conductivity is not None for r in regions]
        self.conductivity = from_topmost(solid, [r.conductivity or (1, 1) for r in regions], (1, 1))
        self.shows_heat = cover & (order >= topmost([r.hides_heat for r in regions])[:, None])
        cooled = [r.hides_film or r.film > 0 for r in regions]
        self.film, self.ambient = from_topmost(cooled, [(r.film, r.ambient) for r in regions], (0, 0)).T
        holding = [r.hides_film or r.held is not None for r in regions]
        self.held = from_topmost(holding, [np.nan if r.held is None else r.held for r in regions], np.nan)
        self.cooled_by, self.held_by = topmost(cooled), topmost(holding)
        self.body = topmost([r.hides_film or r.contact > 0 for r in regions])
        self.contact = np.array([*(r.contact for r in regions), 0.0])[self.body]

"""The second stage: moving and sizing the discs of a skeleton, none narrower than the feature."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from core.geometry.shapes import Array, Shape
from core.search.layout.coverage import Coverage
from core.search.layout.descent import Descent
from core.search.layout.objective import Objective
from core.search.layout.skeleton import Skeleton, moved_into

BLUR, MX, MR = 0.6, 0.6, 0.15


class Branches:
    """Centres stay in `room`, and radii at `thinnest` or more. `spacing` is that of the objective's mesh."""

    def __init__(self, objective: Objective, area: float, room: Shape, thinnest: float, spacing: float) -> None:
        self._objective, self._area, self._room, self._spacing = objective, area, room, spacing
        # A bar thinner than the blur would count for more area than it has.
        self._thinnest = max(thinnest, BLUR * spacing)
        self._coverage = Coverage(objective.mixture.centres, BLUR * spacing)
        self._price = 0.0

    def fitted(self, skeleton: Skeleton) -> Skeleton:
        return Skeleton(moved_into(skeleton.centres, self._room), skeleton.radii.clip(self._thinnest), skeleton.bars)

    def evaluate(self, skeleton: Skeleton, sharpness: float) -> tuple[float, Array, float, Array]:
        """Return the objective, its slopes, the area and its slopes. Slopes are by every x, then y, then radius."""
        cover, areas, count = self._coverage(skeleton), self._objective.mixture.areas, len(skeleton.radii)
        value, slopes = self._objective(cover.shares, sharpness)
        area = float(areas @ cover.shares)
        return value, cover.by_disc(slopes, count).ravel(), area, cover.by_disc(areas, count).ravel()

    def improve(self, skeleton: Skeleton, steps: int, sharpness: float) -> Iterator[Skeleton]:
        """Yield the skeleton after each step. Steps shorten towards the end, so that it settles."""
        count = len(skeleton.radii)
        longest = np.repeat([MX, MX, MR], count) * self._spacing
        descent = Descent(longest)
        for step in range(steps):
            _, slopes, area, area_slopes = self.evaluate(skeleton, sharpness)
            if DEBUG and step % 10 == 0:
                print(step, count, _, area / self._area)
            up = longest * min(1, 3 * (1 - step / steps))
            down = np.maximum(-up, np.concatenate([-up[: 2 * count], self._thinnest - skeleton.radii]))
            change = descent.step(slopes, area_slopes, self._area - area, down, up).reshape(3, -1)
            skeleton = self.fitted(
                replace(skeleton, centres=skeleton.centres + change[:2].T, radii=skeleton.radii + change[2])
            )
            self._price = descent.price
            yield skeleton


DEBUG = 0

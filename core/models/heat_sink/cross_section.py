"""The profile that is extruded. x runs across the width from its middle, and y up from the underside."""

from typing import NamedTuple

import numpy as np

from core.geometry.shapes import Array
from core.models.base import Design
from core.models.heat_sink.specification import SinkSpecification


class SinkSection(NamedTuple):
    """`base`, `root` and `tip` are thicknesses. The end fins' roots are flush with the sides."""

    width: float
    height: float
    fins: int
    base: float
    root: float
    tip: float

    @classmethod
    def of(cls, spec: SinkSpecification, design: Design) -> "SinkSection":
        root = design["fin_thickness"]
        return cls(spec.width, spec.height, design["fins"], design["base_thickness"], root, root / design["taper"])

    @property
    def is_tapered(self) -> bool:
        return self.tip != self.root

    @property
    def fin_height(self) -> float:
        return self.height - self.base

    @property
    def pitch(self) -> float:
        return (self.width - self.root) / (self.fins - 1)

    @property
    def root_gap(self) -> float:
        return self.pitch - self.root

    @property
    def mean_gap(self) -> float:
        return self.pitch - (self.root + self.tip) / 2

    @property
    def area(self) -> float:
        return self.width * self.base + self.fins * self.fin_height * (self.root + self.tip) / 2

    def fin_corners(self) -> Array:
        """Return each fin's corners, (fins, 4, 2), from left to right: root, tip, tip and root."""
        middles = (np.arange(self.fins) - (self.fins - 1) / 2) * self.pitch
        x = middles[:, None] + np.array([-self.root, -self.tip, self.tip, self.root]) / 2
        # Corners on the sides must be exactly there, whatever the rounding.
        flush = 1 if self.is_tapered else 2
        x[0, :flush] = -self.width / 2
        x[-1, -flush:] = self.width / 2
        return np.stack(np.broadcast_arrays(x, [self.base, self.height, self.height, self.base]), axis=-1)

    def gaps(self) -> Array:
        """Return the path round each gap, (fins − 1, 4, 2), from one tip down and up to the next."""
        return self.fin_corners().reshape(-1, 2)[2:-2].reshape(-1, 4, 2)

    def upper_faces(self) -> Array:
        """Return the outline without the underside, from left to right."""
        corners = self.fin_corners().reshape(-1, 2)
        if not self.is_tapered:
            # The outer roots lie along the sides.
            corners = corners[1:-1]
        return np.vstack([(-self.width / 2, 0), corners, (self.width / 2, 0)])

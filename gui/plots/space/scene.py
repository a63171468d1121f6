"""A solid's skin made ready to draw, which any thread may do."""

from dataclasses import dataclass

import numpy as np

from core.conduction.fields.skin import Skin
from core.exports.tables import Table
from core.geometry.shapes import Array
from core.studies.reporting.quantities import with_unit
from gui.plots.artwork import levels_between
from gui.plots.field_units import FieldUnits

# How much darker a wall is when it faces along x, and along y. Flat faces have the colour bar's own colours.
_SHADING = np.array([0.3, 0.16, 0.0])


@dataclass(frozen=True, eq=False)
class Scene:
    """`corners` and `rims` fit in a ball of unit radius. Each corner has its place among the `levels`, from 0 to 1,
    and its brightness, as the first two channels of its `colour`.
    """

    corners: Array
    colours: Array
    rims: Array
    levels: Array
    stretch: float
    skin: Skin
    field_units: FieldUnits
    length_unit: tuple[str, float]

    def table(self) -> Table:
        unit, factor = self.length_unit
        rows = np.dstack([factor * self.skin.corners, self.field_units.temperature(self.skin.rises)]).reshape(-1, 4)
        heading = [*(with_unit(axis, unit) for axis in "xyz"), self.field_units.name(False)]
        return [heading, *np.unique(rows, axis=0).tolist()]


def scene_of(skin: Skin, stretch: float, field_units: FieldUnits, length_unit: tuple[str, float]) -> Scene:
    low, high = skin.corners.min(axis=(0, 1)), skin.corners.max(axis=(0, 1))
    stretches = np.array([1, 1, stretch])
    scale = 2 * stretches / np.linalg.norm((high - low) * stretches)
    corners, rims = ((points - (low + high) / 2) * scale for points in (skin.corners, skin.rims))
    temperatures = field_units.temperature(skin.rises)
    levels = levels_between(temperatures.min(), temperatures.max())
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) ** 2
    colours = np.ones((*temperatures.shape, 4), np.float32)
    colours[..., 0] = (temperatures - levels[0]) / (levels[-1] - levels[0])
    colours[..., 1] -= (normals @ _SHADING / np.maximum(normals.sum(axis=1), 1e-300))[:, None]
    return Scene(
        corners.astype(np.float32), colours, rims.astype(np.float32), levels, stretch, skin, field_units, length_unit
    )


@dataclass(frozen=True)
class Camera:
    """Angles are in degrees. `shift` moves the picture right and up, in radii of the scene."""

    azimuth: float = -62.0
    elevation: float = 30.0
    zoom: float = 1.0
    shift: tuple[float, float] = (0.0, 0.0)

    @property
    def axes(self) -> Array:
        """The directions of right, up, and towards the eye."""
        azimuth, elevation = np.radians([self.azimuth, self.elevation])
        eye = np.array([np.cos(azimuth) * np.cos(elevation), np.sin(azimuth) * np.cos(elevation), np.sin(elevation)])
        right = np.array([-np.sin(azimuth), np.cos(azimuth), 0])
        return np.array([right, np.cross(eye, right), eye])

"""The rim disc as a plate: the same heat, the same sinks and as much conductor, with its shape left open."""

import numpy as np

from core.errors import InputError
from core.geometry.shapes import DRAWN_ARC_STEP, turned
from core.models.base import Values
from core.models.common import free_shape_inputs
from core.models.rim_disc.geometry import Sector, built_fraction, half_sector
from core.parts.loops import circle_loop
from core.parts.part import Part, PartEdge, PartRegion
from core.parts.power_map import PowerMap

_CELLS = 96


def as_part(sector: Sector, given: Values) -> tuple[Part, dict[str, str]]:
    if sector.is_wedge:
        raise InputError("outline: a free shape is set against the true disc. Choose that outline first.", "outline")
    radius = 1000 * given["radius"]
    power_map = None
    if sector.nonuniformity:
        centres = (np.arange(_CELLS) + 0.5) / _CELLS * 2 - 1
        distances = np.hypot(*np.meshgrid(centres, centres))
        power_map = PowerMap("heat profile", sector.heat(np.minimum(distances, 1)) * (distances < 1 + 1 / _CELLS))
    k = given["base"]
    disc = PartRegion((circle_loop(0, 0, radius),), "disc", "", (k, k), given["power"], power_map)
    end = half_sector(sector, DRAWN_ARC_STEP)[1][-1]
    sinks = turned(radius * np.array([end * [1, -1], (1, 0), end]), sector.count)
    edges = tuple(PartEdge(tuple((x, y) for x, y in path), given["sink"]) for path in sinks.tolist())
    narrowest = min(sector.tip_width, sector.rim_width) * given["radius"]
    return Part(1000 * given["thickness"], (disc,), edges), free_shape_inputs(given, built_fraction(sector), narrowest)

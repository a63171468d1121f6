"""The rim disc as a plate: the same heat, the same sinks and as much conductor, with its shape left open."""

import numpy as np

from core.errors import InputError
from core.geometry.shapes import DRAWN_ARC_STEP, turned
from core.models.common import InlaidPart
from core.models.rim_disc.geometry import Sector, built_fraction, half_sector
from core.parts.loops import circle_loop
from core.parts.part import Part, PartEdge, PartRegion
from core.parts.power_map import PowerMap

# Along each side of the power map that stands for uneven heat.
_MAP_CELLS = 96


def as_part(sector: Sector, inlaid: InlaidPart) -> tuple[Part, dict[str, str]]:
    if sector.is_wedge:
        raise InputError("outline: a free shape is set against the true disc. Choose that outline first.", "outline")
    radius = 1000 * inlaid.unit_length
    power_map = _power_map(sector) if sector.nonuniformity else None
    disc = PartRegion((circle_loop(0, 0, radius),), "disc", "", (inlaid.base, inlaid.base), inlaid.power, power_map)
    sink_end = half_sector(sector, DRAWN_ARC_STEP).sink[-1]
    sinks = turned(radius * np.array([sink_end * [1, -1], (1, 0), sink_end]), sector.count)
    edges = tuple(PartEdge(tuple((x, y) for x, y in path), inlaid.sink) for path in sinks.tolist())
    narrowest = min(sector.tip_width, sector.rim_width) * inlaid.unit_length
    return Part(1000 * inlaid.thickness, (disc,), edges), inlaid.free_shape_inputs(built_fraction(sector), narrowest)


def _power_map(sector: Sector) -> PowerMap:
    centres = (np.arange(_MAP_CELLS) + 0.5) / _MAP_CELLS * 2 - 1
    radii = np.hypot(*np.meshgrid(centres, centres))
    is_on_disc = radii < 1 + 1 / _MAP_CELLS
    return PowerMap("heat profile", np.where(is_on_disc, sector.heat(np.minimum(radii, 1)), 0.0))

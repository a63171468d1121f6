"""Where a conductor can go in one layer of a stack."""

import shapely

from core.geometry.shapes import DRAWN_ARC_STEP, Shape, area_only, polygons
from core.parts.areas import HAIR, part_areas
from core.parts.part import Part, PartRegion

# Foil of one copper is not worth replacing with another. A pad conducts at least this well, beside the conductor.
_NEARLY_AS_WELL = 0.8


def layer_design_domain(
    part: Part, layer: int, conductivity: float, step: float = DRAWN_ARC_STEP
) -> tuple[Shape, Shape]:
    """Return where the layer is empty or conducts worse, and the pads that a conductor there may join.

    Conductor needs something to stand on, so it goes only where this layer or one beside it is solid.
    """
    areas = part_areas(part, step, layer)
    beside = range(max(layer - 1, 0), min(layer + 2, len(part.stack)))
    ground = shapely.union_all([part_areas(part, step, number).outline for number in beside])
    pads, barred = [], []
    for region, whole, shown in zip(part.regions, areas.whole, areas.shown, strict=True):
        if not region.is_in(part.stack[layer]):
            continue
        if region.hole or region.keep_out:
            barred.append(whole - areas.outline if region.hole else whole)
        elif region.temperature is not None:
            barred.append(shown)
        elif _in_plane(region) >= _NEARLY_AS_WELL * conductivity:
            pads.append(shown)
    domain = area_only(ground - shapely.union_all([shapely.Polygon(), *pads, *barred]))
    real = [piece for piece in polygons(domain) if piece.area > HAIR * ground.area**0.5 * piece.length]
    return area_only(real), area_only(shapely.union_all([shapely.Polygon(), *pads]))


def _in_plane(region: PartRegion) -> float:
    return min([value for _, value in region.conductivity_table] or region.conductivity or [0.0])

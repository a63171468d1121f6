"""What is doubtful about a part that can be solved."""

import shapely

from core.geometry.shapes import Shape
from core.parts.areas import Areas, map_share_shown, part_areas
from core.parts.part import Part, PartRegion
from core.parts.value_checks import region_label
from core.values.numbers import percent, rounded

_LARGEST_BIOT, _NOTICEABLE_SHARE = 0.1, 0.005


def part_warnings(part: Part) -> list[str]:
    areas = part_areas(part)
    return [
        f"{region_label(index, region.name)}: {doubt}"
        for index, (region, whole, shown) in enumerate(zip(part.regions, areas.whole, areas.shown, strict=True))
        for doubt in (
            *region.warnings,
            _idle(region, whole, shown, part, areas),
            _lost_heat(region, whole, shown, areas),
            _biot(region, shown, part, areas),
        )
        if doubt
    ]


def _idle(region: PartRegion, whole: Shape, shown: Shape, part: Part, areas: Areas) -> str | None:
    if region.hole:
        earlier = zip(part.regions[: part.regions.index(region)], areas.whole, strict=False)
        cuts = any(other.is_solid and shape.intersects(whole) for other, shape in earlier)
        return None if cuts else "this hole cuts nothing, since it is off the part or comes before it."
    if shown.is_empty:
        return "it does nothing, since it is off the part or wholly under later regions."
    if not (region.is_solid or region.watts or region.film or region.contact or region.keep_out):
        return "it does nothing, since it has no material, power or other property."
    return None


def _lost_heat(region: PartRegion, whole: Shape, shown: Shape, areas: Areas) -> str | None:
    if not region.watts or shown.is_empty:
        return None
    if region.power_map:
        lost = 1 - map_share_shown(region, whole, shown)
        where = "of its power map's heat falls outside it, in holes or under later regions"
    else:
        lost = 0 if region.is_solid else 1 - whole.intersection(shapely.convex_hull(areas.outline)).area / whole.area
        where = "of it lies off the part"
    return (
        f"{percent(lost)} {where}. The rest is scaled up to make the full power." if lost > _NOTICEABLE_SHARE else None
    )


def _biot(region: PartRegion, shown: Shape, part: Part, areas: Areas) -> str | None:
    if not region.film:
        return None
    under = zip(part.regions, areas.shown, strict=True)
    values = [min(r.conductivity) for r, shape in under if r.conductivity and shape.intersection(shown).area > 0]
    # With both faces cooled, heat crosses only half the thickness.
    biot = region.film * part.thickness * 1e-3 / region.faces / min(values) if values else 0
    if biot <= _LARGEST_BIOT:
        return None
    return (
        f"the Biot number across the thickness is {rounded(biot, 2)}, above {_LARGEST_BIOT}. "
        "The inside runs hotter than this flat model shows."
    )

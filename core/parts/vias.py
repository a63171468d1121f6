"""Which planes an array of vias is joined to, and the clearances in those that it only passes through."""

from dataclasses import replace

from core.errors import quoted
from core.geometry.shapes import rings
from core.parts.areas import part_areas
from core.parts.loops import loops_shape, polygon_loop
from core.parts.part import Part, PartRegion
from core.parts.value_checks import region_label
from core.values import materials

# In W/(m·K). Steel is the poorest metal that a board's plane or core is made of.
_POOREST_PLANE = 15.0
_NOTICEABLE_FRACTION = 0.01
# In millimetres: an ordinary rule for a plated hole to the copper of another net.
CLEARANCE = 0.25
_CHORD_ANGLE = 0.4


def plating() -> materials.Material:
    return next(material for material in materials.built_in() if material.name == "copper")


def with_clearances(part: Part) -> Part:
    """Return the part with laminate in place of each plane that an array does not join, under it and round it.

    The clearances come after the part's own regions, which so keep their numbers.
    """
    clearances = []
    for index, region in enumerate(part.regions):
        if not (region.vias and region.vias.joins):
            continue
        cleared = tuple(name for name in crossed_planes(part, index) if name not in region.vias.joins)
        if cleared:
            laminate = _poorest_conductor(_materials_under(part, index))
            clearances += _clearance(region, laminate, cleared)
    if not clearances:
        return part
    areas = part_areas(part)
    cleared_areas = [loops_shape(region.loops) for region in clearances]
    holes = [
        region
        for region, shape in zip(part.regions, areas.whole, strict=True)
        if region.hole and any(map(shape.intersects, cleared_areas))
    ]
    return replace(part, regions=(*part.regions, *clearances, *holes))


def crossed_planes(part: Part, index: int) -> list[str]:
    """Return the layers, from the top down, in which the array of this region meets metal."""
    by_layer = _materials_under(part, index)
    if not by_layer:
        return []
    laminate = _in_plane(_poorest_conductor(by_layer))
    return [
        name
        for name, regions in by_layer.items()
        if any(_in_plane(region) > laminate and _in_plane(region) >= _POOREST_PLANE for region in regions)
    ]


def via_remarks(part: Part) -> tuple[list[str], list[str]]:
    """Return notes that say which planes each array joins, and warnings where it joins inner ones unasked."""
    notes, warnings = [], []
    for index, region in enumerate(part.regions):
        if not region.vias:
            continue
        label, planes = region_label(index, region.name), crossed_planes(part, index)
        joined = [name for name in planes if name in (region.vias.joins or planes)]
        cleared = [name for name in planes if name not in joined]
        words = f"{label}: its vias are joined to the metal in {_listed(joined) or 'no layer'}."
        if cleared:
            words += f" In {_listed(cleared)} the metal is cut away to {CLEARANCE:g} mm round the whole array."
        inner = {layer.name for layer in part.stack[1:-1]}
        if not region.vias.joins and len(planes) > 1 and inner.intersection(planes):
            warnings.append(
                f"{words} A plane of another net has clearances round them, and the part then runs hotter. Say which "
                "layers they join."
            )
        else:
            notes.append(words)
    if notes or warnings:
        notes.append("An array of vias is smeared over its region, as copper that conducts through the thickness.")
    return notes, warnings


def _listed(names: list[str]) -> str:
    return ", ".join(map(quoted, names))


def _materials_under(part: Part, index: int) -> dict[str, list[PartRegion]]:
    """Return, by layer, the materials that the array of this region is drilled through."""
    array, found = part_areas(part).whole[index], {}
    for number in part.layer_numbers(part.regions[index].layers):
        pairs = zip(part.regions, part_areas(part, layer=number).shown, strict=True)
        drilled = [
            region
            for region, shown in pairs
            if region.conductivity and shown.intersection(array).area > _NOTICEABLE_FRACTION * array.area
        ]
        if drilled:
            found[part.stack[number].name] = drilled
    return found


def _in_plane(region: PartRegion) -> float:
    return min(region.conductivity or (0.0,))


def _poorest_conductor(by_layer: dict[str, list[PartRegion]]) -> PartRegion:
    return min((region for regions in by_layer.values() for region in regions), key=_in_plane)


def _clearance(array: PartRegion, laminate: PartRegion, layers: tuple[str, ...]) -> list[PartRegion]:
    """Return the laminate, and then the array again in these layers, since the laminate hides it."""
    cut_out = loops_shape(array.loops, _CHORD_ANGLE).buffer(CLEARANCE, join_style="mitre")
    filling = PartRegion(
        tuple(polygon_loop(map(tuple, ring[:-1].tolist())) for ring in rings(cut_out)),
        f"{array.name or 'vias'}, clearance",
        material=laminate.material,
        conductivity=laminate.conductivity,
        through=laminate.through,
        conductivity_table=laminate.conductivity_table,
        density=laminate.density,
        keep_out=True,
        layers=layers,
    )
    return [filling, PartRegion(array.loops, array.name, layers=layers, vias=array.vias)]

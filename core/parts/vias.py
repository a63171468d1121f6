"""Which planes an array of vias is joined to, and the clearances in those that it only passes through."""

from dataclasses import replace

import shapely

from core.errors import quoted
from core.geometry.shapes import Shape, area_only, rings
from core.parts.areas import part_areas
from core.parts.loops import loops_shape, polygon_loop
from core.parts.part import Loop, Part, PartRegion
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
    cut_outs: dict[str, list[Shape]] = {}
    laminates: dict[str, PartRegion] = {}
    for index, region in enumerate(part.regions):
        if not (region.vias and region.vias.joins):
            continue
        around = loops_shape(region.loops, _CHORD_ANGLE).buffer(CLEARANCE, join_style="mitre")
        for name in crossed_planes(part, index):
            if name not in region.vias.joins:
                cut_outs.setdefault(name, []).append(around)
                laminates.setdefault(name, _poorest_conductor(_materials_under(part, index)))
    added = []
    for name, shapes in cut_outs.items():
        added += _clearance(part, name, shapely.union_all(shapes), laminates[name])
    return replace(part, regions=(*part.regions, *added)) if added else part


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


def _clearance(part: Part, layer: str, cut_out: Shape, laminate: PartRegion) -> list[PartRegion]:
    """Return laminate in place of what is solid in a layer, and then again the vias that this hides."""
    [number] = part.layer_numbers((layer,))
    areas = part_areas(part, layer=number)
    cut_out = area_only(cut_out & areas.outline)
    filling = PartRegion(
        _loops(cut_out),
        f"clearance in {layer}",
        material=laminate.material,
        conductivity=laminate.conductivity,
        through=laminate.through,
        conductivity_table=laminate.conductivity_table,
        density=laminate.density,
        keep_out=True,
        layers=(layer,),
    )
    regions = [filling]
    for array, shown in zip(part.regions, areas.shown, strict=True):
        if array.vias and not (hidden := area_only(shown & cut_out)).is_empty:
            # An array's own outline keeps its arcs, whose chords then match those in the other layers.
            is_whole = hidden.area > (1 - 1e-9) * loops_shape(array.loops).area
            loops = array.loops if is_whole else _loops(hidden)
            regions.append(PartRegion(loops, array.name, layers=(layer,), vias=array.vias))
    return regions


def _loops(shape: Shape) -> tuple[Loop, ...]:
    return tuple(polygon_loop(map(tuple, ring[:-1].tolist())) for ring in rings(shape))

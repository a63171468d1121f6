"""A part's materials as solids, and their mass."""

from collections.abc import Iterator

import shapely

from core.geometry.bodies import CadBody, Prism
from core.geometry.shapes import Shape, area_only
from core.parts.areas import part_areas
from core.parts.part import Part, PartRegion, StackLayer
from core.parts.vias import plating

_THICKEST_FOIL = 0.25
_POOREST_FOIL = 300


def stack_solids(part: Part, conductor: Shape | None = None, conductor_in: int = 0) -> tuple[CadBody, ...]:
    """Return a body for each material in each layer. A conductor takes the place of whatever is in its layer."""
    bodies, high = [], part.thickness
    for number, layer in enumerate(part.stack):
        low = sum(lower.thickness for lower in reversed(part.stack[number + 1 :]))
        added = conductor if conductor and number == conductor_in else None
        by_material: dict[object, list[tuple[PartRegion, Shape]]] = {}
        for region, shown in _materials(part, number):
            by_material.setdefault((region.material, region.conductivities), []).append((region, shown))
        for alike in by_material.values():
            first, shape = alike[0][0], shapely.union_all([shown for _, shown in alike])
            if not (shape := area_only(shape.difference(added) if added else shape)).is_empty:
                label = first.material or first.name or f"region {part.regions.index(first) + 1}"
                name, prisms = f"{layer.name}: {label}", (Prism(shape, low, high),)
                bodies.append(
                    CadBody(name, prisms, (), first.material, layer.name, "foil" if is_foil(first, layer) else "body")
                )
        if added:
            bodies.append(
                CadBody(f"{layer.name}: conductor", (Prism(added, low, high),), (), "", layer.name, "conductor")
            )
        high = low
    return tuple(bodies)


def _materials(part: Part, layer: int) -> Iterator[tuple[PartRegion, Shape]]:
    pairs = zip(part.regions, part_areas(part, layer=layer).shown, strict=True)
    return ((region, shown) for region, shown in pairs if region.is_solid and not shown.is_empty)


def is_foil(region: PartRegion, layer: StackLayer) -> bool:
    return layer.thickness <= _THICKEST_FOIL and min(region.conductivities or (0,)) >= _POOREST_FOIL


def part_grams(
    part: Part, conductor: Shape | None = None, conductor_in: int = 0, density: float | None = None
) -> float | None:
    """Return the mass, with vias drilled and plated, or None if some material or the conductor has no density."""
    total = 0.0
    if conductor:
        if density is None:
            return None
        total += part.layers[conductor_in].thickness * conductor.area * density
    for number, layer in enumerate(part.layers):
        pairs = zip(part.regions, part_areas(part, layer=number).shown, strict=True)
        drilled = [(region.vias, shown) for region, shown in pairs if region.vias]
        for region, shown in _materials(part, number):
            if region.density is None:
                return None
            left = shown - conductor if conductor and number == conductor_in else shown
            total += layer.thickness * left.area * region.density
            for vias, field in drilled:
                change = vias.copper_fraction * (plating().density or 0.0) - vias.drilled_fraction * region.density
                total += layer.thickness * shown.intersection(field).area * change
    return total * 1e-6

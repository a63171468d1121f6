"""Changes to a stack. Regions, faces, edges and probes follow their layers."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from core.errors import InputError, quoted
from core.parts.editing.shapes import changed, free_name, inserted, spliced
from core.parts.part import Part, PartEdge, PartFace, PartRegion, StackLayer, made_of
from core.parts.solids import is_foil
from core.values import materials

InLayers = TypeVar("InLayers", PartRegion, PartFace, PartEdge)
Renaming = Mapping[str, tuple[str, ...]]
"""What old layers become: one layer, several or none. The rest keep their names."""

_NEW_THICKNESS = 0.1


def copper() -> dict[str, Any]:
    return made_of(materials.find("copper"))


def fills_outline(part: Part, region: PartRegion) -> bool:
    return bool(region.conductivity) and region.loops == part.regions[0].loops


def fillers(part: Part, layer: int) -> list[int]:
    """Return the regions that fill a layer out to the part's outline."""
    return [i for i, r in enumerate(part.regions) if fills_outline(part, r) and r.is_in(part.stack[layer])]


def _drawn_in(part: Part, layer: int) -> list[int]:
    return [i for i, r in enumerate(part.regions) if r.conductivity and r.layers == (part.stack[layer].name,)]


def main_region(part: Part, layer: int) -> PartRegion | None:
    """Return the region that says what a layer is made of: the one that fills it, or else the first that is drawn."""
    found = fillers(part, layer)[-1:] or _drawn_in(part, layer)
    return part.regions[found[0]] if found else None


def holds_foil(part: Part, layer: int) -> bool:
    """Say whether a layer is of copper foil, or is empty and thin enough to be."""
    return is_foil(main_region(part, layer) or PartRegion((), **copper()), part.stack[layer])


def with_material(part: Part, layer: int, material: dict[str, Any]) -> Part:
    """Return the part with another material in place of a layer's main one. An empty layer is filled."""
    main = main_region(part, layer)
    if main is None or main.layers != (part.stack[layer].name,):
        return _filled_with(part, layer, material)
    for index, region in [(index, part.regions[index]) for index in _drawn_in(part, layer)]:
        if (region.material, region.conductivities) == (main.material, main.conductivities):
            part = changed(part, ("regions", index), **material)
    return part


def filled(part: Part, layer: int) -> Part:
    main, keys = main_region(part, layer), copper()
    if fillers(part, layer):
        return part
    return _filled_with(part, layer, {key: getattr(main, key) for key in keys} if main else keys)


def _filled_with(part: Part, layer: int, material: dict[str, Any]) -> Part:
    """The region goes under all that is drawn, so that holes still cut it."""
    name = part.stack[layer].name
    region = PartRegion(part.regions[0].loops, f"{name} layer", layers=(name,), **material)
    return inserted(part, ("regions", max(fillers(part, layer), default=0) + 1), region)


def emptied(part: Part, layer: int) -> Part:
    """Return the part with only what is drawn left in a layer."""
    name = part.stack[layer].name
    part = _with_first_outside(part, name)
    for index in reversed(fillers(part, layer)):
        region = part.regions[index]
        rest = tuple(own.name for own in part.stack if region.is_in(own) and own.name != name)
        remainder = [replace(region, layers=rest)] if rest else []
        part = spliced(part, ("regions", index), *remainder)
    return part


def _with_first_outside(part: Part, name: str) -> Part:
    """The first region gives the part its outline, so another must take its place before its only layer goes."""

    def is_outside(region: PartRegion) -> bool:
        return any(region.is_in(layer) for layer in part.stack if layer.name != name)

    if is_outside(part.regions[0]):
        return part
    heir = next((i for i, r in enumerate(part.regions) if fills_outline(part, r) and is_outside(r)), None)
    if heir is None:
        raise InputError(f"Only {quoted(name)} has the part's whole outline. Fill another layer first.")
    return inserted(spliced(part, ("regions", heir)), ("regions", 0), part.regions[heir])


def with_layer(part: Part, index: int, **changes: Any) -> Part:
    """Return the part with another name, thickness or contact for a layer."""
    old, stack = part.stack[index], changed(part, ("stack", index), **changes).stack
    return restacked(part, stack, {old.name: (stack[index].name,)})


def added(part: Part, index: int) -> Part:
    """Return the part with a new layer at this place. It has only what is in both of its neighbours."""
    new = StackLayer(free_name("layer {}", (layer.name for layer in part.stack)), _NEW_THICKNESS)
    neighbours = {layer.name for layer in part.stack[max(index - 1, 0) : index + 1]}

    def through(item: InLayers) -> InLayers:
        crosses = len(neighbours) == 2 and neighbours <= set(item.layers)
        return replace(item, layers=(*item.layers, new.name)) if crosses else item

    part = replace(part, regions=tuple(map(through, part.regions)), edges=tuple(map(through, part.edges)))
    return restacked(part, inserted(part, ("stack", index), new).stack, {})


def removed(part: Part, index: int) -> Part:
    """Return the part without a layer, and without what was in that layer alone."""
    name = part.stack[index].name
    if len(part.stack) == 1:
        raise InputError("A stack needs at least one layer.")
    return restacked(_with_first_outside(part, name), spliced(part, ("stack", index)).stack, {name: ()})


def moved(part: Part, index: int, to: int) -> Part:
    return restacked(part, inserted(spliced(part, ("stack", index)), ("stack", to), part.stack[index]).stack, {})


def restacked(part: Part, stack: tuple[StackLayer, ...], renaming: Renaming) -> Part:
    def following(items: Sequence[InLayers]) -> tuple[InLayers, ...]:
        found = ((item, [new for old in item.layers for new in renaming.get(old, (old,))]) for item in items)
        return tuple(replace(item, layers=tuple(dict.fromkeys(own))) for item, own in found if own or not item.layers)

    probes = tuple(_following_probe(probe, part.stack, stack, renaming) for probe in part.probes)
    regions, faces, edges = following(part.regions), following(part.faces), following(part.edges)
    regions = tuple(_following_joins(region, renaming) for region in regions)
    return replace(part, stack=stack, regions=regions, faces=faces, edges=edges, probes=probes)


def _following_joins(region: PartRegion, renaming: Renaming) -> PartRegion:
    if not region.vias:
        return region
    joins = dict.fromkeys(new for old in region.vias.joins for new in renaming.get(old, (old,)))
    return replace(region, vias=replace(region.vias, joins=tuple(joins)))


def _following_probe(
    probe: tuple[float, ...], old: Sequence[StackLayer], new: Sequence[StackLayer], renaming: Renaming
) -> tuple[float, ...]:
    """A probe keeps its place in its layer. If that has gone, it goes to the top surface."""
    if len(probe) == 2:
        return probe
    before, after = _spans(old), _spans(new)
    for name, (bottom, thickness) in before.items():
        fraction, names = (probe[2] - bottom) / thickness, renaming.get(name, (name,))
        if -1e-9 <= fraction <= 1 + 1e-9:
            if len(names) != 1:
                return probe[:2]
            bottom, thickness = after[names[0]]
            return *probe[:2], float(f"{bottom + fraction * thickness:.12g}")
    return probe


def _spans(stack: Sequence[StackLayer]) -> dict[str, tuple[float, float]]:
    """Return each layer's bottom and thickness. The thickest come first, since a foil may be empty at a probe."""
    spans = {own.name: (sum(lower.thickness for lower in stack[i + 1 :]), own.thickness) for i, own in enumerate(stack)}
    return dict(sorted(spans.items(), key=lambda span: -span[1][1]))

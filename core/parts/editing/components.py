"""Components, and the faces that cool a part.

A component is a heated face. On a board it has a pad, which is a region of the same outline in the foil on its side.
"""

import math
from dataclasses import replace

import shapely

from core.errors import InputError
from core.geometry.shapes import Shape
from core.parts.editing.layers import copper, holds_foil
from core.parts.editing.shapes import changed, free_name, inserted, is_heated, refitted, spliced
from core.parts.loops import loops_shape, rectangle_loop
from core.parts.map_heat import Bounds
from core.parts.part import SIDES, Loop, Part, PartFace, PartRegion, Vias
from core.parts.solids import is_foil
from core.values.finishes import FINISHES

ROOM_TEMPERATURE = 25.0
USUAL_VIAS = Vias(drill=0.3, plating=0.025, pitch=1.2)
_COMPONENT_SIZE = 8.0
_PATCH_SIZE = 20.0


def components(part: Part) -> list[int]:
    return [index for index, face in enumerate(part.faces) if is_heated(face)]


def cooled_faces(part: Part) -> list[int]:
    return [index for index, face in enumerate(part.faces) if not is_heated(face)]


def _under(part: Part, face: PartFace) -> list[int]:
    """Return the regions that have a face's outline, and no heat of their own."""
    alike = (i for i, region in enumerate(part.regions) if region.loops == face.loops and not region.watts)
    return [] if face.loops == part.regions[0].loops else list(alike)


def _outer_layer(part: Part, face: PartFace) -> int | None:
    return {"top": 0, "bottom": len(part.stack) - 1}.get(face.side) if part.stack else None


def pads_of(part: Part, face: PartFace) -> list[int]:
    if (number := _outer_layer(part, face)) is None:
        return []
    layer, regions = part.stack[number], part.regions
    return [i for i in _under(part, face) if regions[i].layers == (layer.name,) and is_foil(regions[i], layer)]


def vias_of(part: Part, face: PartFace) -> list[int]:
    return [i for i in _under(part, face) if part.regions[i].vias and not part.regions[i].is_solid]


def padded(part: Part, face: PartFace) -> Part:
    """Return the part with a pad under a face, if its side has foil."""
    layer = _outer_layer(part, face)
    if layer is None or not face.loops or not holds_foil(part, layer) or pads_of(part, face):
        return part
    pad = PartRegion(face.loops, f"{face.name or 'component'}'s pad", layers=(part.stack[layer].name,), **copper())
    # A pad must not fill a hole or cover a keep-out, so it goes under those.
    last = max((index for index, region in enumerate(part.regions) if region.conductivity), default=0)
    return inserted(part, ("regions", last + 1), pad)


def _without(part: Part, regions: list[int]) -> Part:
    return replace(part, regions=tuple(region for i, region in enumerate(part.regions) if i not in regions))


def _body(part: Part, but_for: tuple[Loop, ...] = ()) -> Shape:
    solids = (r for i, r in enumerate(part.regions) if r.is_solid and (not i or r.loops != but_for))
    return shapely.union_all([loops_shape(region.loops) for region in solids])


def _check_on_part(part: Part, loops: tuple[Loop, ...]) -> None:
    """A pad beside the board would be solved as a scrap of foil in the air."""
    body = _body(part, loops)
    if not body.intersection(loops_shape(loops)).area:
        left, bottom, right, top = body.bounds
        raise InputError(
            f"That is off the part. It spans {left:.5g} to {right:.5g} mm in x and {bottom:.5g} to {top:.5g} mm in y."
        )


def with_component(part: Part, loops: tuple[Loop, ...] = ()) -> Part:
    """Return the part with a component of 1 W on top: with this outline, or else where there is most room."""
    name = free_name("U{}", [face.name for face in part.faces] + [region.name for region in part.regions])
    face = PartFace("top", name, loops or (_in_most_room(part, "top", _COMPONENT_SIZE),), power=1.0, junction=0.0)
    _check_on_part(part, face.loops)
    return padded(replace(part, faces=(*part.faces, face)), face)


def _in_most_room(part: Part, side: str, size: float) -> Loop:
    taken = [r.loops for r in part.regions if r.hole] + [f.loops for f in part.faces if f.side == side and f.loops]
    free = _body(part).difference(shapely.union_all([loops_shape(loops) for loops in taken]))
    if not free.area:
        raise InputError(f"The {side} of the part has no room left.")
    radius = shapely.maximum_inscribed_circle(free)
    half = min(size, float(f"{radius.length:.1g}") * 0.8) / 2
    x, y = (round(value, -math.floor(math.log10(half / 2))) for value in radius.coords[0])
    return rectangle_loop(*(float(f"{value:.12g}") for value in (x - half, y - half, x + half, y + half)))


def placed(part: Part, index: int, bounds: Bounds) -> Part:
    """Return the part with a face moved or resized, and a component's pad and vias with it."""
    part = refitted(part, ("faces", index), bounds)
    _check_on_part(part, part.faces[index].loops)
    return part


def without_face(part: Part, index: int) -> Part:
    """A component takes its pad with it, and its vias unless another has them too."""
    face, rest = part.faces[index], spliced(part, ("faces", index))
    shares = [other for other in rest.faces if other.loops == face.loops and is_heated(other)]
    if not is_heated(face) or any(other.side == face.side for other in shares):
        return rest
    return _without(rest, pads_of(part, face) + ([] if shares else vias_of(part, face)))


def renamed(part: Part, index: int, name: str) -> Part:
    face = part.faces[index]
    for number in _under(part, face):
        owner, has, what = part.regions[number].name.rpartition("'s ")
        if has and owner == (face.name or "component"):
            part = changed(part, ("regions", number), name=f"{name or 'component'}'s {what}")
    return changed(part, ("faces", index), name=name)


def on_side(part: Part, index: int, side: str) -> Part:
    """A component's pad goes over to the other foil."""
    face = part.faces[index]
    if side == face.side:
        return part
    pads, part = pads_of(part, face) * is_heated(face), changed(part, ("faces", index), side=side, layers=())
    return padded(_without(part, pads), part.faces[index]) if is_heated(face) else part


def with_vias(part: Part, index: int, wanted: bool) -> Part:
    face = part.faces[index]
    if not wanted or vias_of(part, face):
        return part if wanted else _without(part, vias_of(part, face))
    vias = PartRegion(face.loops, f"{face.name or 'component'}'s vias", vias=USUAL_VIAS)
    return replace(part, regions=(*part.regions, vias))


def in_still_air(side: str) -> PartFace:
    return PartFace(side, side, air=0.0, emissivity=FINISHES["solder mask"], ambient=ROOM_TEMPERATURE)


def bare_sides(part: Part) -> list[str]:
    return [side for side in SIDES if not any(f.side == side and not (f.loops or f.layers) for f in part.faces)]


def with_cooled_side(part: Part) -> Part:
    """Return the part with still air on a side that had no condition.

    A later face replaces an earlier one, so it goes before any that cover less.
    """
    if not (sides := bare_sides(part)):
        raise InputError("Every side has a condition already.")
    index = next((i for i, face in enumerate(part.faces) if face.loops or face.layers), len(part.faces))
    return inserted(part, ("faces", index), in_still_air(sides[0]))


def with_cold_patch(part: Part) -> Part:
    """Return the part with a square of prescribed temperature on its underside, such as a cold block."""
    name = free_name("patch {}", (face.name for face in part.faces))
    index = max(cooled_faces(part), default=-1) + 1
    patch = PartFace("bottom", name, (_in_most_room(part, "bottom", _PATCH_SIZE),), temperature=ROOM_TEMPERATURE)
    return inserted(part, ("faces", index), patch)

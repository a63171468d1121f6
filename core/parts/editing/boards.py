"""Making a flat part into a stack, and any part into a circuit board."""

from dataclasses import dataclass, replace

from core.parts.editing.components import components, in_still_air, padded
from core.parts.editing.layers import copper, fillers, fills_outline, holds_foil, restacked
from core.parts.editing.shapes import changed, inserted, is_heated
from core.parts.part import Part, PartFace, PartRegion, StackLayer, made_of
from core.values import materials

_OUNCE = 0.035


@dataclass(frozen=True)
class Board:
    """Layers from the top down, which are foil and laminate in turn. Its `planes` are solid copper."""

    title: str
    layers: dict[str, float]
    planes: tuple[str, ...]


BOARDS = (
    Board("Two-layer board", {"top": _OUNCE, "core": 1.53, "bottom": _OUNCE}, ("bottom",)),
    Board(
        "Four-layer board",
        {
            "top": _OUNCE,
            "prepreg 1": 0.2,
            "inner 1": _OUNCE,
            "core": 1.06,
            "inner 2": _OUNCE,
            "prepreg 2": 0.2,
            "bottom": _OUNCE,
        },
        ("inner 1", "inner 2"),
    ),
)


def as_stack(part: Part) -> Part:
    """Return a flat part as a stack of one layer, with its films as faces. Holes and posts will cross new layers."""
    if part.stack:
        return part
    films: list[PartFace] = []
    for region in (region for region in part.regions if region.film):
        loops = () if region.loops == part.regions[0].loops else region.loops
        for side in ("top", "bottom") if region.faces == 2 else ("top",):
            name = f"{region.name}, {side}" if loops and region.name else side
            films.append(PartFace(side, name, loops, film=region.film, ambient=region.ambient))
    faces = [*films, *part.faces]
    # A film that is wholly replaced did nothing, and a face that touches nothing is refused.
    shown = (face for i, face in enumerate(faces) if not any(_hides(later, face) for later in faces[i + 1 :]))
    regions = tuple(_in_body(region) for i, region in enumerate(part.regions) if not (i and _is_only_a_film(region)))
    return replace(part, stack=(StackLayer("body", part.thickness),), regions=regions, faces=tuple(shown))


def _hides(later: PartFace, face: PartFace) -> bool:
    return later.side == face.side and later.loops in ((), face.loops)


def _is_only_a_film(region: PartRegion) -> bool:
    return bool(region.film) and not (region.is_solid or region.watts or region.keep_out or region.contact)


def _in_body(region: PartRegion) -> PartRegion:
    k = region.conductivities
    through = k[2] if k and k[0] != k[1] else region.through
    layers = ("body",) if region.watts or (k and region.temperature is None) else ()
    return replace(region, film=None, ambient=None, faces=1, through=through, layers=layers)


def as_board(part: Part, board: Board) -> Part:
    """Return the part as 1.6 mm of FR-4 and foil. What was in its outer foils stays in them.

    A flat part's chips become components. If nothing cooled it, still air now does.
    """
    was_flat, part = not part.stack, as_stack(part)
    foils = [layer.name for index, layer in enumerate(part.stack) if not was_flat and holds_foil(part, index)]
    names = list(board.layers)
    laminate, inner = tuple(names[1::2]), iter(names[2:-1:2])
    outer = {part.stack[-1].name: names[-1], part.stack[0].name: names[0]}
    renaming = {layer.name: laminate for layer in part.stack}
    renaming |= {name: (new,) if (new := outer.get(name) or next(inner, "")) else () for name in foils}

    part = _with_chips_on_top(part) if was_flat else part
    first, *others = part.regions
    kept = [r for r in others if not fills_outline(part, r) or r.watts or set(r.layers) & set(foils)]
    is_laminate = foils and first.layers and not set(first.layers) & set(foils)
    first = replace(first, layers=(), **({} if is_laminate else made_of(materials.find("FR-4"))))
    stack = tuple(StackLayer(name, thickness) for name, thickness in board.layers.items())
    part = restacked(replace(part, regions=(first, *kept)), stack, renaming)
    part = changed(part, ("regions", 0), layers=laminate)

    for name in reversed(board.planes):
        if not fillers(part, names.index(name)):
            part = inserted(part, ("regions", 1), PartRegion(first.loops, f"{name} plane", layers=(name,), **copper()))
    for index in components(part) * (not foils):
        part = padded(part, part.faces[index])
    if not _is_cooled(part):
        heated = {face.side for face in part.faces if not face.loops}
        part = replace(part, faces=(*(in_still_air(s) for s in ("top", "bottom") if s not in heated), *part.faces))
    return part


def _with_chips_on_top(part: Part) -> Part:
    """Turn each heated region into a heated face. Heat that is spread over the whole outline stays in the body."""
    regions, faces = [], list(part.faces)
    for region in part.regions:
        if not region.watts or region.loops == part.regions[0].loops:
            regions.append(region)
            continue
        face = PartFace("top", region.name, region.loops, junction=0.0, warnings=region.warnings)
        faces.append(replace(face, power=region.power, power_map=region.power_map))
        if region.keep_out:
            regions.append(PartRegion(region.loops, f"{region.name}'s keep-out", keep_out=True))
    return replace(part, regions=tuple(regions), faces=tuple(faces))


def _is_cooled(part: Part) -> bool:
    is_prescribed = any(region.temperature is not None for region in part.regions)
    return is_prescribed or any(edge.power is None for edge in part.edges) or not all(map(is_heated, part.faces))

"""What is doubtful about a part that can be solved, and what a result should say of its inputs."""

from collections.abc import Iterator

import shapely

from core.errors import quoted
from core.geometry.shapes import Shape
from core.parts.areas import Areas, face_shapes, layers_outline, map_fraction_shown, part_areas
from core.parts.part import Part, PartFace, PartRegion
from core.parts.value_checks import face_label, layer_label, region_label
from core.values.numbers import percent, rounded

_LARGEST_BIOT = 0.1
_NOTICEABLE_FRACTION = 0.005
_LARGEST_DROP = 0.05
# A board is a sheet of laminate, which conducts no better than this, and whose metal conducts at least that well.
_BOARD_THICKNESSES = (0.2, 6.0)
_BEST_LAMINATE = 2.0
_POOREST_METAL = 150.0
_MAKE_A_STACK = "To solve it in three dimensions, replace thickness with a [[stack]] of layers."


def part_warnings(part: Part, conductor: float | None = None, rise: float = 0.0) -> list[str]:
    """`conductor` is the conductivity of one that was added, and `rise` the hottest that was found."""
    areas, found = part_areas(part), []
    for index, (region, whole, shown) in enumerate(zip(part.regions, areas.whole, areas.shown, strict=True)):
        doubts = [_idle(region, whole, shown, part, areas), _lost_heat(region, whole, shown, areas)]
        doubts += _under_later_sources(index, part, areas)
        # With both faces cooled, heat crosses only half the thickness.
        doubts.append(_biot((region.film or 0.0) / region.faces, shown, part, areas))
        found += [f"{region_label(index, region.name)}: {doubt}" for doubt in (*region.warnings, *doubts) if doubt]
    for index, (face, shape) in enumerate(zip(part.faces, face_shapes(part), strict=True)):
        shape = shape or layers_outline(part, face.layers)
        doubts = [
            _off_the_part(face, shape, areas),
            _too_thick(face, shape, part, areas, rise),
            _in_a_gap(face, shape, part),
            *_under_later_faces(index, part),
        ]
        found += [f"{face_label(index, face.name)}: {doubt}" for doubt in (*face.warnings, *doubts) if doubt]
    return [*found, *_idle_contacts(part), *_metal_right_through(part, areas, conductor)]


def part_notes(part: Part) -> list[str]:
    """Say what each power map and floorplan came to, since a misread one can look plausible."""
    notes = []
    items: tuple[PartRegion | PartFace, ...] = (*part.regions, *part.faces)
    for item in items:
        if cells := item.power_map:
            what, total = f"{cells.name} has {' × '.join(map(str, cells.grid.shape))} cells", cells.total
        elif isinstance(item, PartFace) and item.floorplan:
            what, total = f"The floorplan has {len(item.floorplan)} blocks", sum(b.watts for b in item.floorplan)
        else:
            continue
        scaled = f", scaled to {item.watts:.5g} W" if abs(item.watts - total) > 1e-6 * total else ""
        notes.append(f"{what} and {total:.5g} W{scaled}.")
    return list(dict.fromkeys(notes))


def _idle(region: PartRegion, whole: Shape, shown: Shape, part: Part, areas: Areas) -> str | None:
    if region.hole:
        earlier = zip(part.regions[: part.regions.index(region)], areas.whole, strict=False)
        own = [layer for layer in part.layers if region.is_in(layer)]
        cuts = any(
            other.is_solid and any(map(other.is_in, own)) and shape.intersects(whole) for other, shape in earlier
        )
        return None if cuts else "this hole cuts nothing, since it is off the part or comes before it."
    # A keep-out matters in a layer that is still empty.
    if shown.is_empty and not (part.stack and region.keep_out):
        return "it does nothing, since it is off the part or wholly under later regions."
    if not (region.is_solid or region.watts or region.film or region.contact or region.keep_out or region.vias):
        return "it does nothing, since it has no material, power or other property."
    return None


def _lost_heat(region: PartRegion, whole: Shape, shown: Shape, areas: Areas) -> str | None:
    if not region.watts or shown.is_empty:
        return None
    if region.power_map:
        lost = 1 - map_fraction_shown(region, whole, shown)
        return _scaled_up(lost, "of its power map's heat falls outside it, in holes or under later regions")
    lost = 0 if region.is_solid else 1 - whole.intersection(shapely.convex_hull(areas.outline)).area / whole.area
    return _scaled_up(lost, "of it lies off the part")


def _off_the_part(face: PartFace, shape: Shape, areas: Areas) -> str | None:
    if not face.watts or face.side == "walls":
        return None
    if face.power_map:
        lost = 1 - map_fraction_shown(face, shape, shape & areas.outline)
        return _scaled_up(lost, "of its power map's heat falls outside it or in holes")
    return _scaled_up(1 - (shape & areas.outline.convex_hull).area / shape.area, "of it lies off the part")


def _under_later_faces(index: int, part: Part) -> Iterator[str]:
    face, shapes = part.faces[index], face_shapes(part)
    if not face.watts or (shape := shapes[index]) is None or face.side == "walls":
        return
    for number in range(index + 1, len(part.faces)):
        other = part.faces[number]
        if other.side != face.side or not set(part.layer_numbers(face.layers)) & set(part.layer_numbers(other.layers)):
            continue
        over = shapes[number] or layers_outline(part, other.layers)
        if (covered := (shape & over).area / shape.area) > _NOTICEABLE_FRACTION:
            yield (
                f"{face_label(number, other.name)} overlaps it, and covers {percent(covered)} of it. All of its heat "
                "is crowded into the rest. Move one of them, or put one on the other side."
            )


def _under_later_sources(index: int, part: Part, areas: Areas) -> Iterator[str]:
    """A small source inside a large one is a hot spot, and is meant. One that lies across another seldom is."""
    region, shape = part.regions[index], areas.whole[index]
    if not index or not region.watts:
        return
    for number in range(index + 1, len(part.regions)):
        other, over = part.regions[number], areas.whole[number]
        shares_a_layer = any(region.is_in(layer) and other.is_in(layer) for layer in part.layers)
        if not (other.watts and shares_a_layer and shape.intersects(over)):
            continue
        common = (shape & over).area
        is_hot_spot = common > (1 - _NOTICEABLE_FRACTION) * over.area and common < shape.area / 2
        if common > _NOTICEABLE_FRACTION * shape.area and not is_hot_spot:
            effect = "All of its heat is crowded into the rest" if other.is_solid else "Their heats add up there"
            covered = percent(common / shape.area)
            yield f"{region_label(number, other.name)} overlaps it, and covers {covered} of it. {effect}."


def _in_a_gap(face: PartFace, shape: Shape, part: Part) -> str | None:
    """A partly filled inner layer leaves a gap whose floor and roof are bare, which few people mean."""
    if face.side == "walls" or face.layers:
        return None
    inwards = range(len(part.stack))
    if face.side == "bottom":
        inwards = inwards[::-1]
    outlines = [part_areas(part, layer=number).outline for number in inwards]
    for depth in range(2, len(outlines)):
        covered = shapely.union_all(outlines[: depth - 1]) & (outlines[depth] - outlines[depth - 1]) & shape
        if covered.area > _NOTICEABLE_FRACTION * shape.area:
            return (
                f"it also acts inside the part, where layer {quoted(part.stack[inwards[depth - 1]].name)} is empty. "
                "If that gap is filled, give it a region. If not, name the layers that the face is on, with in."
            )
    return None


def _scaled_up(lost: float, where: str) -> str | None:
    if lost <= _NOTICEABLE_FRACTION:
        return None
    return f"{percent(lost)} {where}. The rest is scaled up to make the full power."


def _poorest_through(shape: Shape, part: Part, areas: Areas) -> float:
    under = zip(part.regions, areas.shown, strict=True)
    values = [r.conductivities[2] for r, own in under if r.conductivities and own.intersection(shape).area > 0]
    return min(values, default=float("inf"))


def _biot(film: float, shape: Shape, part: Part, areas: Areas) -> str | None:
    if not film or (biot := film * part.thickness * 1e-3 / _poorest_through(shape, part, areas)) <= _LARGEST_BIOT:
        return None
    return (
        f"the Biot number across the thickness is {rounded(biot, 2)}, above {_LARGEST_BIOT}. "
        f"The inside runs hotter than this flat model shows. {_MAKE_A_STACK}"
    )


def _too_thick(face: PartFace, shape: Shape, part: Part, areas: Areas, rise: float) -> str | None:
    if part.stack or face.side == "walls":
        return None
    if face.temperature is not None:
        return f"a flat part is held right through its thickness, and not only on this face. {_MAKE_A_STACK}"
    if face.ambient is not None:
        cooled_sides = {other.side for other in part.faces if other.ambient is not None} - {"walls"}
        return _biot((face.film or 0.0) / len(cooled_sides), shape, part, areas)
    # A face that takes in an even flux is this much above the mean through the thickness.
    drop = 1e3 * face.watts / shape.area * part.thickness / 3 / _poorest_through(shape, part, areas)
    if not rise or drop <= _LARGEST_DROP * rise:
        return None
    return (
        f"its heat must cross the thickness, which could add {rounded(drop, 2)} K to this flat model. {_MAKE_A_STACK}"
    )


def _idle_contacts(part: Part) -> Iterator[str]:
    for index, layer in enumerate(part.stack):
        if layer.contact and not _has_joint(part, index):
            yield (
                f"{layer_label(index, layer.name)}: its contact does nothing. It lies between this layer and the one "
                "below, where both are solid, and not within a region that spans both."
            )


def _has_joint(part: Part, upper: int) -> bool:
    if upper + 1 == len(part.stack):
        return False
    above, below = (part_areas(part, layer=layer) for layer in (upper, upper + 1))
    shown = zip(part.regions, above.shown, below.shown, strict=True)
    spanned = sum((a & b).area for region, a, b in shown if region.is_solid)
    return bool((above.outline & below.outline).area > spanned * (1 + 1e-6))


def _metal_right_through(part: Part, areas: Areas, conductor: float | None) -> Iterator[str]:
    base, *others = [max(region.conductivity) for region in part.regions if region.conductivity]
    is_sheet = _BOARD_THICKNESSES[0] <= part.thickness <= min(_BOARD_THICKNESSES[1], areas.size / 10)
    if not part.stack and is_sheet and base <= _BEST_LAMINATE and max([*others, conductor or 0]) >= _POOREST_METAL:
        yield (
            f"The metal goes right through this part's {part.thickness:g} mm. If it is a board's foil, it carries far "
            "less and the part runs much hotter: replace thickness with a [[stack]], and give the foil a layer."
        )

"""A part as it is shown and exported."""

from copy import copy

import shapely

from core.geometry.drawing import Drawing
from core.geometry.shapes import Shape, area_only, rings
from core.parts.areas import face_shapes, part_areas, part_outline
from core.parts.boundary import edge_paths
from core.parts.layered.solids import stack_solids
from core.parts.loops import loops_circles
from core.parts.part import Part

_MOST_SOURCES = 20


def part_drawing(part: Part) -> Drawing:
    """Return the drawing in millimetres. The part need not have a sink yet."""
    areas = part_areas(part)
    cooled = [paths for edge, paths in zip(part.edges, edge_paths(part), strict=True) if edge.power is None]
    sinks = [path for paths in cooled for path in paths]
    by_material: dict[object, list[Shape]] = {}
    for region, shown in zip(part.regions, areas.shown, strict=True):
        if region.temperature is not None:
            sinks += rings(shown)
        if region.is_solid and not shown.is_empty:
            by_material.setdefault(region.conductivity, []).append(shown)
    materials = tuple(area_only(shapely.union_all(shapes)) for shapes in by_material.values())
    return Drawing(
        outline=part_outline(part),
        sinks=tuple(sinks),
        circles=loops_circles([loop for r in part.regions if r.is_solid or r.hole for loop in r.loops]),
        materials=materials if len(materials) > 1 and not part.stack else (),
        sources=heat_sources(part) | _heated_faces(part),
        solids=stack_solids(part),
    )


def heated_regions(part: Part) -> dict[str, int]:
    """Return the numbers of the strongest of the heated regions that lie on the first, each under its own name."""
    shown = part_areas(part).shown
    heated = [
        index for index, region in enumerate(part.regions) if index and region.watts and not shown[index].is_empty
    ]
    strongest = sorted(heated, key=lambda index: -part.regions[index].watts)[:_MOST_SOURCES]
    return {region_name(part, index): index for index in sorted(strongest)}


def region_name(part: Part, index: int) -> str:
    """Return a name that no other region has."""
    names = [region.name for region in part.regions]
    return (
        names[index] if names[index] and names.count(names[index]) == 1 else f"{names[index] or 'region'} ({index + 1})"
    )


def heat_sources(part: Part) -> dict[str, Shape]:
    shown = part_areas(part).shown
    return {name: copy(shown[index]) for name, index in heated_regions(part).items()}


def _heated_faces(part: Part) -> dict[str, Shape]:
    names = [face.name for face in part.faces] + [region.name for region in part.regions]
    return {
        face.name if face.name and names.count(face.name) == 1 else f"{face.name or 'face'} ({number + 1})": copy(shape)
        for number, (face, shape) in enumerate(zip(part.faces, face_shapes(part), strict=True))
        if face.watts and shape
    }

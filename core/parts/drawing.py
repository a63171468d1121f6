"""A part as it is shown and exported."""

from copy import copy

import shapely

from core.geometry.drawing import Drawing
from core.geometry.shapes import Shape, area_only, rings
from core.parts.areas import face_shapes, part_areas, part_outline
from core.parts.boundary import edge_paths
from core.parts.loops import loops_circles
from core.parts.part import Part
from core.parts.solids import stack_solids
from core.parts.sources import region_name, strongest_sources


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


def heat_sources(part: Part) -> dict[str, Shape]:
    """Return the strongest of the heated regions that lie on the first, each under a name of its own."""
    shown = part_areas(part).shown
    return {region_name(part, i): copy(shown[i]) for i in strongest_sources(part) if not shown[i].is_empty}


def _heated_faces(part: Part) -> dict[str, Shape]:
    names = [face.name for face in part.faces] + [region.name for region in part.regions]
    return {
        face.name if face.name and names.count(face.name) == 1 else f"{face.name or 'face'} ({number + 1})": copy(shape)
        for number, (face, shape) in enumerate(zip(part.faces, face_shapes(part), strict=True))
        if face.watts and shape
    }

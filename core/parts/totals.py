"""Figures of a whole part."""

import math

from core.conduction.problem import MeshSettings, arc_step, chord_error
from core.errors import InputError
from core.parts.areas import Areas, face_shapes, part_areas
from core.parts.part import Part, PartEdge, PartFace, PartRegion
from core.parts.segments import Segments

_MOST_FOR_A_MAP = 1000
_MOST_FOR_A_MAP_IN_A_STACK = 200


def reference_temperature(part: Part) -> float:
    """Return the coldest prescribed or ambient temperature, which rises are measured from."""
    items: list[PartRegion | PartEdge | PartFace] = [*part.regions, *part.edges, *part.faces]
    known = [value for item in items for value in (item.temperature, item.ambient) if value is not None]
    if not known:
        where = "a face or an edge" if part.stack or part.faces else "an edge or a region"
        raise InputError(f"Heat has no way out. Give {where} a temperature, or a film and an ambient.")
    return min(known)


def base_conductivity(part: Part) -> float:
    """Return the first conductivity among the regions, as the geometric mean of its two directions."""
    for region in part.regions:
        if region.conductivity:
            return math.sqrt(math.prod(region.conductivity))
    raise InputError("No region has a material or a conductivity. Give one to the first.")


def inner_power(part: Part) -> float:
    """Return the heat made in regions and brought by faces."""
    return math.fsum([*(region.watts for region in part.regions), *(face.watts for face in part.faces)])


def source_count(part: Part) -> int:
    items: list[PartRegion | PartEdge | PartFace] = [*part.regions, *part.edges, *part.faces]
    return sum(1 for item in items if item.watts)


def edge_power(part: Part) -> float:
    return math.fsum(edge.watts for edge in part.edges)


def part_arc_step(part: Part, tolerance: float) -> tuple[float, float]:
    """Return the angle at which a problem cuts arcs, and the relative error that this makes."""
    step = arc_step(tolerance)
    everything = Segments.of_loops(
        [loop for region in part.regions for loop in region.loops]
        + [loop for face in part.faces for loop in face.loops]
    )
    if not everything.curved.any():
        return step, 0.0
    if part.stack:
        # Its chords keep each arc's area, so what is left is their excess length, which is a 24th of the step squared.
        return min(2 * math.sqrt(tolerance), 0.2), min(tolerance, 0.01) / 6
    # Chords cut more from a body bounded by wide, shallow arcs than they do from a disc.
    arcs = everything.only(everything.curved)
    excess = max(1.0, float((arcs.radii**2 * abs(arcs.sweeps)).max()) / (2 * part_areas(part).outline.area))
    step = everything.affordable_step(step / min(math.sqrt(excess), 4))
    return step, min(chord_error(step) * min(excess, 16), tolerance / 2)


def fewest_triangles(part: Part, areas: Areas) -> int:
    """Start with triangles about the size of a map's cells, where that is affordable."""
    maps = [(region.power_map, shape) for region, shape in zip(part.regions, areas.whole, strict=True) if region.watts]
    maps += [
        (face.power_map, shape or areas.outline) for face, shape in zip(part.faces, face_shapes(part), strict=True)
    ]
    wanted = [2 * cells.grid.size * areas.outline.area / shape.envelope.area for cells, shape in maps if cells]
    most = _MOST_FOR_A_MAP_IN_A_STACK if part.stack else _MOST_FOR_A_MAP
    return max(MeshSettings.fewest_triangles, int(min(max(wanted, default=0), most)))

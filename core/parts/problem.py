"""A part as the solver sees it: lengths in mm, conductivities in W/(m·K), rises in K, and heat in W/m."""

import math
from copy import copy

from core.errors import InputError
from core.fem.problem import Boundary, Problem, Region, arc_step, chord_error
from core.geometry.shapes import Array, Shape, polygons
from core.parts.areas import Areas, part_areas, part_outline
from core.parts.boundary import edge_paths
from core.parts.map_heat import Bounds
from core.parts.part import Part, PartEdge, PartRegion
from core.parts.segments import Segments
from core.parts.solvable import check_part

_MILLIMETRE = 1e-3
_MOST_FOR_A_MAP = 1000


def reference_temperature(part: Part) -> float:
    """Return the coldest held or ambient temperature, which rises are measured from."""
    items: list[PartRegion | PartEdge] = [*part.regions, *part.edges]
    known = [value for item in items for value in (item.temperature, item.ambient) if value is not None]
    if not known:
        raise InputError("Heat has no way out. Give an edge or a region a temperature, or a film and an ambient.")
    return min(known)


def base_conductivity(part: Part) -> float:
    """Return the first conductivity among the regions, as the geometric mean of its two directions."""
    for region in part.regions:
        if region.conductivity:
            return math.sqrt(math.prod(region.conductivity))
    raise InputError("No region has a material or a conductivity. Give one to the first.")


def inner_power(part: Part) -> float:
    return math.fsum(region.watts for region in part.regions)


def edge_power(part: Part) -> float:
    return math.fsum(edge.power or 0.0 for edge in part.edges)


def part_problem(part: Part, tolerance: float) -> Problem:
    """Check the part and return its problem. Holes, and regions that are only keep-outs, have no `Region`."""
    check_part(part)
    step, shape_error = part_arc_step(part, tolerance)
    areas = part_areas(part, step)
    return Problem(
        regions=[
            _region(part, region, whole, drawn.bounds)
            for region, whole, drawn in zip(part.regions, areas.whole, part_areas(part).whole, strict=True)
            if region.is_solid or region.watts or region.film or region.contact
        ],
        boundaries=[_boundary(part, e, paths) for e, paths in zip(part.edges, edge_paths(part, step), strict=True)],
        window=part_outline(part, step) if any(region.hole for region in part.regions) else None,
        probes=part.probes,
        shape_error=shape_error,
        fewest_triangles=_fewest_triangles(part, areas),
    )


def part_arc_step(part: Part, tolerance: float) -> tuple[float, float]:
    """Return the angle at which `part_problem` cuts arcs, and the relative error that this makes."""
    step = arc_step(tolerance)
    everything = Segments.of_loops([loop for region in part.regions for loop in region.loops])
    if not everything.curved.any():
        return step, 0.0
    # Chords cut more from a body bounded by wide, shallow arcs than they do from a disc.
    arcs = everything.only(everything.curved)
    excess = max(1.0, float((arcs.radii**2 * abs(arcs.sweeps)).max()) / (2 * part_areas(part).outline.area))
    step = everything.affordable_step(step / min(math.sqrt(excess), 4))
    return step, min(chord_error(step) * min(excess, 16), tolerance / 2)


def _region(part: Part, region: PartRegion, shape: Shape, bounds: Bounds) -> Region:
    thickness, zero = part.thickness * _MILLIMETRE, reference_temperature(part)
    # The material of a held region makes no difference, but the solver takes only materials for the body.
    stand_in = (base_conductivity(part),) * 2 if region.is_solid else None
    spread = region.power_map.profile(bounds) if region.power_map else 1.0
    return Region(
        shapes=polygons(copy(shape)),
        conductivity=region.conductivity or stand_in,
        heat=spread if region.watts else 0.0,
        power=region.watts / thickness if region.watts else None,
        held=None if region.temperature is None else region.temperature - zero,
        film=region.faces * (region.film or 0.0) / thickness * _MILLIMETRE**2,
        ambient=0.0 if region.ambient is None else region.ambient - zero,
        contact=region.contact / _MILLIMETRE,
        hides_heat=region.is_solid,
        hides_film=region.is_solid,
    )


def _boundary(part: Part, edge: PartEdge, paths: list[Array]) -> Boundary:
    zero = reference_temperature(part)
    return Boundary(
        paths,
        held=None if edge.temperature is None else edge.temperature - zero,
        film=(edge.film or 0.0) * _MILLIMETRE,
        ambient=0.0 if edge.ambient is None else edge.ambient - zero,
        power=(edge.power or 0.0) / (part.thickness * _MILLIMETRE),
    )


def _fewest_triangles(part: Part, areas: Areas) -> int:
    """Start with triangles about the size of a map's cells, where that is affordable."""
    wanted = [
        2 * region.power_map.grid.size * areas.outline.area / shape.envelope.area
        for region, shape in zip(part.regions, areas.whole, strict=True)
        if region.power_map and region.watts
    ]
    return max(Problem.fewest_triangles, int(min(max(wanted, default=0), _MOST_FOR_A_MAP)))

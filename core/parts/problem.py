"""A part as the solver sees it: lengths in mm, conductivities in W/(m·K), rises in K, and heat in W/m."""

from copy import copy
from dataclasses import replace

from core.conduction.problem import Boundary, Problem, Region
from core.geometry.shapes import Array, Shape, polygons
from core.parts.areas import part_areas, part_outline
from core.parts.boundary import edge_paths
from core.parts.layered.flattened import level_regions, wall_boundaries
from core.parts.layered.surfaces import part_surfaces
from core.parts.map_heat import Bounds
from core.parts.part import Part, PartEdge, PartRegion
from core.parts.solvable import check_part
from core.parts.totals import base_conductivity, fewest_triangles, part_arc_step, reference_temperature

_MILLIMETRE = 1e-3


def part_problem(part: Part, tolerance: float) -> Problem:
    """Check a flat, linear part and return its problem. Holes, and regions that only keep out, have no `Region`."""
    check_part(part)
    assert part.is_linear and not part.stack
    step, shape_error = part_arc_step(part, tolerance)
    areas = part_areas(part, step)
    regions = [
        _region(part, part.regions[index], areas.whole[index], part_areas(part).whole[index].bounds)
        for index in solved_regions(part)
    ]
    boundaries = [_boundary(part, e, paths) for e, paths in zip(part.edges, edge_paths(part, step), strict=True)]
    if part.faces:
        surfaces = part_surfaces(part, step, reference_temperature(part))
        regions = [*(replace(r, film=0.0) for r in regions), *level_regions(surfaces, areas.outline, part.thickness)]
        boundaries = [*wall_boundaries(surfaces, areas.outline, part.thickness), *boundaries]
    return Problem(
        regions=regions,
        boundaries=boundaries,
        window=part_outline(part, step) if any(region.hole for region in part.regions) else None,
        probes=[(x, y) for x, y, *_ in part.probes],
        shape_error=shape_error,
        fewest_triangles=fewest_triangles(part, areas),
    )


def solved_regions(part: Part) -> list[int]:
    """Return the numbers of the part's regions that its problem has, in their order there."""
    return [i for i, r in enumerate(part.regions) if r.is_solid or r.watts or r.film or r.contact]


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

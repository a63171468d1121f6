"""Whether a part's regions, edges and probes together make a problem that has an answer."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from core.errors import InputError
from core.geometry.shapes import Shape, polygons
from core.parts.areas import HAIR, Areas, map_fraction_shown, part_areas
from core.parts.boundary import edge_paths
from core.parts.lengths import place
from core.parts.part import Part
from core.parts.thermal.checks import check_on_mesh
from core.parts.thermal.problem import PROBE_REACH
from core.parts.value_checks import check_values, region_label


class _Prescribed(NamedTuple):
    label: str
    shape: Shape
    temperature: float
    has_contact: bool


@lru_cache(maxsize=4)
def check_part(part: Part) -> None:
    """Raise an `InputError` that points at the first thing which keeps the part from being solved."""
    check_values(part)
    if all(region.conductivity is None for region in part.regions):
        raise InputError("No region has a material or a conductivity. Give one to the first.")
    areas = part_areas(part)
    if areas.outline.is_empty:
        raise InputError("The part has no area: its holes cover all of it.")
    if part.stack or part.faces or not part.is_linear:
        check_on_mesh(part)
        return
    _check_regions_show(part, areas)
    edges = _shown_edges(part, areas)
    _check_ways_out(part, areas, edges)
    _check_dirichlet_apart(part, areas, edges)
    for index, (x, y, *_) in enumerate(part.probes):
        if not shapely.dwithin(areas.outline, shapely.Point(x, y), PROBE_REACH * areas.size):
            raise InputError(f"Probe {index + 1}, at {place(x, y, part.unit)}, is not on the part.")


def _check_regions_show(part: Part, areas: Areas) -> None:
    for index, (region, whole, shown) in enumerate(zip(part.regions, areas.whole, areas.shown, strict=True)):
        label = region_label(index, region.name)
        if region.watts and shown.is_empty:
            raise InputError(f"{label} has power, but it is off the part or wholly under later regions.")
        if region.watts and not map_fraction_shown(region, whole, shown):
            raise InputError(f"{label}: all the heat of its power_map falls off the part or under later regions.")


def _shown_edges(part: Part, areas: Areas) -> list[Shape]:
    """Return what later edges leave of each."""
    lines = [shapely.MultiLineString(paths) for paths in edge_paths(part)]
    tree, hair, shown = shapely.STRtree(lines), HAIR * areas.size, []
    for index, line in enumerate(lines):
        later = [lines[other].buffer(hair, quad_segs=1) for other in tree.query(line, "dwithin", hair) if other > index]
        shown.append(line.difference(shapely.union_all(later)) if later else line)
        if later and shown[-1].length <= 10 * hair:
            raise InputError(f"Edge {index + 1} lies wholly under later edges, so it does nothing. Remove one.")
    return shown


def _check_ways_out(part: Part, areas: Areas, edges: list[Shape]) -> None:
    sinks = [shape for edge, shape in zip(part.edges, edges, strict=True) if edge.power is None]
    sinks += [s for r, s in zip(part.regions, areas.shown, strict=True) if r.film or r.temperature is not None]
    # A point in the midst of each piece of sink tells the body that it is on from one that it only touches.
    pieces = [piece for piece in shapely.get_parts(sinks) if not piece.is_empty] if sinks else []
    marks = [p.point_on_surface() if p.area else p.interpolate(0.4371, normalized=True) for p in pieces]
    bodies = polygons(areas.outline)
    cooled = set(shapely.STRtree(bodies).nearest(marks).tolist()) if marks else set()
    for number, body in enumerate(bodies):
        if number in cooled:
            continue
        inside = body.point_on_surface()
        solids = [index for index, region in enumerate(part.regions) if region.is_solid]
        index = min(solids, key=lambda i: np.nan_to_num(areas.shown[i].distance(inside), nan=np.inf))
        raise InputError(
            f"{region_label(index, part.regions[index].name)}: heat has no way out of the body at "
            f"{place(inside.x, inside.y, part.unit)}. Give it an edge or a region with a temperature, "
            f"or with a film and an ambient{', or join it to a body that has one' if cooled else ''}."
        )


def _check_dirichlet_apart(part: Part, areas: Areas, edges: list[Shape]) -> None:
    prescribed = [
        _Prescribed(region_label(index, region.name), shape, region.temperature, region.contact > 0)
        for index, (region, shape) in enumerate(zip(part.regions, areas.shown, strict=True))
        if region.temperature is not None
    ]
    prescribed += [
        _Prescribed(f"Edge {index + 1}", shape, edge.temperature, False)
        for index, (edge, shape) in enumerate(zip(part.edges, edges, strict=True))
        if edge.temperature is not None
    ]
    tree, reach = shapely.STRtree([item.shape for item in prescribed]), 4 * HAIR * areas.size
    contacts = [shape for region, shape in zip(part.regions, areas.shown, strict=True) if region.contact]
    for index, a in enumerate(prescribed):
        for b in (prescribed[other] for other in tree.query(a.shape, "dwithin", reach) if other > index):
            if a.temperature == b.temperature:
                continue
            if not _is_parted(a, b, contacts, reach):
                x, y = np.round(shapely.shortest_line(a.shape, b.shape).coords[0], -int(np.log10(10 * reach)))
                raise InputError(
                    f"{a.label} at {a.temperature:g} °C touches {b.label} at {b.temperature:g} °C, at "
                    f"{place(x, y, part.unit)}, so the heat between them would be infinite. "
                    "Leave a gap, or give one a film or a contact resistance."
                )


def _is_parted(a: _Prescribed, b: _Prescribed, contacts: list[Shape], reach: float) -> bool:
    """Say whether a contact resistance lies between two prescribed temperatures that meet."""
    if b.shape.area:
        return a.has_contact or b.has_contact

    def lies_on(edge: Shape, area: Shape) -> bool:
        return bool(edge.intersection(area.buffer(reach, quad_segs=1)).length > 100 * reach)

    if a.shape.area:
        return a.has_contact and not lies_on(b.shape, a.shape)
    near_a, near_b = (p.shape.intersection(q.shape.buffer(1000 * reach, quad_segs=1)) for p, q in ((a, b), (b, a)))
    return any(lies_on(near_a, area) != lies_on(near_b, area) for area in contacts)

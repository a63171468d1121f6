"""Whether a part's layers, faces and edges make a problem that has an answer. The coarsest mesh of it tells."""

import itertools
from dataclasses import replace
from typing import cast

import numpy as np

from core.conduction.basis.triangles import NODES
from core.conduction.elements.prisms.adapt import first_meshing
from core.conduction.elements.prisms.equations import Discretization
from core.conduction.mesh.triangles import connected_groups
from core.conduction.problem import MeshSettings
from core.errors import InputError, quoted
from core.geometry.shapes import Array
from core.monitor import Monitor
from core.parts.lengths import place
from core.parts.part import Part
from core.parts.thermal.boundaries import Origin
from core.parts.thermal.problem import conduction_problem
from core.parts.value_checks import face_label, region_label

_TOLERANCE = 5e-3


def check_on_mesh(part: Part) -> None:
    problem = replace(conduction_problem(part, _TOLERANCE), mesh=MeshSettings(fewest_triangles=1, smallest_angle=0.0))
    meshed = Discretization(problem, first_meshing(problem, Monitor()).coarse(problem))
    _check_regions_show(part, meshed)
    _check_surfaces_show(part, meshed)
    _check_ways_out(part, meshed)
    _check_dirichlet_apart(part, meshed)


def origin_label(part: Part, origin: Origin) -> str:
    if origin.group == "faces":
        return face_label(origin.number, part.faces[origin.number].name)
    if origin.group == "edges":
        return f"Edge {origin.number + 1}"
    return region_label(origin.number, part.regions[origin.number].name)


def _of_layers(names: tuple[str, ...]) -> str:
    return f" of layer {' or '.join(map(quoted, names))}" if names else ""


def _check_regions_show(part: Part, meshed: Discretization) -> None:
    for index, region in enumerate(part.regions):
        if region.watts and not meshed.source_heat(index).any():
            what = "all the heat of its power_map falls" if region.power_map else "it has power, but it is"
            raise InputError(
                f"{region_label(index, region.name)}: {what} off the solid{_of_layers(region.layers)}, or under "
                "later regions."
            )


def _check_surfaces_show(part: Part, meshed: Discretization) -> None:
    areas: dict[tuple[str, int], float] = {}
    for boundary, patch in zip(meshed.problem.boundaries, meshed.patches, strict=True):
        key = cast(Origin, boundary.origin)[:2]
        areas[key] = areas.get(key, 0.0) + patch.area
    for (group, number), area in areas.items():
        if group != "regions" and not area:
            item = getattr(part, group)[number]
            side = {"top": "top surface", "bottom": "bottom surface"}.get(getattr(item, "side", ""), "wall")
            where = "along its path" if group == "edges" else "inside its shape" if item.loops else "at all"
            raise InputError(
                f"{origin_label(part, Origin(group, number))} touches nothing: there is no bare {side}"
                f"{_of_layers(item.layers)} {where}, or later faces and edges cover all of it."
            )
    for boundary, patch in zip(meshed.problem.boundaries, meshed.patches, strict=True):
        origin = cast(Origin, boundary.origin)
        if boundary.neumann and boundary.neumann.power and not patch.heat(boundary.neumann).any():
            what = f"its floorplan's block {quoted(origin.block)}" if origin.block else "all the heat of its power_map"
            raise InputError(f"{origin_label(part, origin)}: {what} falls off the part or under later faces.")


def _check_ways_out(part: Part, meshed: Discretization) -> None:
    prisms = meshed.prisms
    cells = [nodes[prisms.sheet_of(slab).space.nodes] for slab, nodes in enumerate(prisms.nodes)]
    links = [(own[:, :1, :1] + 0 * own, own) for own in cells] + [(p.nodes, p.opposite) for p, _ in meshed.contacts]
    first, second = (np.concatenate([np.ravel(nodes) for nodes in ends]) for ends in zip(*links, strict=True))
    piece = connected_groups(first, second, prisms.count)
    cooled = np.zeros(piece.max() + 1, bool)
    cooled[piece[~meshed.free]] = True
    for boundary, patch in zip(meshed.problem.boundaries, meshed.patches, strict=True):
        cooled[piece[patch.nodes]] |= boundary.robin is not None
    for slab, own in enumerate(cells):
        sheet, floating = prisms.sheet_of(slab), ~cooled[piece[own[:, 0, 0]]]
        if floating.any():
            triangle = (sheet.areas * floating).argmax()
            index = sheet.properties.material[sheet.mesh.face[triangle]]
            raise InputError(
                f"{region_label(index, part.regions[index].name)}: heat has no way out of the piece"
                f"{_where(part, meshed, slab, sheet.corners[triangle].mean(axis=0))}. Give it a face or an edge with a "
                f"temperature or an ambient{', or join it to a piece that has one' if cooled.any() else ''}."
            )


def _where(part: Part, meshed: Discretization, slab: int, point: Array) -> str:
    layer = f" in layer {quoted(part.stack[meshed.prisms.slabs[slab].layer].name)}" if part.stack else ""
    return f"{layer} at {place(point[0], point[1], part.unit)}"


def _check_dirichlet_apart(part: Part, meshed: Discretization) -> None:
    prisms = meshed.prisms
    prescribed = [
        (origin_label(part, cast(Origin, boundary.origin)), boundary.dirichlet.rise, patch.nodes)
        for boundary, patch in zip(meshed.problem.boundaries, meshed.patches, strict=True)
        if boundary.dirichlet
    ]
    for (index, region), slab in itertools.product(enumerate(meshed.problem.regions), range(len(prisms.slabs))):
        if region.dirichlet:
            sheet = prisms.sheet_of(slab)
            nodes = prisms.nodes[slab][sheet.space.nodes[sheet.properties.material[sheet.mesh.face] == index]]
            prescribed.append((region_label(index, part.regions[index].name), region.dirichlet.rise, nodes))
    owner, rises = np.full(prisms.count, -1), np.full(prisms.count, np.nan)
    for number, (label, rise, nodes) in enumerate(prescribed):
        for node in nodes[abs(rises[nodes] - rise) > 0][:1]:
            slab = next(slab for slab, own in enumerate(prisms.nodes) if node in own)
            sheet = prisms.sheet_of(slab)
            triangle, corner, _ = np.argwhere(prisms.nodes[slab][sheet.space.nodes] == node)[0]
            where = _where(part, meshed, slab, NODES[corner] @ sheet.corners[triangle])
            raise InputError(
                f"{prescribed[owner[node]][0]} touches {label}{where}, "
                "and they are held at different temperatures, so the heat between them would be infinite. "
                "Leave a gap, or give one a film or a contact resistance."
            )
        owner[nodes], rises[nodes] = number, rise

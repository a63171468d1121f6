"""A part in words, for a report."""

from core.parts.areas import part_outline
from core.parts.editing.shapes import bounds_of, role_of
from core.parts.part import Part, PartEdge, PartFace, PartRegion
from core.parts.properties import PROPERTIES, given_properties
from core.values import materials, units
from core.values.units import System


def part_summary(part: Part, system: System) -> list[str]:
    def length(millimetres: float) -> str:
        return units.LENGTH.show(millimetres / 1000, system)

    def point(*coordinates: float) -> str:
        return f"({', '.join(map(length, coordinates))})"

    def extent(item: PartRegion | PartFace) -> list[str]:
        if not item.loops:
            return []
        left, bottom, right, top = bounds_of(item)
        return [f"{length(right - left)} by {length(top - bottom)} from {point(left, bottom)}"]

    lines = [f"Thickness {length(part.thickness)}, area {units.AREA.show(part_outline(part).area / 1e6, system)}."]
    for number, layer in enumerate(part.stack, 1):
        facts = [length(layer.thickness), *_declared(layer, system)]
        lines.append(f"Layer {number}, {layer.name}: {'; '.join(facts)}.")
    for number, region in enumerate(part.regions, 1):
        facts = extent(region) + _properties(region, system) + _conditions(region, system)
        if vias := region.vias:
            facts.append(f"vias of {length(vias.drill)}, plated {length(vias.plating)}, every {length(vias.pitch)}")
            facts.append(f"joined to {', '.join(vias.joins) or 'every layer'}")
        lines.append(f"Region {number}, {region.name or role_of(region)}: {'; '.join(facts)}.")
    for number, face in enumerate(part.faces, 1):
        facts = [face.side, *extent(face), *_conditions(face, system)]
        if face.floorplan:
            facts.append(f"floorplan of {len(face.floorplan)} blocks, {units.POWER.show(face.watts, system)}")
        lines.append(f"Face {number}{face.name and ', '}{face.name}: {'; '.join(facts)}.")
    for number, edge in enumerate(part.edges, 1):
        ends = f"{point(*edge.path[0])} to {point(*edge.path[-1])}"
        lines.append(f"Edge {number}, {ends}: {'; '.join(_conditions(edge, system))}.")
    if part.mounting == "vertical":
        lines.append("The part stands upright, with y upwards.")
    if any(layer.contact for layer in part.stack):
        lines.append("A layer's contact resistance is to the layer below.")
    lines.append("Edges and faces with no condition listed here are insulated.")
    return lines + [f"Probe {number} is at {point(*probe)}." for number, probe in enumerate(part.probes, 1)]


def _properties(region: PartRegion, system: System) -> list[str]:
    facts = []
    if region.hole:
        facts.append("a hole")
    if region.keep_out:
        facts.append("no conductor")
    if region.conductivity_table:
        rows = (
            f"{units.CONDUCTIVITY.show(k, system)} at {units.TEMPERATURE.show(t, system)}"
            for t, k in region.conductivity_table
        )
        facts.append(f"conductivity {', '.join(rows)}")
    elif region.conductivity:
        values = " and ".join(units.CONDUCTIVITY.show(k, system) for k in dict.fromkeys(region.conductivity))
        through = f", {units.CONDUCTIVITY.show(region.through, system)} through" if region.through else ""
        known = (
            m for m in materials.built_in() if (m.name, m.conductivity) == (region.material, region.conductivity[0])
        )
        source = next((f" ({material.source})" for material in known), "")
        facts.append(f"{region.material or 'conductivity'} {values}{through}{source}")
    if region.faces == 2:
        facts.append("both faces cooled")
    return facts


def _conditions(item: PartRegion | PartEdge | PartFace, system: System) -> list[str]:
    facts = [f"in {', '.join(item.layers)}"] if item.layers else []
    if cells := getattr(item, "power_map", None):
        facts.append(f"power map {cells.name}, {units.POWER.show(item.watts, system)}")
    return facts + _declared(item, system)


def _declared(item: object, system: System) -> list[str]:
    given = given_properties(item).items()
    return [f"{PROPERTIES[name].label.lower()} {PROPERTIES[name].shown(value, system)}" for name, value in given]

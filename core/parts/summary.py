"""A part in words, for a report."""

from core.parts.areas import part_outline
from core.parts.editing import bounds_of, role_of
from core.parts.part import Part, PartEdge, PartRegion
from core.values import materials, units
from core.values.units import System


def part_summary(part: Part, system: System) -> list[str]:
    def length(millimetres: float) -> str:
        return units.LENGTH.show(millimetres / 1000, system)

    def point(x: float, y: float) -> str:
        return f"({length(x)}, {length(y)})"

    lines = [f"Thickness {length(part.thickness)}, area {units.AREA.show(part_outline(part).area / 1e6, system)}."]
    for number, region in enumerate(part.regions, 1):
        left, bottom, right, top = bounds_of(region)
        facts = [f"{length(right - left)} by {length(top - bottom)} from {point(left, bottom)}"]
        facts += _properties(region, system) + _conditions(region, system)
        lines.append(f"Region {number}, {region.name or role_of(region)}: {'; '.join(facts)}.")
    for number, edge in enumerate(part.edges, 1):
        ends = f"{point(*edge.path[0])} to {point(*edge.path[-1])}"
        lines.append(f"Edge {number}, {ends}: {'; '.join(_conditions(edge, system))}.")
    lines.append("Edges and faces with no condition listed here are insulated.")
    return lines + [f"Probe {number} is at {point(*probe)}." for number, probe in enumerate(part.probes, 1)]


def _properties(region: PartRegion, system: System) -> list[str]:
    facts = ["a hole"] * region.hole + ["no conductor"] * region.keep_out
    if region.conductivity:
        values = " and ".join(units.CONDUCTIVITY.show(k, system) for k in dict.fromkeys(region.conductivity))
        known = (
            m for m in materials.built_in() if (m.name, m.conductivity) == (region.material, region.conductivity[0])
        )
        source = next((f" ({material.source})" for material in known), "")
        facts.append(f"{region.material or 'conductivity'} {values}{source}")
    if region.power_map:
        facts.append(f"power map {region.power_map.name}, {units.POWER.show(region.watts, system)}")
    if region.contact:
        facts.append(f"contact resistance {units.CONTACT.show(region.contact, system)}")
    return facts + ["both faces cooled"] * (region.faces == 2)


def _conditions(item: PartRegion | PartEdge, system: System) -> list[str]:
    kinds = {
        "power": ("power", units.POWER),
        "temperature": ("held at", units.TEMPERATURE),
        "film": ("film", units.FILM),
        "ambient": ("ambient", units.TEMPERATURE),
    }
    given = {name: getattr(item, name) for name in kinds if getattr(item, name) is not None}
    return [f"{kinds[name][0]} {kinds[name][1].show(value, system)}" for name, value in given.items()]

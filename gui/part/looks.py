"""What each thing in a part is called, and shown as."""

from core.parts.editing.layers import fills_outline
from core.parts.editing.shapes import Place, is_heated, role_of
from core.parts.part import Part
from core.parts.solids import is_foil

HEAT = "#d9412b"
LAMINATE = "#5f9e6e"


def look_of(part: Part, place: Place) -> str:
    """Return what a region or a face is shown as. A chip is a source of heat first, whatever it is made of."""
    if place[0] == "faces":
        return "component" if is_heated(part.faces[place[1]]) else "cooling"
    region = part.regions[place[1]]
    if not place[1] or role_of(region) != "material":
        return role_of(region)
    if region.watts:
        return "heat"
    own = [layer for layer in part.stack if region.is_in(layer)]
    if not (own and all(is_foil(region, layer) for layer in own)):
        return "material"
    return "foil" if own[0] is part.stack[0] else "buried foil"


def drawn_places(part: Part) -> list[Place]:
    """Return the regions and faces that a plan shows, from the back. Layers that fill the outline would hide all."""
    regions = [i for i, region in enumerate(part.regions) if not (i and part.stack and fills_outline(part, region))]
    places: list[Place] = [("regions", index) for index in regions]
    return places + [("faces", index) for index, face in enumerate(part.faces) if face.loops]


def listed_names(part: Part) -> dict[Place, str]:
    names: dict[Place, str] = {}
    for index, region in enumerate(part.regions):
        look = look_of(part, ("regions", index)).removeprefix("buried ")
        where = f", in {region.layers[0]}" if len(region.layers) == 1 else ""
        names["regions", index] = f"{region.name or f'Region {index + 1}'} ({look}{where})"
    for index, face in enumerate(part.faces):
        names["faces", index] = f"{face.name or f'Face {index + 1}'} ({look_of(part, ('faces', index))})"
    names |= {("edges", index): f"Edge {index + 1}" for index in range(len(part.edges))}
    return names | {("probes", index): f"Probe {index + 1}" for index in range(len(part.probes))}

"""The settings of components and of cooled faces."""

from core.models.inputs import Choice
from core.parts.editing import components
from core.parts.editing.shapes import bounds_of, has_arcs, is_heated
from core.parts.part import Part, PartFace
from core.values import units
from gui.part.settings.base import PartItem, Setting, length, named, number
from gui.part.settings.conditions import condition

_SIDES = {"top": "Top", "bottom": "Bottom", "walls": "Walls"}
_SIDE = Choice("side", "Side", "Every bare surface that faces this way.", options=_SIDES)
_VIAS = Choice(
    "vias",
    "Vias",
    "An array of plated holes under it, through every layer. Their sizes are under Shapes.",
    options={"no": "No", "yes": "Yes"},
)


def face_settings(thing: PartItem) -> list[Setting]:
    part, index, face = thing.part, thing.place[1], thing.item
    settings = [
        named(face.name, lambda name: components.renamed(part, index, name)),
        Setting(_SIDE, face.side, lambda side, _: components.on_side(part, index, side)),
    ]
    settings += _heat(thing) if is_heated(face) else [*condition(thing), *thing.declared()]
    if face.loops:
        settings += _position(part, index)
    return settings + thing.layers("Keep only the surface of these layers.")


def _heat(thing: PartItem) -> list[Setting]:
    part, index, face = thing.part, thing.place[1], thing.item
    is_mapped = bool(face.power_map or face.floorplan)
    words = f"It scales the map, which makes {face.watts:.4g} W." if is_mapped else "It enters evenly over its outline."
    power = number("power", "Power", f"The heat that it makes. {words}", units.POWER, optional=is_mapped)
    settings = [thing.plain(power), *thing.declared()]
    if part.stack and face.loops:
        has_vias = "yes" if components.vias_of(part, face) else "no"
        settings.append(Setting(_VIAS, has_vias, lambda wanted, _: components.with_vias(part, index, wanted == "yes")))
    return settings


def _position(part: Part, index: int) -> list[Setting]:
    """A face is placed by its centre, as a component is on a board. One with arcs keeps its proportions."""
    face: PartFace = part.faces[index]
    left, bottom, right, top = bounds_of(face)
    middle_x, middle_y, width, height = (left + right) / 2, (bottom + top) / 2, right - left, top - bottom

    def fitted(x: float = middle_x, y: float = middle_y, w: float = width, h: float = height) -> Part:
        if has_arcs(face):
            w, h = w * h / height, h * w / width
        return components.placed(part, index, (x - w / 2, y - h / 2, x + w / 2, y + h / 2))

    return [
        length("x", middle_x, lambda x: fitted(x=x), "Where its centre is.", signed=True),
        length("y", middle_y, lambda y: fitted(y=y), "Where its centre is.", signed=True),
        length("Width", width, lambda w: fitted(w=w), "Its size along x."),
        length("Height", height, lambda h: fitted(h=h), "Its size along y."),
    ]

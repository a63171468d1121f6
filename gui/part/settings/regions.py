"""The settings of a region."""

import json
from dataclasses import replace

from core.models.inputs import Choice, Flag, MaterialInput
from core.parts.editing.components import ROOM_TEMPERATURE, USUAL_VIAS
from core.parts.editing.shapes import bounds_of, has_arcs, refitted, role_of
from core.parts.part import Part, PartRegion
from core.values import units
from gui.part.settings.base import PartItem, Setting, SomeLayers, length, material, named, number, text_of
from gui.part.settings.conditions import AMBIENT, FIXED_TEMPERATURE

_FACES = Choice("faces", "Cooled faces", "How many of the two faces are cooled.", options={"1": "One", "2": "Both"})
_POWER = number("power", "Power", "The heat made in it. It scales a power map.", units.POWER)
_KEEP_OUT = Flag("keep_out", "No conductor here", "Keep the conductor out of this region.")
_VIAS = Flag("vias", "Plated vias", "Fill it with a square array of plated holes, which conduct through its layers.")
_CONTACT = number("contact", "Contact", "The contact resistance between it and its neighbours.", units.CONTACT)
_VIA_SIZES = {
    "drill": "The diameter of each hole before it is plated.",
    "plating": "The thickness of the copper on each hole's wall.",
    "pitch": "The distance between the centres of neighbouring holes.",
}


def region_settings(thing: PartItem) -> list[Setting]:
    part, index, region = thing.part, thing.place[1], thing.item
    role = role_of(region)
    settings = [named(region.name, lambda name: thing.changed(name=name)), *thing.layers("The layers that it is in.")]
    if index == 0 and not part.stack:
        settings.append(length("Thickness", part.thickness, lambda thickness: replace(part, thickness=thickness)))
    if role == "sink":
        settings.append(thing.plain(FIXED_TEMPERATURE))
    if role in ("material", "heat"):
        settings += [*_material(thing), thing.plain(_POWER)]
    settings += _position(thing)
    if role in ("material", "heat", "vias"):
        settings += _vias(thing, role) if part.stack else _cooling(thing)
        settings.append(Setting(_KEEP_OUT, str(region.keep_out), lambda ticked, _: thing.changed(keep_out=ticked)))
    if index and role in ("material", "sink"):
        contact = text_of(_CONTACT, region.contact or None)
        settings.append(Setting(_CONTACT, contact, lambda r, _: thing.changed(contact=r or 0.0)))
    return settings + thing.declared()


def _material(thing: PartItem) -> list[Setting]:
    region: PartRegion = thing.item
    entry = MaterialInput(
        "material", "Material", "Left out, it is the material underneath.", optional=thing.place[1] > 0
    )
    settings = [material(entry, region, lambda fields: thing.changed(**fields))]
    if not region.conductivities or region.conductivity_table:
        return settings
    (x, y, z), is_stack = region.conductivities, bool(thing.part.stack)

    def with_values(y: float, through: float | None) -> Part:
        if ((x, y), through) == (region.conductivity, region.through):
            return thing.part
        # In a stack, a region whose x and y differ must say what z is.
        if not through:
            through = z if is_stack and x != y else None
        return thing.changed(material="", conductivity=(x, y), through=through)

    along_y = number(
        "along_y", "k along y", "The conductivity along y, if it differs from that along x.", units.CONDUCTIVITY
    )
    along_z = number(
        "along_z", "k along z", "The conductivity through the thickness, if it differs.", units.CONDUCTIVITY
    )
    y_text = "" if x == y else text_of(along_y, y)
    settings.append(Setting(along_y, y_text, lambda k, _: with_values(k or x, region.through)))
    if is_stack:
        settings.append(Setting(along_z, text_of(along_z, region.through), lambda k, _: with_values(y, k)))
    return settings


def _vias(thing: PartItem, role: str) -> list[Setting]:
    vias = thing.item.vias

    def size(key: str) -> Setting:
        def resized(value: float) -> Part:
            return thing.changed(vias=replace(vias, **{key: value}))

        return length(key.capitalize(), getattr(vias, key), resized, _VIA_SIZES[key])

    tick = Setting(_VIAS, str(bool(vias)), lambda ticked, _: thing.changed(vias=USUAL_VIAS if ticked else None))
    settings = [] if role == "vias" else [tick]
    if not vias:
        return settings
    help = "The layers whose copper the vias are joined to. They pass through that of the others in clearances."
    layers = SomeLayers("joins", "Joined to", help, names=tuple(own.name for own in thing.part.stack))
    joins = Setting(layers, json.dumps(vias.joins), lambda names, _: thing.changed(vias=replace(vias, joins=names)))
    return [*settings, *map(size, _VIA_SIZES), joins]


def _cooling(thing: PartItem) -> list[Setting]:
    region: PartRegion = thing.item
    words = "The heat transfer coefficient on its flat face, if that is cooled."
    film = number("film", "Face cooling", words, units.FILM)
    ambient = ROOM_TEMPERATURE if region.ambient is None else region.ambient

    def cool(value: float | None, _: str) -> Part:
        return thing.changed(film=value, ambient=ambient) if value else thing.changed(film=None, ambient=None, faces=1)

    settings = [Setting(film, text_of(film, region.film), cool)]
    if region.film:
        faces = Setting(_FACES, str(region.faces), lambda count, _: thing.changed(faces=int(count)))
        settings += [thing.plain(AMBIENT), faces]
    return settings


def _position(thing: PartItem) -> list[Setting]:
    left, bottom, right, top = bounds_of(thing.item)
    width, height = right - left, top - bottom

    def fitted(x: float = left, y: float = bottom, w: float = width, h: float = height) -> Part:
        return refitted(thing.part, thing.place, (x, y, x + w, y + h))

    corner = [
        length("Left", left, lambda x: fitted(x=x), signed=True),
        length("Bottom", bottom, lambda y: fitted(y=y), signed=True),
    ]
    if not has_arcs(thing.item):
        return [length("Width", width, lambda w: fitted(w=w)), length("Height", height, lambda h: fitted(h=h)), *corner]

    # Arcs must stay arcs, so the shape is scaled evenly about its middle.
    def scaled(w: float) -> Part:
        return fitted(left + (width - w) / 2, bottom + height * (1 - w / width) / 2, w, height * w / width)

    return [length("Width", width, scaled), *corner]

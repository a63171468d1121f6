"""The settings of a layer of a stack."""

from core.models.inputs import Choice, MaterialInput
from core.parts.editing import layers
from core.parts.part import Part
from core.values import units
from gui.part.settings.base import Setting, length, material, named, number, text_of

_MATERIAL = MaterialInput("material", "Material", "What most of the layer is made of.")
_COVER = Choice(
    "cover",
    "Covers",
    "The layer fills the part's whole outline, as a core or a plane does, or is empty but for what is drawn in it.",
    options={"whole": "Whole", "drawn": "As drawn"},
)
_CONTACT = number("contact", "Contact", "The resistance to the layer below, such as that of a paste.", units.CONTACT)


def layer_settings(part: Part, index: int) -> list[Setting]:
    layer = part.stack[index]

    def changed(**changes: object) -> Part:
        return layers.with_layer(part, index, **changes)

    def cover(choice: str, _: str) -> Part:
        return layers.filled(part, index) if choice == "whole" else layers.emptied(part, index)

    settings = [
        named(layer.name, lambda name: changed(name=name), optional=False),
        length("Thickness", layer.thickness, lambda t: changed(thickness=t), "A foil can be given by weight, as 2 oz."),
        material(_MATERIAL, layers.main_region(part, index), lambda fields: layers.with_material(part, index, fields)),
        Setting(_COVER, "whole" if layers.fillers(part, index) else "drawn", cover),
    ]
    if index < len(part.stack) - 1:
        contact = text_of(_CONTACT, layer.contact or None)
        settings.append(Setting(_CONTACT, contact, lambda resistance, _: changed(contact=resistance or 0.0)))
    return settings

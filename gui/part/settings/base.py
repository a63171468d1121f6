"""A setting, and the kinds that many things share."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from core.models.inputs import Input, MaterialInput, Number
from core.parts.editing.shapes import Place, changed, item_at
from core.parts.part import Part, PartRegion, made_of
from core.parts.properties import properties_of
from core.parts.value_checks import check_values
from core.studies.study import read_value
from core.values import materials, units


@dataclass(frozen=True)
class Setting:
    """`apply` takes the value that was read, or None for an empty field, and then the text that was typed."""

    entry: Input
    text: str
    apply: Callable[[Any, str], Part]

    def given(self, text: str) -> Part:
        """Return the part with this text in the setting, or raise an `InputError` that says what is wrong."""
        part = self.apply(None if self.entry.optional and not text else read_value(self.entry, text), text)
        check_values(part)
        return part


class NameInput(Input):
    def read(self, text: str) -> str:
        return text

    def accepts(self) -> str:
        return "any text"


@dataclass(frozen=True)
class SomeLayers(Input):
    """Some of a stack's layers, written as a JSON list. None of them stands for all."""

    names: tuple[str, ...] = ()

    def read(self, text: str) -> tuple[str, ...]:
        return tuple(json.loads(text))

    def accepts(self) -> str:
        return "one layer or several"


@dataclass(frozen=True)
class PartItem:
    """One region, face, edge or probe of a part."""

    part: Part
    place: Place

    @property
    def item(self) -> Any:
        return item_at(self.part, self.place)

    def changed(self, **changes: Any) -> Part:
        return changed(self.part, self.place, **changes)

    def plain(self, entry: Input) -> Setting:
        """Return the setting of the field that has the entry's name."""
        text = text_of(entry, getattr(self.item, entry.name))
        return Setting(entry, text, lambda value, _: self.changed(**{entry.name: value}))

    def declared(self) -> list[Setting]:
        """Return a setting for each declared property that is offered for this item."""
        return [
            self.plain(Number(name, own.label, own.help, optional=True, low=own.low, high=own.high, kind=own.kind))
            for name, own in properties_of(type(self.item)).items()
            if own.offered_for and own.offered_for(self.item)
        ]

    def layers(self, help: str) -> list[Setting]:
        entry = SomeLayers("layers", "Layers", help, names=tuple(layer.name for layer in self.part.stack))
        setting = Setting(entry, json.dumps(self.item.layers), lambda names, _: self.changed(layers=names))
        return [setting] if self.part.stack else []


def number(name: str, label: str, help: str, kind: units.Kind, *, optional: bool = True) -> Number:
    return Number(name, label, help, optional=optional, low=0, high=1e9, kind=kind)


def text_of(entry: Input, value: float | None) -> str:
    return "" if value is None else entry.typed(value)


def named(name: str, apply: Callable[[str], Part], *, optional: bool = True) -> Setting:
    entry = NameInput("name", "Name", "What results and messages call it.", optional=optional)
    return Setting(entry, name, lambda _, text: apply(text))


def length(
    label: str, millimetres: float, apply: Callable[[float], Part], help: str = "", *, signed: bool = False
) -> Setting:
    help = help or f"{label} of the selection."
    entry = Number(label, label, help, low=-1e3 if signed else 1e-9, high=1e3, kind=units.LENGTH)
    return Setting(
        entry, entry.typed(float(f"{millimetres:.7g}") / 1000), lambda value, _: apply(float(f"{1000 * value:.12g}"))
    )


def material(entry: MaterialInput, region: PartRegion | None, apply: Callable[[dict[str, Any]], Part]) -> Setting:
    """`apply` takes a region's fields. A number in place of a number changes only the conductivity along x."""
    k = region.conductivity if region else None

    def choose(value: float | None, text: str) -> Part:
        if value and materials.is_name(text):
            return apply(made_of(materials.find(text)))
        fields = {"material": "", "conductivity": (value, value) if value else value, "conductivity_table": ()}
        if value and region and k and not region.material:
            return apply(fields | {"conductivity": (value, value if k[0] == k[1] else k[1])})
        return apply(fields | {"through": None, "density": None})

    if not (region and k):
        return Setting(entry, "", choose)
    words = "by a table" if region.conductivity_table else f"{k[0]:.12g} {units.CONDUCTIVITY.si}"
    return Setting(entry, region.material or words, choose)

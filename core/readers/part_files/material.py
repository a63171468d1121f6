"""What a region of a part file is made of."""

from functools import partial
from typing import Any

import numpy as np

from core.errors import InputError, quoted
from core.parts.part import Vias, made_of
from core.readers.part_files.entries import Entries, layer_names, length, listed, quantity, text
from core.values import materials
from core.values.units import CONDUCTIVITY, DENSITY, TEMPERATURE

_SOURCES = ("material", "conductivity", "conductivity_table")
MATERIAL_KEYS = (*_SOURCES, "material_name", "density")
_ROOM_TEMPERATURE = 25.0  # °C


def read_material(entries: Entries, has_stack: bool) -> dict[str, Any]:
    """Return the fields of a `PartRegion` that say so."""
    source = entries.one_of(*_SOURCES)
    if "material_name" in entries and source in (None, "material"):
        raise InputError("material_name has no meaning without conductivity.")
    if source is None:
        if "density" in entries:
            raise InputError("density has no meaning without a material or a conductivity.")
        return {}

    def read(value: object) -> dict[str, Any]:
        # An alloy's number is often written without quotes.
        return _values(str(value) if source == "material" and type(value) is int else value, has_stack)

    fields = entries.need(source, _table if source == "conductivity_table" else read)
    given = {"material": entries.get("material_name", text), "density": entries.get("density", quantity(DENSITY))}
    return fields | {key: value for key, value in given.items() if value is not None}


def read_vias(value: object, unit: str) -> Vias:
    examples = {"drill": "0.3", "plating": "0.025", "pitch": "1.2"}
    entries = Entries(value, (*examples, "joins"))
    drill, plating, pitch = (entries.need(key, partial(length, unit=unit), hint) for key, hint in examples.items())
    return Vias(drill, plating, pitch, entries.get("joins", layer_names("to join all of them")) or ())


def _values(value: object, has_stack: bool) -> dict[str, Any]:
    if isinstance(value, str) and materials.is_name(value):
        return made_of(materials.find(value))
    items = value if isinstance(value, list) else [value, value, value]
    values = [quantity(CONDUCTIVITY)(item) for item in items]
    if has_stack and len(values) == 2:
        raise InputError("two values could mean x and y, or in the plane and through it. In a stack, give [x, y, z]")
    if len(values) not in (2, 3):
        raise InputError(f"{quoted(value)} is not one value, or one for x and one for y, or [x, y, z]")
    return {
        "conductivity": tuple(values[:2]),
        "through": values[2] if len(values) == 3 and len(set(values)) > 1 else None,
    }


def _table(value: object) -> dict[str, Any]:
    rows = [listed(row, "a pair [°C, W/(m·K)]", 2) for row in listed(value, "a list of pairs [°C, W/(m·K)]")]
    table = tuple((quantity(TEMPERATURE)(temperature), quantity(CONDUCTIVITY)(k)) for temperature, k in rows)
    if not table:
        raise InputError("it is empty")
    # Dimensionless results and the choice of a conductor need one value.
    nominal = float(np.interp(_ROOM_TEMPERATURE, *np.array(table).T))
    return {"conductivity": (nominal, nominal), "conductivity_table": table}

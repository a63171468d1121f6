"""A part as plain JSON data that needs no other file, for projects."""

import base64
import zlib
from collections.abc import Callable
from dataclasses import MISSING, fields, is_dataclass
from typing import Any

import numpy as np

from core.errors import InputError
from core.parts.floorplan import FloorplanBlock
from core.parts.part import Part, PartEdge, PartFace, PartRegion, StackLayer, Vias
from core.parts.power_map import PowerMap, check_size
from core.parts.value_checks import about, check_values
from core.readers.part_files.entries import Entries, face_count, flag, listed, number, text

_CELL = np.dtype("<f8")


def part_to_json(part: Part) -> dict[str, Any]:
    return dict(_plain(part))


def part_from_json(data: object) -> Part:
    """Return the part with its values checked. It may be unfinished: `check_part` says whether it can be solved."""
    with about("The stored part"):
        part: Part = _built(Part, data)
        check_values(part)
    return part


def _plain(value: Any) -> Any:
    if is_dataclass(value):
        given = [field.name for field in fields(value) if getattr(value, field.name) != field.default]
        return {key: _plain(getattr(value, key)) for key in given}
    if isinstance(value, PowerMap):
        packed = base64.b64encode(zlib.compress(value.grid.astype(_CELL).tobytes(), 1)).decode()
        return {"name": value.name, "shape": list(value.grid.shape), "cells": packed}
    return [_plain(item) for item in value] if isinstance(value, tuple) else value


def _all_built(kind: type) -> Callable[[object], tuple[Any, ...]]:
    return lambda value: tuple(_built(kind, item) for item in listed(value, "a list"))


def _built(kind: type, data: object) -> Any:
    needed = [field.name for field in fields(kind) if field.default is MISSING]
    # A region counts its cooled faces, and a part lists them.
    readers = _READERS | {"faces": face_count} if kind is PartRegion else _READERS
    keys = [field.name for field in fields(kind)]
    entries = Entries(data, keys)
    return kind(**{k: entries.need(k, readers.get(k, number)) for k in keys if k in entries or k in needed})


def _numbers(value: object, count: int) -> tuple[float, ...]:
    return tuple(map(number, listed(value, f"a list of {count} numbers", count)))


def _rows(value: object, count: int) -> tuple[tuple[float, ...], ...]:
    return tuple(_numbers(row, count) for row in listed(value, "a list"))


def _power_map(value: object) -> PowerMap:
    entries = Entries(value, ("name", "shape", "cells"))
    rows, columns = map(int, entries.need("shape", lambda shape: _numbers(shape, 2)))
    check_size(rows, columns)
    packed, unpacker = entries.need("cells", text), zlib.decompressobj()
    try:
        if min(rows, columns) < 1:
            raise ValueError("no cells")
        # Unpacking stops just past the stated size, whatever the data holds.
        cells = unpacker.decompress(base64.b64decode(packed, validate=True), rows * columns * _CELL.itemsize + 1)
        grid = np.frombuffer(cells, _CELL).reshape(rows, columns)
        if not unpacker.eof:
            raise ValueError("cut short")
    except (ValueError, zlib.error) as error:
        raise InputError("its cells are damaged") from error
    return PowerMap(entries.need("name", text), grid)


_READERS: dict[str, Any] = {
    **dict.fromkeys(["name", "material", "unit", "side", "mounting"], text),
    **dict.fromkeys(["hole", "keep_out"], flag),
    **dict.fromkeys(["path", "conductivity_table"], lambda value: _rows(value, 2)),
    "regions": _all_built(PartRegion),
    "edges": _all_built(PartEdge),
    "faces": _all_built(PartFace),
    "stack": _all_built(StackLayer),
    "floorplan": _all_built(FloorplanBlock),
    "loops": lambda value: tuple(_rows(loop, 3) for loop in listed(value, "a list")),
    "conductivity": lambda value: _numbers(value, 2),
    "power_map": _power_map,
    "vias": lambda value: _built(Vias, value),
    "probes": lambda value: tuple(tuple(map(number, listed(row, "a point"))) for row in listed(value, "a list")),
    **dict.fromkeys(["warnings", "layers", "joins"], lambda value: tuple(map(text, listed(value, "a list")))),
}

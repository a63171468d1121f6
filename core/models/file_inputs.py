"""Inputs that name a table in a file: a power map, or a fan's curve. A project carries what the file held.

Choices of how to read the table follow the file's name, so they are part of the input's text.
"""

import base64
import functools
import os
import zlib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import shapely

from core.errors import InputError
from core.models.inputs import Input
from core.parts.power_map import PowerMap
from core.readers.tables.choices import split_choices
from core.storage import read_bytes
from core.values.fans import FanCurve
from core.values.units import System
from resources import FOLDER

_MAX_MEGABYTES = 120
_EXAMPLE_MAPS = {f"example:{path.stem}": path for path in (FOLDER / "maps").glob("*.csv")}


@dataclass(frozen=True)
class TableInput(Input):
    files = "Tables (*.csv *.tsv *.txt *.dat *.xlsx)"

    def accepts(self) -> str:
        return "the path of a CSV or xlsx file, with any choices after it, as in #sheet=NAME"

    def reported(self, value: Any, text: str) -> str:
        return str(value.name)


@dataclass(frozen=True)
class FanInput(TableInput):
    def read(self, text: str) -> FanCurve:
        from core.readers.fan_curves import read_fan_curve

        return read_fan_curve(*path_and_choices(text))

    def to_carry(self, text: str) -> Any:
        return self.read(text).to_json()

    def from_carried(self, data: Any) -> FanCurve:
        return FanCurve.from_json(data)

    def details(self, value: Any, system: System) -> list[str]:
        return [value.summary(system)]


@dataclass(frozen=True)
class MapFile:
    """A power map's file. Densities and lists of components become watts only on a face of known size."""

    name: str
    data: bytes = field(repr=False)
    choices: tuple[tuple[str, str], ...] = ()

    def over(self, width: float, length: float, *, scaled: bool = False) -> PowerMap:
        """Return the map on a face of so many millimetres. Fractions are refused unless `scaled` to a power."""
        return _read_over(self, width, length, scaled)


@functools.lru_cache(maxsize=2)
def _read_over(file: MapFile, width: float, length: float, scaled: bool) -> PowerMap:
    from core.readers.power_maps import read_power_map

    face = shapely.box(0, 0, width, length)
    try:
        return read_power_map(file.name, face, data=file.data, choices=dict(file.choices), scaled=scaled)
    except InputError as error:
        raise type(error)(f"power_map: {error}", "power_map") from error


@dataclass(frozen=True)
class MapInput(TableInput):
    # A power that was there before would scale the new map, unnoticed.
    empties = ("power",)
    sides = ("width", "length")
    """The inputs that give the size of the heated face."""

    def read(self, text: str) -> MapFile:
        path, choices = path_and_choices(text)
        return MapFile(path.name, read_bytes(path, _MAX_MEGABYTES), tuple(choices.items()))

    def to_carry(self, text: str) -> Any:
        file = self.read(text)
        stored: dict[str, Any] = {"name": file.name, "file": base64.b64encode(zlib.compress(file.data, 1)).decode()}
        if file.choices:
            stored["choices"] = dict(file.choices)
        return stored

    def from_carried(self, data: Any) -> MapFile:
        try:
            unpacker = zlib.decompressobj()
            content = unpacker.decompress(base64.b64decode(data["file"], validate=True), _MAX_MEGABYTES << 20)
            if not unpacker.eof:
                raise ValueError("cut short")
            choices = tuple((str(key), str(value)) for key, value in dict(data.get("choices", {})).items())
            return MapFile(str(data["name"]), content, choices)
        except (LookupError, TypeError, ValueError, zlib.error) as error:
            raise InputError("the stored power map is damaged") from error


def path_and_choices(text: str) -> tuple[Path, dict[str, str]]:
    name, choices = split_choices(os.path.expanduser(text.strip().strip('"')))
    name = name.strip().strip('"')
    return _EXAMPLE_MAPS.get(name) or Path(name), choices

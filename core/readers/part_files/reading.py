"""Reading a part from its TOML file, with the drawings and power maps that it names."""

import os
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import Any

from core.errors import InputError, quoted
from core.geometry.shapes import Shape
from core.parts.areas import layers_outline
from core.parts.floorplan import FloorplanBlock
from core.parts.lengths import unit_named
from core.parts.loops import loops_shape
from core.parts.part import Part, PartEdge, PartFace, PartRegion, StackLayer
from core.parts.power_map import PowerMap
from core.parts.properties import PartProperty, properties_of
from core.parts.value_checks import (
    about,
    check_count,
    check_layers,
    check_values,
    face_label,
    layer_label,
    region_label,
)
from core.readers.code_pages import decode_any, is_doubtful
from core.readers.floorplans import Floorplan, placed_blocks, read_floorplan, read_trace
from core.readers.part_files.entries import (
    Entries,
    face_count,
    flag,
    layer_names,
    length,
    listed,
    number,
    quantity,
    text,
)
from core.readers.part_files.material import MATERIAL_KEYS, read_material, read_vias
from core.readers.part_files.outlines import SHAPE_KEYS, ShapeReader
from core.readers.part_files.syntax import parse_toml
from core.readers.power_maps import read_power_map
from core.readers.tables.choices import before_choices, split_choices
from core.storage import read_bytes
from core.values.units import POWER

_MOST_MEGABYTES = 50
_PART_KEYS = ("unit", "thickness", "mounting", "probes", "stack", "region", "face", "edge")
_SHARED_KEYS = ("name", "in", *SHAPE_KEYS, "power_map")
_REGION_KEYS = (*_SHARED_KEYS, *properties_of(PartRegion), *MATERIAL_KEYS, "hole", "keep_out", "faces", "vias")
_FACE_KEYS = (*_SHARED_KEYS, *properties_of(PartFace), "side", "floorplan", "blocks")


def read_part(path: Path | str) -> Part:
    """Return the part with its values checked. It may be unfinished: `check_part` says whether it can be solved."""
    path = Path(path)
    content, code_page = decode_any(read_bytes(path, _MOST_MEGABYTES), path.name)
    with about(path.name):
        top = Entries(parse_toml(content), _PART_KEYS)
        unit = top.need("unit", lambda value: unit_named(text(value)), '"mm"')
        reader = _PartReader(path.parent, unit, code_page, top.one_of("thickness", "stack") == "stack")
        stack = tuple(reader.layer(index, table) for index, table in enumerate(_tables(top, "stack")))
        thickness = 0.0 if stack else top.need("thickness", reader.length, "1.5")
        regions: list[PartRegion] = []
        for index, table in enumerate(_tables(top, "region")):
            regions.append(reader.region(index, table, regions[0] if regions else None))
        edges = tuple(reader.edge(index, table) for index, table in enumerate(_tables(top, "edge")))
        mounting = (top.get("mounting", text) or Part.mounting).strip().lower()
        part = Part(thickness, tuple(regions), edges, top.get("probes", reader.probes) or (), unit, stack, (), mounting)
        check_values(part)
        if tables := _tables(top, "face"):
            part = replace(part, faces=reader.faces(tables, part))
            check_values(part)
    return part


def _tables(top: Entries, key: str) -> list[Any]:
    def read(value: object) -> list[Any]:
        if not isinstance(value, list):
            raise InputError(f"start each one with [[{key}]], in double brackets")
        return value

    tables = top.get(key, read) or []
    check_count("layers" if key == "stack" else f"{key}s", len(tables))
    return tables


class _PartReader:
    def __init__(self, folder: Path, unit: str, code_page: str | None, has_stack: bool) -> None:
        self._unit = unit
        self._code_page = code_page
        self._has_stack = has_stack
        self._shapes = ShapeReader(folder, unit)
        self._power_map = cache(_read_map)
        self._floorplans_by_trace: dict[str, list[Floorplan]] = {}
        self._floorplan_at = cache(read_floorplan)
        self._trace_at = cache(self._read_trace)

    def length(self, value: object) -> float:
        return length(value, self._unit)

    def probes(self, value: object) -> tuple[tuple[float, ...], ...]:
        rows = (listed(item, "a point [x, y] in a list of points") for item in listed(value, "a list of points"))
        return tuple(tuple(map(self.length, row)) for row in rows)

    def layer(self, index: int, table: object) -> StackLayer:
        with about(layer_label(index, _name(table))):
            entries = Entries(table, ("name", "thickness", *properties_of(StackLayer)))
            return StackLayer(
                entries.need("name", text, '"top"'),
                entries.need("thickness", self.length, "1.5"),
                **_properties(entries, StackLayer),
            )

    def edge(self, index: int, table: object) -> PartEdge:
        with about(f"Edge {index + 1}"):
            entries = Entries(table, ("path", "in", *properties_of(PartEdge)))
            path = entries.need("path", self._shapes.points, "[[0, 0], [10, 0]]")
            return PartEdge(path, layers=_layers(entries), **_properties(entries, PartEdge))

    def faces(self, tables: list[Any], part: Part) -> tuple[PartFace, ...]:
        # Several floorplans may share a trace, so all are read before any trace is matched to them.
        for index, table in enumerate(tables):
            with about(face_label(index, _name(table))):
                entries = Entries(table, _FACE_KEYS)
                if "floorplan" in entries:
                    floorplan, trace = self._floorplan_files(entries)
                    self._floorplans_by_trace.setdefault(os.path.realpath(trace), []).append(floorplan)
        return tuple(self._face(index, table, part) for index, table in enumerate(tables))

    def _face(self, index: int, table: object, part: Part) -> PartFace:
        with about(face_label(index, _name(table))):
            entries = Entries(table, _FACE_KEYS)
            loops, warnings = self._shapes.loops(entries)
            face = PartFace(
                side=entries.need("side", text, '"top"').strip().lower(),
                name=entries.get("name", text) or "",
                loops=loops,
                layers=_layers(entries),
                floorplan=self._listed_blocks(entries),
                **_properties(entries, PartFace),
            )
            power_map = None
            if "power_map" in entries:
                check_layers(part, face.layers)
                shape = loops_shape(loops) if loops else layers_outline(part, face.layers)
                if "floorplan" in entries:
                    blocks, doubts = self._floorplan(entries, shape)
                    face, warnings = replace(face, floorplan=blocks), [*warnings, *doubts]
                else:
                    power_map = self._map(entries, shape)
            return replace(face, power_map=power_map, warnings=self._warnings(entries, warnings, power_map))

    def _listed_blocks(self, entries: Entries) -> tuple[FloorplanBlock, ...]:
        def block(row: object) -> FloorplanBlock:
            name, *sizes, watts = listed(row, "a block: [name, left, bottom, width, height, power]", 6)
            x, y, width, height = map(self.length, sizes)
            return FloorplanBlock(text(name), x, y, width, height, quantity(POWER)(watts))

        entries.one_of("blocks", "power_map")
        return entries.get("blocks", lambda value: tuple(map(block, listed(value, "a list of blocks")))) or ()

    def _floorplan_files(self, entries: Entries) -> tuple[Floorplan, Path]:
        entries.one_of("floorplan", "blocks")
        trace = entries.need("power_map", self._shapes.file, '"chip.ptrace", the trace of the floorplan\'s powers')
        return entries.need("floorplan", lambda value: self._floorplan_at(self._shapes.file(value))), trace

    def _read_trace(self, path: Path) -> dict[str, float]:
        return read_trace(path, self._floorplans_by_trace[os.path.realpath(path)])

    def _floorplan(self, entries: Entries, over: Shape) -> tuple[tuple[FloorplanBlock, ...], list[str]]:
        """Return a face's blocks with their powers, and what is doubtful about them."""
        floorplan, trace = self._floorplan_files(entries)
        if over.is_empty:
            raise InputError("it touches nothing: its layers are empty.")
        left, bottom, right, top = over.bounds
        with about("floorplan"):
            watts, blocks = self._trace_at(trace), placed_blocks(floorplan, right - left, top - bottom)
        warnings = list(floorplan.warnings)
        for other in self._floorplans_by_trace[os.path.realpath(trace)]:
            shared = sorted(set(floorplan.block_names) & set(other.block_names))
            if shared and other.blocks != floorplan.blocks:
                warnings.append(
                    f"{floorplan.name} and {other.name} both have a block {quoted(shared[0])}, and each gets the whole "
                    f"of its power in {trace.name}."
                )
        return tuple(replace(block, watts=watts[block.name]) for block in blocks), list(dict.fromkeys(warnings))

    def region(self, index: int, table: object, first: PartRegion | None) -> PartRegion:
        with about(region_label(index, _name(table))):
            entries = Entries(table, _REGION_KEYS)
            loops, warnings = self._shapes.loops(entries)
            if not loops and first and self._has_stack:
                loops = first.loops
            if not loops:
                raise InputError("it has no shape. Give one of outline, circle or dxf.")
            power_map = self._map(entries, loops_shape(loops)) if "power_map" in entries else None
            return PartRegion(
                loops=loops,
                name=entries.get("name", text) or "",
                power_map=power_map,
                hole=entries.get("hole", flag) or False,
                keep_out=entries.get("keep_out", flag) or False,
                layers=_layers(entries),
                faces=entries.get("faces", face_count) or 1,
                vias=entries.get("vias", lambda value: read_vias(value, self._unit)),
                warnings=self._warnings(entries, warnings, power_map),
                **read_material(entries, self._has_stack),
                **_properties(entries, PartRegion),
            )

    def _map(self, entries: Entries, over: Shape) -> PowerMap:
        def read(value: object) -> PowerMap:
            name, choices = before_choices(text(value))
            if self._shapes.file(value).is_file():
                name, choices = text(value), ""
            path = self._shapes.file(name)
            if path.suffix.lower() == ".ptrace":
                raise InputError(
                    "a trace gives the powers of a floorplan's blocks, so it needs a face with a floorplan"
                )
            return self._power_map(path, choices, over, self._unit, "power" in entries)

        return entries.need("power_map", read)

    def _warnings(self, entries: Entries, of_shape: list[str], power_map: PowerMap | None) -> tuple[str, ...]:
        warnings = list(of_shape)
        if power_map:
            warnings += power_map.warnings
        for key in ("name", "material_name"):
            name = entries.get(key, text)
            if name and is_doubtful(name, self._code_page):
                warnings.append(
                    f"the part file is not in UTF-8, so {key} was read as {quoted(name)} by guessing the code page "
                    f"{self._code_page}. If that is wrong, save the file as UTF-8."
                )
        return tuple(warnings)


def _name(table: object) -> str:
    name = table.get("name") if isinstance(table, dict) else None
    return name if isinstance(name, str) else ""


def _properties(entries: Entries, kind: type) -> dict[str, Any]:
    """Return those of a kind of item's numeric properties that the table gives."""

    def read(declared: PartProperty, value: object) -> float:
        return declared.read(value) if isinstance(value, str) else number(value)

    given = {key: declared for key, declared in properties_of(kind).items() if key in entries}
    return {key: entries.need(key, partial(read, declared)) for key, declared in given.items()}


def _layers(entries: Entries) -> tuple[str, ...]:
    return entries.get("in", layer_names("for all of them")) or ()


def _read_map(path: Path, choices: str, over: Shape, unit: str, scaled: bool) -> PowerMap:
    return read_power_map(path, over, unit, choices=split_choices(choices)[1], scaled=scaled)

"""Writing a part as the TOML that `read_part` reads, with its power maps beside it."""

import contextlib
import itertools
import re
from dataclasses import replace
from pathlib import Path
from typing import Any

from core.errors import InputError
from core.parts.lengths import UNITS, in_millimetres
from core.parts.loops import circle_loop, polygon_loop
from core.parts.part import Loop, Part, PartEdge, PartFace, PartRegion, Vias, made_of
from core.parts.power_map import PowerMap
from core.parts.properties import PROPERTIES, given_properties
from core.parts.value_checks import check_values
from core.readers.power_maps import read_power_map
from core.storage import replacing, write_text
from core.values import materials

_WIDEST_LINE = 100


def write_part(part: Part, path: Path | str) -> None:
    """Write a file that reads back to an equal part. Drawings are written into it as outlines."""
    path, unit = Path(path), part.unit
    check_values(part)
    with replacing(path) as scratch:
        top: dict[str, Any] = {
            "unit": unit,
            "thickness": None if part.stack else _length(part.thickness, unit),
            "mounting": None if part.mounting == Part.mounting else part.mounting,
            "probes": [[_length(value, unit) for value in probe] for probe in part.probes] or None,
        }
        tables = [_table("", top)]
        for layer in part.stack:
            entries: dict[str, Any] = {"name": layer.name, "thickness": _length(layer.thickness, unit)}
            tables.append(_table("stack", entries | _numbers(layer)))
        for index, region in enumerate(part.regions):
            inherits_outline = index > 0 and part.stack and region.loops == part.regions[0].loops
            loops = () if inherits_outline else region.loops
            tables += _shaped("region", region, loops, _properties(region, unit), path, unit)
        for face in part.faces:
            rows = [
                [b.name, *(_length(v, unit) for v in (b.x, b.y, b.width, b.height)), b.watts] for b in face.floorplan
            ]
            entries = {"side": face.side, "blocks": rows or None}
            tables += _shaped("face", face, face.loops, entries, path, unit)
        tables += [_table("edge", {"path": _points(e.path, unit), "in": _layers(e), **_numbers(e)}) for e in part.edges]
        scratch.write_bytes("\n".join(tables).encode("utf-8", errors="replace"))


def _length(millimetres: float, unit: str) -> float | str:
    value = millimetres if unit == "mm" else float(f"{millimetres / UNITS[unit]:.15g}")
    return value if in_millimetres(value, unit) == millimetres else f"{float(millimetres)!r} mm"


def _points(points: Any, unit: str) -> list[list[float | str]]:
    return [[_length(point[0], unit), _length(point[1], unit)] for point in points]


def _loop(loop: Loop, unit: str) -> dict[str, Any]:
    (right, y, _), (left, _, _) = loop[:2]
    x, radius = (float(f"{value / 2:.12g}") for value in (right + left, right - left))
    if radius > 0 and loop == circle_loop(x, y, radius):
        return {"circle": [_length(value, unit) for value in (x, y, radius)]}
    is_plain = loop == polygon_loop(vertex[:2] for vertex in loop)
    return {"outline": _points(loop, unit), "bulges": None if is_plain else [vertex[2] for vertex in loop]}


def _shaped(
    kind: str, item: PartRegion | PartFace, loops: tuple[Loop, ...], own: dict[str, Any], path: Path, unit: str
) -> list[str]:
    first, *further = [_loop(loop, unit) for loop in loops] or [{}]
    power_map = _written_map(item.power_map, path) if item.power_map else None
    entries = {"name": item.name or None, "in": _layers(item), **first, **own, "power_map": power_map}
    return [_table(kind, entries | _numbers(item)), *(_table(f"{kind}.loop", loop) for loop in further)]


def _layers(item: PartRegion | PartEdge | PartFace) -> str | list[str] | None:
    if len(item.layers) == 1:
        return item.layers[0]
    return list(item.layers) or None


def _numbers(item: object) -> dict[str, Any]:
    values: dict[str, Any] = given_properties(item)
    for key, value in values.items():
        if value == 0 and PROPERTIES[key].zero_word:
            values[key] = PROPERTIES[key].zero_word
    return values


def _properties(region: PartRegion, unit: str) -> dict[str, Any]:
    options = {key: getattr(region, key) or None for key in ("hole", "keep_out")}
    vias = region.vias and _vias(region.vias, unit)
    return _material(region) | {"faces": 2 if region.faces == 2 else None, "vias": vias} | options


def _vias(vias: Vias, unit: str) -> dict[str, Any]:
    entries: dict[str, Any] = {key: _length(getattr(vias, key), unit) for key in ("drill", "plating", "pitch")}
    if vias.joins:
        entries["joins"] = list(vias.joins)
    return entries


def _material(region: PartRegion) -> dict[str, Any]:
    # The user's own materials are written by value, since another computer will not have them.
    if any(replace(region, **made_of(m)) == region for m in materials.built_in() if m.name == region.material):
        return {"material": region.material}
    if not region.conductivity:
        return {}
    values = [*region.conductivity, region.through] if region.through else list(region.conductivity)
    given: dict[str, Any] = {"conductivity": values if len(set(values)) > 1 else values[0]}
    if region.conductivity_table:
        given = {"conductivity_table": [list(row) for row in region.conductivity_table]}
    return given | {"material_name": region.material or None, "density": region.density}


def _written_map(power_map: PowerMap, part_path: Path) -> str:
    """Return the name of a file beside the part that holds this map. No file is ever overwritten."""
    own = re.sub(r"[^\w .-]", "_", power_map.name).strip(" .")[-80:] or "power.csv"
    stem = Path(own).stem
    numbered = (f"{stem}-{count}.csv" for count in itertools.count(2))
    for name in itertools.chain([own, f"{stem}.csv"], numbered):
        path = part_path.with_name(name)
        if name.lower() == part_path.name.lower():
            continue
        if path.exists() or path.is_symlink():
            with contextlib.suppress(InputError):
                if read_power_map(path) == power_map:
                    break
        elif name.endswith(".csv"):
            write_text(path, "# grid\n" + "".join(",".join(map(repr, row.tolist())) + "\n" for row in power_map.grid))
            break
    return name


def _table(name: str, entries: dict[str, Any]) -> str:
    lines = [f"[[{name}]]"] if name else []
    for key, value in entries.items():
        if value is None:
            continue
        line = f"{key} = {_value(value)}"
        if isinstance(value, list) and len(line) > _WIDEST_LINE:
            line = f"{key} = [\n" + "".join(f"    {_value(item)},\n" for item in value) + "]"
        lines.append(line)
    return "\n".join(lines) + "\n"


def _value(value: Any) -> str:
    """Return TOML, with each point on one line as people write it."""
    if isinstance(value, list):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {_value(item)}" for key, item in value.items()) + "}"
    if isinstance(value, str):
        return '"' + re.sub(r'["\\\x00-\x1f\x7f\xa0]', lambda match: f"\\u{ord(match[0]):04x}", value) + '"'
    if isinstance(value, bool):
        return str(value).lower()
    return repr(float(value)).removesuffix(".0")

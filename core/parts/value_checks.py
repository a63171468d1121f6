"""What a part's numbers and shapes must satisfy, each on its own. A part that passes can be drawn and saved."""

import contextlib
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from core.errors import InputError, LimitError, near_matches, quoted
from core.geometry.shapes import cross
from core.parts.conditions import (
    FARTHEST,
    SMALLEST,
    check_condition,
    check_one_condition,
    check_properties,
    check_range,
)
from core.parts.lengths import UNITS, place
from core.parts.loops import loop_points, ring_area
from core.parts.part import MOUNTINGS, SIDES, Loop, Part, PartEdge, PartFace, PartRegion

MOST_ITEMS = 2000
MOST_LAYERS = 32
_LARGEST_BULGE = 1e4
_ARC_STEP = 0.02


def region_label(index: int, name: str = "") -> str:
    return f"Region {index + 1}" + (f" ({quoted(name)})" if name else "")


def face_label(index: int, name: str = "") -> str:
    return f"Face {index + 1}" + (f" ({quoted(name)})" if name else "")


def layer_label(index: int, name: str = "") -> str:
    return f"Layer {index + 1}" + (f" ({quoted(name)})" if name else "")


@contextlib.contextmanager
def about(subject: str) -> Iterator[None]:
    """Put the subject before any message from the block."""
    try:
        yield
    except InputError as error:
        message = str(error)
        raise type(error)(f"{subject}: {message}{'' if message.endswith(('.', '?')) else '.'}") from error


def check_values(part: Part) -> None:
    if part.unit not in UNITS:
        raise InputError(f"unit must be one of {', '.join(UNITS)}, not {quoted(part.unit)}.")
    if part.mounting not in MOUNTINGS:
        raise InputError(f"mounting must be {' or '.join(MOUNTINGS)}, not {quoted(part.mounting)}.")
    _check_stack(part)
    check_range("thickness", part.thickness)
    if not part.regions:
        raise InputError("The part has no region. Add one with a shape and a material.")
    for things, items in (("regions", part.regions), ("edges", part.edges), ("faces", part.faces)):
        check_count(things, len(items))
    check_count("probes", len(part.probes))
    for index, region in enumerate(part.regions):
        with about(region_label(index, region.name)):
            _check_region(region)
            check_layers(part, region.layers)
            _check_in_stack(region, bool(part.stack))
            _check_joins(part, region)
            _check_loops(region.loops, part.unit)
    for index, edge in enumerate(part.edges):
        with about(f"Edge {index + 1}"):
            _check_edge(edge)
            check_layers(part, edge.layers)
    for index, face in enumerate(part.faces):
        with about(face_label(index, face.name)):
            _check_face(face, part.unit)
            check_layers(part, face.layers)
    coordinate_counts = (2, 3) if part.stack else (2,)
    if any(len(probe) not in coordinate_counts for probe in part.probes):
        raise InputError(f"probes: each is [x, y]{' or [x, y, z]' if part.stack else ', since a flat part has no z'}.")
    _check_points("probes", part.probes)


def check_count(things: str, count: int) -> None:
    if count > (most := MOST_LAYERS if things == "layers" else MOST_ITEMS):
        raise LimitError(f"The part has {count:,} {things}, and the limit is {most:,}.")


def _check_points(key: str, points: Sequence[Sequence[float]]) -> None:
    if not all(abs(point[0]) <= FARTHEST and abs(point[1]) <= FARTHEST for point in points):
        raise InputError(f"every coordinate of the {key} must be a number within {FARTHEST:g} mm of zero.")


def _check_stack(part: Part) -> None:
    check_count("layers", len(part.stack))
    for index, layer in enumerate(part.stack):
        with about(layer_label(index, layer.name)):
            if not layer.name.strip() or layer.name in (earlier.name for earlier in part.stack[:index]):
                raise InputError("it needs a name that no other layer has.")
            check_range("thickness", layer.thickness)
            check_properties(layer)


def check_layers(part: Part, names: tuple[str, ...], key: str = "in") -> None:
    known = [layer.name for layer in part.stack]
    for name in (name for name in names if name not in known):
        advice = near_matches(name, known) if known else "The part has no [[stack]]."
        raise InputError(f"{key}: {quoted(name)} is not a layer. {advice}")


def _check_in_stack(region: PartRegion, has_stack: bool) -> None:
    if has_stack and region.film is not None:
        raise InputError("in a stack, a film belongs to a surface. Give it to a [[face]], with a side.")
    if has_stack and region.through is None and len(set(region.conductivity or ())) > 1:
        raise InputError("in a stack, conductivity is one value or [x, y, z].")
    if vias := region.vias:
        if not has_stack:
            raise InputError("vias carry heat from layer to layer, so they need a [[stack]].")
        if not 0 < 2 * vias.plating <= vias.drill < vias.pitch < FARTHEST:
            raise InputError(
                "vias: the plating must be above 0 and at most half the drill, and the pitch above the drill."
            )


def _check_joins(part: Part, region: PartRegion) -> None:
    joins = region.vias.joins if region.vias else ()
    check_layers(part, joins, "vias: joins")
    for name in joins:
        if region.layers and name not in region.layers:
            raise InputError(f"vias: joins: they do not reach layer {quoted(name)}. Add it to the layers they are in.")


def _check_face(face: PartFace, unit: str) -> None:
    if face.side not in SIDES:
        raise InputError(f"side: {quoted(face.side)} is not a side. {near_matches(face.side, SIDES)}")
    check_one_condition(face)
    if face.junction is not None and (face.temperature is not None or face.ambient is not None):
        raise InputError("junction has no meaning without a power.")
    if face.side == "walls" and (face.power_map or face.floorplan):
        raise InputError("a power map or a floorplan lies on the top or the bottom, and not on walls.")
    if face.power_map and face.floorplan:
        raise InputError("a floorplan takes its powers from a trace, and not from a grid.")
    check_count("blocks in a floorplan", len(face.floorplan))
    for block in face.floorplan:
        check_range("power", block.watts)
        if not (block.name and min(block.x, block.y) >= 0 and min(block.width, block.height) >= SMALLEST):
            raise InputError(f"the block {quoted(block.name)} needs a name, a size, and a corner at or above (0, 0).")
    if face.power and (face.power_map or face.floorplan) and not replace(face, power=None).watts:
        raise InputError("power_map is zero everywhere, so it cannot be scaled to the power.")
    if face.loops:
        _check_loops(face.loops, unit)


def _check_region(region: PartRegion) -> None:
    check_condition(region)
    check_range("density", region.density)
    for value in (*(region.conductivities or ()), *(value for _, value in region.conductivity_table)):
        check_range("conductivity", value)
    if region.conductivity_table:
        temperatures = [temperature for temperature, _ in region.conductivity_table]
        if len(temperatures) < 2 or min(np.diff(temperatures)) <= 0 or not region.conductivity:
            raise InputError("conductivity_table needs two or more [°C, W/(m·K)], in order of rising temperature.")
        check_range("temperature", temperatures[0])
    if region.material and region.conductivity is None:
        raise InputError(f"the material {quoted(region.material)} has no conductivity.")
    if region.faces not in (1, 2):
        raise InputError(f"faces must be 1 or 2, not {quoted(region.faces)}.")
    if region.power and region.power_map and not region.power_map.total:
        raise InputError("power_map is zero everywhere, so it cannot be scaled to the power.")
    given = [k for k in ("power", "power_map", "film", "temperature", "conductivity") if getattr(region, k) is not None]
    filling = given + [key for key in ("contact", "vias") if getattr(region, key)]
    if region.hole and filling:
        raise InputError(f"hole and {filling[0]} conflict: a hole is empty.")
    if region.temperature is not None and given[0] != "temperature":
        raise InputError(f"temperature and {given[0]} conflict: the region stays at that temperature regardless.")


def _check_edge(edge: PartEdge) -> None:
    check_one_condition(edge)
    if len(edge.path) < 2:
        raise InputError("path needs at least two points on the boundary.")
    _check_points("path", edge.path)


def _check_loops(loops: Sequence[Loop], unit: str) -> None:
    if not loops or min(map(len, loops)) < 2:
        raise InputError("the outline needs at least three points.")
    for loop in loops:
        _check_points("outline", loop)
        if not all(abs(bulge) <= _LARGEST_BULGE for _, _, bulge in loop):
            raise InputError(f"every bulge must be a number within {_LARGEST_BULGE:g} of zero.")
    corners = np.array([vertex[:2] for loop in loops for vertex in loop])
    if np.ptp(corners, axis=0).max() < max(SMALLEST, 1e-7 * abs(corners).max()):
        raise InputError("the outline has no area, or is too small for its distance from the origin.")
    for loop, points in zip(loops, loop_points(loops, _ARC_STEP), strict=True):
        area, spokes = ring_area(points).area, points - points[0]
        if len(loops) == 1 and area <= 1e-9 * np.ptp(points, axis=0).max() ** 2:
            raise InputError("the outline has no area. It needs at least three points that are not in line.")
        # A loop that only touches itself still has the area that its corners give.
        if area and not math.isclose(abs(cross(spokes[:-1], spokes[1:]).sum()) / 2, area, rel_tol=1e-4):
            found = re.search(r"\[(\S+) (\S+)\]", shapely.is_valid_reason(shapely.polygons(points)))
            x, y = map(float, found.groups()) if found else loop[0][:2]
            raise InputError(f"the outline crosses itself at {place(x, y, unit)}. List its points in order round it.")

"""What a part's numbers and shapes must satisfy, each on its own. A part that passes can be drawn and saved."""

import contextlib
import math
import re
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from core.errors import InputError, LimitError, quoted
from core.geometry.shapes import cross
from core.parts.lengths import UNITS, place
from core.parts.loops import loop_points, ring_area
from core.parts.part import Loop, Part, PartEdge, PartRegion
from core.values.materials import HIGHEST, LOWEST

MOST_ITEMS = 2000
_FARTHEST, _SMALLEST, _LARGEST_BULGE = 1e9, 1e-7, 1e4
_ARC_STEP = 0.02
_RANGES = {
    "thickness": (_SMALLEST, _FARTHEST, "mm"),
    "conductivity": (LOWEST, HIGHEST, "W/(m·K)"),
    "power": (0, 1e12, "W"),
    "contact": (0, 1e3, "m²·K/W"),
    "temperature": (-273.15, 1e5, "°C"),
    "ambient": (-273.15, 1e5, "°C"),
    "film": (1e-6, 1e12, "W/(m²·K)"),
}


def region_label(index: int, name: str = "") -> str:
    return f"Region {index + 1}" + (f" ({quoted(name)})" if name else "")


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
    _check_range("thickness", part.thickness)
    if not part.regions:
        raise InputError("The part has no region. Add one with a shape and a material.")
    for things, items in (("regions", part.regions), ("edges", part.edges), ("probes", part.probes)):
        check_count(things, len(items))
    for index, region in enumerate(part.regions):
        with about(region_label(index, region.name)):
            _check_region(region)
            _check_loops(region.loops, part.unit)
    for index, edge in enumerate(part.edges):
        with about(f"Edge {index + 1}"):
            _check_edge(edge)
    _check_points("probes", part.probes)


def check_count(things: str, count: int) -> None:
    if count > MOST_ITEMS:
        raise LimitError(f"The part has {count:,} {things}, and the limit is {MOST_ITEMS:,}.")


def _check_range(key: str, value: float | None) -> None:
    low, high, unit = _RANGES[key]
    if value is not None and not low <= value <= high:
        raise InputError(f"{key} must be from {low:g} to {high:g} {unit}, not {value:g}.")


def _check_points(key: str, points: Sequence[Sequence[float]]) -> None:
    if not all(abs(point[0]) <= _FARTHEST and abs(point[1]) <= _FARTHEST for point in points):
        raise InputError(f"every coordinate of the {key} must be a number within {_FARTHEST:g} mm of zero.")


def _check_condition(item: PartRegion | PartEdge) -> None:
    for key in ("temperature", "film", "ambient", "power"):
        _check_range(key, getattr(item, key))
    if (item.film is None) != (item.ambient is None):
        raise InputError("film and ambient go together: give both, or neither.")


def _check_region(region: PartRegion) -> None:
    _check_condition(region)
    _check_range("contact", region.contact)
    for value in region.conductivity or ():
        _check_range("conductivity", value)
    if region.material and region.conductivity is None:
        raise InputError(f"the material {quoted(region.material)} has no conductivity.")
    if region.faces not in (1, 2):
        raise InputError(f"faces must be 1 or 2, not {quoted(region.faces)}.")
    if region.power and region.power_map and not region.power_map.total:
        raise InputError("power_map is zero everywhere, so it cannot be scaled to the power.")
    given = [k for k in ("power", "power_map", "film", "temperature", "conductivity") if getattr(region, k) is not None]
    if region.hole and (given := given + ["contact"] * bool(region.contact)):
        raise InputError(f"hole and {given[0]} conflict: a hole is empty.")
    if region.temperature is not None and given[0] != "temperature":
        raise InputError(f"temperature and {given[0]} conflict: a held region stays at its temperature regardless.")


def _check_edge(edge: PartEdge) -> None:
    _check_condition(edge)
    given = [key for key in ("temperature", "film", "power") if getattr(edge, key) is not None]
    if len(given) != 1:
        fault = f"{' and '.join(given)} conflict" if given else "it has no condition"
        raise InputError(f"{fault}. Give one of temperature, film with ambient, or power.")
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
    if np.ptp(corners, axis=0).max() < max(_SMALLEST, 1e-7 * abs(corners).max()):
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

"""The plate as a shop makes it, and the form's sketch."""

import functools
from dataclasses import replace

import numpy as np
import shapely

from core.conduction.ducts.network import Network
from core.geometry.drawing import Dimension, DimensionLine, Drawing, Mark, Sketch
from core.geometry.shapes import area_only
from core.models.cold_plate.channel_array import ChannelArray
from core.models.cold_plate.circuit import Circuit
from core.models.cold_plate.inputs import MM, PlateDuty
from core.models.liquid.solids import MilledPart

# Ducts that should meet can be a rounding error apart, so their corners go on a grid of this many millimetres.
_GRID = 1e-7


@functools.lru_cache(maxsize=1)
def milled(circuit: Circuit) -> MilledPart:
    duty, network = circuit.duty, Network(circuit.whole.ducts, circuit.duty.depth, MM)
    floors = shapely.polygons(network.floors()[network.length > 0])
    cut = area_only(shapely.union_all(floors, grid_size=_GRID).simplify(2 * _GRID))
    ports = [(x, y, duty.port / 2) for x, y in circuit.whole.ports]
    return MilledPart(shapely.box(0, 0, duty.width, duty.length), cut, duty.floor, duty.depth, duty.lid, ports)


def drawing(circuit: Circuit) -> Drawing:
    part, duty = milled(circuit), circuit.duty
    section = part.section("Section across the middle", (0, duty.length / 2), (duty.width, duty.length / 2))
    left, right = circuit.array.thinner_side
    top = duty.floor + duty.depth
    section = replace(section, measures=(*section.measures, DimensionLine("Side", (left, top), (right, top))))
    measures: tuple[DimensionLine, ...] = ()
    if duty.port:
        rim = duty.width, duty.rim
        measures = (
            DimensionLine("Rim", (duty.width, 0), rim),
            DimensionLine("Header", rim, (duty.width, duty.header_length)),
        )
    return Drawing(
        part.outline,
        channel=part.cut,
        circles=tuple(part.ports),
        solids=part.bodies(),
        views=(section, *part.lid_views()),
        measures=measures,
    )


def dimensions(duty: PlateDuty, array: ChannelArray) -> tuple[Dimension, ...]:
    def at(name: str, value: float, x: float, fraction: float) -> Dimension:
        return Dimension(name, float(value), (float(x), fraction * duty.length))

    # Of equal ones the first is marked, so count from the side that the labels are on.
    widths, centres, edges = array.widths[::-1], array.centres[::-1], array.edges[::-1]
    found = [at("channel_width", widths.min(), centres[widths.argmin()], 0.66)]
    if np.ptp(widths) > 1e-6 * widths.min():
        found.append(at("widest_channel", widths.max(), centres[widths.argmax()], 0.58))
    left, right = array.thinner_side
    found.append(at("side_wall", right - left, (left + right) / 2, 0.74))
    if array.count > 1:
        pitches = -np.diff(centres)
        walls = array.walls[1:-1][::-1]
        found.append(at("wall_thickness", walls.min(), edges[1 + walls.round(9).argmin()], 0.5))
        found.append(at("pitch", pitches.min(), edges[1 + pitches.round(9).argmin()], 0.42))
        if np.ptp(pitches) > 1e-6 * pitches.min():
            found.append(at("widest_pitch", pitches.max(), edges[1 + pitches.argmax()], 0.34))
    return tuple(found)


def sketch() -> Sketch:
    channels = shapely.union_all([shapely.box(x, 0.25, x + 0.22, 0.8) for x in np.linspace(-1.19, 0.97, 6)])
    marks = (
        Mark("W", ("width",), (0, 1.24), ((-1.3, 1.1), (1.3, 1.1))),
        Mark("lid", ("lid", "port", "base"), (-1.6, 0.9), ((-1.3, 0.8), (1.3, 0.8))),
        Mark("H", ("depth",), (1.58, 0.55), ((1.42, 0.25), (1.42, 0.8))),
        Mark("f", ("floor",), (-1.56, 0.12), ((-1.42, 0), (-1.42, 0.25))),
        Mark("w, N", ("channel_width", "channels", "feature", "pattern", "graded"), (-1.66, 0.52)),
        Mark("heat in", ("power", "power_map", "interface"), (0.75, -0.22), ((-1.3, -0.07), (1.3, -0.07))),
        Mark("flow along L", ("length", "coolant", "sink", "flow", "pressure", "pump_power"), (-0.75, -0.22)),
    )
    return Sketch(Drawing(shapely.box(-1.3, 0, 1.3, 1), channel=channels), marks)

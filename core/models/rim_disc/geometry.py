"""The insert and its sector. The disc's radius is 1, and an insert lies along the x axis."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
import shapely

from core.conduction.problem import Boundary, Dirichlet, Problem, Region, arc_step, chord_error, isotropic
from core.geometry.drawing import Drawing
from core.geometry.shapes import DRAWN_ARC_STEP, Array, arc, turned
from core.geometry.symmetry import ACROSS_X_AXIS, Symmetry, check_drawable
from core.models.base import Design
from core.models.common import InlaidPart


@dataclass(frozen=True)
class RimDiscInputs:
    """`part` is None in dimensionless units."""

    conductivity_ratio: float
    fraction: float
    nonuniformity: float
    outline: Literal["disc", "wedge"]
    part: InlaidPart | None = None


@dataclass(frozen=True)
class Sector:
    """One of `count` sectors, with its insert's length, widths and conductivity."""

    count: int
    angle: float
    length: float
    tip_width: float
    rim_width: float
    conductivity: float
    nonuniformity: float
    is_wedge: bool

    @classmethod
    def of(cls, inputs: RimDiscInputs, design: Design) -> "Sector":
        """The insert is a trapezium of area φ·α/2, so its length is L = √(αλφ/(m + 1))."""
        count, taper, slenderness = design["inserts"], design["taper"], design["slenderness"]
        angle = 2 * math.pi / count
        length = math.sqrt(angle * slenderness * inputs.fraction / (taper + 1))
        tip_width = length / slenderness
        return cls(
            count=count,
            angle=angle,
            length=length,
            tip_width=tip_width,
            rim_width=tip_width * taper,
            conductivity=inputs.conductivity_ratio,
            nonuniformity=inputs.nonuniformity,
            is_wedge=inputs.outline == "wedge",
        )

    @property
    def tip_radius(self) -> float:
        return 1 - self.length

    def heat(self, radius: Array) -> Array:
        """Return the heat generation over its mean, f(r) = 1 + p·(0.1 − 0.15r)."""
        return 1 + self.nonuniformity * (0.1 - 0.15 * radius)

    @property
    def symmetry(self) -> Symmetry:
        # The paper's triangles are a little too narrow to close the circle, so they are drawn stretched.
        stretch = math.tan(self.angle / 2) / (self.angle / 2) if self.is_wedge else 1.0
        return Symmetry(self.count, ACROSS_X_AXIS, stretch)


class HalfSector(NamedTuple):
    """The points above the insert's axis: of the rim, of the sink along it, and of the insert."""

    rim: Array
    sink: Array
    insert: Array


def half_sector(sector: Sector, step: float) -> HalfSector:
    """Return the outlines, with arcs drawn as chords `step` radians apart."""
    corner = np.array([sector.tip_radius, sector.tip_width / 2])
    tip = np.array([corner, (sector.tip_radius, 0)])
    if sector.is_wedge:
        sink = np.array([(1, 0), (1, sector.rim_width / 2)])
        return HalfSector(np.vstack([sink, (1, sector.angle / 2)]), sink, np.vstack([sink, tip]))
    if corner @ corner >= 1:
        # The circle cuts through the tip, and leaves the insert no side.
        sink_angle = math.acos(sector.tip_radius)
        tip = tip[1:]
    else:
        sink_angle = _angle_on_circle(corner, np.array([1, sector.rim_width / 2]) - corner)
    sink = arc(1, 0, sink_angle, step)
    insulated = arc(1, sink_angle, sector.angle / 2, step)
    return HalfSector(np.vstack([sink, insulated[1:]]), sink, np.vstack([sink, tip]))


def _angle_on_circle(start: Array, direction: Array) -> float:
    """Return the polar angle at which a ray from inside the unit circle meets it: |start + t·direction| = 1."""
    half_b = start @ direction / (direction @ direction)
    c = (start @ start - 1) / (direction @ direction)
    x, y = start + (math.sqrt(half_b**2 - c) - half_b) * direction
    return math.atan2(y, x)


def problem(sector: Sector, tolerance: float) -> Problem:
    """Return the half sector, with rises in units of q₀·R²/k₀."""
    step = arc_step(tolerance)
    half = half_sector(sector, step)
    body = shapely.polygons(np.vstack([(0, 0), half.rim]))
    if sector.is_wedge:
        base = Region([body], isotropic(1), lambda x, y, size: sector.heat(x))
        shape_error = 0.0
    else:
        base = Region([body], isotropic(1), lambda x, y, size: sector.heat(np.hypot(x, y)), power=sector.angle / 4)
        shape_error = chord_error(min(step, sector.angle / 2))
    conductor = Region([shapely.polygons(half.insert)], isotropic(sector.conductivity))
    sink = Boundary(Dirichlet(0.0), paths=[half.sink])
    return Problem([base, conductor], [sink], symmetry=sector.symmetry, shape_error=shape_error)


def built_fraction(sector: Sector) -> float:
    insert = half_sector(sector, DRAWN_ARC_STEP).insert
    return float(shapely.polygons(insert).area / (sector.angle / 4))


def drawing(sector: Sector) -> Drawing:
    check_drawable(sector.count, "inserts")
    rim, sink, insert = (half * [1, sector.symmetry.stretch] for half in half_sector(sector, DRAWN_ARC_STEP))
    whole_insert = np.vstack([insert, insert[-2:0:-1] * [1, -1]])
    outline = shapely.polygons(turned(_mirrored(rim)[:-1], sector.count).reshape(-1, 2))
    conductor = shapely.multipolygons(shapely.polygons(turned(whole_insert, sector.count)))
    if not conductor.is_valid:
        conductor = shapely.union_all(conductor.geoms)
    circles = () if sector.is_wedge else ((0.0, 0.0, 1.0),)
    return Drawing(outline, conductor, sinks=tuple(turned(_mirrored(sink), sector.count)), circles=circles)


def _mirrored(path: Array) -> Array:
    """Return a path that starts on the x axis, joined to its mirror image."""
    return np.vstack([path[:0:-1] * [1, -1], path])

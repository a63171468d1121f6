"""The insert and its sector. The disc's radius is 1, and an insert lies along the x axis."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from core.conduction.problem import Boundary, Dirichlet, Problem, Region, arc_step, chord_error, isotropic
from core.geometry.drawing import Drawing
from core.geometry.shapes import DRAWN_ARC_STEP, Array, arc, turned
from core.geometry.symmetry import ACROSS_X_AXIS, Symmetry, check_drawable
from core.models.base import Values


@dataclass(frozen=True)
class Sector:
    count: int
    angle: float
    length: float
    tip_width: float
    rim_width: float
    conductivity: float
    nonuniformity: float
    is_wedge: bool

    @classmethod
    def of(cls, inputs: Values, design: Values) -> "Sector":
        angle = 2 * math.pi / design["inserts"]
        length = math.sqrt(angle * design["slenderness"] * inputs["fraction"] / (design["taper"] + 1))
        width = length / design["slenderness"]
        material = inputs["conductivity_ratio"], inputs["nonuniformity"], inputs["outline"] == "wedge"
        return cls(design["inserts"], angle, length, width, width * design["taper"], *material)

    @property
    def tip(self) -> float:
        return 1 - self.length

    def heat(self, radius: Array) -> Array:
        return 1 + self.nonuniformity * (0.1 - 0.15 * radius)

    @property
    def symmetry(self) -> Symmetry:
        # The paper's triangles are a little too narrow to close the circle, so they are drawn stretched.
        stretch = math.tan(self.angle / 2) / (self.angle / 2) if self.is_wedge else 1.0
        return Symmetry(self.count, ACROSS_X_AXIS, stretch)


def half_sector(sector: Sector, step: float) -> tuple[Array, Array, Array]:
    """Return the points of the rim, of the sink along it, and of the insert, above the insert's axis."""
    tip = np.array([(sector.tip, sector.tip_width / 2), (sector.tip, 0)])
    if sector.is_wedge:
        sink = np.array([(1, 0), (1, sector.rim_width / 2)])
        return np.vstack([sink, (1, sector.angle / 2)]), sink, np.vstack([sink, tip])
    if tip[0] @ tip[0] >= 1:
        end, tip = math.acos(sector.tip), tip[1:]
    else:
        side = np.array([1, sector.rim_width / 2]) - tip[0]
        half_b, c = tip[0] @ side / (side @ side), (tip[0] @ tip[0] - 1) / (side @ side)
        x, y = tip[0] + (math.sqrt(half_b**2 - c) - half_b) * side
        end = math.atan2(y, x)
    sink = arc(1, 0, end, step)
    return np.vstack([sink, arc(1, end, sector.angle / 2, step)[1:]]), sink, np.vstack([sink, tip])


def problem(sector: Sector, tolerance: float) -> Problem:
    """Return the half sector, with rises in units of q0·R²/k0."""
    step = arc_step(tolerance)
    rim, sink, insert = half_sector(sector, step)
    body = shapely.polygons(np.vstack([(0, 0), rim]))
    if sector.is_wedge:
        base = Region([body], isotropic(1), lambda x, y, size: sector.heat(x))
    else:
        base = Region([body], isotropic(1), lambda x, y, size: sector.heat(np.hypot(x, y)), power=sector.angle / 4)
    conductor = Region([shapely.polygons(insert)], isotropic(sector.conductivity))
    shape_error = 0.0 if sector.is_wedge else chord_error(min(step, sector.angle / 2))
    return Problem(
        [base, conductor], [Boundary(Dirichlet(0.0), paths=[sink])], symmetry=sector.symmetry, shape_error=shape_error
    )


def built_fraction(sector: Sector) -> float:
    insert = half_sector(sector, DRAWN_ARC_STEP)[2]
    return float(shapely.polygons(insert).area / (sector.angle / 4))


def drawing(sector: Sector) -> Drawing:
    check_drawable(sector.count, "inserts")
    rim, sink, insert = (half * [1, sector.symmetry.stretch] for half in half_sector(sector, DRAWN_ARC_STEP))
    whole_rim, whole_sink = (np.vstack([half[:0:-1] * [1, -1], half]) for half in (rim, sink))
    whole_insert = np.vstack([insert, insert[-2:0:-1] * [1, -1]])
    outline = shapely.polygons(turned(whole_rim[:-1], sector.count).reshape(-1, 2))
    conductor = shapely.multipolygons(shapely.polygons(turned(whole_insert, sector.count)))
    if not conductor.is_valid:
        conductor = shapely.union_all(conductor.geoms)
    circles = () if sector.is_wedge else ((0.0, 0.0, 1.0),)
    return Drawing(outline, conductor, sinks=tuple(turned(whole_sink, sector.count)), circles=circles)

"""The fin's dimensions and outline, in units of the square root of its frontal area. The root is at the origin."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from core.conduction.problem import Boundary, Neumann, Problem, Region, Robin, isotropic
from core.geometry.drawing import Drawing
from core.geometry.shapes import Array
from core.geometry.symmetry import ACROSS_Y_AXIS, Symmetry
from core.models.base import Values

SYMMETRY = Symmetry(mirror=ACROSS_Y_AXIS)


@dataclass(frozen=True)
class Fin:
    stem_length: float
    stem_thickness: float
    arm_length: float
    arm_thickness: float
    bend_length: float
    bend_thickness: float
    convection: float

    @classmethod
    def of(cls, inputs: Values, design: Values) -> "Fin":
        """Return the dimensions of Eqs. 6 to 9 of Wei et al. (2020)."""
        ratio, bend, bend_thickness = design["length_ratio"], inputs["bend_length"], inputs["bend_thickness"]
        stem, arm = math.sqrt(ratio / 2), 1 / math.sqrt(2 * ratio)
        thickness = inputs["fraction"] / (2 * arm + stem * (2 * bend * bend_thickness + design["thickness_ratio"]))
        thicker, bent = thickness * design["thickness_ratio"], thickness * bend_thickness
        return cls(stem, thicker, arm, thickness, bend * stem, bent, inputs["convection"])

    @property
    def film(self) -> float:
        return self.convection**2 / 2

    @property
    def biot(self) -> float:
        """The Biot number of its thickest member."""
        return self.film * max(self.stem_thickness, self.arm_thickness, self.bend_thickness if self.bend_length else 0)


def cooled_faces(fin: Fin) -> Array:
    """Return the half fin's outer faces, from the edge of the root round to the middle of the top."""
    top, under, end = fin.stem_length, fin.stem_length - fin.arm_thickness, fin.arm_length
    path = [(fin.stem_thickness / 2, 0), (fin.stem_thickness / 2, under)]
    if fin.bend_length > fin.arm_thickness:
        inside, foot = end - fin.bend_thickness, top - fin.bend_length
        path += [(inside, under), (inside, foot), (end, foot)]
    else:
        path.append((end, under))
    return np.array([*path, (end, top), (0, top)])


def problem(fin: Fin) -> Problem:
    faces = cooled_faces(fin)
    root = np.array([(0, 0), faces[0]])
    return Problem(
        [Region([shapely.polygons(np.vstack([(0, 0), faces]))], isotropic(1))],
        [Boundary(Neumann(power=0.5), paths=[root]), Boundary(Robin(fin.film), paths=[faces])],
        symmetry=SYMMETRY,
        solid_only=True,
    )


def drawing(fin: Fin) -> Drawing:
    half = cooled_faces(fin)[:-1]
    faces = np.vstack([half, half[::-1] * [-1, 1]])
    return Drawing(shapely.polygons(faces), sinks=(faces,))

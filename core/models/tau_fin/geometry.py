"""The fin's dimensions and outline, in units of the square root of its frontal area. The root is at the origin."""

from typing import NamedTuple

import numpy as np
import shapely

from core.conduction.problem import Boundary, Neumann, Problem, Region, Robin, isotropic
from core.geometry.drawing import Dimension, Drawing
from core.geometry.shapes import Array
from core.geometry.symmetry import ACROSS_Y_AXIS, Symmetry

SYMMETRY = Symmetry(mirror=ACROSS_Y_AXIS)


class Fin(NamedTuple):
    stem_length: float
    stem_thickness: float
    arm_length: float
    arm_thickness: float
    bend_length: float
    bend_thickness: float

    def biot(self, convection: float) -> float:
        """Return the Biot number h·t/k of its thickest member."""
        thickest = max(self.stem_thickness, self.arm_thickness)
        if self.bend_length:
            thickest = max(thickest, self.bend_thickness)
        return _film(convection) * thickest


def _film(convection: float) -> float:
    """Return the dimensionless heat transfer coefficient h·√A/k, which is a²/2."""
    return convection**2 / 2


def _cooled_faces(fin: Fin) -> Array:
    """Return the half fin's outer faces, from the edge of the root round to the middle of the top."""
    top, end = fin.stem_length, fin.arm_length
    underside = top - fin.arm_thickness
    path = [(fin.stem_thickness / 2, 0), (fin.stem_thickness / 2, underside)]
    if fin.bend_length > fin.arm_thickness:
        inside, foot = end - fin.bend_thickness, top - fin.bend_length
        path += [(inside, underside), (inside, foot), (end, foot)]
    else:
        path.append((end, underside))
    return np.array([*path, (end, top), (0, top)])


def problem(fin: Fin, convection: float) -> Problem:
    """Return half of a fin whose root takes unit heat."""
    faces = _cooled_faces(fin)
    root = np.array([(0, 0), faces[0]])
    return Problem(
        [Region([shapely.polygons(np.vstack([(0, 0), faces]))], isotropic(1))],
        [Boundary(Neumann(power=0.5), paths=[root]), Boundary(Robin(_film(convection)), paths=[faces])],
        symmetry=SYMMETRY,
        solid_only=True,
    )


def dimensions(fin: Fin) -> tuple[Dimension, ...]:
    top, end = fin.stem_length, fin.arm_length
    found = [
        Dimension("stem_length", top, (0, top / 2)),
        Dimension("stem_thickness", fin.stem_thickness, (0, top / 5)),
        Dimension("arm_length", end, (end / 3, top)),
        Dimension("arm_thickness", fin.arm_thickness, (2 * end / 3, top)),
    ]
    if fin.bend_length:
        found.append(Dimension("end_length", fin.bend_length, (end, top - fin.bend_length / 2)))
        found.append(Dimension("end_thickness", fin.bend_thickness, (end, top - fin.bend_length)))
    return tuple(found)


def drawing(fin: Fin) -> Drawing:
    half = _cooled_faces(fin)[:-1]
    faces = np.vstack([half, half[::-1] * [-1, 1]])
    return Drawing(shapely.polygons(faces), sinks=(faces,))

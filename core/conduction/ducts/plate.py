"""The layered problem of a floor that is heated from below, with ducts cut above it, and a lid."""

from collections.abc import Sequence
from dataclasses import dataclass

import shapely

from core.conduction.ducts.flow import Flow
from core.conduction.ducts.solver import Cooling
from core.conduction.layered_problem import Block, Layer, LayeredProblem, Surface
from core.conduction.problem import Profile
from core.geometry.shapes import Shape

HEATED = 0
"""The index of the heated face among the problem's surfaces."""


@dataclass(frozen=True)
class Plate:
    """The metal under and over the ducts, in the network's unit. A `lid` of 0 is a cover that does not conduct."""

    floor: float
    lid: float
    conductivity: float


def cooled_plate(
    flow: Flow, outline: Shape, plate: Plate, power: float, heat: float | Profile = 1.0, cuts: Sequence[Shape] = ()
) -> LayeredProblem:
    """Return a problem in the network's unit of length and the metal's conductivity.

    Its rises are in kelvin if `power`, which is that of the piece that is solved, is in watts. `cuts` stand for the
    ducts' own rectangles, where the mesh should have more points along them.
    """
    network, unit = flow.network, (1.0, 1.0, 1.0)
    # Most of the error is at the roots of the walls, and next to none in the lid.
    layers = [
        *[Layer(plate.lid, degree=1, name="lid")] * bool(plate.lid),
        Layer(network.depth, degree=4, name="channels"),
        Layer(plate.floor, degree=3, name="floor"),
    ]
    cut, floor = len(layers) - 2, len(layers) - 1
    surfaces = [
        Surface("bottom", layers=[floor], heat=heat, power=power / (plate.conductivity * network.metres)),
        Surface("walls", layers=[cut]),
        Surface("top", layers=[floor]),
        *[Surface("bottom", layers=[0])] * bool(plate.lid),
    ]
    blocks = [Block([outline], None, unit), Block(cuts or list(shapely.polygons(network.floors())), [cut], hole=True)]
    cooling = Cooling(flow, tuple(range(HEATED + 1, len(surfaces))), plate.conductivity)
    return LayeredProblem(layers, blocks, surfaces, coupling=cooling)

"""The problem of a floor that is heated from below, with ducts cut above it, and a lid."""

from collections.abc import Sequence
from dataclasses import dataclass

import shapely

from core.conduction.ducts.flow import Flow
from core.conduction.ducts.solver import DuctCoupling
from core.conduction.problem import Boundary, Layer, Neumann, Problem, Profile, Region, isotropic
from core.geometry.shapes import Shape

HEATED = 0
"""The index of the heated face among the problem's boundaries."""


@dataclass(frozen=True)
class PlateMetal:
    """The metal under and over the ducts, in the network's unit. A `lid` of 0 is a cover that does not conduct."""

    floor: float
    lid: float
    conductivity: float


def cooled_plate(
    flow: Flow, outline: Shape, plate: PlateMetal, power: float, heat: float | Profile = 1.0, cuts: Sequence[Shape] = ()
) -> Problem:
    """Return a problem in the network's unit of length and the metal's conductivity.

    Its rises are in kelvin if `power`, which is that of the piece that is solved, is in watts. `cuts` stand for the
    ducts' own rectangles, where the mesh should have more points along them.
    """
    network = flow.network
    # Most of the error is at the roots of the walls, and next to none in the lid.
    stack = [Layer(network.depth, degree=4, name="channels"), Layer(plate.floor, degree=3, name="floor")]
    if plate.lid:
        stack.insert(0, Layer(plate.lid, degree=1, name="lid"))
    channels, floor = len(stack) - 2, len(stack) - 1
    heated = Boundary(Neumann(heat, power / (plate.conductivity * network.metres)), "bottom", layers=[floor])
    wetted = [Boundary(None, "walls", layers=[channels]), Boundary(None, "top", layers=[floor])]
    if plate.lid:
        wetted.append(Boundary(None, "bottom", layers=[0]))
    ducts = Region(cuts or list(shapely.polygons(network.floors())), layers=[channels], hole=True)
    coupling = DuctCoupling(flow, tuple(range(HEATED + 1, HEATED + 1 + len(wetted))), plate.conductivity)
    return Problem([Region([outline], isotropic(1.0)), ducts], [heated, *wetted], stack, coupling=coupling)

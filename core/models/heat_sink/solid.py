"""The heat sink as a solid. The plane mesh is on its cross-section, and the layers run along its length.

The underside has a Neumann condition where the heat enters. The gaps have a nonlinear Robin condition, and in still
air so do the sides, the tips and the ends.
"""

import numpy as np
import shapely

from core.conduction.problem import Boundary, Layer, MeshSettings, Neumann, Problem, Region, Robin, isotropic
from core.conduction.solution import Solution
from core.geometry.shapes import Shape
from core.geometry.symmetry import ACROSS_Y_AXIS, Symmetry
from core.models.base import Rises
from core.models.heat_sink import theory
from core.models.heat_sink.cross_section import SinkSection
from core.models.heat_sink.specification import SinkSpecification
from core.models.heat_sink.underside import MappedUnderside, Underside

# Indices of the problem's boundaries. A duct has no `OUTSIDE`.
GAPS = 0
HEATED = 1
OUTSIDE = 2
# The first mesh grows away from the hot spot by these multiples of its size.
_GRADING = 4.0 ** np.arange(8)
# In degrees. Long, thin fins need slender triangles.
_SMALLEST_ANGLE = 4
# As a fraction of the length.
_THINNEST_LAYER = 1e-5


def problem(spec: SinkSpecification, section: SinkSection) -> Problem:
    """Return half of the sink, or all of it under a power map."""
    state = theory.steady_state(spec, section)
    half_width = spec.width / 2
    spot = spec.source.spreading(section.base, spec.conductivity, state.effective_film).spot
    across, along = spec.source.extent_of(spot)
    left, right = across[0] - half_width, across[1] - half_width
    layers, hottest_layer = _layers(spec.length, *along)
    if spec.power_map:
        window = None
        symmetry = Symmetry()
        underside = np.array([(-half_width, 0), (half_width, 0)])
        heated = Boundary(Neumann(MappedUnderside(spec.source), spec.power), paths=[underside])
    else:
        window = shapely.box(0, -spec.height, spec.width, 2 * spec.height)
        symmetry = Symmetry(mirror=ACROSS_Y_AXIS)
        heated = Boundary(Neumann(power=spec.power / 2), paths=[np.array([(0, 0), (right, 0)])], layers=[hottest_layer])
    boundaries = [Boundary(Robin(state.air_side.gap_film), paths=list(section.gaps())), heated]
    if not spec.is_ducted:
        boundaries += _outer_boundaries(section, Robin(state.air_side.outer_film))
    return Problem(
        [
            Region([shapely.polygons(section.upper_faces())], isotropic(spec.conductivity)),
            Region(_refinement_boxes(section, left, right)),
        ],
        boundaries,
        stack=layers,
        window=window,
        symmetry=symmetry,
        typical_rise=state.gap_rise,
        mesh=MeshSettings(smallest_angle=_SMALLEST_ANGLE),
    )


def _outer_boundaries(section: SinkSection, condition: Robin) -> list[Boundary]:
    """Return the sides with the tips, and then the two ends."""
    corners, half_width = section.fin_corners(), section.width / 2
    left = np.vstack([(-half_width, 0), corners[0, :2]])
    right = np.vstack([corners[-1, 2:], (half_width, 0)])
    tips = corners[:, 1:3]
    return [Boundary(condition, paths=[left, right, *tips]), Boundary(condition, "top"), Boundary(condition, "bottom")]


def _layers(length: float, start: float, end: float) -> tuple[list[Layer], int]:
    """Return layers that grow away from the hottest stretch of the length, and which of them that is."""

    def graded(distance: float) -> list[Layer]:
        if distance <= _THINNEST_LAYER * length:
            return []
        cuts = [cut for cut in (end - start) * _GRADING if cut < distance / 2]
        return [Layer(thickness, degree=3) for thickness in np.diff([0, *cuts, distance]).tolist()]

    far, near = graded(length - end), graded(start)
    hottest = Layer(end - start, degree=4 if far or near else 2)
    return [*far[::-1], hottest, *near], len(far)


def _refinement_boxes(section: SinkSection, left: float, right: float) -> list[Shape]:
    """Return boxes in the base, round a small hot spot, which only make the first mesh fine there."""
    middle, half_width = (left + right) / 2, section.width / 2
    sizes = [size for size in (right - left) / 2 * _GRADING if size / 2 < 0.6 * section.base]
    return [shapely.box(max(middle - size, -half_width), 0, min(middle + size, half_width), size / 2) for size in sizes]


def rises(spec: SinkSpecification, solution: Solution) -> Rises:
    """Return the rises on the source's side of the paste or pad, which the solid leaves out."""
    source = spec.source
    hottest = solution.hottest + spec.power * source.contact_rise.min()
    if spec.power_map and source.contact_resistance:
        face = solution.boundary_samples(HEATED)
        metal = Underside(face.points, face.corners, spec.width).rises(face.rises, source.x, source.z)
        hottest = max(hottest, (metal + spec.power * source.contact_rise).max())
    return Rises.of(float(hottest), solution.entransy / solution.heat + spec.power * source.mean_contact_rise)

"""The heat sink as a solid. The plane mesh is on its profile, and the layers run along its length."""

import numpy as np
import shapely

from core.conduction.problem import Boundary, Layer, MeshSettings, Neumann, Problem, Region, Robin, isotropic
from core.conduction.solution import Solution
from core.geometry.shapes import Shape
from core.geometry.symmetry import ACROSS_Y_AXIS, Symmetry
from core.models.base import Rises
from core.models.heat_sink import theory
from core.models.heat_sink.duty import Duty
from core.models.heat_sink.profile import Profile
from core.models.heat_sink.underside import MappedUnderside, Underside

GAPS, HEATED, OUTSIDE = range(3)
_GROWTH = 4.0


def problem(duty: Duty, profile: Profile) -> Problem:
    state, heating, half = theory.balance(duty, profile), duty.heating, duty.width / 2
    film = state.shedding.conductance / (duty.width * duty.length)
    across, along = heating.round_spot(heating.spreading(profile.base, duty.conductivity, film)[2])
    layers, hottest = _layers(duty.length, *along)
    if heating.is_map:
        window, symmetry = None, Symmetry()
        underside = np.array([(-half, 0), (half, 0)])
        heated = Boundary(Neumann(MappedUnderside(heating), duty.power), paths=[underside])
    else:
        window, symmetry = shapely.box(0, -duty.height, duty.width, 2 * duty.height), Symmetry(mirror=ACROSS_Y_AXIS)
        under = np.array([(0, 0), (across[1] - half, 0)])
        heated = Boundary(Neumann(power=duty.power / 2), paths=[under], layers=[hottest])
    boundaries = [Boundary(Robin(state.cooling.in_gaps), paths=list(profile.gaps())), heated]
    if not duty.is_ducted:
        fins, outside = profile.fin_corners(), Robin(state.cooling.outside)
        sides = [np.vstack([(-half, 0), fins[0, :2]]), np.vstack([fins[-1, 2:], (half, 0)])]
        boundaries += [Boundary(outside, paths=[*sides, *fins[:, 1:3]])]
        boundaries += [Boundary(outside, "top"), Boundary(outside, "bottom")]
    return Problem(
        [
            Region([shapely.polygons(profile.upper_faces())], isotropic(duty.conductivity)),
            Region(_guides(profile, across[0] - half, across[1] - half)),
        ],
        boundaries,
        stack=layers,
        window=window,
        symmetry=symmetry,
        typical_rise=state.rise,
        mesh=MeshSettings(smallest_angle=4),
    )


def _layers(length: float, start: float, end: float) -> tuple[list[Layer], int]:
    """Return layers that grow away from the hottest stretch of the length, and which of them that is."""
    sides = []
    for room in (length - end, start):
        steps = [step for step in (end - start) * _GROWTH ** np.arange(8) if step < room / 2]
        sides.append(np.diff([0, *steps, room]).tolist() if room > 1e-5 * length else [])
    far, near = ([Layer(size, degree=3) for size in side] for side in sides)
    return [*far[::-1], Layer(end - start, degree=4 if far or near else 2), *near], len(far)


def _guides(profile: Profile, left: float, right: float) -> list[Shape]:
    """Return boxes in the base, round a small hot spot, which only make the first mesh fine there."""
    middle, half = (left + right) / 2, profile.width / 2
    sizes = [size for size in (right - left) / 2 * _GROWTH ** np.arange(8) if size / 2 < 0.6 * profile.base]
    return [shapely.box(max(middle - size, -half), 0, min(middle + size, half), size / 2) for size in sizes]


def rises(duty: Duty, solution: Solution) -> Rises:
    heating = duty.heating
    hottest = solution.hottest + duty.power * heating.in_paste.min()
    if heating.is_map and heating.interface:
        face = solution.boundary_samples(HEATED)
        metal = Underside(face.points, face.corners, duty.width).rises(face.rises, heating.x, heating.z)
        hottest = max(hottest, (metal + duty.power * heating.in_paste).max())
    return Rises.of(float(hottest), solution.entransy / solution.heat + duty.power * heating.mean_in_paste)

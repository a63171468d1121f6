"""The shape derivative: how the objective and the area change with each disc of a skeleton."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import shapely

from core.geometry.shapes import Array, Shape, area_only
from core.layout.cleanup.outline import Outliner
from core.layout.domain import DesignDomain
from core.layout.physics.meshed import on_fitted_mesh, on_lattice
from core.layout.physics.objective import AdjointAnalysis, AdjointSolution, LayoutObjective
from core.layout.physics.state import StateEquation
from core.layout.shaping.projection import GeometryProjection
from core.layout.skeleton import Skeleton, moved_into
from core.monitor import Monitor

_BLUR = 0.6  # lattice spacings, on each side of the edge
# Designs on different meshes are ranked by a p-norm of so high an exponent that it is the hottest rise itself.
_MAXIMUM_NORM = 1e6


@dataclass(frozen=True)
class ShapeDerivative:
    """Sensitivities have the shape (discs, 3): by x, y and radius. The last three fields are the solve behind them."""

    value: float
    sensitivities: Array
    area: float
    area_sensitivities: Array
    state: StateEquation
    density: Array
    solution: AdjointSolution


class ShapeAnalysis(ABC):
    """A way to solve a skeleton, on meshes of about this `spacing`."""

    def __init__(self, domain: DesignDomain, spacing: float, smallest_radius: float) -> None:
        self.domain = domain
        self.spacing = spacing
        self.smallest_radius = smallest_radius

    @abstractmethod
    def __call__(self, skeleton: Skeleton, objective: LayoutObjective) -> ShapeDerivative: ...

    def within_bounds(self, skeleton: Skeleton) -> Skeleton:
        """Return the nearest skeleton whose centres and radii are allowed."""
        centres = moved_into(skeleton.centres, self.domain.centre_region)
        return Skeleton(centres, skeleton.radii.clip(self.smallest_radius), skeleton.bars)


class _LastSolve(NamedTuple):
    skeleton: Skeleton
    objective: LayoutObjective
    derivative: ShapeDerivative


class ProjectedAnalysis(ShapeAnalysis):
    """Projects the skeleton onto one fixed lattice, which is quick and smooth.

    A cell's density is the smoothed Heaviside function ρ = ½ + ¾·φ − ¼·φ³ of the level set φ at its centre.
    """

    def __init__(self, domain: DesignDomain, spacing: float, monitor: Monitor) -> None:
        self._blur = _BLUR * spacing
        # A bar thinner than the blur would count for more area than it has.
        super().__init__(domain, spacing, smallest_radius=max(domain.problem.feature / 2, self._blur))
        self._state = on_lattice(domain, spacing, monitor)
        self._adjoint_analysis = AdjointAnalysis(self._state, domain.problem.displace)
        self._projection = GeometryProjection(self._state.centres, self._blur)
        self._last: _LastSolve | None = None
        self.unknowns = len(self._state.bare.free)

    def __call__(self, skeleton: Skeleton, objective: LayoutObjective) -> ShapeDerivative:
        """A round is judged by the skeleton that it ended on, so the last answer is kept."""
        if objective.weight == 0:
            # The exponent then makes no difference, and should not cost a solve.
            objective = LayoutObjective(0.0)
        last = self._last
        if last is None or last.skeleton is not skeleton or last.objective != objective:
            last = self._last = _LastSolve(skeleton, objective, self._solve(skeleton, objective))
        return last.derivative

    def area(self, skeleton: Skeleton) -> float:
        return float(self._state.areas @ _smoothed_heaviside(self._projection(skeleton).values))

    def _solve(self, skeleton: Skeleton, objective: LayoutObjective) -> ShapeDerivative:
        level_set, areas, count = self._projection(skeleton), self._state.areas, len(skeleton.radii)
        density = _smoothed_heaviside(level_set.values)
        density_by_depth = 0.75 * (1 - level_set.values**2) / self._blur
        solution = self._adjoint_analysis(density, objective)
        sensitivities = level_set.by_disc(solution.sensitivities * density_by_depth, count)
        area_sensitivities = level_set.by_disc(areas * density_by_depth, count)
        area = float(areas @ density)
        return ShapeDerivative(solution.value, sensitivities, area, area_sensitivities, self._state, density, solution)


class BodyFittedAnalysis(ShapeAnalysis):
    """Meshes the skeleton's polygons afresh. Unlike the projection, this sees a source's corner that is left bare.

    When the interface Γ advances into the base at the normal speed v, Hadamard's formula gives

        dJ = −∫ ∇θ₁·(k₁ − k₀)·∇ψ₀ v dΓ,

    for the rise θ and its adjoint ψ, on the conductor's side (1) and on the base's (0).
    """

    def __init__(self, domain: DesignDomain, sources: Shape, spacing: float, monitor: Monitor) -> None:
        super().__init__(domain, spacing, smallest_radius=domain.problem.feature / 2)
        self._outliner = Outliner(domain, spacing)
        self._sources = sources
        self._monitor = monitor
        shapely.prepare(sources)

    def __call__(self, skeleton: Skeleton, objective: LayoutObjective) -> ShapeDerivative:
        conductor = area_only(self._outliner(skeleton) & self.domain.window)
        state, density = on_fitted_mesh(self.domain, conductor, self._sources, self.spacing, self._monitor)
        solution = AdjointAnalysis(state, displace=False)(density, objective)
        middles, lengths, integrand = _on_the_interface(state, density > 0, solution)
        level_set = GeometryProjection(middles, self.domain.problem.feature)(skeleton)
        count = len(skeleton.radii)
        sensitivities = self._along_ports(skeleton, level_set.by_disc(-integrand * lengths, count))
        area_sensitivities = self._along_ports(skeleton, level_set.by_disc(lengths, count))
        unsmoothed = replace(objective, exponent=_MAXIMUM_NORM)
        value, _, _ = unsmoothed(solution.rise + state.bare.offsets, state.bare.heat)
        return ShapeDerivative(value, sensitivities, conductor.area, area_sensitivities, state, density, solution)

    def _along_ports(self, skeleton: Skeleton, sensitivities: Array) -> Array:
        """Let a disc that stands on a port only slide along it. Its foot hides what it would lose by leaving."""
        if self._outliner.ports.is_empty:
            return sensitivities
        lines = shapely.shortest_line(self._outliner.ports, shapely.points(skeleton.centres))
        distances = shapely.length(lines)
        away = (skeleton.centres - shapely.get_coordinates(lines)[::2]) / np.maximum(distances, 1e-300)[:, None]
        on_port = distances < self._outliner.snap_distance
        normals = np.zeros_like(sensitivities)
        normals[on_port, :2] = away[on_port]
        return sensitivities - normals * (sensitivities * normals).sum(axis=1)[:, None]


def _smoothed_heaviside(level_set: Array) -> Array:
    return 0.5 + level_set * (0.75 - 0.25 * level_set**2)


def _on_the_interface(state: StateEquation, full: Array, solution: AdjointSolution) -> tuple[Array, Array, Array]:
    """Return the middle, the length and ∇θ₁·(k₁ − k₀)·∇ψ₀ of each side between a full cell and an empty one."""
    cell, side = _interface_sides(state, full)
    start, end = state.corners[cell, side], state.corners[cell, (side + 1) % 3]
    lengths = np.hypot(*(end - start).T)
    tangents = (end - start) / lengths[:, None]
    normals = tangents[:, ::-1] * [1, -1]
    base, conductor = state.cells.base[cell], state.cells.conductor[cell, None]
    in_base = state.gradients(solution.rise)[cell]
    # The tangential gradient and the normal flux are continuous, and better known in the base.
    in_conductor = tangents * (in_base * tangents).sum(axis=1)[:, None]
    in_conductor += normals * (base * in_base * normals).sum(axis=1)[:, None] / conductor
    integrand = ((conductor - base) * in_conductor * state.gradients(solution.adjoint)[cell]).sum(axis=1)
    return (start + end) / 2, lengths, integrand


def _interface_sides(state: StateEquation, full: Array) -> tuple[Array, Array]:
    """Return each empty cell that borders a full one, and which of its three sides does."""
    cell_of_triangle = np.full(len(state.mesh.triangles), -1)
    cell_of_triangle[state.cells.triangles] = np.arange(len(full))
    pairs = np.array(state.mesh.side_pairs())
    pairs = pairs[:, (cell_of_triangle[pairs // 3] >= 0).all(axis=0)]
    first_is_full, second_is_full = full[cell_of_triangle[pairs // 3]]
    sides = np.where(first_is_full, pairs[1], pairs[0])[first_is_full != second_is_full]
    return cell_of_triangle[sides // 3], sides % 3

"""The mesh of a problem on prisms, and how it is refined: by triangles, by strips along sharp edges, and by slabs."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core.conduction.basis.slabs import Slab, first_slabs
from core.conduction.elements.outlines import geometry_of
from core.conduction.elements.prisms.estimate import PrismIndicators
from core.conduction.elements.prisms.grid import Grid, finer_grid, grid_of, on_grid
from core.conduction.elements.prisms.marking import MOST_PASSES, SlabErrors, mark_for_refinement, targets
from core.conduction.elements.prisms.prisms import Prisms
from core.conduction.elements.properties import LayerProperties
from core.conduction.mesh.grading import graded, points_on
from core.conduction.mesh.motion import Motion
from core.conduction.mesh.plan import SNAP, Plan, make_plan
from core.conduction.mesh.refine import quartered, refined
from core.conduction.mesh.triangles import Mesh
from core.conduction.mesh.triangulate import SMALLEST_ANGLE, triangulate
from core.conduction.problem import Problem
from core.conduction.solution import ErrorEstimate
from core.errors import InputError
from core.geometry.shapes import Array
from core.monitor import Monitor

_MOST_STRIPS = 4
_AIM = 0.6
# The fraction of an error that is left by quartering a triangle, and by one more strip.
_AT_CORNER = 0.2
_ELSEWHERE = 0.07
_BY_STRIP = 0.33
# This much of the error in a strip is taken to come from its length.
_ALONG_STRIP = 0.15
_SHARP_CONTRAST = 3
# In degrees, for a stack.
_SMALLEST_ANGLE = 12.0


@dataclass(frozen=True)
class Meshing:
    """A `base` mesh, with strips along the plan's `sharp` segments: `depths` says how many at each of its points."""

    plan: Plan
    base: Mesh
    sharp: Array
    depths: Array
    slabs: list[Slab]

    @cached_property
    def _graded(self) -> tuple[Mesh, Array]:
        return graded(self.base, self.sharp, self.depths)

    @property
    def size(self) -> int:
        """A count that any refinement raises."""
        return len(self.base.triangles) + int(self.depths.sum()) + sum(slab.degree for slab in self.slabs)

    @cached_property
    def _motion(self) -> Motion:
        return Motion(self.base, self.plan)

    def moved(self, old: Problem, new: Problem) -> "Meshing | None":
        """Return this meshing of one problem fitted to another, or None if they differ too much."""
        plan = make_plan(geometry_of(new))
        if _structure(old) != _structure(new) or not self.plan.is_like(plan):
            return None
        points = self.base.points if np.array_equal(plan.points, self.plan.points) else self._motion.follow(plan)
        if points is None:
            return None
        if new.mesh.gridded:
            points = on_grid(self.base.points, self.plan, plan, points)
        ends = np.interp([(s.top, s.bottom) for s in self.slabs], old.heights[::-1], new.heights[::-1]).tolist()
        slabs = [replace(slab, top=top, bottom=bottom) for slab, (top, bottom) in zip(self.slabs, ends, strict=True)]
        return replace(self, plan=plan, base=replace(self.base, points=points), slabs=slabs)

    def coarse(self, problem: Problem) -> Prisms:
        return Prisms(problem, self.plan, self._graded[0], self.slabs)

    def fine(self, problem: Problem) -> Prisms:
        return Prisms(problem, self.plan, quartered(self._graded[0]), [slab.enriched() for slab in self.slabs])

    def adapted(
        self, problem: Problem, error: ErrorEstimate, indicators: PrismIndicators, tolerance: float, monitor: Monitor
    ) -> "Meshing":
        """Refine in several passes, predicting the error that is left, since a solve costs more than a pass."""
        if problem.mesh.gridded and not self.depths.any() and (grid := grid_of(self.base, self.plan)):
            grid, slabs = finer_grid(
                grid, self.base, SlabErrors.of(self.slabs, indicators), error, indicators, tolerance
            )
            return replace(first_meshing(problem, monitor, grid), slabs=slabs)
        by_triangle, by_point = self._apportioned(indicators.triangles)
        near = np.zeros(len(by_triangle))
        np.maximum.at(near, self._graded[1], indicators.near_triangles)
        forced, wanted = targets(error, np.concatenate([near, 0 * by_point, indicators.near_slabs]), tolerance, _AIM)
        base, depths, depth = self.base, self.depths, SlabErrors.of(self.slabs, indicators)
        for number in range(MOST_PASSES):
            errors = np.concatenate([by_triangle * (base.areas > (SNAP * self.plan.size) ** 2), by_point, depth.errors])
            left = np.concatenate([self._left(base), np.full(len(by_point), _BY_STRIP), depth.left])
            # The triangles that each step adds, or as many as would add the same number of unknowns.
            per_level = (len(base.triangles) + 6 * depths.sum()) / depth.levels
            costs = np.repeat([5, 6, 2 * per_level], [len(by_triangle), len(by_point), len(depth.slabs)])
            marked = mark_for_refinement(errors * (1 - left), costs, errors.sum() - wanted) | (number == 0 and forced)
            if not marked.any():
                break
            triangles, points, thick = np.split(marked, np.cumsum([len(by_triangle), len(by_point)]))
            depth, depths = depth.refined(thick), depths + points
            by_point = by_point * np.where(points, _BY_STRIP, 1) * (depths < _MOST_STRIPS)
            base, depths, by_triangle = self._refined(base, triangles, depths, by_triangle)
            by_point = np.pad(by_point, (0, len(depths) - len(by_point)))
        return replace(self, base=base, depths=depths, slabs=depth.slabs)

    def _left(self, mesh: Mesh) -> Array:
        return np.where((mesh.triangles < len(self.plan.points)).any(axis=1), _AT_CORNER, _ELSEWHERE)

    def _apportioned(self, errors: Array) -> tuple[Array, Array]:
        """Return the error that each base triangle could mend, and that which a strip at each point could."""
        mesh, parents = self._graded
        can_deepen = points_on(self.base, self.sharp) & (self.depths < _MOST_STRIPS)
        touching = np.pad(can_deepen, (0, len(mesh.points) - len(can_deepen)))[mesh.triangles]
        in_strips = errors * touching.any(axis=1) * (1 - _ALONG_STRIP)
        fractions = touching * (in_strips / np.maximum(touching.sum(axis=1), 1))[:, None]
        by_point = np.bincount(mesh.triangles.ravel(), fractions.ravel(), len(mesh.points))[: len(can_deepen)]
        return np.bincount(parents, errors - in_strips), by_point

    def _refined(self, base: Mesh, marked: Array, depths: Array, errors: Array) -> tuple[Mesh, Array, Array]:
        finer, parents = refined(base, marked)
        fractions = finer.areas / base.areas[parents]
        kept = fractions * self._left(finer) ** (np.log(fractions) / np.log(0.25))
        # A new point on a sharp line takes the depth of its neighbours along it.
        depths, along = np.pad(depths, (0, len(finer.points) - len(depths))), np.append(self.sharp, False)[finer.tags]
        ends = np.sort([finer.triangles[along], finer.triangles[:, [1, 2, 0]][along]], axis=0)
        old, new = ends[:, ends[1] >= len(base.points)]
        np.maximum.at(depths, new, depths[old])
        return finer, depths, errors[parents] * kept


def first_meshing(problem: Problem, monitor: Monitor, grid: Grid | None = None) -> Meshing:
    geometry, settings = geometry_of(problem), problem.mesh
    plan, angle = make_plan(geometry), settings.smallest_angle
    if angle is None:
        angle = SMALLEST_ANGLE if problem.is_flat else _SMALLEST_ANGLE
    fewest = settings.fewest_triangles
    mesh = triangulate(geometry, plan, monitor, fewest_triangles=fewest, smallest_angle=angle, grid=grid)
    by_layer = [LayerProperties(problem, layer, mesh.cover) for layer in range(len(problem.layers))]
    mesh = mesh.only(np.any([properties.solid for properties in by_layer], axis=0)[mesh.face])
    if not len(mesh.triangles):
        raise InputError("The part has no area.")
    slabs = [slab for slab in first_slabs(problem) if by_layer[slab.layer].solid[mesh.face].any()]
    return Meshing(plan, mesh, _sharp(problem, plan, mesh, by_layer), np.zeros(len(mesh.points), int), slabs)


def _structure(problem: Problem) -> list[object]:
    """Return what, besides its outlines, decides where there are prisms."""
    regions = [(region.layers, region.hole, region.conductivity is None) for region in problem.regions]
    return [len(problem.stack), regions, len(problem.boundaries)]


def _sharp(problem: Problem, plan: Plan, mesh: Mesh, by_layer: list[LayerProperties]) -> Array:
    """Say which segments may carry a singular edge: a step, a change of material, or a Dirichlet patch's rim."""
    sharp = np.zeros(len(plan.segments) + 1, bool)
    if problem.is_flat:
        return sharp[:-1]
    pairs = np.array(mesh.side_pairs())
    here, there = mesh.face[pairs // 3]
    for properties in by_layer:
        low, high = np.sort([properties.conductivity[here], properties.conductivity[there]], axis=0)
        apart = (high > _SHARP_CONTRAST * low).any(axis=1) | (properties.contact[here] != properties.contact[there])
        apart |= np.isnan(properties.prescribed[here]) != np.isnan(properties.prescribed[there])
        sharp[mesh.tags.ravel()[pairs[0, apart]]] = True
    for index, boundary in enumerate(problem.boundaries):
        if boundary.dirichlet:
            cover = mesh.cover[:, len(problem.regions) + index]
            sharp[mesh.tags.ravel()[pairs[0, cover[here] != cover[there]]]] = True
            sharp[plan.segments_of(index)] |= boundary.layers is not None
    return sharp[:-1]

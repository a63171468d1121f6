"""The mesh of a layered problem, and how it is refined: by triangles, by strips along sharp edges, and by slabs."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core.conduction.elements.filling import Filling
from core.conduction.elements.mesh.grading import graded, points_on
from core.conduction.elements.mesh.motion import Motion
from core.conduction.elements.mesh.plan import SNAP, Plan, make_plan
from core.conduction.elements.mesh.refine import quartered, refined
from core.conduction.elements.mesh.triangles import Mesh
from core.conduction.elements.mesh.triangulate import triangulate
from core.conduction.elements.prisms.choosing import MOST_PASSES, Depth, aims, best_buys
from core.conduction.elements.prisms.estimate import Blame, LayeredEstimate
from core.conduction.elements.prisms.grid import Grid, finer_grid, grid_of, on_grid
from core.conduction.elements.prisms.prisms import Prisms
from core.conduction.elements.prisms.slabs import Slab, first_slabs
from core.conduction.layered_problem import LayeredProblem
from core.errors import InputError
from core.geometry.shapes import Array
from core.monitor import Monitor

_MOST_STRIPS, _AIM = 4, 0.6
# The share of an error that is left by quartering a triangle, and by one more strip.
_AT_CORNER, _ELSEWHERE, _BY_STRIP = 0.2, 0.07, 0.33
# This much of the error in a strip is taken to come from its length.
_ALONG_STRIP = 0.15
_SHARP_CONTRAST = 3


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

    def moved(self, old: LayeredProblem, new: LayeredProblem) -> "Meshing | None":
        """Return this meshing of one problem fitted to another, or None if they differ too much."""
        plan = make_plan(new.outlines())
        if old.kind() != new.kind() or not self.plan.is_like(plan):
            return None
        points = self.base.points if np.array_equal(plan.points, self.plan.points) else self._motion.follow(plan)
        if points is None:
            return None
        if new.gridded:
            points = on_grid(self.base.points, self.plan, plan, points)
        ends = np.interp([(s.top, s.bottom) for s in self.slabs], old.heights[::-1], new.heights[::-1]).tolist()
        slabs = [replace(slab, top=top, bottom=bottom) for slab, (top, bottom) in zip(self.slabs, ends, strict=True)]
        return replace(self, plan=plan, base=replace(self.base, points=points), slabs=slabs)

    def coarse(self, problem: LayeredProblem) -> Prisms:
        return Prisms(problem, self.plan, self._graded[0], self.slabs)

    def fine(self, problem: LayeredProblem) -> Prisms:
        return Prisms(problem, self.plan, quartered(self._graded[0]), [slab.twin() for slab in self.slabs])

    def adapted(
        self, problem: LayeredProblem, error: LayeredEstimate, blame: Blame, tolerance: float, monitor: Monitor
    ) -> "Meshing":
        """Refine in several passes, predicting the error that is left, since a solve costs more than a pass."""
        if problem.gridded and not self.depths.any() and (grid := grid_of(self.base, self.plan)):
            grid, slabs = finer_grid(grid, self.base, Depth.of(self.slabs, blame), error, blame, tolerance)
            return replace(first_meshing(problem, monitor, grid), slabs=slabs)
        by_triangle, by_point = self._shared_out(blame.triangles)
        near = np.zeros(len(by_triangle))
        np.maximum.at(near, self._graded[1], blame.near_triangles)
        forced, wanted = aims(error, np.concatenate([near, 0 * by_point, blame.near_slabs]), tolerance, _AIM)
        base, depths, depth = self.base, self.depths, Depth.of(self.slabs, blame)
        for number in range(MOST_PASSES):
            errors = np.concatenate([by_triangle * (base.areas > (SNAP * self.plan.size) ** 2), by_point, depth.errors])
            left = np.concatenate([self._left(base), np.full(len(by_point), _BY_STRIP), depth.left])
            # The triangles that each step adds, or as many as would add the same number of unknowns.
            per_level = (len(base.triangles) + 6 * depths.sum()) / depth.levels
            costs = np.repeat([5, 6, 2 * per_level], [len(by_triangle), len(by_point), len(depth.slabs)])
            marked = best_buys(errors * (1 - left), costs, errors.sum() - wanted) | (number == 0 and forced)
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

    def _shared_out(self, errors: Array) -> tuple[Array, Array]:
        """Return the error that each base triangle could mend, and that which a strip at each point could."""
        mesh, parents = self._graded
        can_deepen = points_on(self.base, self.sharp) & (self.depths < _MOST_STRIPS)
        touching = np.pad(can_deepen, (0, len(mesh.points) - len(can_deepen)))[mesh.triangles]
        in_strips = errors * touching.any(axis=1) * (1 - _ALONG_STRIP)
        shares = touching * (in_strips / np.maximum(touching.sum(axis=1), 1))[:, None]
        by_point = np.bincount(mesh.triangles.ravel(), shares.ravel(), len(mesh.points))[: len(can_deepen)]
        return np.bincount(parents, errors - in_strips), by_point

    def _refined(self, base: Mesh, marked: Array, depths: Array, errors: Array) -> tuple[Mesh, Array, Array]:
        finer, parents = refined(base, marked)
        shares = finer.areas / base.areas[parents]
        kept = shares * self._left(finer) ** (np.log(shares) / np.log(0.25))
        # A new point on a sharp line takes the depth of its neighbours along it.
        depths, along = np.pad(depths, (0, len(finer.points) - len(depths))), np.append(self.sharp, False)[finer.tags]
        ends = np.sort([finer.triangles[along], finer.triangles[:, [1, 2, 0]][along]], axis=0)
        old, new = ends[:, ends[1] >= len(base.points)]
        np.maximum.at(depths, new, depths[old])
        return finer, depths, errors[parents] * kept


def first_meshing(problem: LayeredProblem, monitor: Monitor, grid: Grid | None = None) -> Meshing:
    outlines = problem.outlines()
    plan = make_plan(outlines)
    mesh = triangulate(outlines, plan, monitor, smallest_angle=problem.smallest_angle, grid=grid)
    fillings = [Filling(problem, layer, mesh.cover) for layer in range(len(problem.layers))]
    mesh = mesh.only(np.any([filling.solid for filling in fillings], axis=0)[mesh.face])
    if not len(mesh.triangles):
        raise InputError("The part has no area.")
    slabs = [slab for slab in first_slabs(problem) if fillings[slab.layer].solid[mesh.face].any()]
    return Meshing(plan, mesh, _sharp(problem, plan, mesh, fillings), np.zeros(len(mesh.points), int), slabs)


def _sharp(problem: LayeredProblem, plan: Plan, mesh: Mesh, fillings: list[Filling]) -> Array:
    """Say which of the plan's segments may carry a singular edge: a step, a change of material, or a held rim."""
    sharp = np.zeros(len(plan.segments) + 1, bool)
    if problem.flat:
        return sharp[:-1]
    twins = np.array(mesh.twins())
    here, there = mesh.face[twins // 3]
    for filling in fillings:
        low, high = np.sort([filling.conductivity[here], filling.conductivity[there]], axis=0)
        apart = (high > _SHARP_CONTRAST * low).any(axis=1) | (filling.contact[here] != filling.contact[there])
        apart |= np.isnan(filling.held[here]) != np.isnan(filling.held[there])
        sharp[mesh.tags.ravel()[twins[0, apart]]] = True
    for index, surface in enumerate(problem.surfaces):
        if surface.held is not None:
            cover = mesh.cover[:, len(problem.blocks) + index]
            sharp[mesh.tags.ravel()[twins[0, cover[here] != cover[there]]]] = True
            sharp[plan.segments_of(index)] |= surface.layers is not None
    return sharp[:-1]

"""Solving a flat problem to a tolerance, and solving nearby designs quickly on the mesh that did."""

import math
from functools import cached_property

import numpy as np

from core.conduction.elements.outlines import geometry_of
from core.conduction.elements.plane.adapt import adapted
from core.conduction.elements.plane.equations import PlaneEquations
from core.conduction.elements.plane.estimate import PlaneIndicators, estimate
from core.conduction.elements.plane.solution import PlaneSolution, solve_on_mesh
from core.conduction.mesh.motion import Motion
from core.conduction.mesh.plan import Plan, make_plan
from core.conduction.mesh.refine import quartered
from core.conduction.mesh.triangles import Mesh, check_unknowns
from core.conduction.mesh.triangulate import SMALLEST_ANGLE, triangulate
from core.conduction.problem import ANY_DIRECTION, Boundary, Problem
from core.conduction.solution import AdaptiveSolver, CheckedSolution
from core.geometry.shapes import Array
from core.monitor import Monitor

_MOST_ROUNDS = 14
_MESHES_KEPT = 3
_MOST_TRIANGLES_KEPT = 40_000


def suits_the_plane(problem: Problem) -> bool:
    """Say whether a problem is flat and linear, with walls that are chosen by their paths and heated evenly."""
    if problem.stack or not problem.is_linear:
        return False
    return all(_is_plain_wall(boundary) for boundary in problem.boundaries if boundary.side == "walls")


def _is_plain_wall(boundary: Boundary) -> bool:
    has_even_flux = boundary.neumann is None or isinstance(boundary.neumann.flux, int | float)
    return bool(len(boundary.paths)) and boundary.shapes is None and boundary.upward == ANY_DIRECTION and has_even_flux


class _MeshPair:
    """A coarse mesh and the same one quartered, with their equations."""

    def __init__(self, problem: Problem, plan: Plan, mesh: Mesh) -> None:
        self.plan, self.mesh, self.structure = plan, mesh, _structure(problem)
        self.coarse = PlaneEquations(problem, plan, mesh)
        self._problem = problem

    @cached_property
    def fine(self) -> PlaneEquations:
        return PlaneEquations(self._problem, self.plan, quartered(self.mesh))

    @cached_property
    def motion(self) -> Motion:
        return Motion(self.mesh, self.plan)

    def solve(self, problem: Problem, points: Array, monitor: Monitor) -> tuple[CheckedSolution, PlaneIndicators]:
        coarse = solve_on_mesh(problem, self.coarse, points, monitor)
        midpoints = points[self.mesh.edges].mean(axis=1)
        fine = solve_on_mesh(problem, self.fine, np.concatenate([points, midpoints]), monitor)
        error, indicators = estimate(coarse, fine)
        return CheckedSolution(fine, error), indicators


def _structure(problem: Problem) -> list[object]:
    """Return what, besides its plan, decides the sparsity pattern of a problem's equations."""
    regions = [(r.conductivity is None, r.dirichlet is None, r.contact > 0, r.hole, r.inlay) for r in problem.regions]
    boundaries = [(b.side, type(b.condition), b.shapes is None) for b in problem.boundaries]
    return [regions, boundaries, [channel.upstream for channel in problem.channels]]


class PlaneSolver(AdaptiveSolver):
    """Keeps its last few meshes, and moves one to each new problem if it can."""

    def __init__(self, tolerance: float, most_unknowns: int) -> None:
        self._tolerance, self._most_unknowns = tolerance, most_unknowns
        self._kept: list[_MeshPair] = []

    def solve(self, problem: Problem, monitor: Monitor) -> CheckedSolution:
        plan = make_plan(geometry_of(problem))
        if moved := self._moved(problem, plan):
            pair, points = moved
            answer, _ = pair.solve(problem, points, monitor)
            if answer.error.worst <= self._tolerance:
                return answer
            self._kept.remove(pair)
        return self._from_scratch(problem, plan, monitor)[0]

    def solve_quickly(self, problem: Problem, monitor: Monitor) -> PlaneSolution:
        plan = make_plan(geometry_of(problem))
        if moved := self._moved(problem, plan):
            pair, points = moved
            return solve_on_mesh(problem, pair.coarse, points, monitor)
        if math.isinf(self._tolerance):
            pair = _MeshPair(problem, plan, self._first_mesh(problem, plan, monitor))
            self._keep(pair)
        else:
            pair = self._from_scratch(problem, plan, monitor)[1]
        return solve_on_mesh(problem, pair.coarse, pair.mesh.points, monitor)

    def _first_mesh(self, problem: Problem, plan: Plan, monitor: Monitor) -> Mesh:
        settings = problem.mesh
        return triangulate(
            geometry_of(problem),
            plan,
            monitor,
            fewest_triangles=settings.fewest_triangles,
            smallest_angle=SMALLEST_ANGLE if settings.smallest_angle is None else settings.smallest_angle,
            most_unknowns=self._most_unknowns,
        )

    def _moved(self, problem: Problem, plan: Plan) -> tuple[_MeshPair, Array] | None:
        structure = _structure(problem)
        for pair in self._kept:
            if pair.structure == structure and pair.plan.is_like(plan):
                is_same = np.array_equal(plan.points, pair.plan.points)
                points = pair.mesh.points if is_same else pair.motion.follow(plan)
                if points is not None:
                    self._keep(pair)
                    return pair, points
        return None

    def _from_scratch(self, problem: Problem, plan: Plan, monitor: Monitor) -> tuple[CheckedSolution, _MeshPair]:
        mesh = self._first_mesh(problem, plan, monitor)
        for _ in range(_MOST_ROUNDS):
            check_unknowns(len(mesh.points) + 3 * len(mesh.edges) + 3 * len(mesh.triangles), most=self._most_unknowns)
            pair = _MeshPair(problem, plan, mesh)
            answer, indicators = pair.solve(problem, mesh.points, monitor)
            if answer.error.worst <= self._tolerance:
                break
            mesh = adapted(mesh, plan, answer.error, indicators, self._tolerance)
            if len(mesh.triangles) == len(pair.mesh.triangles):
                break
        self._keep(pair)
        return answer, pair

    def _keep(self, pair: _MeshPair) -> None:
        others = [kept for kept in self._kept if kept is not pair and len(kept.mesh.triangles) <= _MOST_TRIANGLES_KEPT]
        self._kept = [pair, *others][:_MESHES_KEPT]

"""Solving to a tolerance, and solving nearby designs quickly on the mesh that did."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import overload

import numpy as np

from core.conduction.elements.mesh.motion import Motion
from core.conduction.elements.mesh.plan import Plan, make_plan
from core.conduction.elements.mesh.refine import quartered
from core.conduction.elements.mesh.triangles import MOST_UNKNOWNS, Mesh, check_unknowns
from core.conduction.elements.mesh.triangulate import triangulate
from core.conduction.elements.plane.adapt import adapted
from core.conduction.elements.plane.equations import Equations
from core.conduction.elements.plane.estimate import Estimate, estimate
from core.conduction.elements.plane.solution import Solution, solved
from core.conduction.elements.prisms.solution import LayeredSolution
from core.conduction.elements.prisms.solver import CheckedLayeredSolution, LayeredSolver
from core.conduction.layered_problem import LayeredProblem
from core.conduction.problem import Problem
from core.geometry.shapes import Array
from core.monitor import Monitor

_MOST_ROUNDS = 14
_MESHES_KEPT = 3
_LARGEST_KEPT = 40_000


@dataclass(frozen=True)
class CheckedSolution:
    """The error is above the tolerance only where the field has no finite value to converge to."""

    solution: Solution
    error: Estimate


class _Meshes:
    """A mesh and its quartered twin, with their equations."""

    def __init__(self, problem: Problem, plan: Plan, mesh: Mesh) -> None:
        self.plan, self.mesh, self.kind = plan, mesh, _kind(problem)
        self.coarse = Equations(problem, plan, mesh)
        self._problem = problem

    @cached_property
    def fine(self) -> Equations:
        return Equations(self._problem, self.plan, quartered(self.mesh))

    @cached_property
    def motion(self) -> Motion:
        return Motion(self.mesh, self.plan)

    def answer(self, problem: Problem, points: Array, monitor: Monitor) -> CheckedSolution:
        coarse = solved(problem, self.coarse, points, monitor)
        fine = solved(problem, self.fine, np.concatenate([points, points[self.mesh.edges].mean(axis=1)]), monitor)
        return CheckedSolution(fine, estimate(coarse, fine))


def _kind(problem: Problem) -> list[object]:
    """Return what, besides its plan, decides the pattern of a problem's equations."""
    regions = [
        (r.conductivity is None, r.held is None, r.film > 0, r.contact > 0, r.hides_film) for r in problem.regions
    ]
    return [regions, [b.held is None for b in problem.boundaries], [c.upstream for c in problem.channels]]


class Solver:
    """Keeps its last few meshes, and moves one to each new problem if it can. Use it from one thread at a time."""

    def __init__(self, tolerance: float, most_unknowns: int = MOST_UNKNOWNS) -> None:
        self.tolerance, self._most_unknowns = tolerance, most_unknowns
        self._kept: list[_Meshes] = []
        self._layered = LayeredSolver(tolerance, most_unknowns)

    @cached_property
    def rough(self) -> "Solver":
        """A solver whose quick solves stay on the first mesh. Meshing is then cheap, for errors of up to 1% or so."""
        return Solver(math.inf, self._most_unknowns)

    @overload
    def solve(self, problem: Problem, monitor: Monitor) -> CheckedSolution: ...

    @overload
    def solve(self, problem: LayeredProblem, monitor: Monitor) -> CheckedLayeredSolution: ...

    def solve(self, problem: Problem | LayeredProblem, monitor: Monitor) -> CheckedSolution | CheckedLayeredSolution:
        """Refine until the estimated error meets the tolerance."""
        if isinstance(problem, LayeredProblem):
            return self._layered.solve(problem, monitor)
        plan = make_plan(problem)
        if moved := self._moved(problem, plan):
            answer = moved[0].answer(problem, moved[1], monitor)
            if answer.error.worst <= self.tolerance:
                return answer
            self._kept.remove(moved[0])
        return self._from_scratch(problem, plan, monitor)[0]

    @overload
    def solve_quickly(self, problem: Problem, monitor: Monitor) -> Solution: ...

    @overload
    def solve_quickly(self, problem: LayeredProblem, monitor: Monitor) -> LayeredSolution: ...

    def solve_quickly(self, problem: Problem | LayeredProblem, monitor: Monitor) -> Solution | LayeredSolution:
        """Solve on the coarser of a pair of meshes, with no estimate. Its error is about the tolerance."""
        if isinstance(problem, LayeredProblem):
            return self._layered.solve_quickly(problem, monitor)
        plan = make_plan(problem)
        moved = self._moved(problem, plan)
        if moved is None:
            if self.tolerance == math.inf:
                meshes = _Meshes(problem, plan, triangulate(problem, plan, monitor, most_unknowns=self._most_unknowns))
                self._keep(meshes)
            else:
                meshes = self._from_scratch(problem, plan, monitor)[1]
            moved = meshes, meshes.mesh.points
        return solved(problem, moved[0].coarse, moved[1], monitor)

    def _moved(self, problem: Problem, plan: Plan) -> tuple[_Meshes, Array] | None:
        kind = _kind(problem)
        for meshes in self._kept:
            if meshes.kind == kind and meshes.plan.is_like(plan):
                same = np.array_equal(plan.points, meshes.plan.points)
                points = meshes.mesh.points if same else meshes.motion.follow(plan)
                if points is not None:
                    self._keep(meshes)
                    return meshes, points
        return None

    def _from_scratch(self, problem: Problem, plan: Plan, monitor: Monitor) -> tuple[CheckedSolution, _Meshes]:
        mesh = triangulate(problem, plan, monitor, most_unknowns=self._most_unknowns)
        for _ in range(_MOST_ROUNDS):
            check_unknowns(len(mesh.points) + 3 * len(mesh.edges) + 3 * len(mesh.triangles), most=self._most_unknowns)
            meshes = _Meshes(problem, plan, mesh)
            answer = meshes.answer(problem, mesh.points, monitor)
            if answer.error.worst <= self.tolerance:
                break
            mesh = adapted(mesh, plan, answer.error, self.tolerance)
            if len(mesh.triangles) == len(meshes.mesh.triangles):
                break
        self._keep(meshes)
        return answer, meshes

    def _keep(self, meshes: _Meshes) -> None:
        others = [m for m in self._kept if m is not meshes and len(m.mesh.triangles) <= _LARGEST_KEPT]
        self._kept = [meshes, *others][:_MESHES_KEPT]

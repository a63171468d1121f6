"""The one way to solve a `Problem`. This is the only place that chooses a discretization for it."""

import math
from functools import cached_property

from core.conduction.elements.plane.solver import PlaneSolver, suits_the_plane
from core.conduction.elements.prisms.solver import PrismSolver
from core.conduction.mesh.triangles import MOST_UNKNOWNS
from core.conduction.problem import Problem
from core.conduction.solution import AdaptiveSolver, CheckedSolution, Solution
from core.monitor import Monitor


class Solver(AdaptiveSolver):
    """Keeps its last meshes, and moves one to each new problem if it can. Use it from one thread at a time."""

    def __init__(self, tolerance: float, most_unknowns: int = MOST_UNKNOWNS) -> None:
        self.tolerance, self._most_unknowns = tolerance, most_unknowns
        self._plane = PlaneSolver(tolerance, most_unknowns)
        self._prisms = PrismSolver(tolerance, most_unknowns)

    @cached_property
    def rough(self) -> "Solver":
        """A solver whose quick solves stay on the first mesh. Meshing is then cheap, for errors of up to 1% or so."""
        return Solver(math.inf, self._most_unknowns)

    def solve(self, problem: Problem, monitor: Monitor) -> CheckedSolution:
        return self._for(problem).solve(problem, monitor)

    def solve_quickly(self, problem: Problem, monitor: Monitor) -> Solution:
        return self._for(problem).solve_quickly(problem, monitor)

    def _for(self, problem: Problem) -> AdaptiveSolver:
        if suits_the_plane(problem):
            return self._plane
        if problem.channels:
            raise ValueError("Line channels need a flat, linear problem whose walls are chosen by their paths.")
        return self._prisms

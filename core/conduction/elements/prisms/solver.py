"""Solving a problem on prisms to a tolerance: solve, estimate, mark, refine."""

import math
from dataclasses import dataclass, replace

from core.conduction.elements.prisms.adapt import Meshing, first_meshing
from core.conduction.elements.prisms.equations import ACCURACY, Discretization
from core.conduction.elements.prisms.estimate import error_indicators, estimate, prolonged
from core.conduction.elements.prisms.nonlinear import solve_on_mesh
from core.conduction.elements.prisms.prisms import Prisms
from core.conduction.elements.prisms.solution import PrismSolution
from core.conduction.mesh.triangles import MOST_UNKNOWNS, check_unknowns
from core.conduction.problem import Problem
from core.conduction.solution import AdaptiveSolver, CheckedSolution
from core.monitor import Monitor

_MOST_ROUNDS = 12
# Until strips are cut along a singular edge, halving the mesh can leave a little more than half of the error. At
# a step in one piece of metal the field goes as r^⅔, so it leaves 0.4.
_UNGRADED_SAFETY_FACTOR = 1.5


@dataclass(frozen=True)
class CheckedPrismSolution(CheckedSolution):
    solution: PrismSolution
    meshing: Meshing


class PrismSolver(AdaptiveSolver):
    """Keeps its last mesh, and moves it to each new problem if it can."""

    def __init__(self, tolerance: float, most_unknowns: int = MOST_UNKNOWNS) -> None:
        self._tolerance, self._most_unknowns = tolerance, most_unknowns
        self._kept: tuple[Problem, Meshing] | None = None

    def solve(self, problem: Problem, monitor: Monitor) -> CheckedPrismSolution:
        moved = self._moved(problem)
        answer = self.solve_from(moved or first_meshing(problem, monitor), problem, monitor)
        if answer.meshing is not moved:
            self._kept = problem, answer.meshing
        return answer

    def solve_quickly(self, problem: Problem, monitor: Monitor) -> PrismSolution:
        meshing = self._moved(problem)
        if meshing is None:
            if math.isfinite(self._tolerance):
                return self.solve(problem, monitor).solution.coarse
            meshing = first_meshing(problem, monitor)
            self._kept = problem, meshing
        return solve_on_mesh(Discretization(problem, meshing.coarse(problem)), monitor)

    def solve_from(self, meshing: Meshing, problem: Problem, monitor: Monitor) -> CheckedPrismSolution:
        """Refine a meshing of the problem's own shapes until the estimated error meets the tolerance."""
        tolerance = self._tolerance
        advice = "Simplify the part: many small circles cost the most, so give vias as an array."
        for _ in range(_MOST_ROUNDS):
            prisms = meshing.coarse(problem)
            check_unknowns(_fine_count(prisms), advice, self._most_unknowns)
            coarse = solve_on_mesh(Discretization(problem, prisms, accuracy=min(tolerance / 50, 2 * ACCURACY)), monitor)
            prisms = meshing.fine(problem)
            guess = prolonged(coarse, prisms)
            fine = solve_on_mesh(Discretization(problem, prisms, accuracy=min(tolerance / 50, 2e-4)), monitor, guess)
            error = estimate(coarse, fine, fine.values - guess)
            is_ungraded = meshing.sharp.any() and not meshing.depths.any() and not _is_one_piece(problem)
            reported = error.times(_UNGRADED_SAFETY_FACTOR) if is_ungraded else error
            answer = CheckedPrismSolution(replace(fine, coarser=coarse), reported, meshing)
            if reported.worst <= tolerance:
                break
            advice = f"A tolerance of {1.1 * reported.worst:.2g} can be met: loosen it to that, or simplify the part."
            indicators = error_indicators(coarse.prisms, fine, fine.values - guess)
            meshing = meshing.adapted(problem, error, indicators, tolerance, monitor)
            if meshing.size == answer.meshing.size:
                break
        return answer

    def _moved(self, problem: Problem) -> Meshing | None:
        return self._kept[1].moved(self._kept[0], problem) if self._kept else None


def _fine_count(coarse: Prisms) -> int:
    """Return nearly the number of unknowns that the finer mesh will have."""
    return sum(8 * len(coarse.sheets[slab.layer].areas) * max(slab.enriched().degree, 1) for slab in coarse.slabs)


def _is_one_piece(problem: Problem) -> bool:
    """Say whether it is all of one isotropic material, with no contact and no Dirichlet condition."""
    regions = problem.regions
    conductivities = {value for region in regions for value in region.conductivity or ()}
    is_joined = any(r.contact or r.added_through for r in regions) or any(layer.contact for layer in problem.layers)
    is_prescribed = any(r.dirichlet for r in regions) or any(b.dirichlet for b in problem.boundaries)
    return len(conductivities) == 1 and not (is_joined or is_prescribed)

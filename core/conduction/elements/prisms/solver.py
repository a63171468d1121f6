"""Solving a layered problem to a tolerance.

    plate, chip = shapely.box(0, 0, 40, 30), shapely.box(15, 10, 25, 20)
    problem = LayeredProblem(                                       # mm, W and K
        layers=[Layer(1, contact=50), Layer(3)],                    # from the top down
        blocks=[Block([chip], [0], (0.39,) * 3), Block([plate], [1], (0.17,) * 3)],
        surfaces=[Surface("bottom", film=2e-3), Surface("top", [chip], heat=1, power=20)],
    )
    answer = solve_layered(problem, 0.005, Monitor())
    answer.solution.hottest, answer.solution.surface_heat(), answer.error.worst

A film may be a function of the surface's rises, and a block's conductivity may have `factors`: both are iterated.
`solution.solid` is the field as data to show. `varied(solution.twin, other, monitor)` is a quick solve of other
powers or films, to be compared with that twin.

A model only returns such a problem: `Solver` takes either kind, and moves its mesh from one design to
the next.

To couple further unknowns, such as a coolant's, pass a `solve` of your own. Its `Body` has a `Patch` for each surface,
with quadrature `points`, `weights`, a `sampling` matrix and `mass(film)`. `Equations(body, films)` takes a film and an
ambient at each of those points, and gives `equations @ values`, `matrix()`, `load`, `precondition` and `solve`.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from core.conduction.elements.mesh.triangles import MOST_UNKNOWNS, check_unknowns
from core.conduction.elements.prisms.adapt import Meshing, first_meshing
from core.conduction.elements.prisms.equations import ACCURACY, Body
from core.conduction.elements.prisms.estimate import LayeredEstimate, blame, carried_over, estimate
from core.conduction.elements.prisms.iteration import settled
from core.conduction.elements.prisms.prisms import Prisms
from core.conduction.elements.prisms.solution import LayeredSolution
from core.conduction.layered_problem import LayeredProblem
from core.geometry.shapes import Array
from core.monitor import Monitor

SolveOnMesh = Callable[[Body, Monitor, Array | None], LayeredSolution]
"""Solves on a body's mesh, from a guess if there is one."""

_MOST_ROUNDS = 12
# Until strips are cut along a sharp edge, halving the mesh can leave a little more than half of the error. At
# a step in one piece of metal the field goes as r^⅔, so it leaves 0.4.
_BLUNT = 1.5


@dataclass(frozen=True)
class CheckedLayeredSolution:
    """The error is above the tolerance only where the field has no finite value to converge to."""

    solution: LayeredSolution
    error: LayeredEstimate
    meshing: Meshing


def solve_layered(
    problem: LayeredProblem,
    tolerance: float,
    monitor: Monitor,
    solve: SolveOnMesh = settled,
    meshing: Meshing | None = None,
    most_unknowns: int = MOST_UNKNOWNS,
) -> CheckedLayeredSolution:
    """Refine until the estimated error meets the tolerance, starting from the `meshing` of the same shapes if given."""
    meshing = meshing or first_meshing(problem, monitor)
    advice = "Simplify the part: many small circles cost the most, so give vias as an array."
    for _ in range(_MOST_ROUNDS):
        prisms = meshing.coarse(problem)
        check_unknowns(_twin_count(prisms), advice, most_unknowns)
        coarse = solve(Body(problem, prisms, accuracy=min(tolerance / 50, 2 * ACCURACY)), monitor, None)
        prisms = meshing.fine(problem)
        guess = carried_over(coarse, prisms)
        fine = solve(Body(problem, prisms, accuracy=min(tolerance / 50, 2e-4)), monitor, guess)
        error = estimate(coarse, fine, fine.values - guess)
        is_blunt = meshing.sharp.any() and not meshing.depths.any() and not problem.is_one_piece
        answer = CheckedLayeredSolution(replace(fine, twin=coarse), error.times(_BLUNT if is_blunt else 1), meshing)
        if answer.error.worst <= tolerance:
            break
        advice = f"A tolerance of {1.1 * answer.error.worst:.2g} can be met: loosen it to that, or simplify the part."
        meshing = meshing.adapted(problem, error, blame(coarse.prisms, fine, fine.values - guess), tolerance, monitor)
        if meshing.size == answer.meshing.size:
            break
    return answer


class LayeredSolver:
    """Keeps its last mesh, and moves it to each new problem if it can."""

    def __init__(self, tolerance: float, most_unknowns: int = MOST_UNKNOWNS) -> None:
        self._tolerance, self._most_unknowns = tolerance, most_unknowns
        self._kept: tuple[LayeredProblem, Meshing] | None = None

    def solve(self, problem: LayeredProblem, monitor: Monitor) -> CheckedLayeredSolution:
        moved = self._moved(problem)
        answer = solve_layered(problem, self._tolerance, monitor, settled, moved, self._most_unknowns)
        if answer.meshing is not moved:
            self._kept = problem, answer.meshing
        return answer

    def solve_quickly(self, problem: LayeredProblem, monitor: Monitor) -> LayeredSolution:
        """Solve on the coarser of a pair of meshes, with no estimate. Its error is about the tolerance."""
        meshing = self._moved(problem)
        if meshing is None:
            if math.isfinite(self._tolerance):
                twin = self.solve(problem, monitor).solution.twin
                assert twin
                return twin
            meshing = first_meshing(problem, monitor)
            self._kept = problem, meshing
        return settled(Body(problem, meshing.coarse(problem)), monitor)

    def _moved(self, problem: LayeredProblem) -> Meshing | None:
        return self._kept[1].moved(self._kept[0], problem) if self._kept else None


def _twin_count(coarse: Prisms) -> int:
    """Return nearly the number of unknowns that the finer twin will have."""
    return int(np.sum([8 * len(coarse.sheets[s.layer].areas) * max(s.twin().degree, 1) for s in coarse.slabs]))

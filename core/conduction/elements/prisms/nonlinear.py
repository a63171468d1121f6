"""Solving on one mesh, with films and conductivities that follow the field.

A film's heat loss h(θ)·(θ − θₐ) is replaced by its tangent, as in Newton's method. Conductivities are taken at the last
rises (Picard iteration), with Aitken's relaxation.
"""

import numpy as np

from core.conduction.elements.prisms.conduction import ConductionOperator
from core.conduction.elements.prisms.equations import Discretization, LinearFilm, PrismEquations
from core.conduction.elements.prisms.patches import Patch
from core.conduction.elements.prisms.solution import PrismSolution
from core.conduction.problem import Robin
from core.errors import SolveError
from core.geometry.shapes import Array
from core.monitor import Monitor

_MOST_STEPS = 60
# The iteration has converged once a step is at most this many times the linear solver's accuracy.
_CONVERGED = 10


def solve_on_mesh(
    discretization: Discretization, monitor: Monitor, guess: Array | None = None, like: PrismEquations | None = None
) -> PrismSolution:
    """Return the solution. `like` are equations on the same prisms and regions, whose work is used again."""
    problem = discretization.problem
    if problem.coupling:
        return problem.coupling.solve(discretization, monitor, guess, like)
    if problem.is_linear:
        equations = PrismEquations(discretization, None, like.conduction if like else None, like)
        return PrismSolution(equations, equations.solve(monitor, guess), solve_on_mesh)
    if not (discretization.heat.any() or any(problem.sink_rises)):
        return _unheated(discretization)
    return _solve_nonlinear(discretization, monitor, guess, like)


def _unheated(discretization: Discretization) -> PrismSolution:
    """Iterating would leave rounding, which no mesh could solve to a relative tolerance."""
    rises = np.zeros(discretization.prisms.count)
    tangents = _tangents(discretization, rises + discretization.problem.typical_rise)
    films = [tangent and LinearFilm(tangent.film, 0.0) for tangent in tangents]
    return PrismSolution(PrismEquations(discretization, films), rises, solve_on_mesh)


def _solve_nonlinear(
    discretization: Discretization, monitor: Monitor, guess: Array | None, equations: PrismEquations | None
) -> PrismSolution:
    problem, prisms = discretization.problem, discretization.prisms
    conductivity_varies = any(region.factors for region in problem.regions)
    rises = np.full(prisms.count, problem.typical_rise) if guess is None else guess
    change = 1.0 if guess is None else 0.0
    relaxation, last_step = 1.0, None
    for _ in range(_MOST_STEPS):
        if equations and not conductivity_varies:
            conduction = equations.conduction
        else:
            conduction = ConductionOperator(problem, prisms, rises)
        equations = PrismEquations(discretization, _tangents(discretization, rises), conduction, equations)
        # Far from the answer, an inexact solve will do.
        accuracy = max(discretization.accuracy, 1e-3 * change)
        values = equations.solve(monitor, rises, accuracy)
        step = values - rises
        change = min(1.0, abs(step).max() / max(float(abs(values).max()), 1e-6 * problem.typical_rise))
        if change <= _CONVERGED * discretization.accuracy and accuracy == discretization.accuracy:
            return PrismSolution(equations, values, solve_on_mesh)
        if conductivity_varies and last_step is not None and (turn := step - last_step).any():
            relaxation = float(np.clip(-relaxation * (last_step @ turn) / (turn @ turn), 0.1, 1))
        # From a cold start, the tangent to radiation overshoots by far.
        rises = np.minimum(rises + relaxation * step, 3 * max(rises.max(), problem.typical_rise))
        last_step = step
    raise SolveError(
        f"The temperatures did not converge in {_MOST_STEPS} steps of updating films and conductivities, so there is "
        "no result. Check for a conductivity that changes abruptly, or for far more power than the part can shed."
    )


def _tangents(discretization: Discretization, rises: Array) -> list[LinearFilm | None]:
    pairs = zip(discretization.problem.boundaries, discretization.patches, strict=True)
    return [_tangent(boundary.robin, patch, rises) if boundary.robin else None for boundary, patch in pairs]


def _tangent(condition: Robin, patch: Patch, at: Array) -> LinearFilm | None:
    """Return the straight line that touches a boundary's heat loss at these rises."""
    law, ambient = condition.film, condition.ambient
    if not callable(law):
        return LinearFilm(law, ambient)
    if not patch.area:
        return None
    rises, mean = patch.sampled(at), patch.mean(at)
    excess, step = rises - ambient, 1e-4 * max(abs(mean - ambient), 1e-3)
    film = law(rises, mean)
    derivative = np.maximum(film + excess * (law(rises + step, mean + step) - film) / step, film / 2)
    return LinearFilm(derivative, rises - film * excess / derivative)

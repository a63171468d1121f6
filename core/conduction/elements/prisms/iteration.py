"""Solving on one mesh, with films and conductivities that follow the field."""

import numpy as np

from core.conduction.elements.prisms.conduction import Conduction
from core.conduction.elements.prisms.equations import Body, Equations, Film
from core.conduction.elements.prisms.patches import Patch
from core.conduction.elements.prisms.solution import LayeredSolution
from core.conduction.layered_problem import LayeredProblem, Surface
from core.errors import SolveError
from core.geometry.shapes import Array
from core.monitor import Monitor

_MOST_STEPS, _SETTLED = 60, 10
_VARIANT_ACCURACY = 3e-5


def settled(body: Body, monitor: Monitor, guess: Array | None = None, like: Equations | None = None) -> LayeredSolution:
    """Return the solution. `like` are equations on the same prisms and blocks, whose work is used again."""
    problem = body.problem
    if problem.coupling:
        return problem.coupling(body, monitor, guess, like)
    varies = any(block.factors for block in problem.blocks)
    if problem.is_linear:
        equations = Equations(body, None, like.conduction if like else None, like)
        return LayeredSolution(equations, equations.solve(monitor, guess))
    at = np.full(body.prisms.count, problem.typical_rise) if guess is None else guess
    if not (body.heat.any() or body.held.any() or any(surface.ambient for surface in problem.surfaces)):
        # Nothing warms it. Iterating would leave rounding, which no mesh could solve to a relative tolerance.
        films = [_tangent(s, patch, at + 1) for s, patch in zip(problem.surfaces, body.patches, strict=True)]
        return LayeredSolution(Equations(body, [film and Film(film.film, 0.0) for film in films]), 0 * at)
    relaxation, last, change = 1.0, None, 1.0 if guess is None else 0.0
    for _ in range(_MOST_STEPS):
        films = [_tangent(s, patch, at) for s, patch in zip(problem.surfaces, body.patches, strict=True)]
        conduction = like.conduction if like and not varies else Conduction(problem, body.prisms, at)
        like = Equations(body, films, conduction, like)
        accuracy = max(body.accuracy, 1e-3 * change)
        values = like.solve(monitor, at, accuracy=accuracy)
        step = values - at
        change = min(1.0, abs(step).max() / max(float(abs(values).max()), 1e-6 * problem.typical_rise))
        if change <= _SETTLED * body.accuracy and accuracy == body.accuracy:
            return LayeredSolution(like, values)
        if varies and last is not None and (turn := step - last).any():
            # Aitken's rule damps the swings that a steep table causes.
            relaxation = float(np.clip(-relaxation * (last @ turn) / (turn @ turn), 0.1, 1))
        # From a cold start, the tangent to radiation overshoots by far.
        at, last = np.minimum(at + relaxation * step, 3 * max(at.max(), problem.typical_rise)), step
    raise SolveError(
        f"The temperatures did not settle in {_MOST_STEPS} steps of updating films and conductivities, so there is "
        "no result. Check for a conductivity that changes abruptly, or for far more power than the part can shed."
    )


def varied(
    solution: LayeredSolution, problem: LayeredProblem, monitor: Monitor, accuracy: float = _VARIANT_ACCURACY
) -> LayeredSolution:
    """Solve on the same mesh a problem that differs only in its powers, films and ambients."""
    return settled(
        Body(problem, solution.prisms, solution.patches, accuracy),
        monitor,
        solution.values,
        solution.equations,
    )


def _tangent(surface: Surface, patch: Patch, at: Array) -> Film | None:
    """Return the straight line that touches the surface's heat loss at these rises, as Newton's method has it."""
    law = surface.film
    if not callable(law) or not patch.area:
        return Film(law, surface.ambient) if law and not callable(law) else None
    rises, mean = patch.sampled(at), patch.mean(at)
    excess, nudge = rises - surface.ambient, 1e-4 * max(abs(mean - surface.ambient), 1e-3)
    film = law(rises, mean)
    slope = np.maximum(film + excess * (law(rises + nudge, mean + nudge) - film) / nudge, film / 2)
    return Film(slope, rises - film * excess / slope)

"""The layout search: a density, a skeleton seeded from it, descent along the shape gradient, and clean-up."""

from core.conduction.layout_problem import LayoutProblem
from core.errors import InputError
from core.geometry.shapes import Shape
from core.layout.cleanup.finish import cleaned
from core.layout.density import best_density
from core.layout.physics.lattice import spacing_for
from core.layout.physics.meshed import reduced
from core.layout.physics.objective import Goal
from core.layout.physics.sources import heat_sources
from core.layout.pour import plain_pour
from core.layout.request import checked
from core.layout.seeding.seeds import best_seed
from core.layout.shaping.gradient import Blurred, Fitted
from core.layout.shaping.medial import skeleton_of
from core.layout.shaping.rounds import refined, shaped
from core.layout.shaping.shaper import Shaper
from core.layout.symmetry import Piece
from core.monitor import Monitor

# The lattice's spacing in features, and the most points that it may have in all of its sheets. Even heat in a flat part
# calls for very many needles, and any other for a sharp view of a few.
_FOR_MANY, _FOR_FEW, _FEWEST_POINTS = (0.75, 90_000), (0.53, 12_000), 2500
# The density is smooth, and a fitted mesh has no blur, so their lattices can be this much coarser.
_DENSITY_COARSENESS, _FITTED_COARSENESS = 3.0, 1.4
# A little entransy in every objective gives a purpose to conductor that the hottest point has no use for.
_MOST_WEIGHT = 0.98
# The hottest rise of a rough design says little of what it will become, so entransy guides the early choices.
_MOST_EARLY_WEIGHT = 0.5


def find_layout(problem: LayoutProblem, weight: float, monitor: Monitor, start: Shape | None = None) -> Shape:
    """Return the whole part's conductor. `weight` is 1 for the lowest hottest rise, and 0 for the least entransy.

    An earlier layout to `start` from takes the place of the first two stages.
    """
    if not 0 <= weight <= 1:
        raise InputError("The weight of the hottest rise must be from 0 to 1.", "weight")
    problem = checked(problem)
    if problem.area >= problem.allowed.area * (1 - 1e-6):
        return problem.allowed
    monitor.step("Meshing the part", 0.0)
    pour, sources = plain_pour(problem, monitor), heat_sources(problem, monitor)
    piece = reduced(problem, pour, monitor)
    spacing, fitting = _spacing(piece, sources), _needs_fitting(piece, sources)
    early, goal = Goal(0.0 if fitting else min(weight, _MOST_EARLY_WEIGHT)), Goal(min(weight, _MOST_WEIGHT))
    blurred, midway = Blurred(piece, spacing, monitor), 0.5 if fitting else 0.95

    if start is None:
        density = best_density(piece, early.weight, _DENSITY_COARSENESS * spacing, monitor.between(0.0, 0.1))
        skeleton = best_seed(density, pour, blurred, early, monitor.between(0.1, 0.25))
    else:
        skeleton, early = Shaper(blurred, monitor).legal(skeleton_of(start, piece.window, spacing)), goal
    skeleton = shaped(skeleton, blurred, early, goal, monitor.between(0.25, midway), rough=fitting)
    if fitting:
        spacing *= _FITTED_COARSENESS
        skeleton = refined(skeleton, Fitted(piece, sources, spacing, monitor), goal, monitor.between(midway, 0.95))
    return cleaned(skeleton, piece, spacing, monitor.between(0.95, 1.0))


def _needs_fitting(piece: Piece, sources: Shape) -> bool:
    """Say whether the blur could hide a source that is left bare. Fitted meshes cannot displace heat."""
    exposed = (sources & piece.problem.allowed).area > 0.01 * sources.area
    return bool(exposed) and piece.sheets == 1 and not piece.problem.displace


def _spacing(piece: Piece, sources: Shape) -> float:
    is_flat_and_even = not piece.closed.size and (sources.is_empty or piece.problem.displace)
    in_features, most_points = _FOR_MANY if is_flat_and_even else _FOR_FEW
    finest, coarsest = (spacing_for(piece.body.area, count) for count in (most_points / piece.sheets, _FEWEST_POINTS))
    return min(max(in_features * piece.problem.feature, finest), coarsest)

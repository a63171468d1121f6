"""The layout search: topology optimization by density, a skeleton seeded from that, shape optimization and clean-up."""

from core.conduction.layout_problem import LayoutProblem
from core.errors import InputError
from core.geometry.shapes import Shape
from core.layout.cleanup.finish import finished
from core.layout.density import optimal_density
from core.layout.physics.meshed import reduced_domain
from core.layout.physics.sources import heat_sources
from core.layout.pour import plain_pour
from core.layout.request import checked
from core.layout.seeding.seeds import best_seed
from core.layout.settings import FULL_EFFORT, Effort, choose_settings, stage_monitors
from core.layout.shaping.derivative import BodyFittedAnalysis, ProjectedAnalysis
from core.layout.shaping.medial import skeleton_of
from core.layout.shaping.rounds import optimize_body_fitted, optimize_projected
from core.monitor import Monitor


def find_layout(
    problem: LayoutProblem, weight: float, monitor: Monitor, start: Shape | None = None, *, effort: Effort = FULL_EFFORT
) -> Shape:
    """Return the whole part's conductor Ω, as a local solution of

        minimize    w·ln(hottest rise) + (1 − w)·ln(entransy)
        subject to  Ω has the problem's area, lies where it is allowed, and is nowhere narrower than the feature.

    w is the `weight`. An earlier layout to `start` from takes the place of the density and the seeding.
    """
    if not 0 <= weight <= 1:
        raise InputError("The weight of the hottest rise must be from 0 to 1.", "weight")
    problem = checked(problem)
    if problem.area >= problem.allowed.area * (1 - 1e-6):
        return problem.allowed

    monitor.step("Meshing the part", 0.0)
    pour = plain_pour(problem, monitor)
    sources = heat_sources(problem, monitor)
    domain = reduced_domain(problem, pour, monitor)
    settings = choose_settings(domain, sources, weight, effort, warm_start=start is not None)
    progress = stage_monitors(monitor, settings)
    projected = ProjectedAnalysis(domain, settings.spacing, monitor)

    if start is None:
        density = optimal_density(domain, settings.early_objective.weight, settings.density_spacing, progress.density)
        skeleton = best_seed(density, pour, projected, settings, progress.seeding)
    else:
        skeleton = projected.within_bounds(skeleton_of(start, domain.window, settings.spacing))

    skeleton = optimize_projected(skeleton, projected, settings, progress.projected)
    if settings.body_fitted:
        fitted = BodyFittedAnalysis(domain, sources, settings.final_spacing, monitor)
        skeleton = optimize_body_fitted(skeleton, fitted, settings, progress.body_fitted)

    return finished(skeleton, domain, settings.final_spacing, progress.cleanup)

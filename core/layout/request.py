"""Refusing a layout that cannot be made, before any work is done."""

import math
from dataclasses import replace

import shapely

from core.conduction.layout_problem import LayoutProblem
from core.conduction.mesh.triangles import check_unknowns
from core.errors import InputError
from core.geometry.shapes import Shape, area_only
from core.values.numbers import rounded_down

# A mesh that draws a feature has cells half as wide.
_CELLS_PER_FEATURE = 2


def checked(problem: LayoutProblem) -> LayoutProblem:
    """Return the problem without those parts of `allowed` that are too narrow for its feature."""
    feature, part_area = problem.feature, problem.outline.area
    if not feature > 0:
        raise InputError("The feature must be wider than zero.", "feature")
    if not problem.area > 0:
        raise InputError("The fraction must be above zero.", "fraction")
    check_unknowns(part_area * (_CELLS_PER_FEATURE / feature) ** 2, "Use a wider feature.")
    allowed = area_only((problem.allowed & problem.outline) - _small_sources(problem))
    if problem.area > allowed.area * (1 + 1e-9):
        most = rounded_down(allowed.area / part_area)
        raise InputError(
            f"Conductor is allowed on {most:g} of the part, so use a fraction of at most that.", "fraction"
        )
    if problem.bare.is_flat:
        _check_conductor(problem, allowed)

    ground = allowed if problem.pads.is_empty else allowed | problem.pads
    widest = 2 * shapely.maximum_inscribed_circle(ground, 1e-4 * math.sqrt(allowed.area)).length
    one_disc = math.sqrt(4 * problem.area / math.pi)
    core = ground.buffer(-feature / 2, quad_segs=4)
    if feature > one_disc or core.is_empty:
        reason = "this little conductor" if one_disc < widest else "the space where conductor is allowed"
        most = rounded_down(0.999 * min(one_disc, widest))
        raise InputError(f"The feature is too wide for {reason}. Use at most {most:g} mm.", "feature")
    # The margin leaves walls and square corners exactly as they were.
    usable = area_only(allowed & core.buffer(0.55 * feature, join_style="mitre", mitre_limit=1.5))
    if problem.area > usable.area * (1 + 1e-9):
        raise InputError(
            f"Only {rounded_down(usable.area / part_area):g} of the part has room for a feature of {feature:g} mm. "
            "Use a fraction of at most that, or a narrower feature.",
            "fraction",
            "feature",
        )
    return replace(problem, allowed=allowed if usable.area > allowed.area * (1 - 1e-9) else usable)


def possible_areas(problem: LayoutProblem) -> tuple[float, float]:
    """Return about the least and the most conductor that can keep the feature."""
    least = 2 * problem.feature**2
    return least, checked(replace(problem, area=least)).allowed.area


def _small_sources(problem: LayoutProblem) -> Shape:
    """Return the heated regions that one branch could cover whole, which with `displace` would lose their power."""
    if not problem.displace:
        return shapely.Polygon()
    least = max((3 * problem.feature) ** 2, 1e-4 * problem.outline.area)
    shapes = [shapely.union_all(region.shapes) for region in problem.bare.regions if region.power]
    small = [shape for shape in shapes if shape.area < min(least, problem.area)]
    return shapely.union_all([shapely.Polygon(), *small])


def _check_conductor(problem: LayoutProblem, allowed: Shape) -> None:
    poorest, uncovered = math.inf, allowed
    for region in reversed(problem.bare.regions):
        if region.conductivity:
            shape = shapely.union_all(region.shapes)
            if (uncovered & shape).area > 1e-9 * allowed.area:
                poorest = min(poorest, *region.conductivity[:2])
                uncovered = area_only(uncovered - shape)
    if not problem.conductivity > poorest:
        raise InputError(
            f"The conductor is no better than the material it would replace. Use one above {poorest:g} W/(m·K).",
            "conductor",
        )

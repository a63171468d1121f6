"""The plain pour: the baseline that would be drawn with no search, and that a search has to beat."""

import numpy as np
import shapely

from core.conduction.layout_problem import LayoutProblem
from core.geometry.shapes import Shape, area_only
from core.layout.cleanup.finish import mended, sized_to_area
from core.layout.physics.sources import heat_sources, sinks
from core.layout.request import checked
from core.monitor import Monitor

# In features: a disc of this radius fits wherever the conductor is wide enough.
_RIM = 0.48


def plain_pour(problem: LayoutProblem, monitor: Monitor) -> Shape:
    """Return the conductor poured evenly round the sources, or from the sinks where the heat is even."""
    problem = checked(problem)
    start = heat_sources(problem, monitor)
    if start.is_empty:
        start = sinks(problem)
    if start.is_empty:
        start = problem.outline.centroid
    rim = _RIM * problem.feature
    depth = shapely.maximum_inscribed_circle(start).length if start.area else 0.0

    def poured(size: float) -> Shape:
        monitor.check()
        return area_only(start.buffer(size - depth, quad_segs=8) & problem.allowed)

    side = np.sqrt(problem.area)
    shape = sized_to_area(poured, depth + side / 4, 4 * side, problem.area)
    if not (problem.with_pads(shape).buffer(-rim).buffer(rim) & shape).area:
        # Spread so thinly it could not be made, so it all goes in one place.
        core = problem.domain_with_pads.buffer(-rim, quad_segs=4)
        start = shapely.get_point(shapely.shortest_line(core, start.centroid), 0)
        depth = 0.0
        shape = sized_to_area(poured, np.sqrt(problem.area / np.pi), 4 * side, problem.area)
    return mended(shape, problem, monitor)

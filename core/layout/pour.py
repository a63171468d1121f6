"""The plain pour: what would be drawn with no search, and so what a search has to beat."""

import numpy as np
import shapely

from core.conduction.layout_problem import LayoutProblem
from core.geometry.shapes import Shape, area_only
from core.layout.cleanup.finish import mended, sized
from core.layout.physics.sources import heat_sources, sinks
from core.layout.request import checked
from core.monitor import Monitor


def plain_pour(problem: LayoutProblem, monitor: Monitor) -> Shape:
    """Return the conductor poured evenly round the sources, or from the sinks where the heat is even."""
    problem = checked(problem)
    start = heat_sources(problem, monitor)
    if start.is_empty:
        start = sinks(problem)
    if start.is_empty:
        start = problem.outline.centroid
    rim = 0.48 * problem.feature
    cores = problem.ground.buffer(-rim, quad_segs=4)
    depth = shapely.maximum_inscribed_circle(start).length if start.area else 0.0

    def poured(size: float) -> Shape:
        monitor.check()
        return area_only(start.buffer(size - depth, quad_segs=8) & problem.allowed)

    shape = sized(poured, depth + np.sqrt(problem.area) / 4, 4 * np.sqrt(problem.area), problem.area)
    if not (problem.with_pads(shape).buffer(-rim).buffer(rim) & shape).area:
        # Spread so thinly it could not be made, so it all goes in one place.
        start, depth = shapely.get_point(shapely.shortest_line(cores, start.centroid), 0), 0.0
        shape = sized(poured, np.sqrt(problem.area / np.pi), 4 * np.sqrt(problem.area), problem.area)
    return mended(shape, problem, monitor)

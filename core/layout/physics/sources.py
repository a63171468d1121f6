"""Where a part's heat comes in, and where it leaves."""

from collections.abc import Iterable

import numpy as np
import shapely

from core.conduction.elements.basis import LINEAR
from core.conduction.elements.plane.equations import Equations
from core.conduction.layout_problem import LayoutProblem
from core.conduction.problem import Boundary
from core.geometry.shapes import Shape
from core.layout.physics.lattice import lattice_mesh, spacing_for
from core.monitor import Monitor

_SAMPLE_POINTS = 400
# Heat is uneven if it varies as much as it would if it were all made in this share of the part.
_EVEN_SHARE = 0.8


def heat_sources(problem: LayoutProblem, monitor: Monitor) -> Shape:
    """Return where heat is made faster than on average, or nothing if it is made about evenly."""
    spacing = spacing_for(problem.outline.area, _SAMPLE_POINTS)
    plan, mesh = lattice_mesh(problem.in_plan, problem.outline, spacing, monitor)
    heat = abs(Equations(problem.in_plan, plan, mesh, LINEAR).element_heat(problem.in_plan, mesh.points).sum(axis=1))
    if heat.sum() ** 2 >= _EVEN_SHARE * mesh.areas.sum() * np.sum(heat**2 / mesh.areas):
        return shapely.Polygon()
    intense = mesh.triangles[heat / mesh.areas > heat.sum() / mesh.areas.sum()]
    return shapely.union_all(shapely.polygons(mesh.points[intense])).simplify(1e-6 * spacing)


def ports(problem: LayoutProblem) -> Shape:
    """Return the lines that a conductor can stand on: where heat enters or leaves the part, and round its pads."""
    reached = problem.allowed.boundary.buffer(1e-3 * problem.feature)
    return shapely.union_all([_lines(problem, problem.in_plan.boundaries), problem.pads.boundary]) & reached


def sinks(problem: LayoutProblem) -> Shape:
    """Return the lines that are held at a temperature, or failing those, cooled by a film."""
    held = _lines(problem, (edge for edge in problem.in_plan.boundaries if edge.held is not None))
    return _lines(problem, (edge for edge in problem.in_plan.boundaries if edge.film > 0)) if held.is_empty else held


def _lines(problem: LayoutProblem, boundaries: Iterable[Boundary]) -> Shape:
    edges = [shapely.LineString(path) for boundary in boundaries for path in boundary.paths]
    held = [shape.boundary for region in problem.in_plan.regions if region.held is not None for shape in region.shapes]
    return shapely.union_all([*edges, *held])

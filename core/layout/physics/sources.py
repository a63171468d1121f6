"""Where a part's heat comes in, and where it leaves."""

from collections.abc import Iterable
from typing import cast

import numpy as np
import shapely

from core.conduction import forms
from core.conduction.elements.properties import LayerProperties
from core.conduction.layout_problem import LayoutProblem
from core.conduction.mesh.triangles import Mesh
from core.conduction.problem import Boundary, Problem, Profile
from core.geometry.shapes import Array, Shape
from core.layout.physics.lattice import lattice_mesh, spacing_for
from core.monitor import Monitor

_SAMPLE_POINTS = 400
# Heat is uneven if it varies as much as it would if it were all made in this fraction of the part.
_EVEN_FRACTION = 0.8


def heat_sources(problem: LayoutProblem, monitor: Monitor) -> Shape:
    """Return where heat is made faster than on average, or nothing if it is made about evenly."""
    spacing = spacing_for(problem.outline.area, _SAMPLE_POINTS)
    mesh = lattice_mesh(problem.bare, problem.outline, spacing, monitor)[1]
    heat = abs(_heat_in_plan(problem.bare, mesh))
    if heat.sum() ** 2 >= _EVEN_FRACTION * mesh.areas.sum() * np.sum(heat**2 / mesh.areas):
        return shapely.Polygon()
    intense = mesh.triangles[heat / mesh.areas > heat.sum() / mesh.areas.sum()]
    return shapely.union_all(shapely.polygons(mesh.points[intense])).simplify(1e-6 * spacing)


def _heat_in_plan(bare: Problem, mesh: Mesh) -> Array:
    """Return the heat that is made in each triangle, or brought to its top or bottom, over all layers."""
    corners, heat = mesh.points[mesh.triangles], np.zeros(len(mesh.triangles))
    shows = np.any([LayerProperties(bare, layer, mesh.cover).shows for layer in range(len(bare.layers))], axis=0)
    for index, region in enumerate(bare.regions):
        if region.heat:
            own = shows[mesh.face, index]
            made = bare.heights[0] * forms.source(region.heat, corners[own]).sum(axis=1)
            heat[own] += forms.scaled_to(region.power, made)
    for index, boundary in enumerate(bare.boundaries, len(bare.regions)):
        if boundary.neumann and boundary.side != "walls":
            own = mesh.cover[mesh.face, index] | (boundary.shapes is None)
            flux = cast(float | Profile, boundary.neumann.flux)
            heat[own] += forms.scaled_to(boundary.neumann.power, forms.source(flux, corners[own]).sum(axis=1))
    return heat


def ports(problem: LayoutProblem) -> Shape:
    """Return the lines that a conductor can stand on: where heat enters or leaves the part, and round its pads."""
    edge = problem.allowed.boundary.buffer(1e-3 * problem.feature)
    return shapely.union_all([_lines(problem, problem.bare.boundaries), problem.pads.boundary]) & edge


def sinks(problem: LayoutProblem) -> Shape:
    """Return the lines with a Dirichlet condition, or failing those, with a Robin condition."""
    boundaries = problem.bare.boundaries
    prescribed = _lines(problem, (boundary for boundary in boundaries if boundary.dirichlet))
    if not prescribed.is_empty:
        return prescribed
    return _lines(problem, (boundary for boundary in boundaries if boundary.robin))


def _lines(problem: LayoutProblem, boundaries: Iterable[Boundary]) -> Shape:
    """Return these boundaries' paths, and the outline of every area whose rise is prescribed."""
    edges = [shapely.LineString(path) for boundary in boundaries for path in boundary.paths]
    areas = [shape for region in problem.bare.regions if region.dirichlet for shape in region.shapes]
    for boundary in problem.bare.boundaries:
        if boundary.dirichlet and boundary.side != "walls":
            areas += [problem.outline] if boundary.shapes is None else boundary.shapes
    return shapely.union_all([*edges, *(area.boundary for area in areas)])

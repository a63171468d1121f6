"""The state equation on the search's two kinds of mesh: a fixed lattice, and one fitted to the conductor."""

from dataclasses import replace

import numpy as np
import shapely

from core.conduction.layout_problem import LayoutProblem
from core.conduction.mesh.plan import Plan
from core.conduction.mesh.refine import refined
from core.conduction.mesh.triangles import Mesh
from core.geometry.shapes import Array, Shape
from core.layout.domain import DesignDomain, symmetric_domain
from core.layout.physics.flat import FlatStateEquation
from core.layout.physics.lattice import ALLOWED, CONDUCTOR, lattice_mesh, spacing_for
from core.layout.physics.layered import LayeredStateEquation
from core.layout.physics.state import StateEquation
from core.monitor import Monitor

_SAMPLE_POINTS = 1500


def reduced_domain(problem: LayoutProblem, sample: Shape, monitor: Monitor) -> DesignDomain:
    """Return the least that stands for the whole: a flat part's half or quarter, or the sheets that a stack needs.

    `sample` is a layout like those that will be tried.
    """
    domain = symmetric_domain(problem)
    if problem.bare.is_flat:
        return domain
    plan, mesh = lattice_of(domain, spacing_for(domain.body.area, _SAMPLE_POINTS), monitor)
    none_merged = np.zeros(2 * len(problem.bare.layers) - 1, bool)
    state = LayeredStateEquation(problem, none_merged, plan, mesh)
    density = shapely.contains_xy(sample, *state.centres.T).astype(float)
    return replace(domain, merged_gaps=state.negligible_gaps(density))


def on_lattice(domain: DesignDomain, spacing: float, monitor: Monitor) -> StateEquation:
    return _state_equation(domain, *lattice_of(domain, spacing, monitor))


def on_fitted_mesh(
    domain: DesignDomain, conductor: Shape, sources: Shape, spacing: float, monitor: Monitor
) -> tuple[StateEquation, Array]:
    """Return the state equation on a mesh that follows the conductor, and the conductor's density of 0 or 1."""
    plan, mesh = lattice_mesh(domain.bare, domain.body, spacing, monitor, [conductor, domain.problem.allowed])
    # A strip of a source that is left bare would otherwise have no point inside it to run hot.
    in_source = shapely.contains_xy(sources, *mesh.points[mesh.triangles].mean(axis=1).T)
    left_bare = in_source & mesh.cover[mesh.face, ALLOWED] & ~mesh.cover[mesh.face, CONDUCTOR]
    if left_bare.any():
        mesh, _ = refined(mesh, left_bare)
    state = _state_equation(domain, plan, mesh)
    return state, mesh.cover[mesh.face[state.cells.triangles], CONDUCTOR].astype(float)


def lattice_of(domain: DesignDomain, spacing: float, monitor: Monitor) -> tuple[Plan, Mesh]:
    return lattice_mesh(domain.bare, domain.body, spacing, monitor, [domain.problem.allowed])


def _state_equation(domain: DesignDomain, plan: Plan, mesh: Mesh) -> StateEquation:
    problem = domain.problem
    if problem.bare.is_flat:
        return FlatStateEquation(domain.bare, plan, mesh, problem.conductivity)
    return LayeredStateEquation(problem, domain.merged_gaps, plan, mesh)

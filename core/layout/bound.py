"""A lower bound on the entransy of every layout.

For any field u that is zero at the sinks, the Dirichlet principle gives, for every density ρ,

    entransy(ρ) ≥ (fᵀu)² / uᵀK(ρ)u.

The denominator is linear in ρ, and largest when the conductor lies where u is steepest, so that layout's quotient
bounds them all. With linear elements ∇u is constant in each triangle, so this holds exactly, for layouts finer than
the mesh too. The field of the optimal density makes the bound tight.
"""

import numpy as np

from core.conduction.basis.triangles import LINEAR, NODES
from core.conduction.layout_problem import LayoutProblem
from core.conduction.mesh.refine import refined
from core.geometry.shapes import Array
from core.layout.domain import symmetric_domain
from core.layout.physics.flat import FlatStateEquation
from core.layout.physics.lattice import spacing_for
from core.layout.physics.meshed import lattice_of
from core.layout.physics.state import StateEquation
from core.monitor import Monitor

_FIRST_POINTS = 400
_MOST_ADDED_POINTS = 3000
_MOST_MESHES = 12
_STEPS_PER_MESH = 5
_STEPS_ON_LAST_MESH = 35
_REFINED_FRACTION = 0.08  # of the triangles
_MOMENTUM = 0.75


def entransy_lower_bound(problem: LayoutProblem, monitor: Monitor) -> float | None:
    """Return the bound on the whole part's ∫ q·θ, per unit thickness, if there is one."""
    if why_no_lower_bound(problem):
        return None
    domain = symmetric_domain(problem)
    plan, mesh = lattice_of(domain, spacing_for(domain.body.area, _FIRST_POINTS), monitor)
    most_points = len(mesh.points) + _MOST_ADDED_POINTS
    density = np.ones(len(mesh.triangles))
    for meshes_left in reversed(range(_MOST_MESHES)):
        state = FlatStateEquation(domain.bare, plan, mesh, problem.conductivity)
        cells = state.cells.triangles
        is_last = meshes_left == 0 or len(mesh.points) > most_points
        steps = _STEPS_ON_LAST_MESH if is_last else _STEPS_PER_MESH
        bound, density[cells], rise = _optimality_criteria(state, density[cells], domain.conductor_area, steps, monitor)
        if is_last:
            break
        errors = _error_indicators(state, density[cells], rise)
        mesh, parents = refined(mesh, errors >= np.quantile(errors, 1 - _REFINED_FRACTION))
        density = density[parents]
    [sink_rise] = problem.bare.sink_rises
    return domain.copies * (bound + sink_rise * float(state.bare.heat.sum()))


def why_no_lower_bound(problem: LayoutProblem) -> str | None:
    if not problem.bare.is_flat:
        return "for a part in layers"
    if problem.frozen:
        return "with heat transfer coefficients or conductivities that follow the temperature"
    if problem.displace:
        return "with conductor that displaces heat"
    if problem.junctions:
        return "with a junction"
    if len(problem.bare.sink_rises) != 1:
        return "with sinks at different temperatures"
    return None


def _optimality_criteria(
    state: StateEquation, density: Array, area: float, steps: int, monitor: Monitor
) -> tuple[float, Array, Array]:
    """Update ρ ← ρ·√(e/λ), with momentum. Return the best bound met on the way, and the last density and field.

    e is uᵀ(∂K/∂ρ)u per unit area, and the Lagrange multiplier λ meets the volume constraint.
    """
    heat, areas = state.bare.heat, state.areas
    bound = 0.0
    previous = density = _scaled_to_area(density, areas, area)
    for _ in range(steps):
        monitor.check()
        state.update(density)
        rise = state.solve_homogeneous(heat)
        energies = state.mutual_energies(rise, rise)
        entransy = float(heat @ rise)
        if entransy > 0:
            denominator = entransy + _most_energy(energies, areas, area) - energies @ density
            bound = max(bound, entransy**2 / float(denominator))
        wanted = density * np.sqrt(np.maximum(energies / areas, 0)) * (density / previous) ** _MOMENTUM
        previous, density = density, _scaled_to_area(wanted, areas, area)
    return bound, density, rise


def _most_energy(energies: Array, areas: Array, area: float) -> float:
    """Return the most energy that conductor of this area can add: it fills the steepest cells first."""
    order = np.argsort(-energies / areas)
    return float(np.interp(area, np.cumsum(np.append(0, areas[order])), np.cumsum(np.append(0, energies[order]))))


def _scaled_to_area(wanted: Array, areas: Array, area: float) -> Array:
    """Scale densities to meet the volume constraint, with none above one and none that could not grow again."""
    wanted = wanted + 1e-6 * wanted.max() + 1e-100
    full = np.zeros(len(wanted), bool)
    while not full.all():
        density = wanted * ((area - areas[full].sum()) / (areas * wanted)[~full].sum())
        if not (density[~full] > 1).any():
            return np.where(full, 1, density)
        full |= density > 1
    return np.ones(len(wanted))


def _error_indicators(state: FlatStateEquation, density: Array, rise: Array) -> Array:
    """Return each triangle's error by gradient recovery: the energy of its gradient less the means at its corners."""
    mesh, cells, nodes = state.mesh, state.cells, state.equations.space.nodes
    conductivity = state.equations.properties(state.problem).conductivity[:, :2].mean(axis=1)[mesh.face]
    conductivity[cells.triangles] += density * (cells.conductor - cells.base.mean(axis=1))
    weights = conductivity * mesh.areas
    gradients = LINEAR.gradients(mesh.points[mesh.triangles], rise[nodes], NODES[:1])[:, 0]

    def at_nodes(amounts: Array) -> Array:
        return state.assemble(nodes, amounts.repeat(3))

    recovered = np.column_stack([at_nodes(weights * component) for component in gradients.T])
    recovered /= at_nodes(weights)[:, None]
    return weights * ((recovered[nodes] - gradients[:, None]) ** 2).sum(axis=(1, 2))

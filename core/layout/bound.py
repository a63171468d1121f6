"""A lower bound on the entransy of every layout.

For any field `u` that is zero at the sinks, a layout's entransy is at least (heat · u)² over the energy of `u` in that
layout. No layout gives `u` more energy than the one that puts the conductor where `u` is steepest, so that one's
quotient bounds them all. With linear elements the slope is even in each triangle, so this holds exactly, for layouts
finer than the mesh too. The field of the best density makes the bound tight.
"""

import numpy as np

from core.conduction.basis.triangles import LINEAR, NODES
from core.conduction.layout_problem import LayoutProblem
from core.conduction.mesh.refine import refined
from core.geometry.shapes import Array
from core.layout.physics.conduction import Conduction
from core.layout.physics.flat import FlatConduction
from core.layout.physics.lattice import spacing_for
from core.layout.physics.meshed import lattice_of
from core.layout.symmetry import smallest_piece
from core.monitor import Monitor

_FIRST_POINTS = 400
_MOST_POINTS = 3000
_MOST_ROUNDS = 12
_STEPS, _LAST_STEPS = 5, 35
_REFINED_SHARE = 0.08
_MOMENTUM = 0.75


def entransy_floor(problem: LayoutProblem, monitor: Monitor) -> float | None:
    """Return the bound on the whole part's integral of heat times rise, per unit thickness, if there is one."""
    if why_no_floor(problem):
        return None
    piece = smallest_piece(problem)
    plan, mesh = lattice_of(piece, spacing_for(piece.body.area, _FIRST_POINTS), monitor)
    shares, enough = np.ones(len(mesh.triangles)), len(mesh.points) + _MOST_POINTS
    for rounds_left in reversed(range(_MOST_ROUNDS)):
        conduction = FlatConduction(piece.bare, plan, mesh, problem.conductivity)
        cells = conduction.cells.triangles
        last = not rounds_left or len(mesh.points) > enough
        steps = _LAST_STEPS if last else _STEPS
        bound, shares[cells], rise = _relaxed(conduction, shares[cells], piece.area, steps, monitor)
        if last:
            break
        errors = _roughness(conduction, shares[cells], rise)
        mesh, parents = refined(mesh, errors >= np.quantile(errors, 1 - _REFINED_SHARE))
        shares = shares[parents]
    return piece.copies * (bound + problem.bare.sink_rises.pop() * float(conduction.network.heat.sum()))


def why_no_floor(problem: LayoutProblem) -> str | None:
    reasons = {
        "for a part in layers": not problem.bare.is_flat,
        "with films or conductivities that follow the temperature": problem.frozen,
        "with conductor that displaces heat": problem.displace,
        "with a junction": bool(problem.junctions),
    }
    if reason := next((text for text, holds in reasons.items() if holds), None):
        return reason
    return None if len(problem.bare.sink_rises) == 1 else "with sinks at different temperatures"


def _relaxed(
    conduction: Conduction, shares: Array, area: float, steps: int, monitor: Monitor
) -> tuple[float, Array, Array]:
    """Move conductor to where it gains most. Return the best bound met on the way, and the last shares and field."""
    heat, areas, bound = conduction.network.heat, conduction.areas, 0.0
    before = shares = _holding(shares, areas, area)
    for _ in range(steps):
        monitor.check()
        rise = conduction.solve(shares, heat)[1](heat)
        gains, entransy = conduction.gains(rise, rise), float(heat @ rise)
        order = np.argsort(-gains / areas)
        most = np.interp(area, np.cumsum(np.append(0, areas[order])), np.cumsum(np.append(0, gains[order])))
        if entransy > 0:
            bound = max(bound, entransy**2 / float(entransy + most - gains @ shares))
        wanted = shares * np.sqrt(np.maximum(gains / areas, 0)) * (shares / before) ** _MOMENTUM
        before, shares = shares, _holding(wanted, areas, area)
    return bound, shares, rise


def _holding(wanted: Array, areas: Array, area: float) -> Array:
    """Scale the shares to hold the area, with none above one and none that could not grow again."""
    wanted = wanted + 1e-6 * wanted.max() + 1e-100
    full = np.zeros(len(wanted), bool)
    while not full.all():
        shares = wanted * ((area - areas[full].sum()) / (areas * wanted)[~full].sum())
        if not (shares[~full] > 1).any():
            return np.where(full, 1, shares)
        full |= shares > 1
    return np.ones(len(wanted))


def _roughness(conduction: FlatConduction, shares: Array, rise: Array) -> Array:
    """Return the energy, in each triangle, of the difference between its slope and the mean slopes at its corners."""
    mesh, cells, nodes = conduction.mesh, conduction.cells, conduction.equations.space.nodes
    conductivity = conduction.equations.properties(conduction.problem).conductivity[:, :2].mean(axis=1)[mesh.face]
    conductivity[cells.triangles] += shares * (cells.conductor - cells.base.mean(axis=1))
    weights = conductivity * mesh.areas
    slopes = LINEAR.gradients(mesh.points[mesh.triangles], rise[nodes], NODES[:1])[:, 0]
    x, y, total = (np.bincount(nodes.ravel(), np.repeat(weights * part, 3)) for part in (*slopes.T, 1))
    means = np.column_stack([x, y]) / total[:, None]
    return weights * ((means[nodes] - slopes[:, None]) ** 2).sum(axis=(1, 2))

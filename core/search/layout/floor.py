"""A lower bound on the entransy of every layout.

For any field `u` that is zero at the sinks, a layout's entransy is at least (heat · u)² over the energy of `u` in that
layout. No layout gives `u` more energy than the one that puts the conductor where `u` is steepest, so that one's
quotient bounds them all. With linear elements the slope is even in each triangle, so this holds exactly, for layouts
finer than the mesh too. The field of the best grey layout makes the bound tight.
"""

from dataclasses import replace

import numpy as np

from core.fem.layout_problem import LayoutProblem
from core.fem.refine import refined
from core.geometry.shapes import Array, area_only
from core.monitor import Monitor
from core.search.layout.lattice import lattice_mesh, spacing_for
from core.search.layout.mirrors import smallest_piece
from core.search.layout.mixture import Mixture

_FIRST_POINTS = 500
_ROUNDS = 5
_STEPS = 30
_LAST = 100
_REFINED_SHARE = 0.2


def entransy_floor(problem: LayoutProblem, monitor: Monitor) -> float | None:
    """Return the bound on the whole part's integral of heat times rise, or None where there is none."""
    sinks = _sink_rises(problem)
    if problem.displace or len(sinks) != 1:
        return None
    piece = smallest_piece(problem)
    body, area = area_only(problem.outline & piece.window), problem.area / piece.copies
    plan, mesh = lattice_mesh(piece.problem, body, spacing_for(body.area, _FIRST_POINTS), monitor)
    everywhere = np.full(len(mesh.triangles), problem.area / problem.allowed.area)
    best = 0.0
    for round_ in range(_ROUNDS):
        mixture = Mixture(piece.problem, plan, mesh, problem.conductivity)
        heat, shares = mixture.terms.heat, everywhere[mixture.cells]
        for _ in range(_STEPS if round_ < _ROUNDS - 1 else _LAST):
            monitor.check()
            rise = mixture.solve(shares, heat)[1](heat)
            gains, entransy = mixture.gains(rise, rise), float(heat @ rise)
            if entransy <= 0:
                return 0.0
            gap = _most_gain(gains, mixture.areas, area) - float(gains @ shares)
            best = max(best, entransy**2 / (entransy + gap))
            shares = _rescaled(shares * np.sqrt(np.maximum(gains / mixture.areas, 0)), mixture.areas, area)
        everywhere[mixture.cells] = shares
        if round_ < _ROUNDS - 1:
            errors = _roughness(mixture, shares, rise)
            mesh, parents = refined(mesh, errors >= np.quantile(errors, 1 - _REFINED_SHARE))
            everywhere = everywhere[parents]
    return piece.copies * (best + sinks.pop() * float(heat.sum()))


def _sink_rises(problem: LayoutProblem) -> set[float]:
    items = [*problem.bare.regions, *problem.bare.boundaries]
    return {i.held for i in items if i.held is not None} | {i.ambient for i in items if i.film > 0}


def _most_gain(gains: Array, areas: Array, area: float) -> float:
    order = np.argsort(-gains / areas)
    return float(np.interp(area, np.cumsum(np.append(0, areas[order])), np.cumsum(np.append(0, gains[order]))))


def _rescaled(wanted: Array, areas: Array, area: float) -> Array:
    """Scale the shares to hold the area, with none above one."""
    wanted = wanted + 1e-7 * wanted.max() + 1e-100
    full = np.zeros(len(wanted), bool)
    while not full.all():
        shares = wanted * ((area - areas[full].sum()) / (areas * wanted)[~full].sum())
        if not (shares[~full] > 1).any():
            return np.where(full, 1, shares)
        full |= shares > 1
    return np.ones(len(wanted))


def _roughness(mixture: Mixture, shares: Array, rise: Array) -> Array:
    """Return the energy, in each triangle, of the difference between its slope and the mean slopes at its corners."""
    from core.fem.element import LINEAR, NODES

    mesh, nodes = mixture.mesh, mixture.equations.space.nodes
    slopes = LINEAR.gradients(mesh.points[mesh.triangles], rise[nodes], NODES[:1])[:, 0] @ [1, 1j]
    energies = np.einsum("ti,tij,tj->t", rise[nodes], mixture.terms.matrices[0], rise[nodes])
    energies[mixture.cells] += shares * mixture.gains(rise, rise)
    weights = abs(energies) / np.maximum(abs(slopes) ** 2, 1e-300) + 1e-300
    real, imaginary, total = (
        np.bincount(nodes.ravel(), np.repeat(weights * part, 3)) for part in (slopes.real, slopes.imag, 1)
    )
    return weights * (abs(((real + 1j * imaginary) / total)[nodes] - slopes[:, None]) ** 2).sum(axis=1)

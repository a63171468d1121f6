"""The first stage: topology optimization by density, with no penalty on mixtures of conductor and base."""

from dataclasses import dataclass

import numpy as np

from core.geometry.shapes import Array
from core.layout.domain import DesignDomain
from core.layout.optimizer import MoveLimitOptimizer
from core.layout.physics.meshed import on_lattice
from core.layout.physics.objective import AdjointAnalysis, LayoutObjective
from core.layout.physics.state import StateEquation
from core.monitor import Monitor

_STEPS = 25
_MOVE_LIMIT = 0.4
_P_NORM_EXPONENT = 12
# The fraction of a density that one step may remove. One that reached zero would stop conducting all at once.
_MOST_DECREASE = 0.7


@dataclass(frozen=True)
class DensityField:
    """The density of conductor in each cell of a lattice with this `spacing`."""

    state: StateEquation
    density: Array
    spacing: float


def optimal_density(domain: DesignDomain, weight: float, spacing: float, monitor: Monitor) -> DensityField:
    """Minimize J(ρ) subject to Σ aₑ·ρₑ = A and 0 ≤ ρ ≤ 1, over cells e of area aₑ.

    The design variables are nodal, and a cell's density is the mean of its three, which keeps the field smooth.
    """
    state = on_lattice(domain, spacing, monitor)
    analysis = AdjointAnalysis(state, domain.problem.displace)
    objective = LayoutObjective(weight, _P_NORM_EXPONENT)
    corners = np.unique(state.cells.nodes, return_inverse=True)[1].reshape(-1, 3)

    def by_node(by_cell: Array) -> Array:
        return np.bincount(corners.ravel(), np.repeat(by_cell / 3, 3))

    areas = by_node(state.areas)
    nodal = np.full(len(areas), domain.conductor_area / areas.sum())
    optimizer = MoveLimitOptimizer(np.full(len(areas), _MOVE_LIMIT))
    for step in range(_STEPS):
        monitor.step("Finding where the heat flows", step / _STEPS)
        sensitivities = by_node(analysis(nodal[corners].mean(axis=1), objective).sensitivities)
        spare_area = domain.conductor_area - float(areas @ nodal)
        nodal += optimizer.step(sensitivities, areas, spare_area, -_MOST_DECREASE * nodal, 1 - nodal)
    return DensityField(state, nodal[corners].mean(axis=1), spacing)

"""How much coolant a network takes, and how that divides among its ducts.

Mass is conserved at each node, and along each duct the pressure falls by (f·L/D + K)·ρ·v²/2, less a header's regain.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from core.conduction.ducts.network import INLET, OUTLET, Network
from core.conduction.linear.direct import PivotingSolver
from core.conduction.linear.sparsity import small_matrix
from core.correlations.ducts import friction_heads, nusselt_at, nusselt_terms
from core.errors import SolveError
from core.geometry.shapes import Array
from core.values.coolants import Coolant, coolant_near

_MOST_STEPS = 80
_DIFFERENCE_STEP = 1e-6
# In m/s.
_FIRST_SPEED = 3.0
# Newton's method squares the error, so a step this small leaves only rounding.
_LAST_STEP = 1e-5
_NOT_CONVERGED = "The flow through the channels did not converge. Try a larger port, or give the flow rate."


@dataclass(frozen=True)
class Supply:
    """A coolant that enters at `inlet` °C and takes up `heat`, at a given `amount` of flow, pressure or pump power.

    A flow is by volume, at the inlet. The pump's power is that flow times the pressure drop.
    """

    coolant: str
    inlet: float
    heat: float
    given: Literal["flow", "pressure", "pump_power"]
    amount: float

    @cached_property
    def entering(self) -> Coolant:
        return coolant_near(self.coolant, self.inlet)

    def at_mean_temperature(self, mass_flow: float) -> Coolant:
        return coolant_near(self.coolant, self.inlet + self.heat / (2 * mass_flow * self.entering.specific_heat))


@dataclass(frozen=True)
class Flow:
    """`mass` is the whole mass flow, and `fractions` each duct's part of its copy's: negative if it is reversed."""

    network: Network
    supply: Supply
    coolant: Coolant
    mass: float
    fractions: Array
    pressure_drop: float

    @property
    def volume(self) -> float:
        return self.mass / self.supply.entering.density

    @property
    def pump_power(self) -> float:
        return self.volume * self.pressure_drop

    @property
    def outlet_rise(self) -> float:
        return self.supply.heat / (self.mass * self.coolant.specific_heat)

    @cached_property
    def capacities(self) -> Array:
        """Each duct's mass flow times the specific heat."""
        return np.maximum(abs(self.fractions), 1e-12) * (self.mass / self.network.copies * self.coolant.specific_heat)

    @cached_property
    def reynolds(self) -> Array:
        network, coolant = self.network, self.coolant
        flux = self.capacities / (coolant.specific_heat * network.area * network.metres)
        return np.asarray(flux * network.diameter / coolant.viscosity)

    def films(self, ducts: Array, along: Array) -> Array:
        """Return the film, in W/(m²·K), in each of `ducts`, at a distance from where the coolant enters it."""
        network = self.network
        diameter = network.diameter[ducts]
        nusselt = nusselt_at((network.run_up[ducts] + along) / diameter, *(term[ducts] for term in self._nusselt))
        return np.asarray(nusselt * (self.coolant.conductivity / network.metres) / diameter)

    @cached_property
    def _nusselt(self) -> tuple[Array, Array, Array]:
        network = self.network
        return nusselt_terms(self.reynolds, self.coolant.prandtl, network.aspect, network.roughness / network.diameter)


def solve_flow(network: Network, supply: Supply) -> Flow:
    """Return the flow. For a given pressure or pump power, its amount is found by secants on logarithmic axes."""
    fractions = network.even_fractions()
    if supply.given == "flow":
        return _divided(network, supply, supply.amount * supply.entering.density, fractions)
    # A gas that is heated can also pass far more slowly at the same pressure. Coming from above avoids that.
    entry = network.copies * float(network.area[network.source == INLET].sum()) * network.metres**2
    mass = _FIRST_SPEED * supply.entering.density * entry
    slope, step, last = 2.5 if supply.given == "pump_power" else 1.5, 0.0, 0.0
    for _ in range(_MOST_STEPS):
        flow = _divided(network, supply, mass, fractions)
        excess = math.log((flow.pressure_drop if supply.given == "pressure" else flow.pump_power) / supply.amount)
        if abs(excess) < 1e-10:
            return flow
        slope = min(max((excess - last) / step, 0.3), 4) if step else slope
        step, last = -excess / slope, excess
        mass, fractions = mass * math.exp(step), flow.fractions
    raise SolveError(_NOT_CONVERGED)


def _divided(network: Network, supply: Supply, mass: float, fractions: Array) -> Flow:
    coolant = supply.at_mean_temperature(mass)
    drops = _Drops(network, coolant, mass / network.copies)
    if network.is_chain:
        pressure = float(drops.own(fractions).sum())
    else:
        fractions, pressure = _balanced(network, drops, fractions)
    in_ports = network.port_heads * (mass / network.metres**2) ** 2 / (2 * coolant.density)
    return Flow(network, supply, coolant, mass, fractions, pressure + in_ports)


class _Drops:
    """The pressure that each duct takes, against its fraction of a mass flow."""

    def __init__(self, network: Network, coolant: Coolant, mass: float) -> None:
        self._network = network
        flux = mass / network.metres**2 / network.area
        self.head = flux**2 / (2 * coolant.density)
        self._reynolds = flux * network.diameter * (network.metres / coolant.viscosity)

    def own(self, fractions: Array) -> Array:
        """Return the losses to friction and at the ends, with the sign of the flow."""
        network, size = self._network, np.maximum(abs(fractions), 1e-12)

        def friction(length: Array) -> Array:
            diameter = network.diameter
            return friction_heads(
                size * self._reynolds, length / diameter, network.aspect, network.roughness / diameter
            )

        heads = network.heads + friction(network.run_up + network.length)
        if network.run_up.any():
            heads -= friction(network.run_up)
        return np.asarray(heads * self.head * size * fractions)


def _balanced(network: Network, drops: _Drops, fractions: Array) -> tuple[Array, float]:
    """Return the fractions at which every way takes the same pressure, and that pressure, by Newton's method.

    The unknowns are each duct's fraction and then each node's pressure.
    """
    count, (pieces, others, regains) = len(network), network.momentum
    ducts, source, target = np.arange(count), count + network.source, count + network.target
    rows = np.concatenate([ducts, pieces, ducts, ducts, source, target, [count + OUTLET]])
    columns = np.concatenate([ducts, others, source, target, ducts, ducts, [count + OUTLET]])
    # The outlet's row says that its pressure is zero, in place of a balance of mass that the others imply.
    links = np.concatenate([-np.ones(count), np.ones(count), np.ones(count), -1.0 * (network.target != OUTLET), [1]])
    fed = np.arange(network.nodes) == INLET
    solver, previous, damping = PivotingSolver(), np.inf, 1.0
    for _ in range(_MOST_STEPS):
        perturbation = _DIFFERENCE_STEP * np.maximum(abs(fractions), 1e-6)
        own, perturbed = drops.own(np.array([fractions, fractions + perturbation]))
        scale, derivatives = abs(own).max(), np.maximum(perturbed - own, 0) / perturbation
        regained = regains * (drops.head * fractions)[others]
        jacobian = np.concatenate([derivatives / scale, 2 * regained / scale, links])
        # The load is such that the solution is the new fractions themselves, which keeps mass in exact balance.
        load = (derivatives * fractions - own + np.bincount(pieces, regained * fractions[others], count)) / scale
        solver.update(small_matrix(rows, columns, jacobian, count + network.nodes))
        solution = solver.solve(np.concatenate([load, fed]))
        step = solution[:count] - fractions
        change = float((abs(step) / np.maximum(abs(fractions), 1e-3)).max())
        if change < _LAST_STEP:
            return solution[:count], float(solution[count + INLET] * scale)
        size = float(abs(step).max())
        damping = max(damping / 2, 0.1) if size > previous else min(2 * damping, 1.0)
        fractions, previous = fractions + damping * step, size
    raise SolveError(_NOT_CONVERGED)

"""Solving a solid and the coolant in its ducts together (conjugate heat transfer).

    network = Network([Duct(INLET, OUTLET, (5, 0), (5, 100), 2)], depth=4, metres=1e-3)
    flow = solve_flow(network, Supply("water", 25, 100, "pressure", 500))
    problem = cooled_plate(flow, shapely.box(0, 0, 10, 100), PlateMetal(floor=2, lid=2, conductivity=390), power=100)
    solution = Solver(0.005).solve(problem, Monitor()).solution

A wetted wall has the Robin condition −k∇θ·n = h·(θ − θc), and along each duct ṁ·cₚ·dθc/ds = ∮ h·(θ − θc) dl. The
coolant's rise θc follows from that of the walls by one march along the ducts, so the solid's unknowns are the only
ones. Their equations are then unsymmetric, and GMRES solves them with the solid's own preconditioner.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from core.conduction.ducts.flow import Flow
from core.conduction.ducts.rows import RowEquations
from core.conduction.ducts.transport import Transport, streams
from core.conduction.ducts.walls import WettedPoints, fractions_within
from core.conduction.elements.prisms.equations import Discretization, LinearFilm, PrismEquations
from core.conduction.elements.prisms.nonlinear import solve_on_mesh
from core.conduction.elements.prisms.solution import PrismSolution
from core.conduction.linear.krylov import Gmres
from core.conduction.problem import Coupling
from core.conduction.solution import HeatBalance
from core.errors import SolveError
from core.geometry.field import Field, Stream
from core.geometry.shapes import Array
from core.monitor import Monitor

_MOST_RESTARTS = 12


@dataclass(frozen=True, kw_only=True)
class CooledSolution(PrismSolution):
    """`carried` is the heat that the coolant takes out of the piece that was solved."""

    flow: Flow
    streams: Callable[[], tuple[Stream, ...]]
    carried: float

    def heat_balance(self) -> HeatBalance:
        return HeatBalance(self.heat, self.carried)

    def field(self) -> Field:
        return replace(super().field(), streams=self.streams())


@dataclass(frozen=True)
class DuctCoupling(Coupling):
    """A flow that wets some of a problem's `boundaries`: the walls first.

    The problem's unit of conductivity is `conductivity`, in W/(m·K). Every film is taken times `film_factor`.
    """

    flow: Flow
    boundaries: tuple[int, ...]
    conductivity: float
    film_factor: float = 1.0

    def with_films_times(self, factor: float) -> Coupling:
        return replace(self, film_factor=factor * self.film_factor)

    def solve(
        self, discretization: Discretization, monitor: Monitor, guess: Array | None, like: PrismEquations | None
    ) -> CooledSolution:
        equations = _ConjugateEquations(self, discretization, like)
        values = equations.solve(monitor, guess)
        mean, half_slope, outlet = equations.coolant_rises(equations.wall_rises(values))
        # With the coolant as their ambient, the films tell each boundary's heat.
        equations.solid.films = equations.films(equations.at_points(mean, half_slope))
        shown = partial(streams, self.flow, equations.wetted.cells, mean, half_slope, equations.within > 0)
        carried = float(outlet[0] * equations.transport.leaving)
        return CooledSolution(equations.solid, values, solve_on_mesh, flow=self.flow, streams=shown, carried=carried)


class _ConjugateEquations:
    """The solid's equations with the coolant eliminated. `equations @ values` is the heat that leaves each unknown."""

    def __init__(self, coupling: DuctCoupling, discretization: Discretization, like: PrismEquations | None) -> None:
        flow, metres, patches = coupling.flow, coupling.flow.network.metres, discretization.patches
        self._count = len(patches)
        self._patches = {index: patches[index] for index in coupling.boundaries if patches[index].area}
        weights = [patch.weights for patch in self._patches.values()]
        self._splits = np.cumsum([len(own) for own in weights])[:-1]
        self.wetted = WettedPoints(flow, list(self._patches.values()), discretization.prisms.plan.size)
        self._film = self.wetted.film * (coupling.film_factor * metres / coupling.conductivity)
        self._conductance = self._film * np.concatenate(weights)
        self.within = fractions_within(flow.network, discretization.problem.window)
        capacities = flow.capacities * np.maximum(self.within, 1e-12) / (coupling.conductivity * metres)
        moments = np.array([self.wetted.summed(self._conductance, power) for power in range(3)])
        self.transport = Transport(flow, capacities, self.wetted.cells, moments)
        self.solid = RowEquations(discretization, self.films(0 * self._film), like.conduction if like else None, like)
        self._dry = PrismEquations(discretization, [None] * len(patches), self.solid.conduction)

    def films(self, ambient: Array) -> list[LinearFilm | None]:
        films = map(LinearFilm, np.split(self._film, self._splits), np.split(ambient, self._splits))
        by_boundary = dict(zip(self._patches, films, strict=True))
        return [by_boundary.get(index) for index in range(self._count)]

    def wall_rises(self, values: Array) -> Array:
        return np.concatenate([patch.sampled(values) for patch in self._patches.values()])

    def coolant_rises(self, wall_rises: Array) -> tuple[Array, Array, Array]:
        """Return each cell's mean rise and half-slope, and the rise at the outlet."""
        heat = self._conductance * wall_rises
        mean, half_slope, outlet = self.transport.rises(*(self.wetted.summed(heat, power)[:, None] for power in (0, 1)))
        return mean[:, 0], half_slope[:, 0], outlet

    def at_points(self, mean: Array, half_slope: Array) -> Array:
        return np.asarray(mean[self.wetted.cell] + half_slope[self.wetted.cell] * self.wetted.place)

    def __matmul__(self, values: Array) -> Array:
        walls = self.wall_rises(values)
        mean, half_slope, _ = self.coolant_rises(walls)
        shed = np.split(self._conductance * (walls - self.at_points(mean, half_slope)), self._splits)
        leaving = self._dry @ values
        for patch, amounts in zip(self._patches.values(), shed, strict=True):
            leaving += patch.assembled(amounts)
        return leaving

    def solve(self, monitor: Monitor, guess: Array | None) -> Array:
        load, accuracy = self.solid.load, self.solid.discretization.accuracy
        for thorough, restarts in ((False, 1), (True, _MOST_RESTARTS)):
            solver = Gmres(self.solid.preconditioner(thorough=thorough), accuracy, restarts, monitor)
            solver.update(self)
            try:
                values = solver.solve(load, guess)
            except SolveError:
                guess = solver.last_iterate
                continue
            # An even shift that is far below the accuracy makes the heat balance exact.
            return np.asarray(values + (load - self @ values).sum() / (self @ np.ones(len(load))).sum())
        raise SolveError("The coolant's temperature did not converge. The flow may be far too small for the part.")

"""Solving a solid and the coolant in its ducts together.

    network = Network([Duct(INLET, OUTLET, (5, 0), (5, 100), 2)], depth=4, metres=1e-3)
    flow = solve_flow(network, Supply("water", 25, 100, "pressure", 500))
    problem = cooled_plate(flow, shapely.box(0, 0, 10, 100), Plate(floor=2, lid=2, conductivity=390), power=100)
    solution = Solver(0.005).solve(problem, Monitor()).solution

The coolant's temperature follows from that of the walls by one march along the ducts, so the solid's unknowns are
the only ones. Their equations are then unsymmetric, and GMRES solves them with the solid's own preconditioner.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from core.conduction.balance import HeatBalance
from core.conduction.ducts.flow import Flow
from core.conduction.ducts.rows import RowEquations
from core.conduction.ducts.transport import Transport, streams
from core.conduction.ducts.walls import WettedPoints, shares_within
from core.conduction.elements.prisms.equations import Body, Equations, Film
from core.conduction.elements.prisms.solution import LayeredSolution
from core.errors import SolveError
from core.geometry.field import Field, Stream
from core.geometry.shapes import Array
from core.monitor import Monitor

_STEPS_KEPT, _MOST_RESTARTS = 50, 12


@dataclass(frozen=True, kw_only=True)
class CooledSolution(LayeredSolution):
    """`carried` is the heat that the coolant takes out of the piece that was solved."""

    flow: Flow
    streams: Callable[[], tuple[Stream, ...]]
    carried: float

    def heat_balance(self) -> HeatBalance:
        return HeatBalance(self.heat, self.carried)

    def field(self) -> Field:
        return replace(super().field(), streams=self.streams())


@dataclass(frozen=True)
class Cooling:
    """A layered problem's `coupling` to a flow, which wets some of its `surfaces`: the walls first.

    The problem's unit of conductivity is `conductivity`, in W/(m·K). Every film is taken times `film_factor`.
    """

    flow: Flow
    surfaces: tuple[int, ...]
    conductivity: float
    film_factor: float = 1.0

    def __call__(self, body: Body, monitor: Monitor, guess: Array | None, like: Equations | None) -> CooledSolution:
        flow, metres = self.flow, self.flow.network.metres
        patches = {index: body.patches[index] for index in self.surfaces if body.patches[index].area}
        wetted = WettedPoints(flow, list(patches.values()), body.prisms.plan.size)
        film = wetted.film * (self.film_factor * metres / self.conductivity)
        conductance = film * np.concatenate([patch.weights for patch in patches.values()])
        within = shares_within(flow.network, body.problem.window)
        capacities = flow.capacities * np.maximum(within, 1e-12) / (self.conductivity * metres)
        moments = np.array([wetted.summed(conductance, power) for power in range(3)])
        transport = Transport(flow, capacities, wetted.cells, moments)
        splits = np.cumsum([len(patch.weights) for patch in patches.values()])[:-1]

        def walls(values: Array) -> Array:
            return np.concatenate([patch.sampled(values) for patch in patches.values()])

        def coolant(wall_rises: Array) -> tuple[Array, Array, Array]:
            heat = conductance * wall_rises
            mean, half_slope, outlet = transport.rises(*(wetted.summed(heat, power)[:, None] for power in (0, 1)))
            return mean[:, 0], half_slope[:, 0], outlet

        def at_points(mean: Array, half_slope: Array) -> Array:
            return np.asarray(mean[wetted.cell] + half_slope[wetted.cell] * wetted.place)

        def leaving(values: Array) -> Array:
            wall_rises = walls(values)
            shed = np.split(conductance * (wall_rises - at_points(*coolant(wall_rises)[:2])), splits)
            return np.asarray(sum((p.spread(s) for p, s in zip(patches.values(), shed, strict=True)), dry @ values))

        def films(ambient: Array) -> list[Film | None]:
            own = dict(zip(patches, map(Film, np.split(film, splits), np.split(ambient, splits)), strict=True))
            return [own.get(index) for index in range(len(body.patches))]

        solid = RowEquations(body, films(0 * film), like.conduction if like else None, like)
        dry = Equations(body, [None] * len(body.patches), solid.conduction)
        values = _solved(leaving, solid, guess, monitor)
        mean, half_slope, outlet = coolant(walls(values))
        # With the coolant as their ambient, the films tell each surface's heat.
        solid.films = films(at_points(mean, half_slope))
        shown = partial(streams, flow, wetted.cells, mean, half_slope, within > 0)
        carried = float(outlet[0] * transport.leaving)
        return CooledSolution(solid, values, flow=flow, streams=shown, carried=carried)


def _solved(leaving: Callable[[Array], Array], solid: Equations, guess: Array | None, monitor: Monitor) -> Array:
    from scipy.sparse.linalg import LinearOperator, gmres

    def step(values: Array) -> Array:
        monitor.check()
        return solid.precondition(leaving(values))

    # Preconditioned on the left, the residual is in rises, and so is a fair measure of the error.
    load, count = solid.load, len(solid.load)
    operator = LinearOperator((count, count), step, dtype=float)
    for restarts in (1, _MOST_RESTARTS):
        target = solid.precondition(load)
        values, failed = gmres(operator, target, guess, rtol=solid.body.accuracy, restart=_STEPS_KEPT, maxiter=restarts)
        if not failed:
            break
        guess, solid.precondition = values, solid.preconditioner(thorough=True)
    else:
        raise SolveError("The coolant's temperature did not settle. The flow may be far too small for the part.")
    # An even shift that is far below the accuracy makes the heat balance exact.
    return np.asarray(values + (load - leaving(values)).sum() / leaving(np.ones(count)).sum())

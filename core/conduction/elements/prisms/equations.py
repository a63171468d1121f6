"""A layered problem's linear equations on one mesh of prisms."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from core.conduction.elements.basis import QUADRATIC
from core.conduction.elements.prisms.conduction import Conduction
from core.conduction.elements.prisms.patches import Patch, contact_patches, surface_patches
from core.conduction.elements.prisms.prisms import Prisms
from core.conduction.elements.sources import sampled_heat
from core.conduction.layered_problem import LayeredProblem
from core.conduction.linear import Solve, conjugate_gradients, network_solver
from core.errors import SolveError
from core.geometry.shapes import Array
from core.monitor import Monitor

ACCURACY = 1e-5
_PATIENCE, _MOST_STEPS = 70, 600


@dataclass(frozen=True)
class Film:
    """A film and its ambient: each one value, or one for each quadrature point of a patch."""

    film: Array | float
    ambient: Array | float


class Body:
    """What stays while films and conductivities are iterated: `patches` by surface, `heat` and `held` by unknown.

    Its equations are solved to the relative `accuracy`.
    """

    def __init__(
        self, problem: LayeredProblem, prisms: Prisms, patches: list[Patch] | None = None, accuracy: float = ACCURACY
    ) -> None:
        self.problem, self.prisms, self.accuracy = problem, prisms, accuracy
        self.patches = surface_patches(problem, prisms) if patches is None else patches
        self.contacts = list(contact_patches(problem, prisms))
        self.heat = np.zeros(prisms.count)
        for index, block in enumerate(problem.blocks):
            if block.heat:
                self.heat += self.block_heat(index)
        held = np.full(prisms.count, np.nan)
        for surface, patch in zip(problem.surfaces, self.patches, strict=True):
            if surface.heat:
                self.heat += patch.spread(patch.heat(surface))
            if surface.held is not None:
                held[patch.nodes] = surface.held
        for slab, nodes in enumerate(prisms.nodes):
            sheet = prisms.sheet_of(slab)
            values = sheet.filling.held[sheet.mesh.face]
            own = nodes[sheet.space.nodes[~np.isnan(values)]]
            held[own] = values[~np.isnan(values), None, None]
        self.free, self.held = np.isnan(held), np.nan_to_num(held)

    def block_heat(self, index: int) -> Array:
        block, prisms = self.problem.blocks[index], self.prisms
        heat = np.zeros(prisms.count)
        for layer, sheet in prisms.sheets.items():
            own = sheet.filling.shows[sheet.mesh.face, index]
            by_node = sampled_heat(block.heat, sheet.corners[own]) @ QUADRATIC.at_quadrature
            for slab in prisms.slabs_of(layer) if own.any() else ():
                amounts = by_node[..., None] * prisms.slabs[slab].weights
                heat += np.bincount(prisms.nodes[slab][sheet.space.nodes[own]].ravel(), amounts.ravel(), prisms.count)
        total = heat.sum()
        return heat if block.power is None or not total else heat * (block.power / total)


class Equations:
    """`equations @ values` is the heat that leaves each unknown, and `load` the heat that comes to it.

    `films` has an entry for each surface, and defaults to the problem's own. The preconditioner of `like`, which are
    other equations on the same prisms, is kept if it still suits.
    """

    def __init__(
        self,
        body: Body,
        films: Sequence[Film | None] | None = None,
        conduction: Conduction | None = None,
        like: "Equations | None" = None,
    ) -> None:
        self.body = body
        self.conduction = conduction or Conduction(body.problem, body.prisms)
        if films is None:
            films = [
                Film(s.film, s.ambient) if s.film and not callable(s.film) else None for s in body.problem.surfaces
            ]
        self.films = films
        cooled = [(patch, film) for patch, film in zip(body.patches, films, strict=True) if film and patch.area]
        self._exchanges = [(patch, film.film) for patch, film in cooled] + body.contacts
        self.load: Array = sum((patch.spread(patch.weights * f.film * f.ambient) for patch, f in cooled), body.heat)
        self._strengths = np.concatenate(
            [np.ravel(a) for a in [*self.conduction.factors, *(f.film for _, f in cooled)]]
        )
        if like and "precondition" in vars(like) and _are_close(like._strengths, self._strengths):
            self.precondition, self._strengths = like.precondition, like._strengths

    @cached_property
    def _exchange(self) -> Any:
        from scipy.sparse import csr_matrix

        return sum((patch.mass(film) for patch, film in self._exchanges), csr_matrix((self.body.prisms.count,) * 2))

    def __matmul__(self, values: Array) -> Array:
        return np.asarray(self.conduction @ values + self._exchange @ values)

    def matrix(self) -> Any:
        """Return the assembled matrix over all unknowns, held ones too. Solving does not need it."""
        return self.conduction.matrix() + self._exchange

    @cached_property
    def precondition(self) -> Solve:
        """A rough, symmetric inverse of the equations, which gives zero at held unknowns."""
        return self.preconditioner(thorough=False)

    def preconditioner(self, *, thorough: bool) -> Solve:
        return network_solver(*self.network(), self.body.free, thorough=thorough)

    def network(self) -> tuple[Array, Array, Array, Array]:
        """Return resistors that stand for the equations: their two ends, their conductances, and those to ground."""
        links, grounded = self.conduction.links(), np.zeros(self.body.prisms.count)
        for patch, film in self._exchanges:
            if patch.opposite is None:
                grounded += np.bincount(patch.nodes.ravel(), patch.lumped(film).ravel(), len(grounded))
            else:
                links.append((patch.nodes, patch.opposite, patch.lumped(film)))
        first, second, conductance = (np.concatenate([a.ravel() for a in part]) for part in zip(*links, strict=True))
        return first, second, conductance, grounded

    def solve(
        self, monitor: Monitor, guess: Array | None = None, load: Array | None = None, accuracy: float | None = None
    ) -> Array:
        """Return the value of every unknown, for the equations' own load or another. A good guess saves steps."""
        free, held = self.body.free, self.body.held
        load, accuracy = self.load if load is None else load, accuracy or self.body.accuracy
        if held.any():
            # Next to a held unknown, the load is then far larger than the heat that flows.
            load, accuracy = load - self @ held, accuracy / 10
        start = np.zeros(len(free)) if guess is None else guess * free
        given = load * free, start, accuracy
        values = conjugate_gradients(self.__matmul__, self.precondition, *given, _PATIENCE, monitor)
        if values is None:
            self.precondition = self.preconditioner(thorough=True)
            values = conjugate_gradients(self.__matmul__, self.precondition, *given, _MOST_STEPS, monitor)
        if values is None:
            raise SolveError("The equations could not be solved: conductivities or sizes differ too widely.")
        # An even shift that is far below the accuracy makes the heat balance exact.
        shed = free * (self @ free.astype(float))
        if shed.sum() > 0:
            values += free * (load @ free - shed @ values) / shed.sum()
        return np.asarray(values + held)


def _are_close(old: Array, new: Array) -> bool:
    return old.shape == new.shape and bool(((new <= 2 * old) & (old <= 2 * new)).all())

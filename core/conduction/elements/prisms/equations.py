"""The linear equations (K + H)·θ = f on one mesh of prisms. K is conduction, and H has the films and the contacts."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from core.conduction import forms
from core.conduction.basis.triangles import QUADRATIC
from core.conduction.elements.prisms.conduction import ConductionOperator
from core.conduction.elements.prisms.patches import Patch, boundary_patches, contact_patches
from core.conduction.elements.prisms.prisms import Prisms
from core.conduction.linear.interface import LinearSolver
from core.conduction.linear.krylov import ConjugateGradient
from core.conduction.linear.multigrid import NetworkMultigrid, ResistorNetwork
from core.conduction.linear.sparsity import assemble_vector
from core.conduction.problem import Problem
from core.errors import SolveError
from core.geometry.shapes import Array
from core.monitor import Monitor

ACCURACY = 1e-5
_STEPS_WITH_QUICK_PRECONDITIONER = 70
_STEPS_WITH_THOROUGH_PRECONDITIONER = 600


@dataclass(frozen=True)
class LinearFilm:
    """A Robin condition's film and ambient: each one value, or one for each quadrature point of a patch."""

    film: Array | float
    ambient: Array | float


class Discretization:
    """A problem on its prisms: all that stays while films and conductivities are iterated.

    `patches` are by boundary. `heat`, `free` and the Dirichlet values `prescribed` are by unknown. Its equations are
    solved to the relative `accuracy`.
    """

    def __init__(
        self, problem: Problem, prisms: Prisms, patches: list[Patch] | None = None, accuracy: float = ACCURACY
    ) -> None:
        self.problem, self.prisms, self.accuracy = problem, prisms, accuracy
        self.patches = boundary_patches(problem, prisms) if patches is None else patches
        self.contacts = list(contact_patches(problem, prisms))
        self.heat = np.zeros(prisms.count)
        for index, region in enumerate(problem.regions):
            if region.heat:
                self.heat += self.source_heat(index)
        prescribed = np.full(prisms.count, np.nan)
        for boundary, patch in zip(problem.boundaries, self.patches, strict=True):
            if boundary.neumann:
                self.heat += patch.assembled(patch.heat(boundary.neumann))
            if boundary.dirichlet:
                prescribed[patch.nodes] = boundary.dirichlet.rise
        for slab, nodes in enumerate(prisms.nodes):
            sheet = prisms.sheet_of(slab)
            rises = sheet.properties.prescribed[sheet.mesh.face]
            known = ~np.isnan(rises)
            prescribed[nodes[sheet.space.nodes[known]]] = rises[known, None, None]
        self.free, self.prescribed = np.isnan(prescribed), np.nan_to_num(prescribed)

    def source_heat(self, index: int) -> Array:
        """Return the heat that one region brings to each unknown."""
        region, prisms = self.problem.regions[index], self.prisms
        heat = np.zeros(prisms.count)
        for layer, sheet in prisms.sheets.items():
            own = sheet.properties.shows[sheet.mesh.face, index]
            if not own.any():
                continue
            by_node = forms.source(region.heat, sheet.corners[own]) @ QUADRATIC.at_quadrature
            for slab in prisms.slabs_of(layer):
                amounts = by_node[..., None] * prisms.slabs[slab].weights
                heat += assemble_vector(prisms.nodes[slab][sheet.space.nodes[own]], amounts, prisms.count)
        return forms.scaled_to(region.power, heat)


class PrismEquations:
    """`equations @ values` is the heat that leaves each unknown, and `load` the heat that comes to it.

    `films` has an entry for each boundary, and defaults to the problem's own. The preconditioner of `like`, which are
    other equations on the same prisms, is kept if it still suits.
    """

    def __init__(
        self,
        discretization: Discretization,
        films: Sequence[LinearFilm | None] | None = None,
        conduction: ConductionOperator | None = None,
        like: "PrismEquations | None" = None,
    ) -> None:
        self.discretization = discretization
        self.conduction = conduction or ConductionOperator(discretization.problem, discretization.prisms)
        self.films = _constant_films(discretization.problem) if films is None else films
        pairs = zip(discretization.patches, self.films, strict=True)
        cooled = [(patch, film) for patch, film in pairs if film and patch.area]
        self._exchanges = [(patch, film.film) for patch, film in cooled] + discretization.contacts
        from_ambients = (patch.assembled(patch.weights * film.film * film.ambient) for patch, film in cooled)
        self.load: Array = sum(from_ambients, discretization.heat)
        coefficients = [*self.conduction.factors, *(film.film for _, film in cooled)]
        self._coefficients = np.concatenate([np.ravel(values) for values in coefficients])
        self._preconditioner: LinearSolver | None = None
        if like and like._preconditioner and _are_close(like._coefficients, self._coefficients):
            self._preconditioner, self._coefficients = like._preconditioner, like._coefficients

    @cached_property
    def _exchange(self) -> Any:
        from scipy.sparse import csr_matrix

        count = self.discretization.prisms.count
        return sum((patch.mass(film) for patch, film in self._exchanges), csr_matrix((count, count)))

    def __matmul__(self, values: Array) -> Array:
        return np.asarray(self.conduction @ values + self._exchange @ values)

    def residual(self, values: Array) -> Array:
        """Return f − A·θ. At a solution it is the heat that leaves where the rise is prescribed, and zero elsewhere."""
        return self.load - self @ values

    def matrix(self) -> Any:
        """Return the assembled matrix over all unknowns, prescribed ones too. Solving does not need it."""
        return self.conduction.matrix() + self._exchange

    def preconditioner(self, *, thorough: bool = False) -> LinearSolver:
        """Return an approximate, symmetric inverse, which gives zero at prescribed unknowns. It is kept for reuse."""
        if thorough or self._preconditioner is None:
            self._preconditioner = self._new_preconditioner(thorough=thorough)
        return self._preconditioner

    def _new_preconditioner(self, *, thorough: bool) -> LinearSolver:
        solver = NetworkMultigrid(self.discretization.free, thorough=thorough)
        solver.update(self.network())
        return solver

    def network(self) -> ResistorNetwork:
        """Return resistors between the same unknowns that stand for the equations."""
        links, grounded = self.conduction.links(), np.zeros(self.discretization.prisms.count)
        for patch, film in self._exchanges:
            if patch.opposite is None:
                grounded += assemble_vector(patch.nodes, patch.lumped(film), len(grounded))
            else:
                links.append((patch.nodes, patch.opposite, patch.lumped(film)))
        first, second, conductance = (np.concatenate([a.ravel() for a in part]) for part in zip(*links, strict=True))
        return ResistorNetwork(first, second, conductance, grounded)

    def solve(self, monitor: Monitor, guess: Array | None = None, accuracy: float | None = None) -> Array:
        """Return the value of every unknown. A good guess saves steps."""
        free, prescribed = self.discretization.free, self.discretization.prescribed
        load, accuracy = self.load, accuracy or self.discretization.accuracy
        if prescribed.any():
            # Next to a prescribed unknown, the load is then far larger than the heat that flows.
            load, accuracy = self.residual(prescribed), accuracy / 10
        start = None if guess is None else guess * free

        def iterate(preconditioner: LinearSolver, most_steps: int) -> Array:
            solver = ConjugateGradient(preconditioner, accuracy, most_steps, monitor)
            solver.update(self)
            return solver.solve(load * free, start)

        try:
            values = iterate(self.preconditioner(), _STEPS_WITH_QUICK_PRECONDITIONER)
        except SolveError:
            values = iterate(self.preconditioner(thorough=True), _STEPS_WITH_THOROUGH_PRECONDITIONER)
        # An even shift that is far below the accuracy makes the heat balance exact.
        shed = free * (self @ free.astype(float))
        if shed.sum() > 0:
            values += free * (load @ free - shed @ values) / shed.sum()
        return np.asarray(values + prescribed)


def _constant_films(problem: Problem) -> list[LinearFilm | None]:
    conditions = (boundary.robin for boundary in problem.boundaries)
    return [LinearFilm(c.film, c.ambient) if c and not callable(c.film) else None for c in conditions]


def _are_close(old: Array, new: Array) -> bool:
    return old.shape == new.shape and bool(((new <= 2 * old) & (old <= 2 * new)).all())

"""A problem's equations on one mesh. They can be solved again for any problem with a like plan."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from core.conduction.elements.basis import QUADRATIC, WEIGHTS, Element
from core.conduction.elements.mesh.plan import Plan
from core.conduction.elements.mesh.triangles import Mesh
from core.conduction.elements.plane.coolant import CoolantLines
from core.conduction.elements.plane.overlay import Overlay
from core.conduction.elements.sources import sampled_heat
from core.conduction.elements.space import Space
from core.conduction.linear import Pattern, by_multigrid
from core.conduction.problem import Problem
from core.errors import SolveError
from core.geometry.shapes import Array, triangle_areas
from core.monitor import Monitor

_LARGEST_DIRECT_SOLVE = 150_000
# A mesh of thin paths has small factors, and its slivers slow multigrid down. Many of its sides are on outlines.
_LARGEST_THIN_SOLVE, _THIN_SHARE = 900_000, 0.015


@dataclass(frozen=True)
class Terms:
    """Element matrices for each of the equations' blocks, the first being conduction, and loads by unknown.

    `heat` is the heat put in, and `load` adds what the films bring from their ambients. `held` is zero where free.
    """

    matrices: list[Array]
    heat: Array
    load: Array
    held: Array


@dataclass(frozen=True)
class _Coefficients:
    """What a problem's `settings` come to on each element. They outlast any change that only moves the mesh."""

    settings: object
    overlay: Overlay
    conductivity: Array
    on_boundaries: Array
    held: Array


def _settings(problem: Problem) -> object:
    regions = [
        (r.conductivity, r.held, r.film, r.ambient, r.contact, r.hides_heat, r.hides_film) for r in problem.regions
    ]
    return regions, [(b.held, b.film, b.ambient, b.power) for b in problem.boundaries]


class Equations:
    def __init__(self, problem: Problem, plan: Plan, mesh: Mesh, element: Element = QUADRATIC) -> None:
        self.mesh, self.element = mesh, element
        self._last: _Coefficients | None = None
        overlay = Overlay(problem.regions, mesh.cover)
        self.space = space = Space(mesh, overlay, element)
        owner = np.full(len(plan.segments) + 1, -1)
        for index in range(len(problem.boundaries)):
            owner[plan.segments_of(index)] = index
        owners = np.where(mesh.outer, owner[mesh.tags], -1).ravel()
        self.boundary_sides = np.flatnonzero(owners >= 0)
        self.boundary_owner = owners[self.boundary_sides]
        self.boundary_nodes = space.side_nodes(self.boundary_sides)
        self._cooled = np.flatnonzero(overlay.film[mesh.face] > 0)
        across = np.hstack([space.side_nodes(space.contacts[0]), space.side_nodes(space.contacts[1], backwards=True)])
        self.blocks = [space.nodes, self.boundary_nodes, space.nodes[self._cooled], across]

        self.coolant, self.count = None, space.count
        if problem.channels:
            along = [plan.segments_of(len(problem.boundaries) + index) for index in range(len(problem.channels))]
            self.coolant = CoolantLines(space, problem.channels, along)
            self.blocks.append(self.coolant.nodes)
            self.count = self.coolant.count
        self.free = np.isnan(self._held(problem, overlay))
        self.pattern = Pattern(self.blocks, self.free, symmetric=self.coolant is None)

    def terms(self, problem: Problem, points: Array) -> Terms:
        space, element, known = self.space, self.element, self._coefficients(problem)
        corners = points[self.mesh.triangles]
        matrices = [element.stiffness(corners, known.conductivity)]
        matrices += [np.zeros((*block.shape, block.shape[1])) for block in self.blocks[1:4]]
        heat = self.gathered(space.nodes, self.element_heat(problem, points, known.overlay))
        from_ambients = np.zeros(self.count)

        if known.on_boundaries.any():
            film, ambient, power = known.on_boundaries
            lengths = space.side_lengths(points, self.boundary_sides)
            along = lengths[:, None] * element.side_mass.sum(axis=1)
            flux = power / np.bincount(self.boundary_owner, lengths)[self.boundary_owner]
            matrices[1] = (film * lengths)[:, None, None] * element.side_mass
            heat += self.gathered(self.boundary_nodes, flux[:, None] * along)
            from_ambients += self.gathered(self.boundary_nodes, (film * ambient)[:, None] * along)
        if self._cooled.size:
            cooled = self.mesh.face[self._cooled]
            film = known.overlay.film[cooled] * triangle_areas(corners[self._cooled])
            matrices[2] = film[:, None, None] * element.mass
            brought = np.outer(film * known.overlay.ambient[cooled], element.mass.sum(axis=1))
            from_ambients += self.gathered(self.blocks[2], brought)
        if space.contacts.size:
            resistance = known.overlay.contact[self.mesh.face[space.contacts // 3]].sum(axis=0)
            contact = space.side_lengths(points, space.contacts[0]) / resistance
            matrices[3] = contact[:, None, None] * np.kron([[1, -1], [-1, 1]], element.side_mass)
        if self.coolant:
            matrices.append(self.coolant.matrices(problem.channels, points))
        return Terms(matrices, heat, heat + from_ambients, known.held)

    def _coefficients(self, problem: Problem) -> _Coefficients:
        settings = _settings(problem)
        if self._last is None or self._last.settings != settings:
            overlay = Overlay(problem.regions, self.mesh.cover)
            conditions = np.array([(b.film, b.ambient, b.power) for b in problem.boundaries]).reshape(-1, 3)
            self._last = _Coefficients(
                settings,
                overlay,
                overlay.conductivity[self.mesh.face],
                conditions[self.boundary_owner].T,
                np.nan_to_num(self._held(problem, overlay)),
            )
        return self._last

    def element_heat(self, problem: Problem, points: Array, overlay: Overlay | None = None) -> Array:
        """Return the heat that each triangle brings to each of its nodes."""
        shows = (overlay or Overlay(problem.regions, self.mesh.cover)).shows_heat
        weighted = np.zeros((len(self.mesh.triangles), len(WEIGHTS)))
        for index, region in enumerate(problem.regions):
            if not region.heat:
                continue
            own = np.flatnonzero(shows[self.mesh.face, index])
            heat = sampled_heat(region.heat, points[self.mesh.triangles[own]])
            total = heat.sum()
            weighted[own] += heat if region.power is None or total == 0 else heat * (region.power / total)
        return weighted @ self.element.at_quadrature

    def solve(self, terms: Terms, monitor: Monitor) -> Array:
        """Return the value of every unknown."""
        load = (-self.surplus(terms, terms.held) if terms.held.any() else terms.load)[self.free]
        matrix = self.pattern.matrix(terms.matrices)
        found = None
        if self.pattern.symmetric and self.element is QUADRATIC and not self._suits_direct(len(load)):
            found = by_multigrid(matrix, self._coarsening(), load, monitor)
        values = terms.held.copy()
        values[self.free] = self.pattern.factorised(matrix)(load) if found is None else found
        if not np.isfinite(values).all():
            raise SolveError("The equations have no single solution: some heat has no way out.")
        return values

    def _suits_direct(self, size: int) -> bool:
        if size <= _LARGEST_DIRECT_SOLVE:
            return True
        return size <= _LARGEST_THIN_SOLVE and bool((self.mesh.tags >= 0).mean() > _THIN_SHARE)

    def surplus(self, terms: Terms, values: Array) -> Array:
        """Return the heat that must be supplied at each unknown to keep these values."""
        flows = (np.einsum("eij,ej->ei", m, values[b]) for m, b in zip(terms.matrices, self.blocks, strict=True))
        return sum(map(self.gathered, self.blocks, flows), -terms.load)

    def gathered(self, nodes: Array, amounts: Array) -> Array:
        return np.bincount(nodes.ravel(), amounts.ravel(), self.count).astype(float, copy=False)

    def _held(self, problem: Problem, overlay: Overlay) -> Array:
        held = np.full(self.count, np.nan)
        by_side = np.array([np.nan if b.held is None else b.held for b in problem.boundaries])[self.boundary_owner]
        for nodes, values in ((self.boundary_nodes, by_side), (self.space.nodes, overlay.held[self.mesh.face])):
            known = ~np.isnan(values)
            held[nodes[known]] = values[known, None]
        if self.coolant:
            held[self.coolant.inlet] = 0.0
        return held

    def _coarsening(self) -> Any:
        from scipy.sparse import csr_matrix

        nodes = self.space.nodes
        ends = np.empty((self.count, 2), np.int32)
        ends[nodes] = np.stack([nodes[:, [0, 1, 2, 0, 1, 2]], nodes[:, [0, 1, 2, 1, 2, 0]]], axis=-1)
        starts = np.arange(0, ends.size + 1, 2, dtype=np.int32)
        spread = csr_matrix((np.full(ends.size, 0.5), ends.ravel(), starts))
        spread.sum_duplicates()
        return spread[self.free][:, self.free[: spread.shape[1]]]

"""The equations K·θ = f of a flat, linear problem on one mesh, per unit thickness.

Averaged through the thickness t, conduction becomes −∇·(k∇θ) + Σ (h/t)·(θ − θₐ) = q + Σ g/t, where the sums are over
the top and the bottom. The equations can be filled and solved again for any problem with a like plan.
"""

from dataclasses import dataclass
from typing import Any, cast

import numpy as np

from core.conduction import forms
from core.conduction.basis.triangles import QUADRATIC, WEIGHTS, Element
from core.conduction.elements.plane.channels import ChannelEquations
from core.conduction.elements.properties import LayerProperties
from core.conduction.elements.space import Space
from core.conduction.linear.direct import LDLSolver, LUSolver
from core.conduction.linear.interface import FallbackSolver, LinearSolver
from core.conduction.linear.krylov import ConjugateGradient
from core.conduction.linear.multigrid import TwoLevelMultigrid
from core.conduction.linear.sparsity import SparsityPattern, assemble_vector, symmetric_from_upper
from core.conduction.mesh.plan import Plan
from core.conduction.mesh.triangles import Mesh
from core.conduction.problem import Problem, Profile
from core.errors import SolveError
from core.geometry.shapes import Array, triangle_areas
from core.monitor import Monitor

LARGEST_DIRECT_SOLVE = 150_000
# A mesh of thin paths has small factors, and its slivers slow multigrid down. Many of its sides are on outlines.
_LARGEST_THIN_SOLVE = 900_000
_THIN_OUTLINE_FRACTION = 0.015
_ITERATIVE_ACCURACY = 1e-8
_MOST_ITERATIONS = 150


@dataclass(frozen=True)
class Terms:
    """Element matrices for each group in the equations' `connectivity`, the first being conduction, and nodal vectors.

    `heat` is the heat put in, and `load` adds what films bring from their ambients. `prescribed` is zero where free.
    """

    matrices: list[Array]
    heat: Array
    load: Array
    prescribed: Array


@dataclass(frozen=True)
class _Coefficients:
    """What a problem's `settings` come to on each element. They outlast any change that only moves the mesh.

    `film` and `ambient` are by boundary, with a last zero for where there is none.
    """

    settings: object
    properties: LayerProperties
    conductivity: Array
    film: Array
    ambient: Array
    prescribed: Array


def _settings(problem: Problem) -> object:
    regions = [(r.conductivity, r.dirichlet, r.contact, r.displaces) for r in problem.regions]
    return regions, [b.dirichlet or b.robin for b in problem.boundaries]


class PlaneEquations:
    """`wall_owner` is the boundary of each of `wall_sides`.

    `face_owners` is that over and under each triangle, or -1.
    """

    def __init__(self, problem: Problem, plan: Plan, mesh: Mesh, element: Element = QUADRATIC) -> None:
        self.mesh, self.element = mesh, element
        properties = LayerProperties(problem, 0, mesh.cover)
        self.space = space = Space(mesh, properties, element)
        self.wall_sides, self.wall_owner = _walls(problem, plan, mesh)
        self.wall_nodes = space.side_nodes(self.wall_sides)
        self.face_owners = _face_owners(problem, mesh)
        is_cooled = np.array([*(boundary.robin is not None for boundary in problem.boundaries), False])
        self._cooled = np.flatnonzero(is_cooled[self.face_owners].any(axis=0))
        across = np.hstack([space.side_nodes(space.contacts[0]), space.side_nodes(space.contacts[1], backwards=True)])
        self.connectivity = [space.nodes, self.wall_nodes, space.nodes[self._cooled], across]

        self.channels, self.count = None, space.count
        if problem.channels:
            along = [plan.segments_of(len(problem.boundaries) + index) for index in range(len(problem.channels))]
            self.channels = ChannelEquations(space, problem.channels, along)
            self.connectivity.append(self.channels.nodes)
            self.count = self.channels.count
        prescribed = self._prescribed(problem, properties)
        self.free = np.isnan(prescribed)
        self._known = self._new_coefficients(problem, properties, prescribed)
        self.pattern = SparsityPattern(self.connectivity, self.free, symmetric=self.channels is None)
        self._direct: LinearSolver = LDLSolver() if self.pattern.symmetric else LUSolver()

    def properties(self, problem: Problem) -> LayerProperties:
        return self._coefficients(problem).properties

    def terms(self, problem: Problem, points: Array) -> Terms:
        space, element, known = self.space, self.element, self._coefficients(problem)
        corners = points[self.mesh.triangles]
        matrices = [forms.diffusion(element, corners, known.conductivity)]
        matrices += [np.zeros((*nodes.shape, nodes.shape[1])) for nodes in self.connectivity[1:4]]
        heat = self.assembled(space.nodes, self.element_heat(problem, points))
        from_ambients = np.zeros(self.count)

        if any(boundary.robin or boundary.neumann for boundary in problem.boundaries):
            lengths = space.side_lengths(points, self.wall_sides)
            conductance = known.film[self.wall_owner] * lengths
            matrices[1] = forms.mass(element.side_mass, conductance)
            brought = forms.load(element.side_mass, conductance * known.ambient[self.wall_owner])
            from_ambients += self.assembled(self.wall_nodes, brought)
            heat += self.assembled(self.wall_nodes, forms.load(element.side_mass, self.wall_heat(problem, lengths)))
        if self._cooled.size:
            owners = self.face_owners[:, self._cooled]
            conductances = known.film[owners] * triangle_areas(corners[self._cooled]) / problem.thickness
            matrices[2] = forms.mass(element.mass, conductances.sum(axis=0))
            brought = forms.load(element.mass, (conductances * known.ambient[owners]).sum(axis=0))
            from_ambients += self.assembled(self.connectivity[2], brought)
        if space.contacts.size:
            resistance = known.properties.contact[self.mesh.face[space.contacts // 3]].sum(axis=0)
            matrices[3] = forms.contact(element.side_mass, space.side_lengths(points, space.contacts[0]) / resistance)
        if self.channels:
            matrices.append(self.channels.matrices(problem.channels, points))
        return Terms(matrices, heat, heat + from_ambients, known.prescribed)

    def element_heat(self, problem: Problem, points: Array) -> Array:
        """Return the heat that each triangle brings to each of its nodes, from regions and through the faces."""
        shows = self.properties(problem).shows
        heat = np.zeros((len(self.mesh.triangles), len(WEIGHTS)))
        for index, region in enumerate(problem.regions):
            if region.heat:
                own = np.flatnonzero(shows[self.mesh.face, index])
                made = forms.source(region.heat, points[self.mesh.triangles[own]])
                heat[own] += forms.scaled_to(region.power and region.power / problem.thickness, made)
        for index, boundary in enumerate(problem.boundaries):
            if boundary.neumann and boundary.side != "walls":
                own = self.triangles_of(index)
                heat[own] += self.face_heat(problem, index, points) / problem.thickness
        return heat @ self.element.at_quadrature

    def triangles_of(self, boundary: int) -> Array:
        """Return the triangles on whose top or bottom a boundary lies."""
        return np.flatnonzero((self.face_owners == boundary).any(axis=0))

    def face_heat(self, problem: Problem, boundary: int, points: Array) -> Array:
        """Return the heat that a Neumann boundary on a face brings to each quadrature point of its triangles."""
        neumann = problem.boundaries[boundary].neumann
        assert neumann
        corners = points[self.mesh.triangles[self.triangles_of(boundary)]]
        return forms.scaled_to(neumann.power, forms.source(cast(float | Profile, neumann.flux), corners))

    def wall_heat(self, problem: Problem, lengths: Array) -> Array:
        """Return the heat that enters through each of `wall_sides`, per unit thickness."""
        heat = np.zeros(len(lengths))
        for index, boundary in enumerate(problem.boundaries):
            if (neumann := boundary.neumann) and boundary.side == "walls":
                own = self.wall_owner == index
                power = neumann.power and neumann.power / problem.thickness
                heat[own] = forms.scaled_to(power, cast(float, neumann.flux) * lengths[own])
        return heat

    def solve(self, terms: Terms, monitor: Monitor) -> Array:
        """Return the value of every unknown."""
        load = self.residual(terms, terms.prescribed) if terms.prescribed.any() else terms.load
        solver = self._direct if self._suits_direct() else self._iterative(monitor)
        solver.update(self.pattern.matrix(terms.matrices))
        values = terms.prescribed.copy()
        values[self.free] = solver.solve(load[self.free])
        if not np.isfinite(values).all():
            raise SolveError("The equations have no single solution: some heat has no way out.")
        return values

    def residual(self, terms: Terms, values: Array) -> Array:
        """Return f − K·θ. At a solution it is the heat that leaves where the rise is prescribed, and zero elsewhere."""
        residual = terms.load.copy()
        for matrices, nodes in zip(terms.matrices, self.connectivity, strict=True):
            residual -= self.assembled(nodes, np.einsum("eij,ej->ei", matrices, values[nodes]))
        return residual

    def assembled(self, nodes: Array, amounts: Array) -> Array:
        return assemble_vector(nodes, amounts, self.count)

    def _coefficients(self, problem: Problem) -> _Coefficients:
        if self._known.settings != _settings(problem):
            properties = LayerProperties(problem, 0, self.mesh.cover)
            self._known = self._new_coefficients(problem, properties, self._prescribed(problem, properties))
        return self._known

    def _new_coefficients(self, problem: Problem, properties: LayerProperties, prescribed: Array) -> _Coefficients:
        films = [(b.robin.film, b.robin.ambient) if b.robin else (0.0, 0.0) for b in problem.boundaries]
        film, ambient = np.array([*films, (0.0, 0.0)]).T
        conductivity = properties.conductivity[self.mesh.face, :2]
        return _Coefficients(_settings(problem), properties, conductivity, film, ambient, np.nan_to_num(prescribed))

    def _prescribed(self, problem: Problem, properties: LayerProperties) -> Array:
        """Return the Dirichlet value of each unknown, or NaN where it is free."""
        prescribed = np.full(self.count, np.nan)
        by_boundary = np.array([*(b.dirichlet.rise if b.dirichlet else np.nan for b in problem.boundaries), np.nan])
        groups = [(self.wall_nodes, by_boundary[self.wall_owner])]
        groups += [(self.space.nodes, by_boundary[owners]) for owners in self.face_owners]
        groups.append((self.space.nodes, properties.prescribed[self.mesh.face]))
        for nodes, rises in groups:
            known = ~np.isnan(rises)
            prescribed[nodes[known]] = rises[known, None]
        if self.channels:
            prescribed[self.channels.inlet] = 0.0
        return prescribed

    def _suits_direct(self) -> bool:
        size = self.pattern.size
        if size <= LARGEST_DIRECT_SOLVE or not self.pattern.symmetric or self.element is not QUADRATIC:
            return True
        return size <= _LARGEST_THIN_SOLVE and bool((self.mesh.tags >= 0).mean() > _THIN_OUTLINE_FRACTION)

    def _iterative(self, monitor: Monitor) -> LinearSolver:
        return FallbackSolver(self.multigrid_solver(monitor), self._direct)

    def multigrid_solver(self, monitor: Monitor) -> LinearSolver:
        """Return a solver whose cost is in step with the size. It takes the upper triangle, as the direct one does."""
        preconditioner = TwoLevelMultigrid(self._prolongation())
        return ConjugateGradient(preconditioner, _ITERATIVE_ACCURACY, _MOST_ITERATIONS, monitor, symmetric_from_upper)

    def _prolongation(self) -> Any:
        """Return the matrix that carries linear elements to quadratic ones, among the free unknowns."""
        from scipy.sparse import csr_matrix

        nodes = self.space.nodes
        ends = np.empty((self.count, 2), np.int32)
        ends[nodes] = np.stack([nodes[:, [0, 1, 2, 0, 1, 2]], nodes[:, [0, 1, 2, 1, 2, 0]]], axis=-1)
        starts = np.arange(0, ends.size + 1, 2, dtype=np.int32)
        prolongation = csr_matrix((np.full(ends.size, 0.5), ends.ravel(), starts))
        prolongation.sum_duplicates()
        return prolongation[self.free][:, self.free[: prolongation.shape[1]]]


def _walls(problem: Problem, plan: Plan, mesh: Mesh) -> tuple[Array, Array]:
    """Return the outer sides that some boundary's path names, and that boundary."""
    by_segment = np.full(len(plan.segments) + 1, -1)
    for index in range(len(problem.boundaries)):
        by_segment[plan.segments_of(index)] = index
    owners = np.where(mesh.outer, by_segment[mesh.tags], -1).ravel()
    sides = np.flatnonzero(owners >= 0)
    return sides, owners[sides]


def _face_owners(problem: Problem, mesh: Mesh) -> Array:
    """Return a row for the top and one for the bottom, or no rows if every boundary is on the walls."""
    if all(boundary.side == "walls" for boundary in problem.boundaries):
        return np.zeros((0, len(mesh.triangles)), int)
    owners = np.full((2, len(mesh.cover)), -1)
    for index, boundary in enumerate(problem.boundaries):
        if boundary.side != "walls":
            covered = slice(None) if boundary.shapes is None else mesh.cover[:, len(problem.regions) + index]
            owners[0 if boundary.side == "top" else 1, covered] = index
    return owners[:, mesh.face]

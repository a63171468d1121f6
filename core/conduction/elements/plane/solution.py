"""A solution on triangles. Its equations are per unit thickness, and what it reports is for the whole thickness."""

from dataclasses import replace
from functools import cached_property
from typing import cast

import numpy as np

from core.conduction.basis.triangles import NODES, QUADRATIC, QUADRATURE, WEIGHTS, peak
from core.conduction.elements.plane.equations import PlaneEquations, Terms
from core.conduction.fields.plane import plane_field
from core.conduction.problem import Problem
from core.conduction.solution import VARIANT_ACCURACY, BoundarySamples, Solution
from core.errors import InputError
from core.geometry.field import Field, Stream
from core.geometry.locate import Locator
from core.geometry.shapes import Array, triangle_areas
from core.monitor import Monitor

# Simpson's rule, at a side's start, end and middle.
_SIDE_WEIGHTS = np.array([1, 1, 4]) / 6
_SIDE_POSITIONS = np.array([[1, 0], [0, 1], [0.5, 0.5]])


class PlaneSolution(Solution):
    def __init__(self, problem: Problem, equations: PlaneEquations, points: Array, terms: Terms, values: Array) -> None:
        self._problem = problem
        self.equations, self.points, self.terms, self.values = equations, points, terms, values

    @property
    def problem(self) -> Problem:
        return self._problem

    @cached_property
    def corners(self) -> Array:
        return self.points[self.equations.mesh.triangles]

    @cached_property
    def by_triangle(self) -> Array:
        return self.values[self.equations.space.nodes]

    @cached_property
    def _peak(self) -> tuple[float, int, Array]:
        return peak(self.by_triangle)

    @property
    def hottest(self) -> float:
        return self._peak[0]

    @property
    def hot_triangle(self) -> int:
        return self._peak[1]

    def hottest_in(self, region: int, *, as_material: bool = False) -> float | None:
        properties, face = self.equations.properties(self.problem), self.equations.mesh.face
        inside = properties.material[face] == region if as_material else properties.shows[face, region]
        return peak(self.by_triangle[inside])[0] if inside.any() else None

    def rises_in_material(self, region: int) -> Array:
        material = self.equations.properties(self.problem).material[self.equations.mesh.face]
        return self.by_triangle[material == region].ravel()

    @property
    def heat(self) -> float:
        return self.problem.thickness * float(self.terms.heat.sum())

    @property
    def heat_times_rise(self) -> float:
        return self.problem.thickness * float(self.terms.heat @ self.values)

    @property
    def dissipation(self) -> float:
        return self.problem.thickness * float(self.energies(self.by_triangle).sum())

    @property
    def volume_mean(self) -> float:
        areas = triangle_areas(self.corners)
        return float(areas @ self.by_triangle[:, 3:].mean(axis=1) / areas.sum())

    def energies(self, by_triangle: Array) -> Array:
        """Return ∫ ∇u·k∇u dA over each triangle, for a field u given at its nodes."""
        # Taking away a constant changes nothing but the rounding error, which a nearly even field needs.
        varying = by_triangle - by_triangle[:, :1]
        return np.einsum("ti,ti->t", np.einsum("tij,tj->ti", self.terms.matrices[0], varying), varying)

    @cached_property
    def probe_places(self) -> list[tuple[int, Array]]:
        if not self.problem.probes:
            return []
        locator = Locator(self.corners, 1e-3 * float(np.ptp(self.points, axis=0).max()))
        places = []
        for x, y, _ in self.problem.probes:
            place = locator.find(np.array([x, y]))
            if place is None:
                raise InputError(f"The probe at ({x:g}, {y:g}) is not on the part.")
            places.append(place)
        return places

    @property
    def probes(self) -> Array:
        return np.array([QUADRATIC.shape(at) @ self.by_triangle[triangle] for triangle, at in self.probe_places])

    def boundary_samples(self, boundary: int) -> BoundarySamples:
        equations, thickness, side = self.equations, self.problem.thickness, self.problem.boundaries[boundary].side
        if side == "walls":
            own = equations.wall_owner == boundary
            corners = np.stack(equations.space.side_ends(self.points, equations.wall_sides[own]), axis=1)
            weights = np.outer(
                thickness * equations.space.side_lengths(self.points, equations.wall_sides[own]), _SIDE_WEIGHTS
            )
            positions, rises, height = _SIDE_POSITIONS, self.values[equations.wall_nodes[own]], thickness / 2
        else:
            own = equations.triangles_of(boundary)
            corners = self.corners[own]
            weights = np.outer(triangle_areas(corners), WEIGHTS)
            positions, rises = QUADRATURE, self.by_triangle[own] @ QUADRATIC.at_quadrature.T
            height = thickness if side == "top" else 0.0
        corners = np.dstack([corners, np.full(corners.shape[:2], height)])
        return BoundarySamples((positions @ corners).reshape(-1, 3), weights.ravel(), rises.ravel(), corners)

    @cached_property
    def _samples(self) -> list[BoundarySamples]:
        return [self.boundary_samples(index) for index in range(len(self.problem.boundaries))]

    @cached_property
    def boundary_areas(self) -> Array:
        return np.array([samples.weights.sum() for samples in self._samples])

    @cached_property
    def boundary_means(self) -> Array:
        return np.array([np.average(s.rises, weights=s.weights) if s.weights.size else np.nan for s in self._samples])

    def boundary_heat(self) -> Array:
        equations, problem = self.equations, self.problem
        leaving = np.zeros(len(problem.boundaries))
        wall_heat = equations.wall_heat(problem, equations.space.side_lengths(self.points, equations.wall_sides))
        # A node between two Dirichlet boundaries gives each a part of its reaction, by area.
        all_areas = np.maximum(sum(self._dirichlet_areas.values()), 1e-300)
        for index, boundary in enumerate(problem.boundaries):
            if boundary.robin:
                samples, film = self._samples[index], cast(float, boundary.robin.film)
                leaving[index] = film * samples.weights @ (samples.rises - boundary.robin.ambient)
            elif boundary.dirichlet:
                leaving[index] = self._reactions @ (self._dirichlet_areas[index] / all_areas)
            elif boundary.neumann and boundary.side == "walls":
                leaving[index] = -problem.thickness * wall_heat[equations.wall_owner == index].sum()
            elif boundary.neumann:
                leaving[index] = -equations.face_heat(problem, index, self.points).sum()
        return leaving

    @cached_property
    def _reactions(self) -> Array:
        return self.problem.thickness * self.equations.residual(self.terms, self.values)

    @cached_property
    def _dirichlet_areas(self) -> dict[int, Array]:
        """For each Dirichlet boundary, the area of it that each unknown stands for."""
        equations, areas = self.equations, {}
        for index, boundary in enumerate(self.problem.boundaries):
            if boundary.dirichlet:
                on_walls = equations.wall_nodes[equations.wall_owner == index]
                nodes = on_walls if boundary.side == "walls" else equations.space.nodes[equations.triangles_of(index)]
                areas[index] = equations.assembled(nodes, self._samples[index].weights)
        return areas

    def region_heat(self) -> Array:
        equations, face = self.equations, self.equations.mesh.face
        properties, owner = equations.properties(self.problem), np.full(equations.count, -1)
        prescribed = ~np.isnan(properties.prescribed[face])
        owner[equations.space.nodes[prescribed]] = properties.material[face][prescribed, None]
        # What leaves at a node of a Dirichlet boundary is counted with that boundary.
        for areas in self._dirichlet_areas.values():
            owner[areas > 0] = -1
        return np.bincount(owner[owner >= 0], self._reactions[owner >= 0], len(self.problem.regions))

    def coolant_heat(self) -> float:
        channels = self.equations.channels
        return self.problem.thickness * channels.heat_carried(self.problem.channels, self.values) if channels else 0.0

    def streams(self) -> tuple[Stream, ...]:
        if not self.equations.channels:
            return ()
        positions = np.empty((self.equations.space.count, 2))
        positions[self.equations.space.nodes] = NODES @ self.corners
        return self.equations.channels.streams(self.problem.channels, positions, self.values)

    def field(self) -> Field:
        face = self.equations.mesh.face
        conductivity = self.equations.properties(self.problem).conductivity[:, :2]
        material = np.unique(conductivity @ [1, 1j], return_inverse=True)[1][face]
        nodes, symmetry = self.equations.space.nodes, self.problem.symmetry
        field = plane_field(self.corners, nodes, self.by_triangle, conductivity[face], material, symmetry)
        return replace(field, streams=self.streams())

    def variant(self, problem: Problem, monitor: Monitor, accuracy: float = VARIANT_ACCURACY) -> Solution:
        return solve_on_mesh(problem, self.equations, self.points, monitor)


def solve_on_mesh(problem: Problem, equations: PlaneEquations, points: Array, monitor: Monitor) -> PlaneSolution:
    monitor.check()
    terms = equations.terms(problem, points)
    return PlaneSolution(problem, equations, points, terms, equations.solve(terms, monitor))

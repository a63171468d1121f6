"""A solved problem, and what can be read from it. Heats and integrals are over the piece that was solved."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from core.conduction.balance import HeatBalance
from core.conduction.elements.basis import NODES, QUADRATIC, peak
from core.conduction.elements.mesh.refine import QUARTERS
from core.conduction.elements.plane.equations import Equations, Terms
from core.conduction.elements.plane.overlay import Overlay
from core.conduction.problem import Problem
from core.errors import InputError
from core.geometry.field import Field, Stream
from core.geometry.locate import Locator
from core.geometry.shapes import Array, Point, Shape, triangle_areas
from core.geometry.symmetry import Symmetry
from core.monitor import Monitor


@dataclass(frozen=True)
class Solution:
    problem: Problem
    equations: Equations
    points: Array
    terms: Terms
    values: Array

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

    @property
    def hot_spot(self) -> Point:
        x, y = self._peak[2] @ self.corners[self.hot_triangle]
        return float(x), float(y)

    def hottest_in(self, shape: Shape) -> float:
        """Return the highest value over a shape whose outline the mesh follows."""
        inside = shapely.intersects_xy(shape, *self.corners.mean(axis=1).T)
        return peak(self.by_triangle[inside])[0] if inside.any() else math.nan

    @property
    def heat(self) -> float:
        return float(self.terms.heat.sum())

    @property
    def dissipation(self) -> float:
        return float(self.energies(self.by_triangle).sum())

    @property
    def entransy(self) -> float:
        return self.dissipation if self.problem.solid_only else float(self.terms.heat @ self.values)

    @property
    def volume_mean(self) -> float:
        areas = triangle_areas(self.corners)
        return float(areas @ self.by_triangle[:, 3:].mean(axis=1) / areas.sum())

    def energies(self, by_triangle: Array) -> Array:
        """Return the integral of conductivity times squared gradient over each triangle."""
        # Taking away a constant changes nothing but the rounding error, which a nearly even field needs.
        varying = by_triangle - by_triangle[:, :1]
        return np.einsum("ti,ti->t", np.einsum("tij,tj->ti", self.terms.matrices[0], varying), varying)

    @cached_property
    def probe_places(self) -> list[tuple[int, Array]]:
        if not self.problem.probes:
            return []
        locator = Locator(self.corners, 1e-3 * float(np.ptp(self.points, axis=0).max()))
        places = []
        for probe in self.problem.probes:
            place = locator.find(np.array(probe))
            if place is None:
                raise InputError(f"The probe at ({probe[0]:g}, {probe[1]:g}) is not on the part.")
            places.append(place)
        return places

    @property
    def probes(self) -> Array:
        return np.array([QUADRATIC.shape(at) @ self.by_triangle[triangle] for triangle, at in self.probe_places])

    def boundary_heat(self) -> Array:
        """Return the heat that leaves through each boundary."""
        equations, boundaries = self.equations, self.problem.boundaries
        nodes, owner = equations.boundary_nodes, equations.boundary_owner
        along = equations.space.side_lengths(self.points, equations.boundary_sides)[:, None] * [1 / 6, 1 / 6, 2 / 3]
        conditions = np.array([(b.film, b.ambient, b.power, b.held is not None) for b in boundaries]).reshape(-1, 4)
        film, ambient, _, held = conditions[owner].T[..., None]
        # A node between two held boundaries gives each a share by length.
        shares = held * along / np.maximum(equations.gathered(nodes, held * along)[nodes], 1e-300)
        leaving = film * (self.values[nodes] - ambient) * along
        leaving -= shares * equations.surplus(self.terms, self.values)[nodes]
        return np.bincount(owner, leaving.sum(axis=1), len(boundaries)) - conditions[:, 2]

    def region_heat(self) -> Array:
        """Return the heat that leaves through each region: by its film, or because it is held."""
        equations, count = self.equations, len(self.problem.regions)
        overlay, face, nodes = (
            Overlay(self.problem.regions, equations.mesh.cover),
            equations.mesh.face,
            equations.space.nodes,
        )
        areas, leaving = triangle_areas(self.corners), np.zeros(count)
        cooled = overlay.film[face] > 0
        excess = self.by_triangle[:, 3:].mean(axis=1) - overlay.ambient[face]
        leaving += np.bincount(overlay.cooled_by[face][cooled], (overlay.film[face] * areas * excess)[cooled], count)
        held = ~np.isnan(overlay.held[face])
        if held.any():
            reaction = -equations.surplus(self.terms, self.values)
            # What leaves at a node of a held boundary is counted with that boundary.
            is_held = np.array([b.held is not None for b in self.problem.boundaries], bool)
            reaction[equations.boundary_nodes[is_held[equations.boundary_owner]]] = 0
            uses = np.bincount(nodes[held].ravel(), minlength=equations.count)
            by_triangle = (reaction[nodes[held]] / uses[nodes[held]]).sum(axis=1)
            leaving += np.bincount(overlay.held_by[face][held], by_triangle, count)
        return leaving

    def heat_balance(self) -> HeatBalance:
        made = self.heat - sum(boundary.power for boundary in self.problem.boundaries)
        leaving = [*self.boundary_heat(), *self.region_heat()]
        if self.equations.coolant:
            leaving.append(self.equations.coolant.heat_carried(self.problem.channels, self.values))
        return HeatBalance.of(made, leaving)

    def streams(self) -> tuple[Stream, ...]:
        if not self.equations.coolant:
            return ()
        positions = np.empty((self.equations.space.count, 2))
        positions[self.equations.space.nodes] = NODES @ self.corners
        return self.equations.coolant.streams(self.problem.channels, positions, self.values)

    def field(self) -> Field:
        mesh = self.equations.mesh
        conductivity = Overlay(self.problem.regions, mesh.cover).conductivity
        material = np.unique(conductivity @ [1, 1j], return_inverse=True)[1][mesh.face]
        nodes, symmetry = self.equations.space.nodes, self.problem.symmetry
        field = plane_field(self.corners, nodes, self.by_triangle, conductivity[mesh.face], material, symmetry)
        return replace(field, streams=self.streams())


def plane_field(
    corners: Array, nodes: Array, values: Array, conductivity: Array, material: Array, symmetry: Symmetry
) -> Field:
    """Return a field from arrays by triangle. Each material gets its own nodes, since the flux jumps between them."""
    _, first, nodes = np.unique(nodes + (material * (nodes.max() + 1))[:, None], return_index=True, return_inverse=True)
    flux = -QUADRATIC.gradients(corners, values, NODES) * conductivity[:, None]
    uses = np.bincount(nodes.ravel())
    hottest, triangle, position = peak(values)
    x, y = position @ corners[triangle]
    return Field(
        points=(NODES @ corners).reshape(-1, 2)[first],
        triangles=nodes.reshape(-1, 6)[:, QUARTERS].reshape(-1, 3),
        rise=values.ravel()[first],
        flux=np.column_stack([np.bincount(nodes.ravel(), part) / uses for part in flux.reshape(-1, 2).T]),
        symmetry=symmetry,
        hot_spot=(float(x), float(y)),
        hottest=hottest,
    )


def solved(problem: Problem, equations: Equations, points: Array, monitor: Monitor) -> Solution:
    monitor.check()
    terms = equations.terms(problem, points)
    return Solution(problem, equations, points, terms, equations.solve(terms, monitor))

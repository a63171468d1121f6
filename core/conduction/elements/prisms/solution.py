"""A solution on prisms."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.conduction.basis.triangles import QUADRATIC, peak
from core.conduction.elements.prisms.equations import Discretization, PrismEquations
from core.conduction.elements.prisms.patches import Patch
from core.conduction.elements.prisms.prisms import Prisms
from core.conduction.elements.prisms.wedges import on_wedges
from core.conduction.fields.layers import LayeredField, SlabField
from core.conduction.fields.volume import SolidField
from core.conduction.linear.sparsity import assemble_vector
from core.conduction.problem import Point3, Problem
from core.conduction.solution import VARIANT_ACCURACY, BoundarySamples, Solution
from core.errors import InputError
from core.geometry.field import Field
from core.geometry.locate import Locator
from core.geometry.shapes import Array
from core.monitor import Monitor

_BETWEEN_LEVELS = np.linspace(0, 1, 65)


@dataclass(frozen=True)
class Spot:
    """A point of the solid: its slab, its triangle in that slab's sheet, and where it is in each."""

    slab: int
    triangle: int
    position: Array
    place: float


SolveOnMesh = Callable[[Discretization, Monitor, Array | None, PrismEquations | None], "PrismSolution"]


@dataclass(frozen=True)
class PrismSolution(Solution):
    """`solved_by` solves variants of it. `coarser` is the solution that this one's error was estimated from."""

    equations: PrismEquations
    values: Array
    solved_by: SolveOnMesh
    coarser: "PrismSolution | None" = None

    @property
    def problem(self) -> Problem:
        return self.equations.discretization.problem

    @property
    def prisms(self) -> Prisms:
        return self.equations.discretization.prisms

    @property
    def patches(self) -> list[Patch]:
        return self.equations.discretization.patches

    @property
    def coarse(self) -> "PrismSolution":
        return self.coarser or self

    def variant(self, problem: Problem, monitor: Monitor, accuracy: float = VARIANT_ACCURACY) -> Solution:
        discretization = Discretization(problem, self.prisms, self.patches, accuracy)
        return self.solved_by(discretization, monitor, self.values, self.equations)

    @cached_property
    def by_prism(self) -> list[Array]:
        return [self.prisms.by_prism(slab, self.values) for slab in range(len(self.prisms.slabs))]

    def peak_in(self, slab: int, triangles: Array | None = None) -> tuple[float, Spot]:
        """Return the highest rise in a slab, or in some triangles of its sheet, and where that is."""
        own = np.arange(len(self.by_prism[slab])) if triangles is None else triangles
        highest = self.by_prism[slab][own].max(axis=(1, 2))
        near = own[np.argsort(-highest)[:64]]
        levels = self.by_prism[slab][near] @ self.prisms.slabs[slab].shape(_BETWEEN_LEVELS).T
        value, row, position = peak(levels.transpose(0, 2, 1).reshape(-1, 6))
        triangle, level = divmod(row, len(_BETWEEN_LEVELS))
        return value, Spot(slab, int(near[triangle]), position, float(_BETWEEN_LEVELS[level]))

    @cached_property
    def peak(self) -> tuple[float, Spot]:
        return max(map(self.peak_in, range(len(self.prisms.slabs))), key=lambda found: found[0])

    @property
    def hottest(self) -> float:
        return self.peak[0]

    @property
    def hot_spot(self) -> Point3:
        spot = self.peak[1]
        slab = self.prisms.slabs[spot.slab]
        x, y = spot.position @ self.prisms.sheet_of(spot.slab).corners[spot.triangle]
        return float(x), float(y), slab.top - spot.place * slab.thickness

    def hottest_in(self, region: int, *, as_material: bool = False) -> float | None:
        peaks = []
        for slab in range(len(self.prisms.slabs)):
            sheet = self.prisms.sheet_of(slab)
            properties, face = sheet.properties, sheet.mesh.face
            inside = properties.material[face] == region if as_material else properties.shows[face, region]
            if inside.any():
                peaks.append(self.peak_in(slab, np.flatnonzero(inside))[0])
        return max(peaks, default=None)

    def rises_in_material(self, region: int) -> Array:
        rises = []
        for slab, by_prism in enumerate(self.by_prism):
            sheet = self.prisms.sheet_of(slab)
            rises.append(by_prism[sheet.properties.material[sheet.mesh.face] == region].ravel())
        return np.concatenate(rises)

    @property
    def heat(self) -> float:
        return float(self.equations.discretization.heat.sum())

    @property
    def heat_times_rise(self) -> float:
        return float(self.equations.discretization.heat @ self.values)

    @property
    def dissipation(self) -> float:
        varying = self.values - self.values.mean()
        return float(varying @ (self.equations.conduction @ varying))

    @property
    def volume_mean(self) -> float:
        volumes = [np.outer(self.prisms.sheet_of(i).areas, slab.weights) for i, slab in enumerate(self.prisms.slabs)]
        total = sum((v * own[:, 3:].mean(axis=1)).sum() for v, own in zip(volumes, self.by_prism, strict=True))
        return float(total / sum(v.sum() for v in volumes))

    def boundary_samples(self, boundary: int) -> BoundarySamples:
        patch = self.patches[boundary]
        return BoundarySamples(patch.points, patch.weights, patch.sampled(self.values), patch.corners)

    @cached_property
    def boundary_areas(self) -> Array:
        return np.array([patch.area for patch in self.patches])

    @cached_property
    def boundary_means(self) -> Array:
        return np.array([patch.mean(self.values) for patch in self.patches])

    def boundary_heat(self) -> Array:
        leaving, dirichlet_areas = np.zeros(len(self.patches)), {}
        for index, (boundary, patch) in enumerate(zip(self.problem.boundaries, self.patches, strict=True)):
            if film := self.equations.films[index]:
                leaving[index] = patch.weights @ (film.film * (patch.sampled(self.values) - film.ambient))
            if boundary.neumann:
                leaving[index] -= patch.heat(boundary.neumann).sum()
            if boundary.dirichlet:
                dirichlet_areas[index] = assemble_vector(patch.nodes, patch.lumped(), patch.count)
        if dirichlet_areas:
            # An unknown between two Dirichlet boundaries gives each a part of its reaction, by area.
            per_area = self.equations.residual(self.values) / np.maximum(sum(dirichlet_areas.values()), 1e-300)
            for index, areas in dirichlet_areas.items():
                leaving[index] += areas[areas > 0] @ per_area[areas > 0]
        return leaving

    def region_heat(self) -> Array:
        prisms, count = self.prisms, len(self.problem.regions)
        owner = np.full(prisms.count, -1)
        for slab, nodes in enumerate(prisms.nodes):
            sheet = prisms.sheet_of(slab)
            known = ~np.isnan(sheet.properties.prescribed[sheet.mesh.face])
            owner[nodes[sheet.space.nodes[known]]] = sheet.properties.material[sheet.mesh.face][known, None, None]
        # What leaves at a node of a Dirichlet boundary is counted with that boundary.
        for boundary, patch in zip(self.problem.boundaries, self.patches, strict=True):
            if boundary.dirichlet:
                owner[patch.nodes] = -1
        own = owner >= 0
        if not own.any():
            return np.zeros(count)
        return np.bincount(owner[own], self.equations.residual(self.values)[own], count)

    def find(self, point: Point3) -> Spot | None:
        """Return where a point is in the solid. On a contact between two layers, it is in the upper one."""
        slack = 1e-9 * self.prisms.slabs[0].top
        for reach in (1e-6, 1e-3):
            for index, slab in enumerate(self.prisms.slabs):
                if not slab.bottom - slack <= point[2] <= slab.top + slack:
                    continue
                locator = Locator(self.prisms.sheet_of(index).corners, reach * self.prisms.plan.size)
                if found := locator.find(np.array(point[:2])):
                    return Spot(index, *found, (slab.top - point[2]) / slab.thickness)
        return None

    def at(self, spot: Spot) -> float:
        along_z = self.prisms.slabs[spot.slab].shape(np.array([spot.place]))[0]
        return float(QUADRATIC.shape(spot.position) @ self.by_prism[spot.slab][spot.triangle] @ along_z)

    @cached_property
    def probe_spots(self) -> list[Spot]:
        spots = []
        for probe in self.problem.probes:
            if (spot := self.find(probe)) is None:
                raise InputError(f"The probe at ({probe[0]:g}, {probe[1]:g}, {probe[2]:g}) is not in the part.")
            spots.append(spot)
        return spots

    @property
    def probes(self) -> Array:
        return np.array([self.at(spot) for spot in self.probe_spots])

    def conductivity(self, slab: int) -> Array:
        """Return the conductivity along x, y and z in each triangle of a slab, at its temperature."""
        factors = self.equations.conduction.factors[slab].mean(axis=1, keepdims=True)
        return np.asarray(self.prisms.sheet_of(slab).conductivity * factors)

    @cached_property
    def _layered_field(self) -> LayeredField:
        names = tuple(layer.name for layer in self.problem.layers)
        return LayeredField(tuple(map(self._slab_field, range(len(self.prisms.slabs)))), names, self.problem.symmetry)

    def _slab_field(self, slab: int) -> SlabField:
        sheet, (hottest, spot) = self.prisms.sheet_of(slab), self.peak_in(slab)
        return SlabField(
            slab=self.prisms.slabs[slab],
            triangles=sheet.triangles,
            corners=sheet.corners,
            nodes=sheet.space.nodes,
            rises=self.by_prism[slab],
            conductivity=self.conductivity(slab),
            material=sheet.properties.material[sheet.mesh.face],
            walls=np.flatnonzero(sheet.mesh.outer),
            hottest=hottest,
            hot_place=spot.place,
        )

    def field(self) -> Field:
        return self._layered_field.through_hot_spot()

    def layered_field(self) -> LayeredField | None:
        return None if self.problem.is_flat else self._layered_field

    def solid_field(self) -> SolidField | None:
        if self.problem.is_flat:
            return None
        conductivities = [self.conductivity(slab) for slab in range(len(self.prisms.slabs))]
        return on_wedges(self.prisms, self.values, conductivities, self.problem.symmetry)

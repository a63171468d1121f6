"""A solved layered problem, and what can be read from it. Heats and integrals are over the piece that was solved."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.conduction.balance import HeatBalance
from core.conduction.elements.basis import QUADRATIC, peak
from core.conduction.elements.prisms.equations import Equations
from core.conduction.elements.prisms.fields import LayeredField, SlabField
from core.conduction.elements.prisms.patches import Patch
from core.conduction.elements.prisms.prisms import Prisms
from core.conduction.layered_problem import LayeredProblem, Point3
from core.errors import InputError
from core.geometry.field import Field
from core.geometry.locate import Locator
from core.geometry.shapes import Array

_BETWEEN_LEVELS = np.linspace(0, 1, 65)


@dataclass(frozen=True)
class Spot:
    """A point of the solid: its slab, its triangle in that slab's sheet, and where it is in each."""

    slab: int
    triangle: int
    position: Array
    place: float


@dataclass(frozen=True)
class LayeredSolution:
    """`twin` is the coarser solution that this one's error was estimated from."""

    equations: Equations
    values: Array
    twin: "LayeredSolution | None" = None

    @property
    def problem(self) -> LayeredProblem:
        return self.equations.body.problem

    @property
    def prisms(self) -> Prisms:
        return self.equations.body.prisms

    @property
    def patches(self) -> list[Patch]:
        return self.equations.body.patches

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

    @property
    def heat(self) -> float:
        return float(self.equations.body.heat.sum())

    @property
    def entransy(self) -> float:
        """The heat times the rise where it enters."""
        return float(self.equations.body.heat @ self.values)

    @property
    def dissipation(self) -> float:
        varying = self.values - self.values.mean()
        return float(varying @ (self.equations.conduction @ varying))

    @property
    def volume_mean(self) -> float:
        volumes = [np.outer(self.prisms.sheet_of(i).areas, slab.weights) for i, slab in enumerate(self.prisms.slabs)]
        total = sum((v * own[:, 3:].mean(axis=1)).sum() for v, own in zip(volumes, self.by_prism, strict=True))
        return float(total / sum(v.sum() for v in volumes))

    @cached_property
    def surface_means(self) -> Array:
        """The mean rise of each surface, or NaN where none of it shows."""
        return np.array([patch.mean(self.values) for patch in self.patches])

    def surface_heat(self) -> Array:
        """Return the heat that leaves through each surface."""
        equations, body = self.equations, self.equations.body
        leaving, shares = np.zeros(len(body.patches)), {}
        for index, (surface, patch) in enumerate(zip(self.problem.surfaces, body.patches, strict=True)):
            if film := equations.films[index]:
                leaving[index] = patch.weights @ (film.film * (patch.sampled(self.values) - film.ambient))
            if surface.heat:
                leaving[index] -= patch.heat(surface).sum()
            if surface.held is not None:
                shares[index] = np.bincount(patch.nodes.ravel(), patch.lumped().ravel(), patch.count)
        if shares:
            # An unknown between two held surfaces gives each a share by area.
            taken = (equations.load - equations @ self.values) / np.maximum(sum(shares.values()), 1e-300)
            for index, share in shares.items():
                leaving[index] += share[share > 0] @ taken[share > 0]
        return leaving

    def block_heat(self) -> Array:
        """Return the heat that leaves through each block because it is held."""
        equations, prisms = self.equations, self.prisms
        owner = np.full(prisms.count, -1)
        for slab, nodes in enumerate(prisms.nodes):
            sheet = prisms.sheet_of(slab)
            held = ~np.isnan(sheet.filling.held[sheet.mesh.face])
            owner[nodes[sheet.space.nodes[held]]] = sheet.filling.material[sheet.mesh.face][held, None, None]
        # What leaves at a node of a held surface is counted with that surface.
        for surface, patch in zip(self.problem.surfaces, self.patches, strict=True):
            if surface.held is not None:
                owner[patch.nodes] = -1
        own = owner >= 0
        if not own.any():
            return np.zeros(len(self.problem.blocks))
        reaction = equations.load - equations @ self.values
        return np.bincount(owner[own], reaction[own], len(self.problem.blocks))

    def heat_balance(self) -> HeatBalance:
        surfaces = zip(self.problem.surfaces, self.patches, strict=True)
        brought = sum(patch.heat(surface).sum() for surface, patch in surfaces if surface.heat)
        return HeatBalance.of(self.heat - brought, [*self.surface_heat(), *self.block_heat()])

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
    def solid(self) -> LayeredField:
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
            material=sheet.filling.material[sheet.mesh.face],
            walls=np.flatnonzero(sheet.mesh.outer),
            hottest=hottest,
            hot_place=spot.place,
        )

    def field(self) -> Field:
        return self.solid.through_hot_spot()

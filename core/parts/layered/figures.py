"""What a solution on prisms says of its part, in watts and degrees."""

import math
from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property
from typing import cast

import numpy as np

from core.conduction.elements.prisms.iteration import varied
from core.conduction.elements.prisms.solution import LayeredSolution
from core.conduction.layered_problem import LayeredProblem
from core.correlations.validity import SPREAD
from core.monitor import Monitor
from core.parts.layered.air import VaryingFilm
from core.parts.layered.surfaces import MILLI, Origin
from core.parts.part import Part
from core.parts.totals import reference_temperature

_MOST_SOURCES, _MOST_TRIALS = 20, 30


@dataclass(frozen=True)
class Figures:
    """A junction counts as a point of the part: it can be the hottest, and its heat is weighted at its rise."""

    part: Part
    solution: LayeredSolution

    @cached_property
    def origins(self) -> list[Origin]:
        return [cast(Origin, surface.origin) for surface in self.solution.problem.surfaces]

    def surfaces_of(self, group: str, number: int) -> list[int]:
        """Return the surfaces of one face or edge that show."""
        patches = self.solution.patches
        return [i for i, origin in enumerate(self.origins) if origin[:2] == (group, number) and patches[i].area]

    def _watts(self, number: int) -> float:
        surfaces = self.solution.problem.surfaces
        return MILLI * sum(surfaces[index].power or 0.0 for index in self.surfaces_of("faces", number))

    def _face_rise(self, number: int) -> float:
        """Return the rise of a face's junction, or its mean rise if it has none."""
        own, solution = self.surfaces_of("faces", number), self.solution
        mean = np.average(solution.surface_means[own], weights=[solution.patches[i].area for i in own])
        return float(mean) + self._watts(number) * (self.part.faces[number].junction or 0.0)

    @cached_property
    def _junction_rises(self) -> dict[int, float]:
        return {n: self._face_rise(n) for n, face in enumerate(self.part.faces) if face.junction is not None}

    @property
    def hottest(self) -> float:
        return max([self.solution.hottest, *self._junction_rises.values()])

    @property
    def weighted_mean(self) -> float:
        inside = sum(self._watts(n) ** 2 * (self.part.faces[n].junction or 0.0) for n in self._junction_rises)
        return (self.solution.entransy + inside / MILLI) / self.solution.heat

    def name_of(self, group: str, number: int) -> str:
        """Return a name that no other face, edge or region has."""
        names = [face.name for face in self.part.faces] + [region.name for region in self.part.regions]
        name = getattr(getattr(self.part, group)[number], "name", "")
        if name and names.count(name) == 1:
            return name
        return f"{name} ({group[:-1]} {number + 1})" if name else f"{group[:-1]} {number + 1}"

    def junctions(self) -> dict[str, float]:
        """Return the temperature of each junction, and the mean one of each block of a floorplan."""
        faces = self.part.faces
        names = Counter([origin.block for origin in self.origins] + [faces[n].name for n in self._junction_rises])
        rises = {
            faces[n].name if faces[n].name and names[faces[n].name] == 1 else self.name_of("faces", n): rise
            for n, rise in self._junction_rises.items()
        }
        for (_, number, block), mean in zip(self.origins, self.solution.surface_means.tolist(), strict=True):
            if block and not math.isnan(mean):
                rises[block if names[block] == 1 else f"{self.name_of('faces', number)}: {block}"] = mean
        return {name: reference_temperature(self.part) + rise for name, rise in rises.items()}

    def heat_leaving(self, group: str) -> list[float]:
        heats = np.zeros(len(getattr(self.part, group)))
        for origin, heat in zip(self.origins, self.solution.surface_heat(), strict=True):
            if origin.group == group:
                heats[origin.number] += MILLI * heat
        return heats.tolist()

    def region_heat(self) -> list[float]:
        """Return the heat that leaves through each region: by its film, or because it is held."""
        held = MILLI * self.solution.block_heat()[: len(self.part.regions)]
        return list(held + self.heat_leaving("regions"))

    def peak_in_region(self, index: int, *, as_material: bool = False) -> float | None:
        """Return the highest rise where a region shows, or else where the solid is made of it."""
        prisms, peaks = self.solution.prisms, []
        for slab in range(len(prisms.slabs)):
            filling, face = prisms.sheet_of(slab).filling, prisms.sheet_of(slab).mesh.face
            own = np.flatnonzero(filling.material[face] == index if as_material else filling.shows[face, index])
            if own.size:
                peaks.append(self.solution.peak_in(slab, own)[0])
        return max(peaks, default=None)

    @cached_property
    def _source_rises(self) -> dict[int, float]:
        regions = self.part.regions
        heated = sorted((i for i in range(1, len(regions)) if regions[i].watts), key=lambda i: -regions[i].watts)
        peaks = {index: self.peak_in_region(index) for index in sorted(heated[:_MOST_SOURCES])}
        return {index: rise for index, rise in peaks.items() if rise is not None}

    def sources(self) -> dict[str, float]:
        """Return the highest temperature in the strongest of the heated regions that lie on the first."""
        zero = reference_temperature(self.part)
        return {self.name_of("regions", index): zero + rise for index, rise in self._source_rises.items()}

    def resistances(self) -> dict[str, float]:
        """Return the rise of each heated face and region over its own power, in K/W."""
        faces, regions = self.part.faces, self.part.regions
        found = {
            self.name_of("faces", n): self._face_rise(n) / face.watts for n, face in enumerate(faces) if face.watts
        }
        return found | {self.name_of("regions", i): rise / regions[i].watts for i, rise in self._source_rises.items()}

    def likely_range(self) -> list[float] | None:
        """Return the hottest temperature with every film in air higher and lower, or None if there is no air."""
        problem = self.solution.problem
        laws = [
            s.film if isinstance(s.film, VaryingFilm) and s.film.item.air is not None else None
            for s in problem.surfaces
        ]
        if not any(laws):
            return None

        def hottest(factor: float) -> float:
            pairs = zip(problem.surfaces, laws, strict=True)
            surfaces = [replace(s, film=replace(law, factor=factor)) if law else s for s, law in pairs]
            return reference_temperature(self.part) + self._hottest_of(replace(problem, surfaces=surfaces))

        return sorted([hottest(1 + SPREAD), hottest(1 - SPREAD)])

    def most_heat(self, rise: float) -> float:
        """Return the factor on all heat at which the hottest point has this rise, by solving at that heat."""
        problem = self.solution.problem
        is_unheated_warm = any(item.held for item in problem.blocks) or any(
            s.held or s.ambient for s in problem.surfaces
        )
        if problem.is_linear and not is_unheated_warm:
            return rise / self.hottest
        low, high = (0.0, self._hottest_of(_heated(problem, 0.0)) if is_unheated_warm else 0.0), (math.inf, math.inf)
        if low[1] >= rise:
            return 0.0
        last, trial = low, (1.0, self.hottest)
        for _ in range(_MOST_TRIALS):
            if abs(trial[1] / rise - 1) < 2e-4:
                break
            low, high = (trial, high) if trial[1] < rise else (low, trial)
            slope = (trial[1] - last[1]) / (trial[0] - last[0])
            factor = trial[0] + (rise - trial[1]) / slope if slope > 1e-6 * rise / trial[0] else math.inf
            if not low[0] < factor < high[0]:
                factor = min((low[0] + high[0]) / 2, 10 * trial[0])
            last, trial = trial, (factor, self._hottest_of(_heated(problem, factor)))
        return trial[0]

    def _hottest_of(self, other: LayeredProblem) -> float:
        """Solve a variant on the coarser mesh, and correct it by what the finer one changed."""
        twin = self.solution.twin or self.solution
        coarse = Figures(self.part, twin).hottest
        return Figures(self.part, varied(twin, other, Monitor())).hottest * (self.hottest / coarse if coarse else 1.0)


def _heated(problem: LayeredProblem, factor: float) -> LayeredProblem:
    blocks = [replace(block, power=block.power and factor * block.power) for block in problem.blocks]
    surfaces = [replace(surface, power=surface.power and factor * surface.power) for surface in problem.surfaces]
    return replace(problem, blocks=blocks, surfaces=surfaces)

"""What a solution says of its part, in watts and degrees."""

import math
from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property
from typing import cast

import numpy as np

from core.conduction.problem import Boundary, Problem
from core.conduction.solution import Solution
from core.correlations.validity import UNCERTAINTY
from core.monitor import Monitor
from core.parts.part import Part
from core.parts.sources import region_name, strongest_sources
from core.parts.thermal.air import VaryingFilm
from core.parts.thermal.boundaries import MILLI, Origin
from core.parts.totals import reference_temperature

_MOST_TRIALS = 30


@dataclass(frozen=True)
class Figures:
    """A junction counts as a point of the part: it can be the hottest, and its heat is weighted at its rise."""

    part: Part
    solution: Solution

    @cached_property
    def origins(self) -> list[Origin]:
        return [cast(Origin, boundary.origin) for boundary in self.solution.problem.boundaries]

    def boundaries_of(self, group: str, number: int) -> list[int]:
        """Return the boundaries of one face or edge that show."""
        areas = self.solution.boundary_areas
        return [index for index, origin in enumerate(self.origins) if origin[:2] == (group, number) and areas[index]]

    def _watts(self, number: int) -> float:
        conditions = (self.solution.problem.boundaries[index].neumann for index in self.boundaries_of("faces", number))
        return MILLI * sum(condition.power or 0.0 for condition in conditions if condition)

    def _face_rise(self, number: int) -> float:
        """Return the rise of a face's junction, or its mean rise if it has none."""
        own, solution = self.boundaries_of("faces", number), self.solution
        mean = np.average(solution.boundary_means[own], weights=solution.boundary_areas[own])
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
        part = self.part
        # Programs know the regions of a plain flat part by these names.
        if group == "regions" and part.is_linear and not (part.stack or part.faces):
            return region_name(part, number)
        names = [face.name for face in part.faces] + [region.name for region in part.regions]
        name = getattr(getattr(part, group)[number], "name", "")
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
        for (_, number, block), mean in zip(self.origins, self.solution.boundary_means.tolist(), strict=True):
            if block and not math.isnan(mean):
                rises[block if names[block] == 1 else f"{self.name_of('faces', number)}: {block}"] = mean
        return {name: reference_temperature(self.part) + rise for name, rise in rises.items()}

    @cached_property
    def _boundary_watts(self) -> list[float]:
        return (MILLI * self.solution.boundary_heat()).tolist()

    def heat_leaving(self, group: str) -> list[float]:
        watts = [0.0] * len(getattr(self.part, group))
        for origin, leaving in zip(self.origins, self._boundary_watts, strict=True):
            if origin.group == group:
                watts[origin.number] += leaving
        return watts

    def region_heat(self) -> dict[str, float]:
        """Return the heat that leaves through each region that has a film or a prescribed temperature."""
        reactions, by_films = MILLI * self.solution.region_heat(), self.heat_leaving("regions")
        return {
            self.name_of("regions", index): float(reactions[index] + by_films[index])
            for index, region in enumerate(self.part.regions)
            if region.temperature is not None or region.film
        }

    def hottest_by_material(self) -> dict[str, float]:
        zero, hottest = reference_temperature(self.part), dict[str, float]()
        for index, region in enumerate(self.part.regions):
            if region.material and (rise := self.solution.hottest_in(index, as_material=True)) is not None:
                hottest[region.material] = max(zero + rise, hottest.get(region.material, -math.inf))
        return hottest

    @cached_property
    def _source_rises(self) -> dict[int, float]:
        peaks = {index: self.solution.hottest_in(index) for index in strongest_sources(self.part)}
        return {index: rise for index, rise in peaks.items() if rise is not None}

    def sources(self) -> dict[str, float]:
        """Return the highest temperature in the strongest of the heated regions that lie on the first."""
        zero = reference_temperature(self.part)
        return {self.name_of("regions", index): zero + rise for index, rise in self._source_rises.items()}

    def resistances(self) -> dict[str, float]:
        """Return the rise of each heated face and region over its own power, in K/W."""
        found = {}
        for number, face in enumerate(self.part.faces):
            if face.watts:
                found[self.name_of("faces", number)] = self._face_rise(number) / face.watts
        for index, rise in self._source_rises.items():
            found[self.name_of("regions", index)] = rise / self.part.regions[index].watts
        return found

    def likely_range(self) -> list[float] | None:
        """Return the hottest temperature with every film in air higher and lower, or None if there is no air."""
        problem = self.solution.problem
        if not any(map(_film_in_air, problem.boundaries)):
            return None

        def hottest(factor: float) -> float:
            boundaries = [_with_film_times(boundary, factor) for boundary in problem.boundaries]
            return reference_temperature(self.part) + self._hottest_of(replace(problem, boundaries=boundaries))

        return sorted([hottest(1 + UNCERTAINTY), hottest(1 - UNCERTAINTY)])

    def power_factor_for(self, rise: float) -> float:
        """Return the factor on all power at which the hottest point has this rise, by bracketed secants."""
        problem = self.solution.problem
        is_warm_unheated = any(problem.sink_rises)
        if problem.is_linear and not is_warm_unheated:
            return rise / self.hottest
        unheated = self._hottest_of(problem.with_power_times(0.0)) if is_warm_unheated else 0.0
        if unheated >= rise:
            return 0.0
        low, high = 0.0, math.inf
        last_factor, last_rise, factor, reached = 0.0, unheated, 1.0, self.hottest
        for _ in range(_MOST_TRIALS):
            if abs(reached / rise - 1) < 2e-4:
                break
            if reached < rise:
                low = factor
            else:
                high = factor
            slope = (reached - last_rise) / (factor - last_factor)
            trial = factor + (rise - reached) / slope if slope > 1e-6 * rise / factor else math.inf
            if not low < trial < high:
                trial = min((low + high) / 2, 10 * factor)
            last_factor, last_rise = factor, reached
            factor, reached = trial, self._hottest_of(problem.with_power_times(trial))
        return factor

    def _hottest_of(self, other: Problem) -> float:
        """Solve a variant on the coarser mesh, and correct it by what the finer one changed."""
        coarse = self.solution.coarse
        uncorrected = Figures(self.part, coarse).hottest
        correction = self.hottest / uncorrected if uncorrected else 1.0
        return correction * Figures(self.part, coarse.variant(other, Monitor())).hottest


def _film_in_air(boundary: Boundary) -> VaryingFilm | None:
    law = boundary.robin and boundary.robin.film
    return law if isinstance(law, VaryingFilm) and law.item.air is not None else None


def _with_film_times(boundary: Boundary, factor: float) -> Boundary:
    if boundary.robin and (law := _film_in_air(boundary)):
        return replace(boundary, condition=replace(boundary.robin, film=replace(law, factor=factor)))
    return boundary

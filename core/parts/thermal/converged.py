"""The films and conductivities that a solution converged to."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from core.conduction.solver import Solver
from core.geometry.shapes import Array
from core.monitor import Monitor
from core.parts.part import Part
from core.parts.thermal.air import VaryingFilm
from core.parts.thermal.boundaries import Origin
from core.parts.thermal.checks import origin_label
from core.parts.thermal.figures import Figures
from core.parts.thermal.problem import conduction_problem
from core.parts.totals import reference_temperature
from core.parts.value_checks import region_label

_FREEZING_TOLERANCE = 0.02


class MeanFilm(NamedTuple):
    """Means over a face or an edge, in W/(m²·K)."""

    convection: float
    radiation: float
    warnings: list[str]


def mean_films(figures: Figures) -> dict[Origin, MeanFilm]:
    """Return the film of each face or edge that is in air or radiates."""
    solution, found = figures.solution, {}
    for origin in dict.fromkeys(figures.origins):
        films, areas, warnings = [], [], []
        for index in figures.boundaries_of(origin.group, origin.number):
            robin = solution.problem.boundaries[index].robin
            if robin and isinstance(law := robin.film, VaryingFilm):
                convection, samples = law.convection(solution.boundary_means[index]), solution.boundary_samples(index)
                films.append((convection.film, np.average(law.radiation(samples.rises), weights=samples.weights)))
                areas.append(solution.boundary_areas[index])
                warnings += convection.warnings
        if films:
            convective, radiant = np.average(films, axis=0, weights=areas).tolist()
            found[origin] = MeanFilm(convective, radiant, warnings)
    return found


def reported_films(figures: Figures) -> dict[str, float]:
    found: dict[str, float] = {}
    for (group, number, _), film in mean_films(figures).items():
        name = figures.name_of(group, number)
        found |= {name: film.convection, f"{name}, radiant": film.radiation}
    return {name: film for name, film in found.items() if film}


def range_warnings(figures: Figures) -> Iterator[str]:
    """Say where a correlation or a table was used beyond its range."""
    part = figures.part
    for origin, film in mean_films(figures).items():
        yield from (
            f"{origin_label(part, origin)}: {text[0].lower()}{text[1:]}" for text in dict.fromkeys(film.warnings)
        )
    for index, region in enumerate(part.regions):
        if region.conductivity_table and (found := _temperatures(figures, index)).size:
            (first, _), (last, _) = region.conductivity_table[0], region.conductivity_table[-1]
            slack = 1e-3 * (last - first)
            if found.min() < first - slack or found.max() > last + slack:
                yield (
                    f"{region_label(index, region.name)}: it runs from {found.min():.0f} to {found.max():.0f} °C, and "
                    f"its conductivity_table from {first:g} to {last:g} °C. Beyond those ends it is taken as constant."
                )


def _temperatures(figures: Figures, region: int) -> Array:
    return reference_temperature(figures.part) + figures.solution.rises_in_material(region)


def frozen(figures: Figures) -> Part:
    """Return the part with each varying film and conductivity fixed at its mean in this solution."""
    part = figures.part
    items: dict[str, Any] = {"faces": list(part.faces), "edges": list(part.edges), "regions": list(part.regions)}
    for (group, number, _), film in mean_films(figures).items():
        total = max(film.convection + film.radiation, 1e-6)
        items[group][number] = replace(items[group][number], film=total, air=None, emissivity=None)
    for index, region in enumerate(part.regions):
        if region.conductivity_table:
            found = _temperatures(figures, index)
            k = float(np.interp(found if found.size else [0], *np.array(region.conductivity_table).T).mean())
            items["regions"][index] = replace(region, conductivity=(k, k), through=None, conductivity_table=())
    changes: dict[str, Any] = {group: tuple(listed) for group, listed in items.items()}
    return replace(part, **changes)


def linear_part(part: Part, monitor: Monitor) -> Part:
    """Return the part itself if it is linear, or else frozen as it is with no conductor."""
    if part.is_linear:
        return part
    answer = Solver(_FREEZING_TOLERANCE).solve(conduction_problem(part, _FREEZING_TOLERANCE), monitor)
    return frozen(Figures(part, answer.solution))

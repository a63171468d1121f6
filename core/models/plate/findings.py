"""The figures of a solved part, by the plane solver or on prisms."""

import math
from collections.abc import Callable
from copy import copy
from dataclasses import replace
from functools import partial

import numpy as np

from core.conduction.elements.plane.solution import Solution
from core.conduction.elements.prisms.solution import LayeredSolution
from core.correlations.validity import SPREAD
from core.errors import SolveError
from core.geometry.shapes import from_lists
from core.models.base import Description, Rises, Scale, SolvedDesign
from core.models.plate.conductor import layer_number
from core.monitor import Monitor
from core.parts import physics
from core.parts.areas import part_areas
from core.parts.layered.figures import Figures
from core.parts.layered.settled import frozen, range_warnings, reported_films
from core.parts.layered.surfaces import MILLI
from core.parts.part import Part, PartRegion

_RESISTANCES = "resistances_K_per_W"


def rises(part: Part, solution: Solution | LayeredSolution) -> Rises:
    figures = Figures(part, solution) if isinstance(solution, LayeredSolution) else None
    hottest = figures.hottest if figures else solution.hottest
    if solution.heat <= 0 or not (part.stack or physics.inner_power(part) > 0):
        return Rises(math.nan, math.nan, hottest, math.nan, solution.volume_mean)
    mean = figures.weighted_mean if figures else solution.entransy / solution.heat
    per_kelvin = physics.base_conductivity(part) * (part.thickness if figures else 1.0) / solution.heat
    return Rises(hottest * per_kelvin, mean * per_kelvin, hottest, mean, mean)


def description(solved: SolvedDesign) -> Description:
    """Return all that does not depend on how a layout came about."""
    part, solution, scale, limit = solved.inputs["part"], solved.solution, solved.scale, solved.given["limit"]
    assert solution and scale
    has_layout = "layout" in solved.design
    figures = Figures(part, solution) if isinstance(solution, LayeredSolution) else None
    as_solved = frozen(figures) if figures else part
    warnings = physics.part_warnings(
        as_solved, solved.inputs["conductor"] if has_layout else None, solved.rises.hottest
    )
    via_notes, via_warnings = physics.via_remarks(solved.given["part"])
    found = Description(warnings=warnings + via_warnings, notes=physics.part_notes(part) + via_notes)
    allowed = limit - scale.sink if limit is not None and scale.power > 0 else None
    if figures:
        _add_layered(found, figures)
        try:
            factor = allowed and figures.most_heat(allowed)
        except SolveError:
            factor = math.nan
            found.warnings.append("The temperatures do not settle near the limit, so the most power is not given.")
    else:
        assert isinstance(solution, Solution)
        _add_flat(found, part, solution, scale)
        factor = allowed and _most_heat(solution, allowed)
    # The solver's heat is in mW on prisms, and per metre of thickness in the plane.
    balance, watts = solution.heat_balance(), MILLI if figures else scale.thickness
    found.physical.update(heat_in_W=watts * balance.entering, heat_out_W=watts * balance.leaving)
    if len(resistances := found.physical.pop(_RESISTANCES)) and physics.source_count(part) > 1:
        found.physical[_RESISTANCES] = resistances
        found.notes.append("A source's resistance is its rise over its own power, with the other sources running too.")
    found.physical["probes_C"] = (scale.sink + solution.probes).tolist()
    if factor is not None:
        found.physical["max_power_W"] = scale.power * factor
    if grams := _grams(solved):
        found.physical["mass_g"] = grams
    if found.physical["sources_C"] or any(face.watts for face in part.faces):
        found.notes.append("The mean rise is weighted by where the heat is made, and not by area.")
    return found


def _grams(solved: SolvedDesign) -> float | None:
    inputs = solved.inputs
    if "layout" not in solved.design:
        return physics.part_grams(inputs["part"])
    density = getattr(inputs["conductor"], "density", None)
    return physics.part_grams(inputs["part"], from_lists(solved.design["layout"]), layer_number(inputs), density)


def _add_flat(found: Description, part: Part, solution: Solution, scale: Scale) -> None:
    shown, sources = part_areas(part).shown, {}
    for name, index in physics.heated_regions(part).items():
        if not math.isnan(rise := solution.hottest_in(copy(shown[index]))):
            sources[name] = rise, part.regions[index].watts
    found.physical["sources_C"] = {name: scale.sink + rise for name, (rise, _) in sources.items()}
    found.physical[_RESISTANCES] = {name: rise / watts for name, (rise, watts) in sources.items()}
    found.physical["edge_heat_W"] = (solution.boundary_heat() * scale.thickness).tolist()
    # A conductor that was added comes last, and sheds no heat of its own.
    leaving = zip(physics.solved_regions(part), solution.region_heat() * scale.thickness, strict=False)
    found.physical["region_heat_W"] = {
        physics.region_name(part, index): float(heat) for index, heat in leaving if _sheds_heat(part.regions[index])
    }
    _add_materials(found, part, lambda index: solution.hottest_in(copy(shown[index])))


def _sheds_heat(region: PartRegion) -> bool:
    return region.temperature is not None or bool(region.film)


def _add_materials(found: Description, part: Part, peak_in: Callable[[int], float | None]) -> None:
    zero, hottest = physics.reference_temperature(part), found.hottest_by_material
    for index, region in enumerate(part.regions):
        if region.material and (rise := peak_in(index)) is not None and not math.isnan(rise):
            hottest[region.material] = max(zero + rise, hottest.get(region.material, -math.inf))


def _add_layered(found: Description, figures: Figures) -> None:
    part = figures.part
    found.physical[_RESISTANCES] = figures.resistances()
    found.physical["region_heat_W"] = {
        figures.name_of("regions", index): float(heat)
        for index, heat in enumerate(figures.region_heat())
        if _sheds_heat(part.regions[index])
    }
    _add_materials(found, part, partial(figures.peak_in_region, as_material=True))
    found.physical["junctions_C"] = figures.junctions()
    found.physical["sources_C"] = figures.sources()
    found.physical["face_heat_W"] = figures.heat_leaving("faces")
    names = [face.name[:40] or f"face {number}" for number, face in enumerate(figures.part.faces, 1)]
    found.physical["face_names"] = names
    found.physical["edge_heat_W"] = figures.heat_leaving("edges")
    if not figures.hottest:
        return
    found.warnings.extend(range_warnings(figures))
    if films := reported_films(figures):
        found.physical["films_W_per_m2K"] = films
    if likely := figures.likely_range():
        found.physical["likely_range_C"] = likely
        found.notes.append(
            f"The films come from correlations for a lone plate in open air, which are good to about {SPREAD:.0%}: "
            "see the likely range."
        )


def _most_heat(solution: Solution, rise: float) -> float:
    """Return the factor on all heat that reaches this rise. Sinks at several temperatures give some rise with none."""
    terms = solution.terms
    unheated = solution.equations.solve(replace(terms, load=terms.load - terms.heat), Monitor())
    if not unheated.any():
        return rise / solution.hottest
    from_heat = solution.values - unheated
    warmed = from_heat > 1e-9 * abs(from_heat).max()
    if unheated.max() > rise or not warmed.any():
        return 0.0
    return float(np.min((rise - unheated[warmed]) / from_heat[warmed]))

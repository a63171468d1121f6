"""The figures of a solved part."""

import math

from core.conduction.solution import Solution
from core.correlations.validity import UNCERTAINTY
from core.errors import SolveError
from core.geometry.shapes import from_lists
from core.models.base import Description, Rises, SolvedDesign
from core.models.plate.conductor import describe_conductor, layer_number
from core.models.plate.inputs import PlateInputs
from core.parts import physics
from core.parts.part import Part
from core.parts.thermal.boundaries import MILLI
from core.parts.thermal.converged import frozen, range_warnings, reported_films
from core.parts.thermal.figures import Figures


def rises(part: Part, solution: Solution) -> Rises:
    figures = Figures(part, solution)
    if solution.heat <= 0 or not (part.stack or physics.inner_power(part) > 0):
        return Rises(math.nan, math.nan, figures.hottest, math.nan, solution.volume_mean)
    hottest, mean = figures.hottest, figures.weighted_mean
    per_kelvin = physics.base_conductivity(part) * part.thickness / solution.heat
    return Rises(hottest * per_kelvin, mean * per_kelvin, hottest, mean, mean)


def description(solved: SolvedDesign[PlateInputs]) -> Description:
    part, solution, scale, limit = solved.inputs.part, solved.solution, solved.scale, solved.inputs.limit
    assert solution and scale
    figures = Figures(part, solution)
    conductor = solved.inputs.conductor if "layout" in solved.design else None
    via_notes, via_warnings = physics.via_remarks(solved.inputs.part_as_given)
    found = Description(
        derived={"entransy_floor": None},
        physical=_temperatures_and_heats(figures),
        warnings=physics.part_warnings(frozen(figures), conductor, solved.rises.hottest) + via_warnings,
        notes=physics.part_notes(part) + via_notes,
        hottest_by_material=figures.hottest_by_material(),
    )
    if figures.hottest:
        _add_films(found, figures)
    if physics.source_count(part) > 1 and (resistances := figures.resistances()):
        found.physical["resistances_K_per_W"] = resistances
        found.notes.append("A source's resistance is its rise over its own power, with the other sources running too.")
    if limit is not None and scale.power > 0:
        try:
            found.physical["max_power_W"] = scale.power * figures.power_factor_for(limit - scale.sink)
        except SolveError:
            found.physical["max_power_W"] = None
            found.warnings.append("The temperatures do not converge near the limit, so no maximum power is given.")
    if grams := _grams(solved):
        found.physical["mass_g"] = grams
    if found.physical["sources_C"] or any(face.watts for face in part.faces):
        found.notes.append("The mean rise is weighted by where the heat is made, and not by area.")
    if "layout" in solved.design:
        describe_conductor(found, solved.inputs, from_lists(solved.design["layout"]))
    elif not solved.rises.hottest:
        found.warnings.append("Nothing heats this part yet. Give it a component, or a region with a power.")
    elif solved.inputs.conductor is not None:
        found.warnings.append("This is the bare part, with no conductor yet. Optimize to find its shape.")
    return found


def _temperatures_and_heats(figures: Figures) -> dict[str, object]:
    part, balance = figures.part, figures.solution.heat_balance()
    return {
        "junctions_C": figures.junctions(),
        "sources_C": figures.sources(),
        "probes_C": (physics.reference_temperature(part) + figures.solution.probes).tolist(),
        "face_heat_W": figures.heat_leaving("faces"),
        "face_names": [face.name[:40] or f"face {number}" for number, face in enumerate(part.faces, 1)],
        "edge_heat_W": figures.heat_leaving("edges"),
        "region_heat_W": figures.region_heat(),
        "heat_in_W": MILLI * balance.entering,
        "heat_out_W": MILLI * balance.leaving,
    }


def _grams(solved: SolvedDesign[PlateInputs]) -> float | None:
    inputs = solved.inputs
    if "layout" not in solved.design:
        return physics.part_grams(inputs.part)
    density = inputs.conductor_density
    return physics.part_grams(inputs.part, from_lists(solved.design["layout"]), layer_number(inputs), density)


def _add_films(found: Description, figures: Figures) -> None:
    found.warnings.extend(range_warnings(figures))
    if films := reported_films(figures):
        found.physical["films_W_per_m2K"] = films
    if likely := figures.likely_range():
        found.physical["likely_range_C"] = likely
        found.notes.append(
            f"The heat transfer coefficients come from correlations for a lone plate in open air, which are good to "
            f"about {UNCERTAINTY:.0%}: see the likely range."
        )

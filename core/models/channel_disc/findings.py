"""What a result says of a disc's coolant: as the paper has it, or with a floor."""

import math
from dataclasses import replace

from core.models.base import Description, SolvedDesign
from core.models.branched.sectors import Sectors
from core.models.branched.tree import Tree
from core.models.channel_disc import hydraulics
from core.models.channel_disc.floored import FlooredDisc
from core.models.channel_disc.floored_theory import FlooredTheory
from core.models.channel_disc.theory import flow as ideal_flow
from core.models.liquid.findings import (
    FILMS_NOTE,
    boiling_warnings,
    flow_figures,
    flow_warnings,
    likely_range,
    making_notes,
    most_power,
)
from core.models.metal import density_of


def ease(solved: SolvedDesign) -> float:
    """Return the paper's flow at unit pumping, by the method that solved the design."""
    if solved.method == "theory":
        return float(ideal_flow(Sectors.of(solved.inputs, solved.design), 1.0))
    return hydraulics.flow(Tree.of(solved.inputs, solved.design), 1.0)


def of_the_paper(solved: SolvedDesign, found: Description) -> Description:
    inputs, scale = solved.inputs, solved.scale
    pumping = hydraulics.pumping(inputs, ease(solved))
    found.derived["flow"] = flow = ease(solved) * pumping**0.5
    if not inputs["coolant_ratio"]:
        found.warnings.append(
            "Wall and coolant share one temperature, as in the paper. A real film can triple the rise."
        )
    if not scale:
        return found
    drive, tree = inputs["drive"], Tree.of(inputs, solved.design)
    inlets = found.derived["channels"] / (solved.design["branches"] if found.derived["pattern"] == "tree" else 1)
    coolant = drive.supply.entering
    physical, warnings = hydraulics.in_units(tree, flow, inlets, coolant, scale, pumping * drive.watts)
    if (density := density_of(solved.given)) and inputs["pattern"] != "element":
        solid = (1 - found.derived["built_fraction"]) * math.pi * (tree.size * scale.metres) ** 2
        physical["mass_g"] = 1000 * density * solid * scale.thickness
    hottest = scale.sink + solved.rises.hottest * scale.kelvin
    warnings += boiling_warnings(coolant.boiling, physical["outlet_temperature_C"], hottest)
    note = "This is the paper's ideal, with no floor, ports or entry losses. Give a floor for a part that can be made."
    return replace(found, physical=physical, warnings=found.warnings + warnings, notes=[*found.notes, note])


def with_a_floor(solved: SolvedDesign, found: Description) -> Description:
    disc, scale, density = FlooredDisc.of(solved.inputs, solved.design), solved.scale, density_of(solved.given)
    assert scale
    flow, build = disc.flow, disc.build

    def by_theory(heat: float) -> float:
        other = replace(disc, build=replace(build, supply=replace(build.supply, heat=heat)))
        return FlooredTheory(other).rises.hottest * heat

    volume = density and FlooredDisc.of(solved.inputs, solved.design, whole=True).milled().volume
    physical = {
        **flow_figures(flow, disc.channels),
        "reynolds": float(flow.reynolds[:-1].max()),
        "likely_range_C": likely_range(
            solved, lambda factor: FlooredTheory(disc, factor).rises.hottest, lambda found: found.hottest
        ),
        "mass_g": density and volume and 1000 * density * scale.metres**3 * volume,
        **most_power(solved, by_theory),
    }
    found.derived["flow"] = flow.mass * flow.coolant.specific_heat / (scale.conductivity * scale.thickness)
    hottest = scale.sink + solved.rises.hottest * scale.kelvin
    warnings = flow_warnings(flow, flow.network.walled, hottest, solved.given["max_pressure"])
    notes = [FILMS_NOTE, "The channels are open at the rim.", *making_notes(solved.given)]
    return replace(found, physical=physical, warnings=found.warnings + warnings, notes=found.notes + notes)

"""What a result says of a cold plate, beyond its rises."""

import contextlib

from core.errors import InfeasibleError
from core.models.base import Description, SolvedDesign
from core.models.cold_plate import drawings, solid
from core.models.cold_plate.circuit import Circuit
from core.models.cold_plate.duty import MM
from core.models.cold_plate.screening import keeps_pressure, promising_designs
from core.models.cold_plate.theory import Theory, theory_of
from core.models.liquid.findings import FILMS_NOTE, flow_figures, flow_warnings, likely_range, making_notes, most_power
from core.models.metal import density_of
from core.values.numbers import percent

_WORTH_SAYING = 0.03


def describe(solved: SolvedDesign, circuit: Circuit) -> Description:
    duty, flow, given, hottest = circuit.duty, circuit.flow, solved.given, solved.rises.hottest
    density, inlet = density_of(given), duty.supply.inlet
    physical: dict[str, object] = {
        **flow_figures(flow, circuit.channels),
        "likely_range_C": likely_range(
            solved, lambda factor: Theory(circuit, factor).rises.hottest, lambda found: solid.rises(duty, found).hottest
        ),
        "mass_g": density and 1000 * density * MM**3 * drawings.milled(circuit).volume,
        **most_power(solved, lambda heat: Theory(circuit.under(duty.supplied(heat=heat))).rises.hottest),
    }
    metal = inlet + hottest - duty.interface * duty.supply.heat * duty.heating.flux.min()
    warnings = flow_warnings(flow, circuit.channels, metal, given["max_pressure"])
    warnings += duty.heating.cells.warnings if duty.heating.cells else ()
    return Description({"pattern": circuit.pattern}, physical, warnings, _notes(solved, circuit))


def theory_warnings(circuit: Circuit) -> list[str]:
    """The unit cell is that of straight channels side by side, under heat that varies gently."""
    warnings = []
    if circuit.pattern != "parallel" or circuit.duty.port:
        warnings.append(
            "The theory has no cell for the metal beside ports, bends and forks. It can read several times too hot "
            "there, so use finite elements."
        )
    if not circuit.duty.heating.is_even:
        warnings.append(
            "The theory smooths a map's heat, and takes the channels' mean film under it. It can read far too cool "
            "on a small hot spot, so use finite elements."
        )
    return warnings


def _notes(solved: SolvedDesign, circuit: Circuit) -> list[str]:
    duty, notes = circuit.duty, [FILMS_NOTE]
    if cells := duty.heating.cells:
        scaled = f", scaled to {duty.supply.heat:.4g} W" * (abs(duty.supply.heat / cells.total - 1) > 1e-6)
        notes.append(
            f"{cells.name} has {' × '.join(map(str, cells.grid.shape))} cells and {cells.total:.4g} W{scaled}."
        )
    if solved.inputs["graded"] and duty.heating.is_even:
        notes.append("The heat is even, so the channels are too. Grading needs a power map.")
    if circuit.pattern != "parallel" and len(circuit.lanes.widths) == 1:
        notes.append(f"One channel is straight, and no {circuit.pattern}. For that, give channels a range from 2.")
    if not duty.port:
        notes.append("The channels are open at both ends, and are fed alike. Give a port to close them with headers.")
    return notes + _better_count(solved, circuit) + making_notes(solved.given)


def _better_count(solved: SolvedDesign, circuit: Circuit) -> list[str]:
    """Point out a far better number of channels than that which was given, where the cutter is known."""
    inputs, objective = solved.inputs, solved.objective
    with contextlib.suppress(InfeasibleError):
        for design in promising_designs(inputs, circuit.pattern, {}, {})[:1] if inputs["feature_ratio"] else ():
            other = Circuit.of(circuit.duty, circuit.pattern, design)
            gain = 1 - getattr(theory_of(other).rises, objective) / getattr(theory_of(circuit).rises, objective)
            fits = keeps_pressure(inputs, circuit.pattern, design)
            if fits and gain > _WORTH_SAYING and design["channels"] != solved.design["channels"]:
                return [
                    f"With {design['channels']} channels, the theory's {'hottest' if objective == 'mtd' else 'mean'} "
                    f"rise is {percent(gain)} lower. Leave their number free to find the best."
                ]
    return []

"""What a result says of a cold plate, beyond its rises."""

from dataclasses import replace

from core.errors import InfeasibleError
from core.models.base import Description, SolvedDesign
from core.models.cold_plate import drawings, solid
from core.models.cold_plate.channel_array import PlateDesign
from core.models.cold_plate.circuit import Circuit
from core.models.cold_plate.inputs import MM, ColdPlateInputs
from core.models.cold_plate.screening import keeps_pressure, promising_designs
from core.models.cold_plate.theory import PlateTheory, theory_of
from core.models.liquid.findings import (
    CORRELATIONS_NOTE,
    flow_figures,
    flow_warnings,
    likely_range,
    manufacturing_notes,
    maximum_power,
)
from core.values.numbers import percent

# The least gain from another number of channels that gets a note.
_WORTH_SAYING = 0.03


def describe(solved: SolvedDesign[ColdPlateInputs], circuit: Circuit) -> Description:
    duty, flow, requirements = circuit.duty, circuit.flow, solved.inputs.requirements

    def rise_at_power(heat: float) -> float:
        return PlateTheory(circuit.with_supply(replace(duty.supply, heat=heat))).rises.hottest

    mass = None
    if requirements.density:
        mass = 1000 * requirements.density * MM**3 * drawings.milled(circuit).volume
    physical: dict[str, object] = {
        **flow_figures(flow, circuit.channels),
        "likely_range_C": likely_range(
            solved,
            lambda factor: PlateTheory(circuit, factor).rises.hottest,
            lambda solution: solid.rises(duty, solution).hottest,
        ),
        "mass_g": mass,
        **maximum_power(solved, requirements.limit, rise_at_power),
    }
    across_interface = duty.interface * duty.supply.heat * duty.heating.flux.min()
    hottest_metal = duty.supply.inlet + solved.rises.hottest - across_interface
    warnings = flow_warnings(flow, circuit.channels, hottest_metal, requirements.max_pressure)
    if duty.heating.power_map:
        warnings += duty.heating.power_map.warnings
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
            "The theory smooths a map's heat, and takes the channels' mean heat transfer coefficient under it. "
            "It can read far too cool on a small hot spot, so use finite elements."
        )
    return warnings


def _notes(solved: SolvedDesign[ColdPlateInputs], circuit: Circuit) -> list[str]:
    duty, notes = circuit.duty, [CORRELATIONS_NOTE]
    power_map = duty.heating.power_map
    if power_map:
        rows, columns = power_map.grid.shape
        note = f"{power_map.name} has {rows} × {columns} cells and {power_map.total:.4g} W"
        if abs(duty.supply.heat / power_map.total - 1) > 1e-6:
            note += f", scaled to {duty.supply.heat:.4g} W"
        notes.append(f"{note}.")
    if solved.inputs.graded and duty.heating.is_even:
        notes.append("The heat is even, so the channels are too. Grading needs a power map.")
    if circuit.pattern != "parallel" and circuit.array.count == 1:
        notes.append(f"One channel is straight, and no {circuit.pattern}. For that, give channels a range from 2.")
    if not duty.port:
        notes.append("The channels are open at both ends, and are fed alike. Give a port to close them with headers.")
    return (
        notes + _better_count(solved, circuit) + manufacturing_notes(solved.inputs.requirements, duty.supply, duty.lid)
    )


def _better_count(solved: SolvedDesign[ColdPlateInputs], circuit: Circuit) -> list[str]:
    """Point out a far better number of channels than that which was given, where the cutter is known."""
    inputs, objective = solved.inputs, solved.objective
    if not inputs.feature:
        return []
    try:
        best = promising_designs(inputs, circuit.pattern, PlateDesign(), {})[0]
        other = theory_of(Circuit.of(circuit.duty, circuit.pattern, best))
    except InfeasibleError:
        return []
    gain = 1 - getattr(other.rises, objective) / getattr(theory_of(circuit).rises, objective)
    if (
        gain <= _WORTH_SAYING
        or best.channels == circuit.array.count
        or not keeps_pressure(inputs, circuit.pattern, best)
    ):
        return []
    return [
        f"With {best.channels} channels, the theory's {'hottest' if objective == 'mtd' else 'mean'} rise is "
        f"{percent(gain)} lower. Leave their number free to find the best."
    ]

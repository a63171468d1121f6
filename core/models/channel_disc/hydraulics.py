"""Flow through the channels as built, and what it comes to in engineering units."""

import math
from typing import NamedTuple

from core.conduction.ducts.flow import Supply
from core.conduction.problem import Channel
from core.models.base import Scale, Values
from core.models.branched.tree import Tree
from core.models.channel_disc.theory import film_resistance
from core.values.coolants import Coolant
from core.values.numbers import rounded

_LAMINAR = 2300


class Drive(NamedTuple):
    """A supply, with the m³/s that a unit of dimensionless flow is, and the `watts` that a unit of pumping is."""

    supply: Supply
    volume: float
    watts: float


def pumping(inputs: Values, ease: float) -> float:
    """Return it as given, or as the given flow or pressure needs. `ease` is the flow at a pumping of 1."""
    if inputs["pumping"]:
        return float(inputs["pumping"])
    supply, volume, watts = inputs["drive"]
    return (
        float(supply.amount / (volume * ease) if supply.given == "flow" else supply.amount * volume * ease / watts) ** 2
    )


def flow(tree: Tree, pumping: float) -> float:
    """Return the whole disc's mass flow times specific heat, over the base conductivity, by Poiseuille's law."""
    branches = 1 / (tree.branch_width**3 * sum(1 / length for length in tree.lengths))
    return math.sqrt(pumping * tree.trunks / (12 * (tree.fork / tree.trunk_width**3 + branches)))


def channels(tree: Tree, pumping: float, coolant_ratio: float | None) -> list[Channel]:
    """Return the channels of the half sector. One along its edge has half of its flow there, and one wall."""
    per_trunk = flow(tree, pumping) / tree.trunks
    ease = sum(1 / length for length in tree.lengths)

    def film(width: float) -> float:
        return 1 / film_resistance(width, coolant_ratio) if coolant_ratio else math.inf

    trunk = Channel((0, 0), (tree.fork, 0), per_trunk / 2, film(tree.trunk_width), width=tree.trunk_width)
    found = [trunk] if tree.fork else []
    upstream = 0 if found else None
    for angle, length in zip(tree.angles, tree.lengths, strict=True):
        if angle >= 0:
            walls = 2 if angle else 1
            share, width = 1 / (length * ease), tree.branch_width
            carried, ends = per_trunk * share * walls / 2, ((tree.fork, 0), tree.end(angle))
            found.append(Channel(*ends, carried, walls * film(width), upstream, width, share / tree.trunks))
    return found


def in_units(
    tree: Tree, total: float, inlets: float, coolant: Coolant, scale: Scale, pump_power: float
) -> tuple[dict[str, float], list[str]]:
    """Return the figures of a dimensionless flow `total` that enters through so many channels, and warnings."""
    mass_flow = total * scale.conductivity / coolant.specific_heat * scale.thickness
    volume_flow = mass_flow / coolant.density
    reynolds = 2 * mass_flow / scale.thickness / inlets / coolant.viscosity
    outlet = scale.sink + scale.power / (mass_flow * coolant.specific_heat)
    rises = {
        "flow_rate_L_per_min": volume_flow * 60_000,
        "pressure_drop_Pa": pump_power / volume_flow,
        "pump_power_W": pump_power,
        "outlet_temperature_C": outlet,
        "reynolds": reynolds,
    }
    warnings = []
    if reynolds > _LAMINAR:
        warnings.append(f"The flow is not laminar (Reynolds number {rounded(reynolds, 3)}). Give a floor to solve it.")
    depth = scale.thickness / (max(tree.trunk_width, tree.branch_width) * scale.metres)
    if depth < 4:
        warnings.append(f"A channel is only {depth:.1f} times as deep as it is wide. The film assumes deep ones.")
    # Temperature develops over about 0.01·Re·Pr hydraulic diameters between plates, and velocity over 0.01·Re.
    prandtl = coolant.viscosity * coolant.specific_heat / coolant.conductivity
    developing = 0.012 * reynolds * max(prandtl, 1) * 2 * tree.trunk_width / tree.size
    if developing > 0.5:
        warnings.append(
            "The flow is still developing over most of a channel. The true film is better than the one used, and "
            "the true pressure drop is higher."
        )
    return rises, warnings

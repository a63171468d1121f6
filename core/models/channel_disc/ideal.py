"""The paper's channel disc: a flat part, cooled along lines by laminar flow between parallel plates.

Flow follows Poiseuille's law, M = C·Δp, at a pumping W = M·Δp. M is the whole disc's ṁ·cp/k₀, and C its hydraulic
conductance, so M = √(W·C).
"""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

from core.conduction.ducts.flow import Supply
from core.conduction.problem import Channel, Problem, Region, arc_step, chord_error, isotropic
from core.conduction.solution import Solution
from core.correlations.ducts import LAMINAR
from core.geometry.drawing import Drawing
from core.geometry.field import Field
from core.models.base import Description, Rises, Scale, SolvedDesign
from core.models.branched.sectors import Sectors
from core.models.branched.tree import Tree, plan_of
from core.models.channel_disc import theory
from core.models.channel_disc.kind import DiscKind
from core.models.liquid.findings import boiling_warnings
from core.values.numbers import rounded

# A channel's depth over its width, below which it is no longer a pair of parallel plates.
_MIN_ASPECT_RATIO = 4
# Between plates, the entrance length is about this times Re·Pr hydraulic diameters, or times Re if Pr is under 1.
_ENTRANCE_LENGTH = 0.012


class Drive(NamedTuple):
    """A supply, with the m³/s that a unit of M is, and the watts that a unit of W is."""

    supply: Supply
    flow_unit: float
    power_unit: float


@dataclass(frozen=True)
class IdealDisc(DiscKind):
    """`drive` and `density` come with engineering units. `pumping` is None if the flow or the pressure is given."""

    pumping: float | None
    coolant_ratio: float | None
    drive: Drive | None = None
    density: float | None = None

    is_three_dimensional = False
    has_sector_theory = True
    assumptions = (
        "Heat is made evenly, and leaves only with the coolant, which runs from the centre to the rim.",
        "The pumping power is hydraulic: the pump's own losses are left out.",
    )

    def _pumping_for(self, conductance: float) -> float:
        """Return W as it is given, or as the given flow or pressure needs through this hydraulic conductance."""
        if self.pumping:
            return self.pumping
        assert self.drive
        supply, flow_unit, power_unit = self.drive
        if supply.given == "flow":
            return (supply.amount / flow_unit) ** 2 / conductance
        return (supply.amount * flow_unit / power_unit) ** 2 * conductance

    def check(self, sectors: Sectors) -> None:
        """Lines fit wherever their sectors do."""

    def max_width_ratio(self, sectors: Sectors) -> float:
        return math.inf

    def pressure_drop(self, sectors: Sectors) -> float:
        assert self.drive
        conductance = _hydraulic_conductance(sectors, as_built=sectors.trunks is not None)
        return math.sqrt(self._pumping_for(conductance) / conductance) * self.drive.power_unit / self.drive.flow_unit

    def theory(self, sectors: Sectors, rim_only: bool) -> Rises:
        # W is in proportion to the area that lengths are measured by.
        sectors, area = sectors.rescaled_to_its_trunks()
        pumping = self.pumping or self._pumping_for(area * theory.hydraulic_conductance(sectors))
        return theory.rises(sectors, pumping * area, self.coolant_ratio, rim_only)

    def theory_field(self, sectors: Sectors) -> Field:
        return theory.field(sectors, self._pumping_for(theory.hydraulic_conductance(sectors)), self.coolant_ratio)

    def theory_warnings(self, sectors: Sectors) -> list[str]:
        return sectors.theory_warnings()

    def problem(self, sectors: Sectors, tolerance: float) -> Problem:
        tree, step = Tree.of(sectors), arc_step(tolerance)
        conductance = _tree_conductance(tree)
        flow = math.sqrt(self._pumping_for(conductance) * conductance)
        piece, _ = tree.half_sector(step)
        return Problem(
            [Region([piece], isotropic(1), heat=1.0, power=1 / tree.symmetry.count)],
            channels=_line_channels(tree, flow, self.coolant_ratio),
            symmetry=tree.symmetry,
            shape_error=chord_error(step),
        )

    def rises(self, solution: Solution) -> Rises:
        return Rises.of(solution.hottest, solution.entransy * solution.problem.symmetry.count)

    def drawing(self, sectors: Sectors) -> Drawing:
        return channels_drawing(sectors)

    def describe(self, solved: SolvedDesign, sectors: Sectors, paths: Description) -> Description:
        conductance = _hydraulic_conductance(sectors, as_built=solved.method == "fem")
        pumping = self._pumping_for(conductance)
        flow = math.sqrt(pumping * conductance)
        critical_size = theory.critical_size(
            sectors.fraction, sectors.branches, pumping, self.coolant_ratio, solved.objective, solved.inputs.rim_only
        )
        derived: dict[str, Any] = dict(paths.derived, critical_size=critical_size, flow=flow)
        warnings = list(paths.warnings)
        if not self.coolant_ratio:
            warnings.append(
                "Wall and coolant share one temperature, as in the paper. A real heat transfer coefficient can triple "
                "the rise."
            )
        scale, drive = solved.scale, self.drive
        if not scale or not drive:
            return Description(derived, warnings=warnings)

        tree, coolant = Tree.of(sectors), drive.supply.entering
        inlets = derived["channels"]
        if derived["pattern"] == "tree":
            inlets /= sectors.branches
        mass_flow = flow * scale.conductivity / coolant.specific_heat * scale.thickness
        volume_flow = mass_flow / coolant.density
        pump_power = pumping * drive.power_unit
        reynolds = 2 * mass_flow / scale.thickness / inlets / coolant.viscosity
        outlet = scale.sink + scale.power / (mass_flow * coolant.specific_heat)
        physical = {
            "flow_rate_L_per_min": volume_flow * 60_000,
            "pressure_drop_Pa": pump_power / volume_flow,
            "pump_power_W": pump_power,
            "outlet_temperature_C": outlet,
            "reynolds": reynolds,
        }
        if self.density and not sectors.is_lone_element:
            solid_area = (1 - derived["built_fraction"]) * math.pi * (tree.size * scale.metres) ** 2
            physical["mass_g"] = 1000 * self.density * solid_area * scale.thickness
        warnings += _flow_warnings(tree, scale, reynolds, coolant.prandtl)
        warnings += boiling_warnings(coolant.boiling, outlet, scale.sink + solved.rises.hottest * scale.kelvin)
        note = (
            "This is the paper's ideal, with no floor, ports or entry losses. Give a floor for a part that can be made."
        )
        return Description(derived, physical, warnings, [note])


def channels_drawing(sectors: Sectors) -> Drawing:
    plan = plan_of(sectors)
    return Drawing(plan.outline, channel=plan.paths, circles=plan.circles)


def _hydraulic_conductance(sectors: Sectors, *, as_built: bool) -> float:
    return _tree_conductance(Tree.of(sectors)) if as_built else float(theory.hydraulic_conductance(sectors))


def _tree_conductance(tree: Tree) -> float:
    """Return C for channels of width³/(12·length) each: the trunks in parallel, each in series with its branches."""
    branches_resistance = 1 / (tree.branch_width**3 * sum(1 / length for length in tree.lengths))
    return tree.trunks / (12 * (tree.fork / tree.trunk_width**3 + branches_resistance))


def _line_channels(tree: Tree, flow: float, coolant_ratio: float | None) -> list[Channel]:
    """Return the channels of the half sector. One along its edge has half of its flow there, and one wall."""
    per_trunk = flow / tree.trunks
    inverse_lengths = sum(1 / length for length in tree.lengths)
    fork = (tree.fork, 0)

    def coefficient(width: float) -> float:
        return 1 / theory.convective_resistance(width, coolant_ratio) if coolant_ratio else math.inf

    channels = []
    upstream = None
    if tree.fork:
        channels.append(Channel((0, 0), fork, per_trunk / 2, coefficient(tree.trunk_width), width=tree.trunk_width))
        upstream = 0
    for angle, length in zip(tree.angles, tree.lengths, strict=True):
        if angle < 0:
            continue
        walls = 2 if angle else 1
        fraction = 1 / (length * inverse_lengths)
        carried = per_trunk * fraction * walls / 2
        conductance = walls * coefficient(tree.branch_width)
        channels.append(
            Channel(fork, tree.end(angle), carried, conductance, upstream, tree.branch_width, fraction / tree.trunks)
        )
    return channels


def _flow_warnings(tree: Tree, scale: Scale, reynolds: float, prandtl: float) -> list[str]:
    warnings = []
    if reynolds > LAMINAR:
        warnings.append(f"The flow is not laminar (Reynolds number {rounded(reynolds, 3)}). Give a floor to solve it.")
    aspect_ratio = scale.thickness / (max(tree.trunk_width, tree.branch_width) * scale.metres)
    if aspect_ratio < _MIN_ASPECT_RATIO:
        warnings.append(
            f"A channel is only {aspect_ratio:.1f} times as deep as it is wide. The heat transfer coefficient assumes "
            "deep ones."
        )
    entrance_length = _ENTRANCE_LENGTH * reynolds * max(prandtl, 1) * 2 * tree.trunk_width
    if entrance_length > tree.size / 2:
        warnings.append(
            "The flow is still developing over most of a channel. The true heat transfer coefficient is better than "
            "the one used, and the true pressure drop is higher."
        )
    return warnings

"""The channel disc as a real part: a solid, cooled by the ducts that are milled in it."""

from dataclasses import dataclass, replace

from core.conduction.problem import Problem
from core.conduction.solution import Solution
from core.geometry.drawing import Drawing
from core.geometry.field import Field
from core.models.base import Description, Rises, SolvedDesign
from core.models.branched.sectors import Sectors
from core.models.channel_disc.kind import DiscKind
from core.models.channel_disc.milled import Construction, MilledDisc
from core.models.channel_disc.ring_theory import RingTheory
from core.models.liquid.declared import Requirements
from core.models.liquid.findings import (
    ASSUMPTIONS,
    CORRELATIONS_NOTE,
    flow_figures,
    flow_warnings,
    likely_range,
    manufacturing_notes,
    maximum_power,
)


@dataclass(frozen=True)
class FlooredDisc(DiscKind):
    construction: Construction
    requirements: Requirements

    is_three_dimensional = True
    has_sector_theory = False
    assumptions = (
        "Heat enters the floor's outer face evenly, and leaves only with the coolant.",
        "Heat transfer and friction are by Shah and London (1978), Gnielinski (1976) and Colebrook (1939).",
        *ASSUMPTIONS,
    )

    def _unrounded(self, sectors: Sectors) -> MilledDisc:
        """Unless it is given, the number of trunks need not be whole, which keeps the theory smooth for a search."""
        return MilledDisc.of(self.construction, sectors, max(1.0, sectors.elements / sectors.branches))

    def _as_built(self, sectors: Sectors) -> MilledDisc:
        return MilledDisc.of(self.construction, sectors, sectors.whole_trunks)

    def check(self, sectors: Sectors) -> None:
        self._unrounded(sectors).check()

    def max_width_ratio(self, sectors: Sectors) -> float:
        return self._unrounded(sectors).max_width_ratio()

    def pressure_drop(self, sectors: Sectors) -> float:
        return self._unrounded(sectors).flow.pressure_drop

    def theory(self, sectors: Sectors, rim_only: bool) -> Rises:
        return RingTheory(self._unrounded(sectors)).rises

    def theory_field(self, sectors: Sectors) -> Field:
        return RingTheory(self._as_built(sectors)).field()

    def theory_warnings(self, sectors: Sectors) -> list[str]:
        return ["With a floor, the theory takes each channel as a unit cell. Finite elements are the surer."]

    def problem(self, sectors: Sectors, tolerance: float) -> Problem:
        return self._as_built(sectors).problem(tolerance)

    def rises(self, solution: Solution) -> Rises:
        return Rises.of(solution.hottest, solution.entransy / solution.heat)

    def drawing(self, sectors: Sectors) -> Drawing:
        return self._as_built(sectors).drawing()

    def describe(self, solved: SolvedDesign, sectors: Sectors, paths: Description) -> Description:
        disc, scale = self._unrounded(sectors), solved.scale
        construction, requirements = self.construction, self.requirements
        assert scale
        flow = disc.flow

        def rise_at_power(heat: float) -> float:
            heated = replace(construction, supply=replace(construction.supply, heat=heat))
            return RingTheory(replace(disc, construction=heated)).rises.hottest * heat

        mass = None
        if requirements.density:
            mass = 1000 * requirements.density * scale.metres**3 * self._as_built(sectors).part().volume
        physical = {
            **flow_figures(flow, disc.branch_ducts),
            "reynolds": float(flow.reynolds[flow.network.walled].max()),
            "likely_range_C": likely_range(
                solved, lambda factor: RingTheory(disc, factor).rises.hottest, lambda solution: solution.hottest
            ),
            "mass_g": mass,
            **maximum_power(solved, requirements.limit, rise_at_power),
        }
        capacity_rate = flow.mass * flow.coolant.specific_heat
        hottest = scale.sink + solved.rises.hottest * scale.kelvin
        return Description(
            paths.derived | {"flow": capacity_rate / (scale.conductivity * scale.thickness)},
            physical,
            paths.warnings + flow_warnings(flow, flow.network.walled, hottest, requirements.max_pressure),
            [
                CORRELATIONS_NOTE,
                "The channels are open at the rim.",
                *manufacturing_notes(requirements, construction.supply, construction.metal.lid),
            ],
        )

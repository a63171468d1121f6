"""The channel disc's declaration."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar

from core.conduction.problem import Problem
from core.conduction.solution import Solution
from core.geometry.drawing import Drawing, Mark, Sketch
from core.geometry.field import Field
from core.models import common
from core.models.base import Description, Design, Method, Rises, Scale, SolvedDesign, Values
from core.models.branched import model as branched
from core.models.branched.sectors import BranchedInputs, Sectors
from core.models.channel_disc import declared
from core.models.channel_disc.floored import FlooredDisc
from core.models.channel_disc.ideal import IdealDisc, channels_drawing
from core.models.channel_disc.kind import DiscKind
from core.models.inputs import Variable
from core.models.liquid.declared import Requirements
from core.models.parametric import Recipe, SearchGoal

# Seeds, as the element's radius over the disc's and the width ratio.
_WIDE_TRUNKS = ((0.85, 15.0), (0.97, 100.0))


@dataclass(frozen=True)
class ChannelDiscInputs(BranchedInputs):
    """`feature`, in √A₀, and `max_pressure`, in pascals, are the constraints on a search."""

    kind: DiscKind
    has_convective_resistance: bool
    feature: float | None
    max_pressure: float | None


class ChannelDisc(branched.BranchedDisc[ChannelDiscInputs]):
    name = "channel-disc"
    title = "Channel disc"
    summary = "A heated disc, cooled by radial or branched channels from its centre to its rim."
    source = "Feng, Chen, Xie and Sun, Acta Phys. Sin. 62, 134703 (2013)"
    engineering = declared.ENGINEERING
    inputs = declared.INPUTS
    outputs = declared.OUTPUTS
    example: ClassVar[dict[str, str]] = {
        "radius": "20 mm",
        "element_area": "6 mm²",
        "thickness": "2 mm",
        "power": "200 W",
        "base": "silicon",
        "coolant": "water",
        "pump_power": "0.005 W",
        "sink": "25 °C",
        "fraction": "10%",
        "branches": "3",
        "pattern": "tree",
        "trunks": "24",
    }
    first_sweep = "branches=2..6:5"
    trade_off_input = ("pump_power", "pumping")

    def derive(self, given: Values, groups: Values) -> tuple[dict[str, Any], Scale]:
        return declared.derived_groups(given, groups), common.scale_of(given, math.sqrt(given["element_area"]))

    def make_inputs(self, groups: Values, given: Values) -> ChannelDiscInputs:
        requirements = Requirements.of(given) if given else Requirements()
        kind: DiscKind
        if "build" in groups:
            kind = FlooredDisc(groups["build"], requirements)
        else:
            kind = IdealDisc(groups["pumping"], groups["coolant_ratio"], groups.get("drive"), requirements.density)
        return ChannelDiscInputs(
            size=groups["size"],
            fraction=groups["fraction"],
            pattern=groups["pattern"],
            hot_spot=groups["hot_spot"],
            hub=0.0,
            kind=kind,
            has_convective_resistance=bool(groups["coolant_ratio"]),
            feature=groups["feature_ratio"],
            max_pressure=groups.get("max_pressure"),
        )

    def is_three_dimensional(self, inputs: ChannelDiscInputs) -> bool:
        return inputs.kind.is_three_dimensional

    def span(self, variable: Variable, inputs: ChannelDiscInputs, design: Values) -> tuple[float, float]:
        low, high = super().span(variable, inputs, design)
        if variable.name == "width_ratio" and not inputs.feature:
            high = min(high, max(low, inputs.kind.max_width_ratio(Sectors.of(inputs, design))))
        return low, high

    def tree_recipe(self, inputs: ChannelDiscInputs, goal: SearchGoal) -> Recipe:
        recipe = super().tree_recipe(inputs, goal) or Recipe()
        if not inputs.has_convective_resistance:
            return recipe
        # A narrow channel has the higher heat transfer coefficient, so short, wide trunks that only use up the
        # fraction can win.
        wide = ({"element_radius": radius * inputs.size, "width_ratio": ratio} for radius, ratio in _WIDE_TRUNKS)
        return replace(recipe, seeds=(*recipe.seeds, *wide))

    def check(self, inputs: ChannelDiscInputs, design: Design, method: Method) -> None:
        super().check(inputs, design, method)
        inputs.kind.check(Sectors.of(inputs, design))

    def limited(self, inputs: ChannelDiscInputs, design: Design) -> Mapping[str, Sequence[float]]:
        figures = dict(super().limited(inputs, design))
        if inputs.max_pressure:
            figures["max_pressure"] = [inputs.kind.pressure_drop(Sectors.of(inputs, design))]
        return figures

    def theory(self, inputs: ChannelDiscInputs, design: Design) -> Rises:
        return inputs.kind.theory(Sectors.of(inputs, design), inputs.rim_only)

    def theory_field(self, inputs: ChannelDiscInputs, design: Design) -> Field:
        return inputs.kind.theory_field(Sectors.of(inputs, design))

    def theory_warnings(self, inputs: ChannelDiscInputs, design: Design) -> list[str]:
        return inputs.kind.theory_warnings(Sectors.of(inputs, design))

    def problem(self, inputs: ChannelDiscInputs, design: Design, tolerance: float) -> Problem:
        return inputs.kind.problem(Sectors.of(inputs, design), tolerance)

    def rises(self, inputs: ChannelDiscInputs, solution: Solution) -> Rises:
        return inputs.kind.rises(solution)

    def drawing(self, inputs: ChannelDiscInputs, design: Design) -> Drawing:
        return inputs.kind.drawing(Sectors.of(inputs, design))

    def sketch(self) -> Sketch:
        names = ("sink", "coolant", "coolant_ratio", "pump_power", "pumping", "flow", "pressure", "port")
        inlet = Mark("inlet", names, (-1.15, -0.75), ((-0.95, -0.62), (0, 0)))
        return Sketch(channels_drawing(branched.SKETCHED), (*branched.MARKS, inlet))

    def assumptions(self, inputs: ChannelDiscInputs) -> list[str]:
        return list(inputs.kind.assumptions)

    def describe(self, solved: SolvedDesign[ChannelDiscInputs]) -> Description:
        kind = solved.inputs.kind
        paths = self.describe_paths(solved, as_built=solved.method == "fem" or not kind.has_sector_theory)
        return kind.describe(solved, Sectors.of(solved.inputs, solved.design), paths)

"""The channel disc's declaration."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, ClassVar

from core.conduction.problem import Problem, Region, arc_step, chord_error, isotropic
from core.conduction.solution import Solution
from core.geometry.drawing import Drawing, Mark, Sketch
from core.geometry.field import Field
from core.models import common
from core.models.base import Description, Design, Method, Rises, Scale, SolvedDesign, Values
from core.models.branched import model as branched
from core.models.branched.sectors import Sectors, with_its_count
from core.models.branched.tree import Tree
from core.models.channel_disc import declared, findings, hydraulics, theory
from core.models.channel_disc.floored import FlooredDisc
from core.models.channel_disc.floored_theory import FlooredTheory
from core.models.inputs import Variable
from core.models.liquid.findings import ASSUMPTIONS
from core.models.parametric import Recipe, SearchGoal

_WIDE_TRUNKS = ((0.85, 15.0), (0.97, 100.0))


class ChannelDisc(branched.BranchedDisc):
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

    def derive(self, given: Values, inputs: Values) -> tuple[dict[str, Any], Scale]:
        return declared.groups(given, inputs), common.scale_of(given, math.sqrt(given["element_area"]))

    def is_three_dimensional(self, inputs: Values) -> bool:
        return _has_floor(inputs)

    def span(self, variable: Variable, inputs: Values, design: Values) -> tuple[float, float]:
        low, high = super().span(variable, inputs, design)
        if variable.name == "width_ratio" and _has_floor(inputs) and not inputs["feature_ratio"]:
            high = min(high, max(low, FlooredDisc.of(inputs, {**design, "width_ratio": 1.0}).widest_ratio()))
        return low, high

    def tree_recipe(self, inputs: Values, goal: SearchGoal) -> Recipe:
        recipe = super().tree_recipe(inputs, goal) or Recipe()
        if not inputs["coolant_ratio"]:
            return recipe
        # A narrow channel has the better film, so short, wide trunks that only use up the fraction can win.
        wide = ({"element_radius": share * inputs["size"], "width_ratio": ratio} for share, ratio in _WIDE_TRUNKS)
        return replace(recipe, seeds=(*recipe.seeds, *wide))

    def check(self, inputs: Values, design: Design, method: Method) -> None:
        super().check(inputs, design, method)
        if _has_floor(inputs):
            FlooredDisc.of(inputs, design).check()

    def limited(self, inputs: Values, design: Design) -> Mapping[str, Sequence[float]]:
        figures = super().limited(inputs, design)
        return {**figures, "max_pressure": [_pressure_drop(inputs, design)]} if inputs.get("max_pressure") else figures

    def theory(self, inputs: Values, design: Design) -> Rises:
        if _has_floor(inputs):
            return FlooredTheory(FlooredDisc.of(inputs, design)).rises
        inputs, design, area = with_its_count(inputs, design)
        sectors, rim_only = Sectors.of(inputs, design), inputs["hot_spot"] == "rim"
        pumping = inputs["pumping"] or hydraulics.pumping(inputs, theory.flow(sectors, area))
        return theory.rises(sectors, pumping * area, inputs["coolant_ratio"], rim_only)

    def theory_field(self, inputs: Values, design: Design) -> Field:
        if _has_floor(inputs):
            return FlooredTheory(FlooredDisc.of(inputs, design, whole=True)).field()
        sectors = Sectors.of(inputs, design)
        return theory.field(sectors, hydraulics.pumping(inputs, theory.flow(sectors, 1.0)), inputs["coolant_ratio"])

    def problem(self, inputs: Values, design: Design, tolerance: float) -> Problem:
        if _has_floor(inputs):
            return FlooredDisc.of(inputs, design, whole=True).problem(tolerance)
        tree, step = Tree.of(inputs, design), arc_step(tolerance)
        pumping = hydraulics.pumping(inputs, hydraulics.flow(tree, 1.0))
        return Problem(
            [Region([tree.half_sector(step)[0]], isotropic(1), heat=1.0, power=1 / tree.symmetry.count)],
            channels=hydraulics.channels(tree, pumping, inputs["coolant_ratio"]),
            symmetry=tree.symmetry,
            shape_error=chord_error(step),
        )

    def rises(self, inputs: Values, solution: Solution) -> Rises:
        if _has_floor(inputs):
            return Rises.of(solution.hottest, solution.entransy / solution.heat)
        return super().rises(inputs, solution)

    def drawing(self, inputs: Values, design: Design) -> Drawing:
        if _has_floor(inputs):
            return FlooredDisc.of(inputs, design, whole=True).drawing()
        outline, paths, circles = self.shapes(inputs, design)
        return Drawing(outline, channel=paths, circles=circles)

    def sketch(self) -> Sketch:
        example, marks = self.sketched(hub=0.0)
        names = ("sink", "coolant", "coolant_ratio", "pump_power", "pumping", "flow", "pressure", "port")
        return Sketch(self.drawing(*example), (*marks, Mark("inlet", names, (-1.15, -0.75), ((-0.95, -0.62), (0, 0)))))

    def assumptions(self, inputs: Values) -> list[str]:
        if _has_floor(inputs):
            return [
                "Heat enters the floor's outer face evenly, and leaves only with the coolant.",
                "Films and friction are by Shah and London (1978), Gnielinski (1976) and Colebrook (1939).",
                *ASSUMPTIONS,
            ]
        return [
            "Heat is made evenly, and leaves only with the coolant, which runs from the centre to the rim.",
            "The pumping power is hydraulic: the pump's own losses are left out.",
        ]

    def theory_warnings(self, inputs: Values, design: Design) -> list[str]:
        if _has_floor(inputs):
            return ["With a floor, the theory takes each channel as a unit cell. Finite elements are the surer."]
        return super().theory_warnings(inputs, design)

    def describe(self, solved: SolvedDesign) -> Description:
        inputs = solved.inputs
        if _has_floor(inputs):
            return findings.with_a_floor(solved, self.describe_paths(solved, None, idealised=False))
        pumping, rim_only = hydraulics.pumping(inputs, findings.ease(solved)), inputs["hot_spot"] == "rim"
        critical = theory.critical_size(
            inputs["fraction"], solved.design["branches"], pumping, inputs["coolant_ratio"], solved.objective, rim_only
        )
        return findings.of_the_paper(solved, self.describe_paths(solved, critical))


def _has_floor(inputs: Values) -> bool:
    return "build" in inputs


def _pressure_drop(inputs: Values, design: Design) -> float:
    """Return it as built where the design has its trunks, and as the theory has it otherwise."""
    if _has_floor(inputs):
        return FlooredDisc.of(inputs, design).flow.pressure_drop
    built = "trunks" in design
    ease = hydraulics.flow(Tree.of(inputs, design), 1.0) if built else theory.flow(Sectors.of(inputs, design), 1.0)
    return float(hydraulics.pumping(inputs, ease) ** 0.5 / ease * inputs["drive"].watts / inputs["drive"].volume)

"""The cold plate's declaration."""

import contextlib
import math
from dataclasses import replace
from typing import Any, ClassVar

from core.conduction.problem import Problem
from core.conduction.solution import Solution
from core.errors import InfeasibleError
from core.geometry.drawing import Dimension, Drawing, Sketch
from core.geometry.field import Field
from core.models.base import Description, Design, Method, Rises, Scale, SolvedDesign, Values
from core.models.cold_plate import channel_array, datasheets, declared, drawings, findings, solid
from core.models.cold_plate.channel_array import ChannelArray, PlateDesign
from core.models.cold_plate.circuit import Circuit, narrowest_within
from core.models.cold_plate.inputs import MM, ColdPlateInputs, Pattern, PlateDuty
from core.models.cold_plate.patterns import PATTERNS
from core.models.cold_plate.screening import first_counts
from core.models.cold_plate.theory import theory_of
from core.models.datasheet import Datasheet
from core.models.inputs import Variable
from core.models.liquid.declared import Requirements, pressure_constraint
from core.models.liquid.findings import ASSUMPTIONS
from core.models.parametric import HasDatasheets, HasPatterns, Optimizer, ParametricModel, Recipe, SearchGoal, Strategy

_EVEN = {variable.name: 1.0 for variable in declared.GRADING}
# The usual graded optimum: the narrowest channels, as close as they fit over all that is warm. Spans clip these.
_CROWDED = ({"focus": 0.25, "spacing_ratio": channel_array.MAX_GRADING, "width_ratio": 1.0, "channel_width": 0.0},)
# Wider passes can let a bend clear a port's pocket and cool the corner beside it, which is a step in the rise.
_WIDEST = {"channel_width": math.inf}
# A serpentine's outlet changes ends with each pass, and a tree forks evenly only at some counts.
_LEAPS = {"serpentine": 2, "tree": 3}
# The theory can read a third too hot in the solid corners beside bends and forks.
_DOUBT = 1.45


class ColdPlate(ParametricModel[ColdPlateInputs], HasDatasheets[ColdPlateInputs], HasPatterns[ColdPlateInputs]):
    name = "cold-plate"
    title = "Cold plate"
    summary = "A heated floor with coolant channels milled over it: parallel, serpentine or forking, even or graded."
    source = (
        "heat transfer and friction by Shah and London (1978), Gnielinski (1976) and Colebrook (1939); bends by "
        "Rennels and Hudson (2012); headers by a balance of momentum"
    )
    engineering = declared.ENGINEERING
    inputs = declared.CHOICES
    variables = declared.VARIABLES
    outputs = declared.OUTPUTS
    example: ClassVar[dict[str, str]] = {
        "power": "620 W",
        "power_map": "example:two-chips",
        "width": "100 mm",
        "length": "120 mm",
        "base": "aluminium 6061-T6",
        "coolant": "water",
        "sink": "25 °C",
        "flow": "1 L/min",
        "max_pressure": "20 kPa",
        "feature": "1.5 mm",
        "limit": "80 °C",
        "floor": "2 mm",
        "depth": "5 mm",
        "lid": "2 mm",
        "port": "10 mm",
        "pattern": "parallel",
        "graded": "true",
        "channels": "16",
    }
    example_design: ClassVar = {"focus": 0.7, "spacing_ratio": 5.4, "width_ratio": 1.0, "channel_width": 1.5}
    first_sweep = "channels=12..24:4"
    plain_words = (
        "The plain design has as many even, parallel channels, as wide as their walls. The theory compares the two."
    )
    material_input = ""
    strategy = Strategy.SURROGATE
    objectives_in_kelvin = True

    def derive(self, given: Values, groups: Values) -> tuple[dict[str, Any], Scale]:
        duty = PlateDuty.of(given)
        thickness = (duty.floor + duty.depth + duty.lid) * MM
        scale = Scale(MM, 1.0, given["base"], thickness, duty.supply.heat, duty.supply.inlet)
        return {"duty": duty, "max_pressure": pressure_constraint(given)}, scale

    def make_inputs(self, groups: Values, given: Values) -> ColdPlateInputs:
        return ColdPlateInputs(
            duty=groups["duty"],
            pattern=groups["pattern"],
            graded=groups["graded"],
            feature=groups["feature_ratio"],
            max_pressure=groups["max_pressure"],
            requirements=Requirements.of(given),
        )

    def is_three_dimensional(self, inputs: ColdPlateInputs) -> bool:
        return True

    def active(self, groups: Values) -> tuple[Variable, ...]:
        if groups["graded"]:
            return self.variables
        return tuple(variable for variable in self.variables if variable not in declared.GRADING)

    def span(self, variable: Variable, inputs: ColdPlateInputs, design: Values) -> tuple[float, float]:
        so_far = PlateDesign.of(design)
        low, high = channel_array.span(variable.name, inputs.duty, inputs.feature, so_far)
        pattern = so_far.pattern or inputs.pattern
        if variable.name == "channel_width" and inputs.max_pressure and so_far.is_even and pattern != "best":
            low = narrowest_within(inputs.duty, pattern, so_far.channels, low, high, inputs.max_pressure)
        return low, high

    def recipes(self, inputs: ColdPlateInputs, goal: SearchGoal) -> list[Recipe]:
        """Even channels are searched on their own first, so that a graded design is never the worse."""
        even, graded = [], []
        no_grading = _EVEN if inputs.graded else {}
        patterns: list[Pattern] = list(PATTERNS) if inputs.pattern == "best" else [inputs.pattern]
        for pattern in patterns:
            named: Design = {"pattern": pattern} if inputs.pattern == "best" else {}
            recipe = Recipe()
            if pattern in _LEAPS:
                recipe = Recipe(leap=_LEAPS[pattern], doubt=_DOUBT)
            if pattern == "serpentine" and inputs.duty.port:
                recipe = replace(recipe, seeds=(no_grading | _WIDEST,))
            for count in first_counts(inputs, pattern, goal):
                even.append(replace(recipe, pinned=named | no_grading | {"channels": count}))
                # The even design often has all the channels that fit, which leaves them no room to move.
                graded.append(Recipe(named | {"channels": math.ceil(0.8 * count)}, seeds=_CROWDED))
        if not inputs.graded or inputs.duty.heating.is_even:
            return even
        if all(goal.leaves_open(name) for name in _EVEN):
            return even + graded
        return graded

    def plain_design(self, inputs: ColdPlateInputs, design: Design) -> Design:
        width = inputs.duty.width / PlateDesign.of(design).channels / 2
        return design | _EVEN | {"pattern": "parallel", "channel_width": width}

    def check(self, inputs: ColdPlateInputs, design: Design, method: Method) -> None:
        channel_array.check_fit(inputs.duty, PlateDesign.of(design))
        # Routing the ducts raises if their bends, forks or ports do not fit.
        _ = _circuit(inputs, design).solved

    def limited(self, inputs: ColdPlateInputs, design: Design) -> dict[str, list[float]]:
        own = PlateDesign.of(design)
        sizes = own.channel_width, ChannelArray.of(inputs.duty, own).thinnest_wall
        # Channels that fill the plate exactly must not fail by rounding.
        figures = {"feature_ratio": [size * (1 + 1e-10) for size in sizes]}
        if inputs.max_pressure:
            figures["max_pressure"] = [_circuit(inputs, design).flow.pressure_drop]
        return figures

    def theory(self, inputs: ColdPlateInputs, design: Design) -> Rises:
        return theory_of(_circuit(inputs, design)).rises

    def theory_field(self, inputs: ColdPlateInputs, design: Design) -> Field:
        return theory_of(_circuit(inputs, design)).field()

    def problem(self, inputs: ColdPlateInputs, design: Design, tolerance: float) -> Problem:
        return solid.problem(_circuit(inputs, design), tolerance)

    def rises(self, inputs: ColdPlateInputs, solution: Solution) -> Rises:
        return solid.rises(inputs.duty, solution)

    def extent(self, inputs: ColdPlateInputs, design: Design) -> tuple[float, float]:
        return inputs.duty.width, inputs.duty.length

    def theory_warnings(self, inputs: ColdPlateInputs, design: Design) -> list[str]:
        return findings.theory_warnings(_circuit(inputs, design))

    def describe(self, solved: SolvedDesign[ColdPlateInputs]) -> Description:
        return findings.describe(solved, _circuit(solved.inputs, solved.design))

    def datasheets(self, inputs: ColdPlateInputs, design: Design, mtd: float) -> list[Datasheet]:
        return datasheets.datasheets(_circuit(inputs, design), mtd)

    def patterns(self, inputs: ColdPlateInputs, design: Design, mtd: float, optimum: Optimizer) -> Datasheet:
        def best(changes: Values) -> tuple[Circuit, float]:
            other, found, rise = optimum(changes)
            return _circuit(other, found), rise

        return datasheets.side_by_side(_circuit(inputs, design), mtd, best)

    def assumptions(self, inputs: ColdPlateInputs) -> list[str]:
        return [
            "Heat enters the floor's outer face and leaves only with the coolant. The lid is joined perfectly.",
            *ASSUMPTIONS,
        ]

    def dimensions(self, inputs: ColdPlateInputs, design: Design) -> tuple[Dimension, ...]:
        return drawings.dimensions(inputs.duty, ChannelArray.of(inputs.duty, PlateDesign.of(design)))

    def machined(self, inputs: ColdPlateInputs, design: Design) -> dict[str, str]:
        return {"channel_width": "channel_width"}

    def drawing(self, inputs: ColdPlateInputs, design: Design) -> Drawing:
        return drawings.drawing(_circuit(inputs, design))

    def sketch(self) -> Sketch:
        return drawings.sketch()


def _circuit(inputs: ColdPlateInputs, design: Design) -> Circuit:
    """A design that a search did not choose a pattern for takes the coolest by the theory, of those within limits."""
    own = PlateDesign.of(design)
    pattern = own.pattern or inputs.pattern
    if pattern != "best":
        return Circuit.of(inputs.duty, pattern, own)
    scores = {}
    for name in PATTERNS:
        circuit = Circuit.of(inputs.duty, name, own)
        with contextlib.suppress(InfeasibleError):
            violation = max(circuit.flow.pressure_drop / (inputs.max_pressure or math.inf), 1)
            scores[circuit] = violation, theory_of(circuit).rises.hottest
    if not scores:
        return Circuit.of(inputs.duty, "parallel", own)
    return min(scores, key=lambda circuit: scores[circuit])

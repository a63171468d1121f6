"""The tau fin's declaration."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, ClassVar

from core.conduction.problem import Problem
from core.conduction.solution import Solution
from core.correlations.validity import SPREAD
from core.errors import InfeasibleError, InputError
from core.geometry.drawing import Dimension, Drawing, Mark, Sketch
from core.geometry.field import Field
from core.models import common
from core.models.air_inputs import FILMS, LIKELY_RANGE
from core.models.base import Description, Design, Method, Rises, Scale, SolvedDesign, Values
from core.models.inputs import Variable
from core.models.metal import density_of
from core.models.parametric import ParametricModel
from core.models.tau_fin import declared, geometry, theory
from core.models.tau_fin.air import Exposure, cooled
from core.models.tau_fin.geometry import Fin
from core.numerics import power_law_root
from core.values import units
from core.values.numbers import rounded


class TauFin(ParametricModel):
    name = "tau-fin"
    title = "Tau fin"
    summary = "A convecting fin: a stem with two arms, whose ends are bent down. With no bend it is a T-fin."
    source = "Wei, Feng, Chen and Ge, Entropy 22, 1206 (2020)"
    engineering = declared.ENGINEERING
    inputs = declared.INPUTS
    variables = declared.VARIABLES
    outputs = declared.OUTPUTS
    example: ClassVar[dict[str, str]] = {
        "frontal_area": "1500 mm²",
        "thickness": "80 mm",
        "power": "8 W",
        "base": "aluminium 6063-T5",
        "air": "still",
        "emissivity": "black anodised",
        "sink": "25 °C",
        "fraction": "18%",
        "bend_length": "0.6",
        "bend_thickness": "1",
        "max_span": "60 mm",
        "max_height": "45 mm",
        "limit": "85 °C",
        "feature": "1.2 mm",
    }
    first_sweep = "bend_length=0..1:11"
    plain_words = "The plain design has a stem as thick as its arms, and is as near to square as its limits allow."
    entransy_noun = "unevenness"
    entransy_help = (
        "How uneven the metal's temperature is (its entransy dissipation, without the air's share). It is not a "
        "mean rise here: this fin can run a third hotter. Choose it only to lessen thermal stress."
    )

    def derive(self, given: Values, inputs: Values) -> tuple[dict[str, Any], Scale]:
        side = math.sqrt(given["frontal_area"])
        span, height = given["max_span"], given["max_height"]
        if span and height and given["frontal_area"] > span * height * (1 + 1e-12):
            raise InputError(
                "frontal_area: it is the span times the height, so max_span and max_height leave room for "
                f"{units.AREA.show(span * height, digits=6)} at most.",
                "frontal_area",
                "max_span",
                "max_height",
            )
        groups = {
            "exposure": Exposure.of(given, side),
            "convection": given["film"] and math.sqrt(2 * given["film"] * side / given["base"]),
            # The slack lets a fin fill its envelope exactly, whatever the rounding.
            **{name: given[name] and given[name] / side * (1 + 1e-11) for name in ("max_span", "max_height")},
        }
        return groups, common.scale_of(given, side)

    def span(self, variable: Variable, inputs: Values, design: Values) -> tuple[float, float]:
        if variable.name != "length_ratio":
            return variable.low, variable.high
        span, height = (inputs.get(name) or math.inf for name in ("max_span", "max_height"))
        return max(variable.low, 2 / span**2 * (1 + 1e-12)), min(variable.high, 2 * height**2 * (1 - 1e-12))

    def limited(self, inputs: Values, design: Design) -> Mapping[str, Sequence[float]]:
        fin = Fin.of(inputs, design)
        return {**super().limited(inputs, design), "max_span": [2 * fin.arm_length], "max_height": [fin.stem_length]}

    def usual_span(self, variable: Variable) -> tuple[float, float]:
        return (0.02, 20) if variable.name == "length_ratio" else (1, 50)

    def plain_design(self, inputs: Values, design: Design) -> Design:
        low, high = self.span(self.variables[0], inputs, design)
        return {"length_ratio": min(max(2.0, low), high), "thickness_ratio": 1.0}

    def check(self, inputs: Values, design: Design, method: Method) -> None:
        fin = Fin.of(inputs, design)
        excess = (fin.stem_thickness / 2 + fin.bend_thickness) / fin.arm_length - 1
        if fin.bend_length > 0 and excess >= 0:
            raise InfeasibleError(
                "length_ratio: the stem meets the bent ends. Lower it, the thickness ratio or the fraction.",
                "length_ratio",
                excess=excess,
            )

    def theory(self, inputs: Values, design: Design) -> Rises:
        return theory.rises(cooled(inputs, design))

    def theory_field(self, inputs: Values, design: Design) -> Field:
        return theory.field(cooled(inputs, design))

    def problem(self, inputs: Values, design: Design, tolerance: float) -> Problem:
        return geometry.problem(cooled(inputs, design))

    def rises(self, inputs: Values, solution: Solution) -> Rises:
        return super().rises(inputs, solution)._replace(mean=solution.volume_mean)

    def dimensions(self, inputs: Values, design: Design) -> tuple[Dimension, ...]:
        fin = Fin.of(inputs, design)
        top, end = fin.stem_length, fin.arm_length
        bend = (
            Dimension("end_length", fin.bend_length, (end, top - fin.bend_length / 2)),
            Dimension("end_thickness", fin.bend_thickness, (end, top - fin.bend_length)),
        )
        return (
            Dimension("stem_length", top, (0, top / 2)),
            Dimension("stem_thickness", fin.stem_thickness, (0, top / 5)),
            Dimension("arm_length", end, (end / 3, top)),
            Dimension("arm_thickness", fin.arm_thickness, (2 * end / 3, top)),
            *(bend if fin.bend_length else ()),
        )

    def machined(self, inputs: Values, design: Design) -> dict[str, str]:
        straight = {"stem_length": "length_ratio", "stem_thickness": "thickness_ratio", "arm_thickness": "fraction"}
        bend = {"end_length": "bend_length", "end_thickness": "bend_thickness"}
        return straight | bend if inputs["bend_length"] else straight

    def drawing(self, inputs: Values, design: Design) -> Drawing:
        return geometry.drawing(Fin.of(inputs, design))

    def sketch(self) -> Sketch:
        marks = (
            Mark("L₁", ("length_ratio", "frontal_area", "max_height"), (-0.33, 0.4), ((-0.18, 0), (-0.18, 1))),
            Mark("L₀", ("length_ratio", "frontal_area", "max_span"), (0.5, 1.22), ((0, 1.09), (1, 1.09))),
            Mark("t₁", ("thickness_ratio", "fraction", "base"), (0.25, 0.2)),
            Mark("t₀", ("thickness_ratio", "fraction", "base"), (0.5, 0.75)),
            Mark("b₁", ("bend_length",), (1.25, 0.77), ((1.09, 0.55), (1.09, 1))),
            Mark("b₂", ("bend_thickness",), (0.97, 0.4)),
            Mark("air: h, a", ("air", "emissivity", "film", "convection", "sink"), (-0.6, 1.2)),
            Mark("heat in", ("power",), (0, -0.14)),
        )
        return Sketch(geometry.drawing(Fin(1, 0.2, 1, 0.1, 0.45, 0.07, 1)), marks)

    def assumptions(self, inputs: Values) -> list[str]:
        return [
            "Heat enters evenly at the root. The fin is a long profile, whose two ends shed nothing.",
            "One film coefficient holds on every other face, and the air does not warm up along the fin.",
        ]

    def extent(self, inputs: Values, design: Design) -> tuple[float, float]:
        fin = Fin.of(inputs, design)
        return 2 * fin.arm_length, fin.stem_length

    def theory_warnings(self, inputs: Values, design: Design) -> list[str]:
        fin = cooled(inputs, design)
        warnings = common.slenderness_warning("The stem", fin.stem_thickness / fin.stem_length)
        if fin.biot > 0.1:
            warnings.append(f"The Biot number is {rounded(fin.biot, 2)}. The theory assumes that it is well below 1.")
        return warnings

    def describe(self, solved: SolvedDesign) -> Description:
        fin = cooled(solved.inputs, solved.design)
        note = "Entransy here counts the metal alone, so it measures how even the fin is, and not how cool."
        built = geometry.drawing(fin).outline.area
        found = Description({"biot": fin.biot, "built_fraction": built}, notes=[note])
        if solved.scale and (density := density_of(solved.given)):
            found.physical["mass_g"] = 1000 * density * built * solved.given["frontal_area"] * solved.scale.thickness
        if solved.inputs.get("exposure"):
            _add_air(found, solved, fin)
        return found


def _add_air(found: Description, solved: SolvedDesign, fin: Fin) -> None:
    air: Exposure = solved.inputs["exposure"]
    over_theory = solved.rises.hottest / theory.rises(fin).hottest

    def hottest(power: float, film_factor: float = 1.0) -> float:
        other = {**solved.inputs, "exposure": replace(air, power=power, film_factor=film_factor)}
        return over_theory * theory.rises(cooled(other, solved.design)).hottest * power / air.depth / air.conductivity

    films = air.films(fin)
    found.physical[LIKELY_RANGE.name] = [air.ambient + hottest(air.power, 1 + side * SPREAD) for side in (1, -1)]
    found.physical[FILMS.name] = {"by convection": films.convection, "by radiation": films.radiation}
    if solved.given["limit"] is not None:
        found.physical["max_power_W"] = power_law_root(hottest, solved.given["limit"] - air.ambient, air.power, 0.8)
    found.warnings.extend(films.warnings)
    found.notes.append(f"The film comes from correlations, which are good to about {SPREAD:.0%}: see the likely range.")

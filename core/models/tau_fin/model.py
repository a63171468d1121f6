"""The tau fin's declaration."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, ClassVar

from core.conduction.problem import Problem
from core.conduction.solution import Solution
from core.correlations.validity import UNCERTAINTY
from core.errors import InfeasibleError, InputError
from core.geometry.drawing import Dimension, Drawing, Mark, Sketch
from core.geometry.field import Field
from core.models import common
from core.models.air_inputs import FILMS, LIKELY_RANGE
from core.models.base import Description, Design, Method, Rises, Scale, SolvedDesign, Values
from core.models.inputs import Variable
from core.models.metal import MASS, density_of
from core.models.parametric import ParametricModel
from core.models.tau_fin import declared, geometry, theory
from core.models.tau_fin.air import FinInAir, convection_number
from core.models.tau_fin.declared import TauFinInputs
from core.models.tau_fin.geometry import Fin
from core.numerics import power_law_root
from core.values import units
from core.values.numbers import rounded

# The theory takes the temperature to be even across each thickness.
_MAX_BIOT = 0.1
# Rounding must not stop a fin from filling its envelope exactly, nor take a design on a bound past it.
_ENVELOPE_SLACK = 1e-11
_BOUND_MARGIN = 1e-12
# In still air the rise goes roughly as this power of the heat.
_RISE_EXPONENT = 0.8
_USUAL_SPANS = {"length_ratio": (0.02, 20), "thickness_ratio": (1, 50)}


class TauFin(ParametricModel[TauFinInputs]):
    name = "tau-fin"
    title = "Tau fin"
    summary = "A convecting fin: a stem with two arms, whose ends are bent down. With no bend it is a T-fin."
    source = "Wei, Feng, Chen and Ge, Entropy 22, 1206 (2020)"
    engineering = declared.ENGINEERING
    inputs = declared.INPUTS
    variables = declared.VARIABLES
    outputs = declared.OUTPUTS
    narrow_features = ("stem_thickness", "arm_thickness", "end_thickness")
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

    def derive(self, given: Values, groups: Values) -> tuple[dict[str, Any], Scale]:
        area, span, height, film = given["frontal_area"], given["max_span"], given["max_height"], given["film"]
        if span and height and area > span * height * (1 + _BOUND_MARGIN):
            raise InputError(
                "frontal_area: it is the span times the height, so max_span and max_height leave room for "
                f"{units.AREA.show(span * height, digits=6)} at most.",
                "frontal_area",
                "max_span",
                "max_height",
            )
        scale = common.scale_of(given, math.sqrt(area))
        derived = {
            "exposure": _air(film, given["air"], given["emissivity"], scale),
            "convection": convection_number(film, scale.metres, scale.conductivity) if film else None,
            "max_span": span / scale.metres * (1 + _ENVELOPE_SLACK) if span else None,
            "max_height": height / scale.metres * (1 + _ENVELOPE_SLACK) if height else None,
        }
        return derived, scale

    def make_inputs(self, groups: Values, given: Values) -> TauFinInputs:
        return TauFinInputs(
            fraction=groups["fraction"],
            bend_length_ratio=groups["bend_length"],
            bend_thickness_ratio=groups["bend_thickness"],
            cooling=groups.get("exposure") or groups["convection"],
            max_span=groups.get("max_span"),
            max_height=groups.get("max_height"),
            density=density_of(given) if given else None,
            limit=given.get("limit"),
        )

    def span(self, variable: Variable, inputs: TauFinInputs, design: Values) -> tuple[float, float]:
        if variable.name != "length_ratio":
            return variable.low, variable.high
        # The span is √(2/ratio), and the height √(ratio/2).
        low, high = variable.low, variable.high
        if inputs.max_span:
            low = max(low, 2 / inputs.max_span**2 * (1 + _BOUND_MARGIN))
        if inputs.max_height:
            high = min(high, 2 * inputs.max_height**2 * (1 - _BOUND_MARGIN))
        return low, high

    def limited(self, inputs: TauFinInputs, design: Design) -> Mapping[str, Sequence[float]]:
        span, height = self.extent(inputs, design)
        return {**super().limited(inputs, design), "max_span": [span], "max_height": [height]}

    def usual_span(self, variable: Variable) -> tuple[float, float]:
        return _USUAL_SPANS[variable.name]

    def plain_design(self, inputs: TauFinInputs, design: Design) -> Design:
        low, high = self.span(declared.LENGTH_RATIO, inputs, design)
        return {"length_ratio": min(max(2.0, low), high), "thickness_ratio": 1.0}

    def check(self, inputs: TauFinInputs, design: Design, method: Method) -> None:
        fin = inputs.fin(design)
        excess = (fin.stem_thickness / 2 + fin.bend_thickness) / fin.arm_length - 1
        if fin.bend_length > 0 and excess >= 0:
            raise InfeasibleError(
                "length_ratio: the stem meets the bent ends. Lower it, the thickness ratio or the fraction.",
                "length_ratio",
                excess=excess,
            )

    def theory(self, inputs: TauFinInputs, design: Design) -> Rises:
        fin = inputs.fin(design)
        return theory.rises(fin, inputs.convection(fin))

    def theory_field(self, inputs: TauFinInputs, design: Design) -> Field:
        fin = inputs.fin(design)
        return theory.field(fin, inputs.convection(fin))

    def problem(self, inputs: TauFinInputs, design: Design, tolerance: float) -> Problem:
        fin = inputs.fin(design)
        return geometry.problem(fin, inputs.convection(fin))

    def rises(self, inputs: TauFinInputs, solution: Solution) -> Rises:
        return super().rises(inputs, solution)._replace(mean=solution.volume_mean)

    def dimensions(self, inputs: TauFinInputs, design: Design) -> tuple[Dimension, ...]:
        return geometry.dimensions(inputs.fin(design))

    def machined(self, inputs: TauFinInputs, design: Design) -> dict[str, str]:
        pairs = {"stem_length": "length_ratio", "stem_thickness": "thickness_ratio", "arm_thickness": "fraction"}
        if inputs.bend_length_ratio:
            pairs |= {"end_length": "bend_length", "end_thickness": "bend_thickness"}
        return pairs

    def drawing(self, inputs: TauFinInputs, design: Design) -> Drawing:
        return geometry.drawing(inputs.fin(design))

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
        return Sketch(geometry.drawing(Fin(1, 0.2, 1, 0.1, 0.45, 0.07)), marks)

    def assumptions(self, inputs: TauFinInputs) -> list[str]:
        return [
            "Heat enters evenly at the root. The fin is a long profile, whose two ends shed nothing.",
            "One heat transfer coefficient holds on every other face, and the air does not warm up along the fin.",
        ]

    def extent(self, inputs: TauFinInputs, design: Design) -> tuple[float, float]:
        fin = inputs.fin(design)
        return 2 * fin.arm_length, fin.stem_length

    def theory_warnings(self, inputs: TauFinInputs, design: Design) -> list[str]:
        fin = inputs.fin(design)
        warnings = common.slenderness_warning("The stem", fin.stem_thickness / fin.stem_length)
        biot = fin.biot(inputs.convection(fin))
        if biot > _MAX_BIOT:
            warnings.append(f"The Biot number is {rounded(biot, 2)}. The theory assumes that it is well below 1.")
        return warnings

    def describe(self, solved: SolvedDesign[TauFinInputs]) -> Description:
        inputs, scale = solved.inputs, solved.scale
        fin = inputs.fin(solved.design)
        built = geometry.drawing(fin).outline.area
        found = Description(
            derived={"biot": fin.biot(inputs.convection(fin)), "built_fraction": built},
            notes=["Entransy here counts the metal alone, so it measures how even the fin is, and not how cool."],
        )
        if scale and inputs.density:
            found.physical[MASS.name] = 1000 * inputs.density * built * scale.metres**2 * scale.thickness
        if isinstance(inputs.cooling, FinInAir):
            _describe_air(found, solved, inputs.cooling, fin)
        return found


def _air(film: float | None, speed: float | None, emissivity: float | None, scale: Scale) -> FinInAir | None:
    """Return the air that cools the fin, or None where a heat transfer coefficient is given."""
    if film is None and speed is None:
        raise InputError("film, air: give one.", "film", "air")
    if film is not None and speed is not None:
        raise InputError("film, air: give one, not both.", "film", "air")
    if speed is None:
        if emissivity is not None:
            raise InputError(
                "emissivity: it goes with air. A heat transfer coefficient that is typed includes radiation.",
                "emissivity",
            )
        return None
    if emissivity is None:
        raise InputError("emissivity: air needs it. Give a number, or a finish such as 'painted'.", "emissivity")
    return FinInAir(
        unit_length=scale.metres,
        depth=scale.thickness,
        conductivity=scale.conductivity,
        power=scale.power,
        ambient=scale.sink,
        speed=speed,
        emissivity=emissivity,
    )


def _describe_air(found: Description, solved: SolvedDesign[TauFinInputs], air: FinInAir, fin: Fin) -> None:
    """Add what depends on the air. Other powers and coefficients are solved by the theory, scaled to this result."""
    correction = solved.rises.hottest / theory.rises(fin, air.convection_number(fin)).hottest

    def hottest_rise(power: float, film_factor: float = 1.0) -> float:
        convection = replace(air, power=power, film_factor=film_factor).convection_number(fin)
        return correction * theory.rises(fin, convection).hottest * power / air.depth / air.conductivity

    films, limit = air.films(fin), solved.inputs.limit
    factors = (1 + UNCERTAINTY, 1 - UNCERTAINTY)
    found.physical[LIKELY_RANGE.name] = [air.ambient + hottest_rise(air.power, factor) for factor in factors]
    found.physical[FILMS.name] = {"by convection": films.convection, "by radiation": films.radiation}
    if limit is not None:
        found.physical["max_power_W"] = power_law_root(hottest_rise, limit - air.ambient, air.power, _RISE_EXPONENT)
    found.warnings.extend(films.warnings)
    found.notes.append(
        f"The heat transfer coefficient comes from correlations, which are good to about {UNCERTAINTY:.0%}: "
        "see the likely range."
    )

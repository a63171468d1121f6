"""The rim disc's declaration."""

import math
from typing import Any, ClassVar

from core.conduction.problem import Problem
from core.conduction.solution import Solution
from core.errors import InfeasibleError
from core.geometry.drawing import Dimension, Drawing, Mark, Sketch
from core.geometry.field import Field
from core.models import common
from core.models.base import Description, Design, Method, Output, Rises, Scale, SolvedDesign, Values
from core.models.inputs import Choice, Number, Variable
from core.models.metal import MASS
from core.models.parametric import OpensAsPart, ParametricModel
from core.models.rim_disc import geometry, theory
from core.models.rim_disc.geometry import RimDiscInputs, Sector
from core.values.numbers import percent, rounded

# Rounding must not refuse a design that is on its limit of fit.
_ON_THE_LIMIT = 1 + 1e-9
# A relative error of the theory's hot spot, and a stretch of the drawn wedges, above which each gets a warning.
_NOTABLE_EXCESS = 0.005
_NOTABLE_STRETCH = 0.01
_SLENDERNESS = Variable("slenderness", "Slenderness", "An insert's length over its tip's width.", None, "λ", low=1e-9)


class RimDisc(ParametricModel[RimDiscInputs], OpensAsPart[RimDiscInputs]):
    name = "rim-disc"
    title = "Rim disc"
    summary = "A heated disc, cooled only where its radial inserts of conductor end on the rim."
    source = "You, Feng, Chen and Xie, Entropy 20, 685 (2018)"
    engineering = (
        common.RADIUS,
        common.THICKNESS,
        common.POWER,
        common.BASE,
        common.CONDUCTOR,
        common.SINK,
        *common.MANUFACTURING,
    )
    inputs = (
        common.conductivity_ratio("500"),
        common.fraction("Conductor fraction", "The inserts' area over the disc's.", "0.05"),
        Number(
            "nonuniformity",
            "Heat concentration",
            "0 is even heat. Higher values move heat to the centre: it goes as 1 + 0.1p − 0.15p·r/R.",
            "0",
            "p",
            low=-10,
            high=20,
        ),
        Choice(
            "outline",
            "Outline",
            "The true circle, or the paper's triangle in place of each sector.",
            "disc",
            options={"disc": "True disc", "wedge": "Paper's wedge"},
        ),
        *common.manufacturing_groups("the radius"),
    )
    variables = (
        Variable("inserts", "Inserts", "The number of inserts round the rim.", "25", "N", low=1, high=100_000, step=1),
        Variable("taper", "Taper", "An insert's width at the rim over that at its tip.", "1", "m", low=0.01, high=100),
        _SLENDERNESS,
    )
    outputs = (
        Output("length", "Insert length"),
        Output("tip_width", "Width at the tip"),
        Output("rim_width", "Width at the rim"),
        common.BUILT_FRACTION,
        MASS,
    )
    narrow_features = ("tip_width", "rim_width")
    example: ClassVar[dict[str, str]] = {
        "radius": "20 mm",
        "thickness": "2 mm",
        "power": "5 W",
        "base": "moulding compound",
        "conductor": "copper",
        "sink": "25 °C",
        "fraction": "8%",
        "inserts": "16",
    }
    first_sweep = "inserts=8..40:17"
    plain_words = "The plain design has as many straight inserts, as long as fit."

    def derive(self, given: Values, groups: Values) -> tuple[dict[str, Any], Scale]:
        ratio = given["conductor"] / given["base"]
        return {"conductivity_ratio": ratio}, common.scale_of(given, given["radius"], 1 / math.pi)

    def make_inputs(self, groups: Values, given: Values) -> RimDiscInputs:
        return RimDiscInputs(
            conductivity_ratio=groups["conductivity_ratio"],
            fraction=groups["fraction"],
            nonuniformity=groups["nonuniformity"],
            outline=groups["outline"],
            part=common.InlaidPart.of(given, given["radius"]) if given else None,
        )

    def span(self, variable: Variable, inputs: RimDiscInputs, design: Values) -> tuple[float, float]:
        if variable.name != _SLENDERNESS.name:
            return variable.low, variable.high
        return _slenderness_span(inputs.fraction, design["inserts"], design["taper"])

    def plain_design(self, inputs: RimDiscInputs, design: Design) -> Design:
        _, most_slender = _slenderness_span(inputs.fraction, design["inserts"], taper=1.0)
        return design | {"taper": 1.0, "slenderness": most_slender}

    def check(self, inputs: RimDiscInputs, design: Design, method: Method) -> None:
        inserts, slenderness = design["inserts"], design["slenderness"]
        if inputs.outline == "wedge" and inserts < 3:
            raise InfeasibleError("inserts: the wedge outline needs at least 3.", "inserts")
        if method == "fem":
            common.check_path_count(inserts, "inserts", "inserts")
        low, high = _slenderness_span(inputs.fraction, inserts, design["taper"])
        excess = max(low / slenderness, slenderness / high)
        if excess > _ON_THE_LIMIT:
            raise InfeasibleError(
                f"slenderness: at {rounded(slenderness, 6)} the inserts do not fit in their sectors. "
                f"Give {rounded(low * 1.00001, 6)} to {rounded(high / 1.00001, 6)}.",
                "slenderness",
                excess=math.log(excess),
            )

    def theory(self, inputs: RimDiscInputs, design: Design) -> Rises:
        return theory.rises(Sector.of(inputs, design))

    def theory_field(self, inputs: RimDiscInputs, design: Design) -> Field:
        return theory.field(Sector.of(inputs, design))

    def problem(self, inputs: RimDiscInputs, design: Design, tolerance: float) -> Problem:
        return geometry.problem(Sector.of(inputs, design), tolerance)

    def rises(self, inputs: RimDiscInputs, solution: Solution) -> Rises:
        mean = solution.entransy / solution.heat
        entransy = mean / (solution.heat * solution.problem.symmetry.count)
        return Rises(mtd=solution.hottest, entransy=entransy, hottest=solution.hottest, weighted=mean, mean=mean)

    def dimensions(self, inputs: RimDiscInputs, design: Design) -> tuple[Dimension, ...]:
        sector = Sector.of(inputs, design)
        return (
            Dimension("length", sector.length, (1 - sector.length / 2, 0)),
            Dimension("tip_width", sector.tip_width, (sector.tip_radius, 0)),
            Dimension("rim_width", sector.rim_width, (1, 0)),
        )

    def machined(self, inputs: RimDiscInputs, design: Design) -> dict[str, str]:
        return {"length": "slenderness", "tip_width": "fraction", "rim_width": "taper"}

    def drawing(self, inputs: RimDiscInputs, design: Design) -> Drawing:
        return geometry.drawing(Sector.of(inputs, design))

    def as_part(self, inputs: RimDiscInputs, design: Design) -> tuple[Any, dict[str, str]]:
        from core.models.rim_disc.free_shape import as_part

        assert inputs.part
        return as_part(Sector.of(inputs, design), inputs.part)

    def sketch(self) -> Sketch:
        sector = Sector(6, math.pi / 3, 0.62, 0.1, 0.24, conductivity=1, nonuniformity=0, is_wedge=False)
        marks = (
            Mark("R", ("radius",), (0.13, 0.8), ((0, 0), (0, 1))),
            Mark("λ", ("slenderness",), (0.66, 0.34), ((0.38, 0.17), (1, 0.17))),
            Mark("m", ("taper",), (1.25, 0), ((1.08, -0.12), (1.08, 0.12))),
            Mark("N", ("inserts",), (0.72, 1.0)),
            Mark("k, φ", ("conductor", "conductivity_ratio", "fraction"), (-0.66, 0.25)),
            Mark("k₀, p", ("base", "power", "nonuniformity"), (0, -0.7)),
            Mark("sink", ("sink",), (-1.3, 0)),
        )
        return Sketch(geometry.drawing(sector), marks)

    def assumptions(self, inputs: RimDiscInputs) -> list[str]:
        return [
            "Heat leaves only where the inserts end on the rim, which is held at the sink's temperature there.",
            common.IDEAL_CONDUCTOR,
        ]

    def extent(self, inputs: RimDiscInputs, design: Design) -> tuple[float, float]:
        return 2.0, 2.0

    def theory_warnings(self, inputs: RimDiscInputs, design: Design) -> list[str]:
        sector = Sector.of(inputs, design)
        warnings = common.low_conductivity_warning(inputs.conductivity_ratio, inputs.fraction)
        warnings += common.slenderness_warning("A sector", sector.angle)
        excess = theory.hottest_side(sector) / theory.rises(sector).hottest - 1
        if excess > _NOTABLE_EXCESS:
            warnings.append(
                "The theory looks for the hot spot at the centre and on the rim. Between the inserts, its own "
                f"field rises {percent(excess)} more."
            )
        return warnings

    def describe(self, solved: SolvedDesign[RimDiscInputs]) -> Description:
        sector = Sector.of(solved.inputs, solved.design)
        warnings = []
        if solved.method == "theory" or sector.is_wedge:
            culprit = "theory" if solved.method == "theory" else "wedge"
            warnings.append(
                f"The {culprit} leaves out the heat under the inserts, "
                f"and keeps {percent(theory.heat_fraction(sector))} of the whole."
            )
        stretch = sector.symmetry.stretch - 1
        if stretch > _NOTABLE_STRETCH:
            warnings.append(
                f"The paper's wedges do not close the circle, so they and their inserts are drawn and exported "
                f"{percent(stretch)} wider than they are solved. Choose the true disc for a part to machine."
            )
        built = geometry.built_fraction(sector)
        part = solved.inputs.part
        return Description({"built_fraction": built}, part.mass(math.pi, built) if part else {}, warnings)


def _slenderness_span(fraction: float, inserts: float, taper: float) -> tuple[float, float]:
    """Return the slenderness at which an insert fits its sector.

    With c = φ/(m + 1), its tip fits while L(1 − L) ≥ c, and its end on the rim while L ≥ m·c. Then λ = L²/(α·c).
    """
    c = fraction / (taper + 1)
    if c > 0.25 or taper * c > 0.5 + math.sqrt(0.25 - c):
        raise InfeasibleError(
            f"fraction: no insert of taper {rounded(taper)} fits at a fraction of {percent(fraction)}. "
            "Lower the fraction, or raise the taper.",
            "fraction",
            "taper",
            excess=c,
        )
    longest = 0.5 + math.sqrt(0.25 - c)
    shortest = max(c / longest, taper * c)
    per_length_squared = inserts / (2 * math.pi * c)
    return shortest**2 * per_length_squared, longest**2 * per_length_squared

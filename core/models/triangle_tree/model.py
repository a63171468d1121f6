"""The triangle tree's declaration."""

import itertools
import math
from typing import Any, ClassVar

import numpy as np

from core.conduction.mesh.triangles import MOST_UNKNOWNS
from core.conduction.problem import Problem
from core.errors import InfeasibleError, LimitError
from core.geometry.drawing import Dimension, Drawing, Mark, Sketch
from core.geometry.field import Field
from core.models import common
from core.models.base import Description, Design, Method, Output, Rises, Scale, SolvedDesign, Values
from core.models.inputs import Choice, Number, Variable
from core.models.metal import MASS
from core.models.parametric import ParametricModel, Recipe, SearchGoal
from core.models.triangle_tree import geometry, theory
from core.models.triangle_tree.blocks import blocks, element_count, fractions
from core.models.triangle_tree.stepwise import stepwise_design
from core.values.numbers import rounded

_TOP = 6
_MOST_MEASURED = 600
# The paper's Tables 1 and 2: each objective times kφ, for large kφ, from order 1.
_PUBLISHED = {"entransy": (0.7303, 1.6381, 2.5617, 1.6565), "mtd": (1.7889, 2.8677, 2.7899, 3.7201)}


def _count(order: int) -> Variable:
    help = f"The blocks of order {order - 1} in one of order {order}. Left out, it is the stepwise recipe's."
    return Variable(f"count{order}", f"Count, order {order}", help, None, f"n{order}", low=2, high=100_000, step=2)


def _fraction(order: int) -> Variable:
    help = f"The conductor in a block of order {order}, over its triangles' area."
    return Variable(f"fraction{order}", f"Fraction, order {order}", help, None, f"φ{order}", low=1e-12, high=0.9)


_COUNTS = tuple(_count(order) for order in range(1, _TOP + 1))
_FRACTIONS = tuple(_fraction(order) for order in reversed(range(_TOP)))
_ASPECT = Variable("aspect", "Aspect", "A triangle's base over its length.", None, "H/L", low=1e-5, high=1e5)


class TriangleTree(ParametricModel):
    name = "triangle-tree"
    title = "Triangle tree"
    summary = "Heated triangles on a tree of conducting paths, built up order by order towards one sink."
    source = "Wei, Chen and Sun, Thermal Science (2010), DOI 10.2298/TSC110041075W"
    engineering = (
        common.area("area", "Area", "The area of all of the triangles together.", "A"),
        common.THICKNESS,
        common.POWER,
        common.BASE,
        common.CONDUCTOR,
        common.SINK,
        *common.MAKING,
    )
    inputs = (
        Number(
            "order",
            "Order",
            "0 is one triangle. Each order sets blocks along a new path.",
            "2",
            low=0,
            high=_TOP,
            step=1,
        ),
        common.conductivity_ratio("2000"),
        common.fraction("Conductor fraction", "All of the paths' area over the triangles'.", "0.1"),
        Choice(
            "assembly",
            "Assembly",
            "Stepwise keeps each order's best block, as the paper does. Free finds the true optimum for the counts.",
            "stepwise",
            options={"stepwise": "Stepwise", "free": "Free"},
        ),
        *common.making_groups("the square root of the area"),
    )
    variables = (*_COUNTS, *_FRACTIONS, _ASPECT)
    outputs = (
        Output("triangle_base", "Triangle's base"),
        Output("triangle_length", "Triangle's length"),
        *(Output(f"path{order}_width", f"Path width, order {order}") for order in range(_TOP + 1)),
        Output("triangles", "Triangles"),
        common.BUILT_FRACTION,
        MASS,
    )
    example: ClassVar[dict[str, str]] = {
        "area": "2500 mm²",
        "thickness": "2 mm",
        "power": "2 W",
        "base": "moulding compound",
        "conductor": "copper",
        "sink": "25 °C",
        "fraction": "15%",
        "order": "2",
    }
    first_sweep = "order=0..4:5"
    plain_words = "The plain design has the same paths, all of one width."

    def derive(self, given: Values, inputs: Values) -> tuple[dict[str, Any], Scale]:
        ratio = given["conductor"] / given["base"]
        return {"conductivity_ratio": ratio}, common.scale_of(given, math.sqrt(given["area"]))

    def active(self, inputs: Values) -> tuple[Variable, ...]:
        return (*_COUNTS[: inputs["order"]], *_FRACTIONS[_TOP - inputs["order"] :], _ASPECT)

    def span(self, variable: Variable, inputs: Values, design: Values) -> tuple[float, float]:
        if not variable.name.startswith("fraction"):
            return variable.low, variable.high
        order = int(variable.name[-1])
        above = design.get(f"fraction{order + 1}", inputs["fraction"])
        below = max((design.get(f"fraction{lower}", 0.0) for lower in range(order)), default=0.0)
        return max(1.0001 * below, 1e-3 * above), 0.9999 * above

    def recipes(self, inputs: Values, goal: SearchGoal) -> list[Recipe]:
        start = stepwise_design(inputs, goal.fixed, goal.objective)
        counts = {name: value for name, value in start.items() if name.startswith("count")}
        if inputs["assembly"] == "free" or goal.untied:
            return [Recipe(counts)]
        return [Recipe(counts, tuple(start.keys() - counts), lambda d: stepwise_design(inputs, d, goal.objective))]

    def plain_design(self, inputs: Values, design: Design) -> Design:
        *below, whole = itertools.accumulate(block.path_length / block.area for block in blocks(inputs, design))
        return design | {f"fraction{order}": inputs["fraction"] * own / whole for order, own in enumerate(below)}

    def check(self, inputs: Values, design: Design, method: Method) -> None:
        shares = fractions(inputs, design)
        for order in range(inputs["order"]):
            if shares[order] >= (most := min(shares[order + 1 :])):
                raise InfeasibleError(
                    f"fraction{order}: it must be less than the fraction of every order above, {rounded(most)}.",
                    f"fraction{order}",
                    excess=shares[order] / most,
                )
        if method == "fem" and (needed := geometry.unknowns(tree := blocks(inputs, design))) > MOST_UNKNOWNS:
            name = max(_COUNTS[: inputs["order"]], key=lambda count: design[count.name], default=_ASPECT).name
            raise LimitError(
                f"order, {name}: this tree of {element_count(tree):,} triangles needs about {needed:,} unknowns, and "
                "the limit is 2 million. Use a lower order, lower counts, or the theory.",
                "order",
                name,
            )

    def theory(self, inputs: Values, design: Design) -> Rises:
        return theory.rises(blocks(inputs, design), inputs["conductivity_ratio"])

    def theory_field(self, inputs: Values, design: Design) -> Field:
        return theory.field(blocks(inputs, design), inputs["conductivity_ratio"])

    def problem(self, inputs: Values, design: Design, tolerance: float) -> Problem:
        return geometry.problem(blocks(inputs, design), inputs["conductivity_ratio"])

    def dimensions(self, inputs: Values, design: Design) -> tuple[Dimension, ...]:
        tree = blocks(inputs, design)
        first = tree[0]
        places = [(0.0, first.height / 3), (first.length, 0.0)]
        for below, block in zip([None, *tree], tree, strict=False):
            if below:
                places = [(block.length - below.height / 2 - y, x) for x, y in places]
            places.append((block.path_length / 2, 0.0))
        names = ["triangle_base", "triangle_length", *(f"path{order}_width" for order in range(len(tree)))]
        values = [first.height, first.length, *(block.path_width for block in tree)]
        return tuple(map(Dimension, names, values, places))

    def machined(self, inputs: Values, design: Design) -> dict[str, str]:
        top = inputs["order"]
        return {f"path{order}_width": f"fraction{order}" for order in range(top)} | {f"path{top}_width": "fraction"}

    def drawing(self, inputs: Values, design: Design) -> Drawing:
        return geometry.drawing(blocks(inputs, design))

    def sketch(self) -> Sketch:
        tree = blocks({"order": 1, "fraction": 0.24}, {"count1": 6, "aspect": 0.8, "fraction0": 0.13})
        base, length = tree[0].height, tree[0].length
        marks = (
            Mark("H", ("aspect", "area"), (base / 2, -length - 0.2), ((0, -length - 0.07), (base, -length - 0.07))),
            Mark(
                "L", ("aspect", "area"), (3 * base + 0.2, length / 2), ((3 * base + 0.07, 0), (3 * base + 0.07, length))
            ),
            Mark("n", (*(v.name for v in _COUNTS), "order"), (2 * base, length * 0.8)),
            Mark(
                "k, φ", (*(v.name for v in _FRACTIONS), "fraction", "conductor", "conductivity_ratio"), (base, length)
            ),
            Mark("k₀", ("base", "power"), (3 * base + 0.1, -length / 3)),
            Mark("sink", ("sink",), (-0.27, 0)),
        )
        return Sketch(geometry.drawing(tree), marks)

    def assumptions(self, inputs: Values) -> list[str]:
        return [
            "Heat is made evenly, and leaves only at the end of the main path, held at the sink's temperature.",
            common.IDEAL_CONDUCTOR,
        ]

    def extent(self, inputs: Values, design: Design) -> tuple[float, float]:
        return geometry.extent(blocks(inputs, design))

    def theory_warnings(self, inputs: Values, design: Design) -> list[str]:
        return common.low_ratio_warning(inputs) + common.slenderness_warning("A triangle", design["aspect"])

    def describe(self, solved: SolvedDesign) -> Description:
        inputs, tree = solved.inputs, blocks(solved.inputs, solved.design)
        derived: dict[str, Any] = {"triangles": element_count(tree), "built_fraction": None}
        found = Description(derived)
        if solved.solution or derived["triangles"] <= _MOST_MEASURED:
            drawn = geometry.drawing(tree)
            derived["built_fraction"] = drawn.conductor.area / drawn.outline.area
            found.physical.update(common.inlaid_mass(solved, drawn.outline.area, derived["built_fraction"]))
        if 1 <= inputs["order"] <= 4:
            k_phi = inputs["conductivity_ratio"] * inputs["fraction"]
            here = np.array(solved.rises[:2]) * k_phi
            mtd, entransy = (_PUBLISHED[objective][inputs["order"] - 1] for objective in ("mtd", "entransy"))
            found.notes.append(
                f"Times kφ, this design has MTD {here[0]:.4g} and entransy {here[1]:.4g}. Published for this order: "
                f"{mtd} and {entransy}, each at its own optimum. The paper's entransy loses a factor of 2 at order 1."
            )
        return found

"""The triangle tree's declaration."""

import itertools
import math
from typing import Any, ClassVar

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
from core.models.triangle_tree.constructs import TriangleTreeInputs, constructs, fractions, triangle_count
from core.models.triangle_tree.stepwise import stepwise_design
from core.values.numbers import rounded

_MAX_ORDER = 6
# With the theory, a tree of more triangles is not drawn to measure its fraction and mass.
_MAX_TRIANGLES_MEASURED = 600
# The paper's Tables 1 and 2: each objective times kφ, for large kφ, by order.
_PUBLISHED_ENTRANSY = {1: 0.7303, 2: 1.6381, 3: 2.5617, 4: 1.6565}
_PUBLISHED_MTD = {1: 1.7889, 2: 2.8677, 3: 2.7899, 4: 3.7201}


def _count(order: int) -> Variable:
    help = f"The constructs of order {order - 1} in one of order {order}. Left out, it is the stepwise recipe's."
    return Variable(f"count{order}", f"Count, order {order}", help, None, f"n{order}", low=2, high=100_000, step=2)


def _fraction(order: int) -> Variable:
    help = f"The conductor in a construct of order {order}, over its triangles' area."
    return Variable(f"fraction{order}", f"Fraction, order {order}", help, None, f"φ{order}", low=1e-12, high=0.9)


_COUNTS = tuple(_count(order) for order in range(1, _MAX_ORDER + 1))
_FRACTIONS = tuple(_fraction(order) for order in reversed(range(_MAX_ORDER)))
_COUNT_NAMES = tuple(variable.name for variable in _COUNTS)
_FRACTION_ORDERS = {_fraction(order).name: order for order in range(_MAX_ORDER)}
_ASPECT = Variable("aspect", "Aspect", "A triangle's base over its length.", None, "H/L", low=1e-5, high=1e5)


class TriangleTree(ParametricModel[TriangleTreeInputs]):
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
        *common.MANUFACTURING,
    )
    inputs = (
        Number(
            "order",
            "Order",
            "0 is one triangle. Each order sets constructs of the order below along a new path.",
            "2",
            low=0,
            high=_MAX_ORDER,
            step=1,
        ),
        common.conductivity_ratio("2000"),
        common.fraction("Conductor fraction", "All of the paths' area over the triangles'.", "0.1"),
        Choice(
            "assembly",
            "Assembly",
            "Stepwise keeps each order's best construct, as in the paper. Free finds the true optimum for the counts.",
            "stepwise",
            options={"stepwise": "Stepwise", "free": "Free"},
        ),
        *common.manufacturing_groups("the square root of the area"),
    )
    variables = (*_COUNTS, *_FRACTIONS, _ASPECT)
    outputs = (
        Output("triangle_base", "Triangle's base"),
        Output("triangle_length", "Triangle's length"),
        *(Output(f"path{order}_width", f"Path width, order {order}") for order in range(_MAX_ORDER + 1)),
        Output("triangles", "Triangles"),
        common.BUILT_FRACTION,
        MASS,
    )
    narrow_features = tuple(f"path{order}_width" for order in range(_MAX_ORDER + 1))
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

    def derive(self, given: Values, groups: Values) -> tuple[dict[str, Any], Scale]:
        ratio = given["conductor"] / given["base"]
        return {"conductivity_ratio": ratio}, common.scale_of(given, math.sqrt(given["area"]))

    def make_inputs(self, groups: Values, given: Values) -> TriangleTreeInputs:
        return TriangleTreeInputs(
            order=groups["order"],
            conductivity_ratio=groups["conductivity_ratio"],
            fraction=groups["fraction"],
            assembly=groups["assembly"],
            part=common.InlaidPart.of(given, math.sqrt(given["area"])) if given else None,
        )

    def active(self, groups: Values) -> tuple[Variable, ...]:
        order = groups["order"]
        return (*_COUNTS[:order], *_FRACTIONS[_MAX_ORDER - order :], _ASPECT)

    def span(self, variable: Variable, inputs: TriangleTreeInputs, design: Values) -> tuple[float, float]:
        """An order's fraction lies strictly between those of the orders below and above it."""
        order = _FRACTION_ORDERS.get(variable.name)
        if order is None:
            return variable.low, variable.high
        above = design.get(f"fraction{order + 1}", inputs.fraction)
        below = max((design.get(f"fraction{lower}", 0.0) for lower in range(order)), default=0.0)
        return max(1.0001 * below, 1e-3 * above), 0.9999 * above

    def recipes(self, inputs: TriangleTreeInputs, goal: SearchGoal) -> list[Recipe]:
        stepwise = stepwise_design(inputs, goal.fixed, goal.objective)
        counts = {name: value for name, value in stepwise.items() if name in _COUNT_NAMES}
        if inputs.assembly == "free" or goal.untied:
            return [Recipe(pinned=counts)]
        ratios = tuple(name for name in stepwise if name not in counts)
        return [Recipe(pinned=counts, tied=ratios, tie=lambda fixed: stepwise_design(inputs, fixed, goal.objective))]

    def plain_design(self, inputs: TriangleTreeInputs, design: Design) -> Design:
        """With paths of one width, each order's fraction goes as the length of all of its paths per area."""
        own_lengths = (construct.path_length / construct.area for construct in constructs(inputs, design))
        *lengths, whole = itertools.accumulate(own_lengths)
        return design | {f"fraction{order}": inputs.fraction * length / whole for order, length in enumerate(lengths)}

    def check(self, inputs: TriangleTreeInputs, design: Design, method: Method) -> None:
        phi = fractions(inputs, design)
        for order in range(inputs.order):
            above = min(phi[order + 1 :])
            if phi[order] >= above:
                raise InfeasibleError(
                    f"fraction{order}: it must be less than the fraction of every order above, {rounded(above)}.",
                    f"fraction{order}",
                    excess=phi[order] / above,
                )
        if method == "fem":
            _check_mesh_size(inputs, design)

    def theory(self, inputs: TriangleTreeInputs, design: Design) -> Rises:
        return theory.rises(constructs(inputs, design), inputs.conductivity_ratio)

    def theory_field(self, inputs: TriangleTreeInputs, design: Design) -> Field:
        return theory.field(constructs(inputs, design), inputs.conductivity_ratio)

    def problem(self, inputs: TriangleTreeInputs, design: Design, tolerance: float) -> Problem:
        return geometry.problem(constructs(inputs, design), inputs.conductivity_ratio)

    def dimensions(self, inputs: TriangleTreeInputs, design: Design) -> tuple[Dimension, ...]:
        return geometry.dimensions(constructs(inputs, design))

    def machined(self, inputs: TriangleTreeInputs, design: Design) -> dict[str, str]:
        lower_paths = {f"path{order}_width": f"fraction{order}" for order in range(inputs.order)}
        return lower_paths | {f"path{inputs.order}_width": "fraction"}

    def drawing(self, inputs: TriangleTreeInputs, design: Design) -> Drawing:
        return geometry.drawing(constructs(inputs, design))

    def sketch(self) -> Sketch:
        inputs = TriangleTreeInputs(order=1, conductivity_ratio=1, fraction=0.24, assembly="free")
        tree = constructs(inputs, {"count1": 6, "aspect": 0.8, "fraction0": 0.13})
        base, length = tree[0].height, tree[0].length
        right = 3 * base
        marks = (
            Mark("H", ("aspect", "area"), (base / 2, -length - 0.2), ((0, -length - 0.07), (base, -length - 0.07))),
            Mark("L", ("aspect", "area"), (right + 0.2, length / 2), ((right + 0.07, 0), (right + 0.07, length))),
            Mark("n", (*_COUNT_NAMES, "order"), (2 * base, length * 0.8)),
            Mark("k, φ", (*_FRACTION_ORDERS, "fraction", "conductor", "conductivity_ratio"), (base, length)),
            Mark("k₀", ("base", "power"), (right + 0.1, -length / 3)),
            Mark("sink", ("sink",), (-0.27, 0)),
        )
        return Sketch(geometry.drawing(tree), marks)

    def assumptions(self, inputs: TriangleTreeInputs) -> list[str]:
        return [
            "Heat is made evenly, and leaves only at the end of the main path, held at the sink's temperature.",
            common.IDEAL_CONDUCTOR,
        ]

    def extent(self, inputs: TriangleTreeInputs, design: Design) -> tuple[float, float]:
        return geometry.extent(constructs(inputs, design))

    def theory_warnings(self, inputs: TriangleTreeInputs, design: Design) -> list[str]:
        warnings = common.low_conductivity_warning(inputs.conductivity_ratio, inputs.fraction)
        return warnings + common.slenderness_warning("A triangle", design["aspect"])

    def describe(self, solved: SolvedDesign[TriangleTreeInputs]) -> Description:
        inputs = solved.inputs
        tree = constructs(inputs, solved.design)
        triangles = triangle_count(tree)
        built_fraction = None
        physical = {}
        if solved.method == "fem" or triangles <= _MAX_TRIANGLES_MEASURED:
            drawn = geometry.drawing(tree)
            built_fraction = drawn.conductor.area / drawn.outline.area
            if inputs.part:
                physical = inputs.part.mass(drawn.outline.area, built_fraction)
        derived = {"triangles": triangles, "built_fraction": built_fraction}
        return Description(derived, physical, notes=_published_notes(inputs, solved.rises))


def _check_mesh_size(inputs: TriangleTreeInputs, design: Design) -> None:
    tree = constructs(inputs, design)
    needed = geometry.unknowns(tree)
    if needed > MOST_UNKNOWNS:
        culprit = max(_COUNT_NAMES[: inputs.order], key=lambda name: design[name], default=_ASPECT.name)
        raise LimitError(
            f"order, {culprit}: this tree of {triangle_count(tree):,} triangles needs about {needed:,} unknowns, and "
            "the limit is 2 million. Use a lower order, lower counts, or the theory.",
            "order",
            culprit,
        )


def _published_notes(inputs: TriangleTreeInputs, rises: Rises) -> list[str]:
    if inputs.order not in _PUBLISHED_MTD:
        return []
    k_phi = inputs.conductivity_ratio * inputs.fraction
    return [
        f"Times kφ, this design has MTD {rises.mtd * k_phi:.4g} and entransy {rises.entransy * k_phi:.4g}. "
        f"Published for this order: {_PUBLISHED_MTD[inputs.order]} and {_PUBLISHED_ENTRANSY[inputs.order]}, each at "
        "its own optimum. The paper's entransy loses a factor of 2 at order 1."
    ]

"""The part of the two branched discs' declarations that is the same."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from core.errors import InfeasibleError
from core.geometry.drawing import Dimension, Mark
from core.geometry.shapes import Shape, strip
from core.models import common
from core.models.base import Description, Design, Method, Output, SolvedDesign, Values
from core.models.branched.sectors import Sectors
from core.models.branched.tree import Tree
from core.models.inputs import Choice, Number, Variable
from core.models.parametric import ParametricModel, Recipe, SearchGoal
from core.values.numbers import percent, rounded

ELEMENT_AREA = common.area(
    "element_area", "Element area", "The smallest sector that can be made. Each has one branch of its own.", "A₀"
)
SIZE = Number(
    "size",
    "Size",
    "The disc's radius over the square root of an element's area.",
    symbol="R",
    set_by=("radius", "element_area"),
    low=0.5,
    high=1000,
)
_PATTERNS = {"tree": "Branched", "radial": "Radial", "element": "One element"}
CHOICES = (
    Choice(
        "pattern",
        "Pattern",
        "Branched, radial, or whichever is better. One element alone is for the theory only.",
        "best",
        options={"best": "The better one", **_PATTERNS},
        theory_only=("element",),
    ),
    Choice(
        "hot_spot",
        "Hot spot",
        "Where the theory looks for the hottest point. The papers look only at the rim, and can miss it.",
        "anywhere",
        options={"anywhere": "Anywhere", "rim": "Rim only"},
        theory_only=("rim",),
    ),
)
MAKING_GROUPS = common.making_groups("the square root of an element's area")
OUTPUTS = (
    Output("branch_length", "Longest branch"),
    Output("branch_width", "Branch width"),
    Output("fork_radius", "Radius of the forks"),
    Output("trunk_width", "Trunk width"),
    Output("hub_radius", "Hub radius"),
    Output("pattern", "Pattern", words=_PATTERNS),
    Output("channels", "Paths at the rim"),
    Output("element_fraction", "Element's fraction", share=True),
    Output("critical_size", "Critical size"),
    Output("heat_covered", "Heat covered", share=True),
    common.BUILT_FRACTION,
)


class BranchedDisc(ParametricModel):
    variables = (
        Variable("branches", "Branches", "The branches that each trunk forks into.", "2", "n", low=1, high=64, step=1),
        Variable(
            "trunks",
            "Trunks",
            "The trunks round the disc, with finite elements. Left out, it is the theory's number, rounded.",
            low=1,
            high=1_000_000,
            step=1,
            fem_only=True,
        ),
        Variable(
            "element_radius",
            "Element radius",
            "From a fork to the rim, in units of √A₀. At the disc's whole size the pattern is radial.",
            symbol="R₀",
            low=0.01,
            high=1000,
        ),
        Variable("width_ratio", "Width ratio", "A trunk's width over a branch's.", symbol="D", low=0.01, high=1000),
    )
    plain_words = "The plain design has straight spokes, with no forks."

    def plain_design(self, inputs: Values, design: Design) -> Design | None:
        is_forked = inputs["pattern"] != "element" and Tree.of(inputs, design).fork
        return design | {"element_radius": inputs["size"], "width_ratio": 1.0} if is_forked else None

    def tree_recipe(self, inputs: Values, goal: SearchGoal) -> Recipe | None:
        """Return how a branched design is searched for, or None if there is none."""
        # Just past the critical size the best tree has very short trunks.
        short = {"element_radius": 0.99 * inputs["size"], "width_ratio": goal.fixed.get("branches", 2) ** 0.5}
        return Recipe(seeds=(short,))

    def recipes(self, inputs: Values, goal: SearchGoal) -> list[Recipe]:
        pattern = inputs["pattern"]
        radial = Recipe({"element_radius": inputs["size"], "width_ratio": 1.0})
        if pattern == "element":
            return [Recipe({"width_ratio": 1.0})]
        if pattern == "radial" and goal.leaves_open("element_radius"):
            return [radial]
        tree = self.tree_recipe(inputs, goal)
        first = [radial] if pattern == "best" and goal.leaves_open("element_radius") else []
        return [*first, tree] if tree else first

    def span(self, variable: Variable, inputs: Values, design: Values) -> tuple[float, float]:
        if inputs["pattern"] == "element":
            return variable.low, variable.high
        size = inputs["size"]
        if variable.name == "element_radius":
            return variable.low, size
        if variable.name == "trunks":
            # Each path at the rim drains at least one element.
            return 1, max(1, round(math.pi * size**2 / design["branches"]))
        radius = design.get("element_radius", size)
        if variable.name == "width_ratio" and "trunks" not in design and radius < size:
            # Any narrower, and the trunks would leave a branch more material than its element can hold.
            filling = design["branches"] * (inputs["fraction"] * size - radius) / (size - radius)
            widest = float(Sectors.of(inputs, {**design, "width_ratio": 1.0}).widest_ratio)
            return max(variable.low, filling * (1 + 1e-12)), min(variable.high, widest * (1 - 1e-12))
        return variable.low, variable.high

    def edges(self, variable: Variable, inputs: Values, design: Values) -> list[float]:
        if variable.name != "element_radius" or "trunks" in design or inputs["pattern"] == "element":
            return []
        per_trunk = design["branches"] / (math.pi * inputs["size"])
        trunks = round(design["element_radius"] / per_trunk)
        radii = [(count + 0.5 - 1e-6) * per_trunk for count in range(max(1, trunks - 4), trunks + 5)]
        return [radius for radius in radii if radius < inputs["size"]]

    def mtd_noun(self, inputs: Values) -> str:
        return "rise at the rim" if inputs["hot_spot"] == "rim" else super().mtd_noun(inputs)

    def as_built(self, inputs: Values, design: Design) -> Design:
        return {"trunks": Sectors.of(inputs, design).whole_trunks} | design

    def check(self, inputs: Values, design: Design, method: Method) -> None:
        sectors = Sectors.of(inputs, design)
        if design["element_radius"] > sectors.size * (1 + 1e-9):
            raise InfeasibleError(
                f"element_radius: it cannot be more than the disc's size, {rounded(sectors.size, 6)}.",
                "element_radius",
                excess=design["element_radius"] / sectors.size - 1,
            )
        filled = sectors.element_fraction
        if sectors.trunk_length > 0:
            filled = max(filled, sectors.width_ratio / sectors.widest_ratio)
        if method == "fem":
            common.check_path_count(design["trunks"] * design["branches"], "paths at the rim", "trunks")
            tree = Tree.of(inputs, design)
            round_the_rim = max(tree.branch_width * tree.count, tree.trunk_width * tree.trunks)
            filled = max(round_the_rim / (2 * math.pi), tree.trunk_width) / tree.size
        if filled > 1:
            raise InfeasibleError(
                "width_ratio: the paths are too wide for their sectors. Change it or element_radius, or lower the "
                "fraction.",
                "width_ratio",
                "element_radius",
                excess=math.log(filled),
            )

    def dimensions(self, inputs: Values, design: Design) -> tuple[Dimension, ...]:
        return Tree.of(inputs, design).dimensions()

    def machined(self, inputs: Values, design: Design) -> dict[str, str]:
        forked = {"trunk_width": "width_ratio", "fork_radius": "element_radius"}
        return {"branch_width": "fraction"} | (forked if Tree.of(inputs, design).fork else {})

    def shapes(self, inputs: Values, design: Design) -> tuple[Shape, Shape, tuple[tuple[float, float, float], ...]]:
        """Return the outline, the paths in it, and the circles that they follow."""
        tree = Tree.of(inputs, design)
        if inputs["pattern"] != "element":
            return tree.outline(), tree.paths(), tuple((0.0, 0.0, r) for r in (tree.size, tree.hub) if r)
        path = shapely.polygons(strip((0, 0), (tree.size, 0), tree.branch_width))
        triangle = shapely.polygons(np.array([(0, 0), (tree.size, -1 / tree.size), (tree.size, 1 / tree.size)]))
        return triangle.union(path), path, ()

    def sketched(self, hub: float) -> tuple[tuple[Values, Design], tuple[Mark, ...]]:
        """Return an exaggerated design for the sketch, and the marks that both discs have."""
        inputs = {"pattern": "tree", "size": 1.0, "fraction": 0.16, "hub": hub}
        design = {"element_radius": 0.48, "branches": 2, "width_ratio": 1.7, "trunks": 5}
        marks = (
            Mark("R", ("radius", "size"), (-0.66, 0.14), ((0, 0), (-1, 0))),
            Mark("R₀", ("element_radius",), (1.2, 0), ((0.52, 0), (1, 0))),
            Mark("n", ("branches", "trunks", "pattern"), (0.33, 1.12)),
            Mark("D, φ", ("width_ratio", "fraction", "conductor", "conductivity_ratio"), (0.52, -0.36)),
            Mark("A₀", ("element_area",), (0.62, 0.52)),
            Mark("k₀", ("base", "power"), (-0.2, -0.7)),
        )
        return (inputs, design), marks

    def extent(self, inputs: Values, design: Design) -> tuple[float, float]:
        size = Sectors.of(inputs, design).size
        return (size, 2 / size) if inputs["pattern"] == "element" else (2 * size, 2 * size)

    def theory_warnings(self, inputs: Values, design: Design) -> list[str]:
        sectors = Sectors.of(inputs, design)
        warnings = common.slenderness_warning("An element", 2 / sectors.radius**2)
        if sectors.heat_covered < 0.99:
            warnings.append(
                f"The theory's sectors hold only {percent(sectors.heat_covered)} of the heat, so it is optimistic."
            )
        return warnings

    def describe_paths(
        self, solved: SolvedDesign, critical_size: float | None, *, idealised: bool = True
    ) -> Description:
        sectors, tree = Sectors.of(solved.inputs, solved.design), Tree.of(solved.inputs, solved.design)
        by_theory = idealised and solved.method == "theory"
        forked = sectors.trunk_length > 1e-6 * sectors.size if by_theory else tree.fork > 0
        derived: dict[str, Any] = {
            "pattern": "element" if sectors.alone else "tree" if forked else "radial",
            "channels": sectors.elements if by_theory else tree.count,
            "element_fraction": sectors.element_fraction,
            "critical_size": critical_size,
            "heat_covered": sectors.heat_covered if by_theory else 1.0,
        }
        if sectors.alone:
            outline, path, _ = self.shapes(solved.inputs, solved.design)
            derived["built_fraction"] = path.area / outline.area
        else:
            derived["built_fraction"] = tree.built_fraction()
        warnings = []
        if not sectors.alone and derived["built_fraction"] < 0.85 * solved.inputs["fraction"]:
            warnings.append(
                f"The paths overlap, so only {percent(derived['built_fraction'])} of the disc becomes path. "
                "A lower fraction, or fewer trunks, may do as well."
            )
        if solved.inputs["hot_spot"] == "rim":
            anywhere = self.theory({**solved.inputs, "hot_spot": "anywhere"}, solved.design).mtd / solved.rises.mtd
            if anywhere > 1.001:
                warnings.append(f"The corner of a trunk's sector rises {anywhere:.2f} times as much as the rim.")
        return Description(derived, warnings=warnings)


def sized(default: str) -> Number:
    return replace(SIZE, default=default)

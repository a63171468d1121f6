"""The part of the two branched discs' declarations that is the same."""

import math
from dataclasses import replace
from typing import Any, TypeVar

from core.errors import InfeasibleError
from core.geometry.drawing import Dimension, Mark
from core.models import common
from core.models.base import Description, Design, Method, Output, SolvedDesign, Values
from core.models.branched.sectors import BranchedInputs, Sectors
from core.models.branched.tree import Tree, plan_of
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
MANUFACTURING_GROUPS = common.manufacturing_groups("the square root of an element's area")
OUTPUTS = (
    Output("branch_length", "Longest branch"),
    Output("branch_width", "Branch width"),
    Output("fork_radius", "Radius of the forks"),
    Output("trunk_width", "Trunk width"),
    Output("hub_radius", "Hub radius"),
    Output("pattern", "Pattern", words=_PATTERNS),
    Output("channels", "Paths at the rim"),
    Output("element_fraction", "Element's fraction", is_percentage=True),
    Output("critical_size", "Critical size"),
    Output("heat_covered", "Heat covered", is_percentage=True),
    common.BUILT_FRACTION,
)
# An exaggerated design for the form's sketch, and the marks that both discs have on it.
SKETCHED = Sectors(size=1.0, radius=0.48, branches=2, width_ratio=1.7, fraction=0.16, trunks=5)
MARKS = (
    Mark("R", ("radius", "size"), (-0.66, 0.14), ((0, 0), (-1, 0))),
    Mark("R₀", ("element_radius",), (1.2, 0), ((0.52, 0), (1, 0))),
    Mark("n", ("branches", "trunks", "pattern"), (0.33, 1.12)),
    Mark("D, φ", ("width_ratio", "fraction", "conductor", "conductivity_ratio"), (0.52, -0.36)),
    Mark("A₀", ("element_area",), (0.62, 0.52)),
    Mark("k₀", ("base", "power"), (-0.2, -0.7)),
)
DiscInputs = TypeVar("DiscInputs", bound=BranchedInputs)


class BranchedDisc(ParametricModel[DiscInputs]):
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
    narrow_features = ("branch_width", "trunk_width")
    plain_words = "The plain design has straight spokes, with no forks."

    def plain_design(self, inputs: DiscInputs, design: Design) -> Design | None:
        if not Tree.of(Sectors.of(inputs, design)).fork:
            return None
        return design | {"element_radius": inputs.size, "width_ratio": 1.0}

    def tree_recipe(self, inputs: DiscInputs, goal: SearchGoal) -> Recipe | None:
        """Return how a branched design is searched for, or None if there is none."""
        # Just past the critical size the best tree has very short trunks.
        short = {"element_radius": 0.99 * inputs.size, "width_ratio": goal.fixed.get("branches", 2) ** 0.5}
        return Recipe(seeds=(short,))

    def recipes(self, inputs: DiscInputs, goal: SearchGoal) -> list[Recipe]:
        if inputs.pattern == "element":
            return [Recipe({"width_ratio": 1.0})]
        recipes = []
        if inputs.pattern != "tree" and goal.leaves_open("element_radius"):
            recipes.append(Recipe({"element_radius": inputs.size, "width_ratio": 1.0}))
            if inputs.pattern == "radial":
                return recipes
        tree = self.tree_recipe(inputs, goal)
        if tree:
            recipes.append(tree)
        return recipes

    def span(self, variable: Variable, inputs: DiscInputs, design: Values) -> tuple[float, float]:
        if inputs.pattern == "element":
            return variable.low, variable.high
        size = inputs.size
        if variable.name == "element_radius":
            return variable.low, size
        if variable.name == "branches":
            return variable.low, variable.high
        sectors = Sectors.of(inputs, design)
        if variable.name == "trunks":
            # Each path at the rim drains at least one element.
            return 1, max(1, round(math.pi * size**2 / sectors.branches))
        if sectors.trunks is None and sectors.trunk_length > 0:
            # Any narrower, and the trunks would leave a branch more material than its element can hold.
            narrowest = sectors.branches * (inputs.fraction * size - sectors.radius) / sectors.trunk_length
            widest = float(sectors.widest_ratio)
            return max(variable.low, narrowest * (1 + 1e-12)), min(variable.high, widest * (1 - 1e-12))
        return variable.low, variable.high

    def edges(self, variable: Variable, inputs: DiscInputs, design: Values) -> list[float]:
        if variable.name != "element_radius" or "trunks" in design or inputs.pattern == "element":
            return []
        per_trunk = design["branches"] / (math.pi * inputs.size)
        trunks = round(design["element_radius"] / per_trunk)
        radii = [(count + 0.5 - 1e-6) * per_trunk for count in range(max(1, trunks - 4), trunks + 5)]
        return [radius for radius in radii if radius < inputs.size]

    def mtd_noun(self, inputs: DiscInputs) -> str:
        return "rise at the rim" if inputs.rim_only else super().mtd_noun(inputs)

    def as_built(self, inputs: DiscInputs, design: Design) -> Design:
        return {"trunks": Sectors.of(inputs, design).whole_trunks} | design

    def check(self, inputs: DiscInputs, design: Design, method: Method) -> None:
        sectors = Sectors.of(inputs, design)
        if design["element_radius"] > sectors.size * (1 + 1e-9):
            raise InfeasibleError(
                f"element_radius: it cannot be more than the disc's size, {rounded(sectors.size, 6)}.",
                "element_radius",
                excess=design["element_radius"] / sectors.size - 1,
            )
        fill = sectors.element_fraction
        if sectors.trunk_length > 0:
            fill = max(fill, sectors.width_ratio / sectors.widest_ratio)
        if method == "fem":
            common.check_path_count(sectors.trunks * sectors.branches, "paths at the rim", "trunks")
            tree = Tree.of(sectors)
            round_the_rim = max(tree.branch_width * tree.count, tree.trunk_width * tree.trunks)
            fill = max(round_the_rim / (2 * math.pi), tree.trunk_width) / tree.size
        if fill > 1:
            raise InfeasibleError(
                "width_ratio: the paths are too wide for their sectors. Change it or element_radius, or lower the "
                "fraction.",
                "width_ratio",
                "element_radius",
                excess=math.log(fill),
            )

    def dimensions(self, inputs: DiscInputs, design: Design) -> tuple[Dimension, ...]:
        return Tree.of(Sectors.of(inputs, design)).dimensions()

    def machined(self, inputs: DiscInputs, design: Design) -> dict[str, str]:
        if Tree.of(Sectors.of(inputs, design)).fork:
            return {"branch_width": "fraction", "trunk_width": "width_ratio", "fork_radius": "element_radius"}
        return {"branch_width": "fraction"}

    def extent(self, inputs: DiscInputs, design: Design) -> tuple[float, float]:
        size = Sectors.of(inputs, design).size
        return (size, 2 / size) if inputs.pattern == "element" else (2 * size, 2 * size)

    def describe_paths(self, solved: SolvedDesign[DiscInputs], *, as_built: bool) -> Description:
        """Describe the paths as they are built, or as the theory's sectors. Each disc fills in its critical size."""
        inputs = solved.inputs
        sectors = Sectors.of(inputs, solved.design)
        tree = Tree.of(sectors)
        if sectors.is_lone_element:
            plan = plan_of(sectors)
            pattern, built_fraction = "element", plan.paths.area / plan.outline.area
        else:
            is_forked = tree.fork > 0 if as_built else sectors.is_forked
            pattern = "tree" if is_forked else "radial"
            built_fraction = tree.built_fraction()
        derived: dict[str, Any] = {
            "pattern": pattern,
            "channels": tree.count if as_built else sectors.elements,
            "element_fraction": sectors.element_fraction,
            "critical_size": None,
            "heat_covered": 1.0 if as_built else sectors.heat_covered,
            "built_fraction": built_fraction,
        }
        warnings = []
        if not sectors.is_lone_element and built_fraction < 0.85 * inputs.fraction:
            warnings.append(
                f"The paths overlap, so only {percent(built_fraction)} of the disc becomes path. "
                "A lower fraction, or fewer trunks, may do as well."
            )
        if inputs.rim_only:
            over_rim = self.theory(replace(inputs, hot_spot="anywhere"), solved.design).mtd / solved.rises.mtd
            if over_rim > 1.001:
                warnings.append(f"The corner of a trunk's sector rises {over_rim:.2f} times as much as the rim.")
        return Description(derived, warnings=warnings)


def sized(default: str) -> Number:
    return replace(SIZE, default=default)

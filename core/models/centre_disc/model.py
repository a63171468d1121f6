"""The centre disc's declaration."""

import math
from typing import Any, ClassVar

import numpy as np
import shapely

from core.conduction.problem import Boundary, Dirichlet, Problem, Region, arc_step, chord_error, isotropic
from core.errors import InfeasibleError
from core.geometry.drawing import Drawing, Mark, Sketch
from core.geometry.field import Field
from core.geometry.shapes import disc, rings
from core.models import common
from core.models.base import Description, Design, Output, Rises, Scale, SolvedDesign, Values
from core.models.branched import model as branched
from core.models.branched.sectors import Sectors, with_its_count
from core.models.branched.tree import Tree
from core.models.centre_disc import theory
from core.models.centre_disc.theory import Conductor
from core.models.inputs import Choice, Number, Variable
from core.models.metal import MASS
from core.models.parametric import OpensAsPart, Recipe, SearchGoal
from core.values import units
from core.values.numbers import rounded

_REGIMES = {"n": "within the size limit", "b": "bulk"}
_SIZE_EFFECT_IN = {"bb": "none", "nb": "branches", "bn": "trunks", "nn": "all paths"}


class CentreDisc(branched.BranchedDisc, OpensAsPart):
    name = "centre-disc"
    title = "Centre disc"
    summary = "A heated disc whose radial or branched paths of conductor lead the heat to a sink at its centre."
    source = "Chen, Feng, Xie and Sun, Int. J. Heat Mass Transfer 67, 704 (2013)"
    engineering = (
        common.RADIUS,
        branched.ELEMENT_AREA,
        common.THICKNESS,
        common.POWER,
        common.BASE,
        common.CONDUCTOR,
        Number(
            "size_length",
            "Size-effect length",
            "A path narrower than this conducts worse than the bulk. Typically 10 to 100 nm; leave it out for bulk.",
            symbol="λ",
            optional=True,
            low=0,
            high=1,
            kind=units.SMALL_LENGTH,
        ),
        common.SINK,
        *common.MAKING,
    )
    inputs = (
        common.conductivity_ratio("300"),
        common.fraction("Conductor fraction", "All of the paths' area over the disc's.", "0.1"),
        branched.sized("4"),
        Number(
            "size_limit",
            "Size limit",
            "The size-effect length over the square root of an element's area. 0 is bulk.",
            "0",
            "λ",
            set_by=("size_length", "element_area"),
            low=0,
            high=100,
        ),
        Number("hub", "Hub", "The radius of the sink's hole over the disc's.", "0.05", low=0.001, high=0.5),
        *branched.CHOICES,
        Choice(
            "assembly",
            "Assembly",
            "Stepwise gives each element its own best shape, as the paper does. Free finds the true optimum.",
            "stepwise",
            options={"stepwise": "Stepwise", "free": "Free"},
        ),
        *branched.MAKING_GROUPS,
    )
    outputs = (
        *branched.OUTPUTS,
        MASS,
        Output("switch_size", "Size where a tree wins"),
        Output("regime", "Size effect in", words=_SIZE_EFFECT_IN),
        Output("branch_width_nm", "Branch width for the size effect", units.SMALL_LENGTH, "nm"),
        Output("trunk_width_nm", "Trunk width for the size effect", units.SMALL_LENGTH, "nm"),
    )
    example: ClassVar[dict[str, str]] = {
        "radius": "20 mm",
        "element_area": "16 mm²",
        "thickness": "2 mm",
        "power": "3 W",
        "base": "moulding compound",
        "conductor": "copper",
        "sink": "25 °C",
        "fraction": "10%",
        "hub": "0.1",
        "pattern": "tree",
        "trunks": "16",
    }
    first_sweep = "branches=2..6:5"

    def derive(self, given: Values, inputs: Values) -> tuple[dict[str, Any], Scale]:
        unit = math.sqrt(given["element_area"])
        groups = {
            "conductivity_ratio": given["conductor"] / given["base"],
            "size": given["radius"] / unit,
            "size_limit": (given["size_length"] or 0.0) / unit,
        }
        return groups, common.scale_of(given, unit)

    def span(self, variable: Variable, inputs: Values, design: Values) -> tuple[float, float]:
        low, high = super().span(variable, inputs, design)
        if variable.name == "element_radius" and inputs["pattern"] == "tree" and "trunks" in design:
            return low, 0.99 * high * (1 - inputs["hub"])  # As built, a fork inside the hub is no tree.
        return low, high

    def tree_recipe(self, inputs: Values, goal: SearchGoal) -> Recipe | None:
        if inputs["assembly"] == "free" or goal.untied or not goal.leaves_open("element_radius"):
            return super().tree_recipe(inputs, goal)
        conductor = Conductor.of(inputs)
        critical = conductor.best_radius(inputs["fraction"], goal.objective)
        if inputs["size"] <= critical:
            if inputs["pattern"] == "best":
                return None
            if goal.method == "fem":
                return super().tree_recipe(inputs, goal)
            raise InfeasibleError(
                f"size: a stepwise tree exists only above the critical size, {rounded(critical)}. "
                "Use a larger disc, pattern=best or assembly=free.",
                "size",
            )

        def ratio_from_radius(design: Design) -> Design:
            sectors = Sectors.of(inputs, design | {"width_ratio": 1.0})
            ratio = theory.stepwise_width_ratio(sectors, conductor, goal.objective)
            if not 0.01 <= ratio <= 1000:
                raise InfeasibleError("element_radius: no stepwise tree has this one.", "element_radius")
            return {"width_ratio": ratio}

        def radius_from_ratio(design: Design) -> Design:
            sectors = Sectors.of(inputs, design | {"element_radius": 1.0})
            return {"element_radius": theory.stepwise_radius(sectors, conductor, goal.objective)}

        if goal.leaves_open("width_ratio"):
            return Recipe(tied=("width_ratio",), tie=ratio_from_radius)
        return Recipe(tied=("element_radius",), tie=radius_from_ratio)

    def theory(self, inputs: Values, design: Design) -> Rises:
        inputs, design, area = with_its_count(inputs, design)
        conductor = Conductor(inputs["conductivity_ratio"], inputs["size_limit"] / math.sqrt(area))
        return theory.rises(Sectors.of(inputs, design), conductor, inputs["hot_spot"] == "rim")

    def theory_field(self, inputs: Values, design: Design) -> Field:
        return theory.field(Sectors.of(inputs, design), Conductor.of(inputs))

    def problem(self, inputs: Values, design: Design, tolerance: float) -> Problem:
        tree, conductor, step = Tree.of(inputs, design), Conductor.of(inputs), arc_step(tolerance)
        piece, hub = tree.half_sector(step)
        regions = [Region([piece], isotropic(1), heat=1.0, power=1 / tree.symmetry.count)]
        for strips, width in (
            (tree.branch_strips(upper_only=True), tree.branch_width),
            (tree.trunk_strips(), tree.trunk_width),
        ):
            k = conductor.conductivity(width)
            # Strips that overlap at a fork would cut each other into slivers.
            regions.append(
                Region([shapely.union_all(shapely.polygons(np.array(strips)))] if strips else [], isotropic(k))
            )
        sink = Boundary(Dirichlet(0.0), paths=[hub])
        return Problem(regions, [sink], window=piece, symmetry=tree.symmetry, shape_error=chord_error(step))

    def drawing(self, inputs: Values, design: Design) -> Drawing:
        outline, paths, circles = self.shapes(inputs, design)
        tree = Tree.of(inputs, design)
        sinks = rings(disc(tree.hub)) if tree.hub else [np.array([(0, -0.5), (0, 0.5)]) * tree.branch_width]
        return Drawing(outline, paths, sinks=tuple(sinks), circles=circles)

    def as_part(self, inputs: Values, design: Design, given: Values) -> tuple[Any, dict[str, str]]:
        from core.models.centre_disc.free_shape import as_part

        return as_part(inputs, Tree.of(inputs, design), given)

    def sketch(self) -> Sketch:
        example, marks = self.sketched(hub=0.12)
        sink = Mark("sink", ("sink", "hub"), (-1.15, -0.75), ((-0.95, -0.62), (-0.08, -0.06)))
        return Sketch(self.drawing(*example), (*marks, sink))

    def assumptions(self, inputs: Values) -> list[str]:
        return [
            "Heat is made evenly, and leaves only at the hub, which is held at the sink's temperature.",
            common.IDEAL_CONDUCTOR,
            "A path narrower than the size-effect length conducts worse, in proportion to its width.",
        ]

    def theory_warnings(self, inputs: Values, design: Design) -> list[str]:
        return super().theory_warnings(inputs, design) + common.low_ratio_warning(inputs)

    def describe(self, solved: SolvedDesign) -> Description:
        inputs, conductor = solved.inputs, Conductor.of(solved.inputs)
        sectors, tree = Sectors.of(inputs, solved.design), Tree.of(inputs, solved.design)
        found = self.describe_paths(solved, conductor.best_radius(inputs["fraction"], solved.objective))
        widths = {"branch": tree.branch_width, "trunk": tree.trunk_width}
        if solved.method == "theory":
            ratio = sectors.width_ratio if found.derived["pattern"] == "tree" else 1.0
            widths = {"branch": sectors.branch_width, "trunk": sectors.branch_width * ratio}
        elif (merging := tree.trunk_width / (2 * math.sin(math.pi / max(tree.trunks, 2)))) > 2 * tree.hub:
            found.warnings.append(
                f"The trunks merge at {merging / tree.hub:.1f} times the hub's radius, so the hub's size matters."
            )
        regime = "".join("n" if width <= conductor.size_limit * (1 + 1e-6) else "b" for width in widths.values())
        rim_only = inputs["hot_spot"] == "rim"
        switch = theory.switch_size(conductor, inputs["fraction"], sectors.branches, solved.objective, rim_only)
        found.derived.update(regime=regime, switch_size=switch)
        if conductor.size_limit:
            found.notes.append(f"Regime {regime}: branches {_REGIMES[regime[0]]}, trunks {_REGIMES[regime[1]]}.")
        if (conductor.ratio, inputs["fraction"]) == (300, 0.1):
            found.notes.append(
                "Published critical sizes: 2.18, 1.72 and 1.25. The inputs that give them (k = 300, φ = 0.1, and "
                "size limits of 0, 0.1 and 0.5) are inferred: the paper's abstract does not state them."
            )
        if solved.scale and conductor.size_limit:
            found.physical.update({f"{k}_width_nm": w * solved.scale.metres * 1e9 for k, w in widths.items()})
        if not sectors.alone:
            area = math.pi * (tree.size**2 - tree.hub**2)
            share = found.derived["built_fraction"] * math.pi * tree.size**2 / area
            found.physical.update(common.inlaid_mass(solved, area, share))
        return found

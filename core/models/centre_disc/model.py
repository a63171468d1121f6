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
from core.models.branched.sectors import Sectors
from core.models.branched.tree import Tree, plan_of
from core.models.centre_disc import theory
from core.models.centre_disc.inputs import CentreDiscInputs
from core.models.inputs import Choice, Number, Variable
from core.models.metal import MASS
from core.models.parametric import OpensAsPart, Recipe, SearchGoal
from core.values import units
from core.values.numbers import rounded

_REGIMES = {"n": "within the size limit", "b": "bulk"}
_SIZE_EFFECT_IN = {"bb": "none", "nb": "branches", "bn": "trunks", "nn": "all paths"}


class CentreDisc(branched.BranchedDisc[CentreDiscInputs], OpensAsPart[CentreDiscInputs]):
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
        *common.MANUFACTURING,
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
        *branched.MANUFACTURING_GROUPS,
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

    def derive(self, given: Values, groups: Values) -> tuple[dict[str, Any], Scale]:
        unit = math.sqrt(given["element_area"])
        derived = {
            "conductivity_ratio": given["conductor"] / given["base"],
            "size": given["radius"] / unit,
            "size_limit": (given["size_length"] or 0.0) / unit,
        }
        return derived, common.scale_of(given, unit)

    def make_inputs(self, groups: Values, given: Values) -> CentreDiscInputs:
        return CentreDiscInputs.of(groups, given)

    def span(self, variable: Variable, inputs: CentreDiscInputs, design: Values) -> tuple[float, float]:
        low, high = super().span(variable, inputs, design)
        if variable.name == "element_radius" and inputs.pattern == "tree" and "trunks" in design:
            return low, 0.99 * high * (1 - inputs.hub)  # As built, a fork inside the hub is no tree.
        return low, high

    def tree_recipe(self, inputs: CentreDiscInputs, goal: SearchGoal) -> Recipe | None:
        if inputs.assembly == "free" or goal.untied or not goal.leaves_open("element_radius"):
            return super().tree_recipe(inputs, goal)
        conductor = inputs.conductor
        critical = conductor.best_radius(inputs.fraction, goal.objective)
        if inputs.size <= critical:
            if inputs.pattern == "best":
                return None
            if goal.method == "fem":
                return super().tree_recipe(inputs, goal)
            raise InfeasibleError(
                f"size: a stepwise tree exists only above the critical size, {rounded(critical)}. "
                "Use a larger disc, pattern=best or assembly=free.",
                "size",
            )

        def ratio_from_radius(design: Design) -> Design:
            sectors = Sectors.of(inputs, design)
            ratio = theory.stepwise_width_ratio(sectors, conductor, goal.objective)
            if not 0.01 <= ratio <= 1000:
                raise InfeasibleError("element_radius: no stepwise tree has this one.", "element_radius")
            return {"width_ratio": ratio}

        def radius_from_ratio(design: Design) -> Design:
            sectors = Sectors.of(inputs, design)
            return {"element_radius": theory.stepwise_radius(sectors, conductor, goal.objective)}

        if goal.leaves_open("width_ratio"):
            return Recipe(tied=("width_ratio",), tie=ratio_from_radius)
        return Recipe(tied=("element_radius",), tie=radius_from_ratio)

    def theory(self, inputs: CentreDiscInputs, design: Design) -> Rises:
        sectors, area = Sectors.of(inputs, design).rescaled_to_its_trunks()
        conductor = theory.Conductor(inputs.conductor.ratio, inputs.conductor.size_limit / math.sqrt(area))
        return theory.rises(sectors, conductor, inputs.rim_only)

    def theory_field(self, inputs: CentreDiscInputs, design: Design) -> Field:
        return theory.field(Sectors.of(inputs, design), inputs.conductor)

    def problem(self, inputs: CentreDiscInputs, design: Design, tolerance: float) -> Problem:
        tree, step = Tree.of(Sectors.of(inputs, design)), arc_step(tolerance)
        piece, hub = tree.half_sector(step)
        regions = [Region([piece], isotropic(1), heat=1.0, power=1 / tree.symmetry.count)]
        for strips, width in (
            (tree.branch_strips(upper_only=True), tree.branch_width),
            (tree.trunk_strips(), tree.trunk_width),
        ):
            # Strips that overlap at a fork would cut each other into slivers.
            shapes = [shapely.union_all(shapely.polygons(np.array(strips)))] if strips else []
            regions.append(Region(shapes, isotropic(inputs.conductor.conductivity(width))))
        sink = Boundary(Dirichlet(0.0), paths=[hub])
        return Problem(regions, [sink], window=piece, symmetry=tree.symmetry, shape_error=chord_error(step))

    def drawing(self, inputs: CentreDiscInputs, design: Design) -> Drawing:
        return _drawing(Sectors.of(inputs, design))

    def as_part(self, inputs: CentreDiscInputs, design: Design) -> tuple[Any, dict[str, str]]:
        from core.models.centre_disc.free_shape import as_part

        return as_part(inputs, Tree.of(Sectors.of(inputs, design)))

    def sketch(self) -> Sketch:
        sink = Mark("sink", ("sink", "hub"), (-1.15, -0.75), ((-0.95, -0.62), (-0.08, -0.06)))
        return Sketch(_drawing(branched.SKETCHED._replace(hub=0.12)), (*branched.MARKS, sink))

    def assumptions(self, inputs: CentreDiscInputs) -> list[str]:
        return [
            "Heat is made evenly, and leaves only at the hub, which is held at the sink's temperature.",
            common.IDEAL_CONDUCTOR,
            "A path narrower than the size-effect length conducts worse, in proportion to its width.",
        ]

    def theory_warnings(self, inputs: CentreDiscInputs, design: Design) -> list[str]:
        return Sectors.of(inputs, design).theory_warnings() + common.low_conductivity_warning(
            inputs.conductor.ratio, inputs.fraction
        )

    def describe(self, solved: SolvedDesign[CentreDiscInputs]) -> Description:
        inputs, conductor, objective = solved.inputs, solved.inputs.conductor, solved.objective
        sectors = Sectors.of(inputs, solved.design)
        tree = Tree.of(sectors)
        found = self.describe_paths(solved, as_built=solved.method == "fem")
        if solved.method == "fem":
            branch_width, trunk_width = tree.branch_width, tree.trunk_width
            found.warnings.extend(_merging_warnings(tree))
        else:
            branch_width = sectors.branch_width
            trunk_width = branch_width * sectors.width_ratio if sectors.is_forked else branch_width
        in_branches, in_trunks = _regime(conductor, branch_width), _regime(conductor, trunk_width)
        found.derived.update(
            critical_size=conductor.best_radius(inputs.fraction, objective),
            regime=in_branches + in_trunks,
            switch_size=theory.switch_size(conductor, inputs.fraction, sectors.branches, objective, inputs.rim_only),
        )
        if conductor.size_limit:
            found.notes.append(
                f"Regime {in_branches}{in_trunks}: branches {_REGIMES[in_branches]}, trunks {_REGIMES[in_trunks]}."
            )
        if (conductor.ratio, inputs.fraction) == (300, 0.1):
            found.notes.append(
                "Published critical sizes: 2.18, 1.72 and 1.25. The inputs that give them (k = 300, φ = 0.1, and "
                "size limits of 0, 0.1 and 0.5) are inferred: the paper's abstract does not state them."
            )
        if solved.scale and conductor.size_limit:
            found.physical["branch_width_nm"] = branch_width * solved.scale.metres * 1e9
            found.physical["trunk_width_nm"] = trunk_width * solved.scale.metres * 1e9
        if inputs.part and not sectors.is_lone_element:
            outside_hub = 1 - inputs.hub**2
            found.physical.update(
                inputs.part.mass(math.pi * outside_hub, found.derived["built_fraction"] / outside_hub)
            )
        return found


def _drawing(sectors: Sectors) -> Drawing:
    plan, tree = plan_of(sectors), Tree.of(sectors)
    sinks = rings(disc(tree.hub)) if tree.hub else [np.array([(0, -0.5), (0, 0.5)]) * tree.branch_width]
    return Drawing(plan.outline, plan.paths, sinks=tuple(sinks), circles=plan.circles)


def _regime(conductor: theory.Conductor, width: float) -> str:
    return "n" if width <= conductor.size_limit * (1 + 1e-6) else "b"


def _merging_warnings(tree: Tree) -> list[str]:
    if tree.merging_radius <= 2 * tree.hub:
        return []
    return [
        f"The trunks merge at {tree.merging_radius / tree.hub:.1f} times the hub's radius, so the hub's size matters."
    ]

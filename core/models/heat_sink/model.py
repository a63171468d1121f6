"""The heat sink's declaration."""

from typing import Any, ClassVar

from core.conduction.problem import Problem
from core.conduction.solution import Solution
from core.errors import InfeasibleError
from core.geometry.drawing import Dimension, Drawing, Sketch
from core.geometry.field import Field
from core.models.base import Description, Design, Method, Rises, Scale, SolvedDesign, Values
from core.models.datasheet import Datasheet
from core.models.heat_sink import datasheets, declared, drawings, findings, solid, theory
from core.models.heat_sink.duty import MM, Duty
from core.models.heat_sink.profile import Profile
from core.models.heat_sink.room import Room
from core.models.inputs import Variable
from core.models.parametric import HasDatasheets, ParametricModel, Recipe, SearchGoal, Strategy


class HeatSink(ParametricModel, HasDatasheets):
    name = "heat-sink"
    title = "Heat sink"
    summary = "A base with straight fins, in still air or in a duct, as it would be extruded."
    source = (
        "films by Bar-Cohen and Rohsenow (1984) and Churchill and Chu (1975) in still air, and by Teertstra, "
        "Yovanovich and Culham (2000) and Gnielinski (1976) in a duct; gaps radiate as grey cavities"
    )
    engineering = declared.ENGINEERING
    variables = declared.VARIABLES
    outputs = declared.OUTPUTS
    example: ClassVar[dict[str, str]] = {
        "power": "20 W",
        "air": "still",
        "sink": "25 °C",
        "width": "80 mm",
        "length": "100 mm",
        "height": "40 mm",
        "base": "aluminium 6063-T5",
        "emissivity": "black anodised",
        "limit": "85 °C",
        "feature": "1.2 mm",
        "source": "25 mm",
    }
    first_sweep = "length=50..200:7"
    plain_words = (
        "The plain design has the same base, and straight fins of 2 mm, or the feature if that is more, with gaps "
        "three times as wide. The theory compares the two."
    )
    material_input = "max_mass"
    strategy = Strategy.SURROGATE
    objectives_in_kelvin = True
    spans_keep_limits = True

    def derive(self, given: Values, inputs: Values) -> tuple[dict[str, Any], Scale]:
        duty = Duty.of(given)
        scale = Scale(MM, 1.0, 1 / MM, given["length"], duty.power, duty.ambient)
        return {"duty": duty, "max_mass": given["max_mass"]}, scale

    def is_three_dimensional(self, inputs: Values) -> bool:
        return True

    def span(self, variable: Variable, inputs: Values, design: Values) -> tuple[float, float]:
        if variable.name == "taper":
            return variable.low, variable.high
        return getattr(Room(inputs, design), variable.name)()

    def recipes(self, inputs: Values, goal: SearchGoal) -> list[Recipe]:
        return [Recipe({"fins": Room(inputs, goal.fixed).likely_fins()})]

    def plain_design(self, inputs: Values, design: Design) -> Design:
        thickness = max(2.0, inputs["feature_ratio"] or 0)
        fins = max(2, int(inputs["duty"].width / (4 * thickness) + 0.75))
        return design | {"fins": fins, "fin_thickness": thickness, "taper": 1.0}

    def check(self, inputs: Values, design: Design, method: Method) -> None:
        profile = Profile.of(inputs["duty"], design)
        if profile.base >= profile.height:
            raise InfeasibleError(
                f"base_thickness: it leaves no room for fins. Give less than the height, {profile.height:.6g} mm.",
                "base_thickness",
                excess=profile.base / profile.height - 1,
            )
        if (metal := profile.fins * profile.root) > (1 - 1e-4) * profile.width:
            raise InfeasibleError(
                f"fins, fin_thickness: {profile.fins} fins of {profile.root:.4g} mm leave no gaps in a width of "
                f"{profile.width:.6g} mm. Use fewer or thinner fins.",
                "fins",
                "fin_thickness",
                excess=max(0, metal / profile.width - 1),
            )

    def limited(self, inputs: Values, design: Design) -> dict[str, list[float]]:
        duty = inputs["duty"]
        profile = Profile.of(duty, design)
        mass = (duty.density or 0) * profile.area * duty.length
        return {"feature_ratio": [profile.tip, profile.root_gap, profile.base], "max_mass": [mass]}

    def theory(self, inputs: Values, design: Design) -> Rises:
        return theory.rises(*_both(inputs, design))

    def theory_field(self, inputs: Values, design: Design) -> Field:
        return theory.field(*_both(inputs, design))

    def problem(self, inputs: Values, design: Design, tolerance: float) -> Problem:
        return solid.problem(*_both(inputs, design))

    def rises(self, inputs: Values, solution: Solution) -> Rises:
        return solid.rises(inputs["duty"], solution)

    def extent(self, inputs: Values, design: Design) -> tuple[float, float]:
        return inputs["duty"].width, inputs["duty"].height

    def theory_warnings(self, inputs: Values, design: Design) -> list[str]:
        return findings.theory_warnings(*_both(inputs, design))

    def describe(self, solved: SolvedDesign) -> Description:
        return findings.describe(solved)

    def assumptions(self, inputs: Values) -> list[str]:
        return [
            "The underside is insulated, except where the heat enters. The metal's conductivity is constant.",
            "All of the gaps have one film, which does not vary along them. The air is dry, and at sea level.",
            "In the duct only the gaps shed heat."
            if inputs["duty"].is_ducted
            else "The sides, the tips and the ends are upright plates, which radiate freely.",
            "The surroundings are at the air's temperature.",
        ]

    def datasheets(self, inputs: Values, design: Design, mtd: float) -> list[Datasheet]:
        return datasheets.datasheets(*_both(inputs, design), mtd)

    def dimensions(self, inputs: Values, design: Design) -> tuple[Dimension, ...]:
        return drawings.dimensions(Profile.of(inputs["duty"], design))

    def machined(self, inputs: Values, design: Design) -> dict[str, str]:
        return {name: name for name in ("fin_thickness", "base_thickness")}

    def drawing(self, inputs: Values, design: Design) -> Drawing:
        return drawings.drawing(Profile.of(inputs["duty"], design))

    def sketch(self) -> Sketch:
        return drawings.sketch()


def _both(inputs: Values, design: Design) -> tuple[Duty, Profile]:
    return inputs["duty"], Profile.of(inputs["duty"], design)

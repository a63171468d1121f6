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
from core.models.heat_sink.bounds import DesignBounds
from core.models.heat_sink.cross_section import SinkSection
from core.models.heat_sink.specification import MM, HeatSinkInputs, SinkSpecification
from core.models.inputs import Variable
from core.models.parametric import HasDatasheets, ParametricModel, Recipe, SearchGoal, Strategy

# In mm.
_PLAIN_FIN_THICKNESS = 2.0
# The gaps take at least this fraction of the width.
_MIN_OPEN_FRACTION = 1e-4


class HeatSink(ParametricModel[HeatSinkInputs], HasDatasheets[HeatSinkInputs]):
    name = "heat-sink"
    title = "Heat sink"
    summary = "A base with straight fins, in still air or in a duct, as it would be extruded."
    source = (
        "heat transfer coefficients by Bar-Cohen and Rohsenow (1984) and Churchill and Chu (1975) in still air, and by "
        "Teertstra, Yovanovich and Culham (2000) and Gnielinski (1976) in a duct; gaps radiate as grey cavities"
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

    def derive(self, given: Values, groups: Values) -> tuple[dict[str, Any], Scale]:
        spec = SinkSpecification.derive(given)
        scale = Scale(
            metres=MM, kelvin=1.0, conductivity=1 / MM, thickness=given["length"], power=spec.power, sink=spec.ambient
        )
        return {"duty": spec, "max_mass": given["max_mass"]}, scale

    def make_inputs(self, groups: Values, given: Values) -> HeatSinkInputs:
        return HeatSinkInputs(
            spec=groups["duty"], feature=groups["feature_ratio"], max_mass=groups["max_mass"], limit=given["limit"]
        )

    def is_three_dimensional(self, inputs: HeatSinkInputs) -> bool:
        return True

    def span(self, variable: Variable, inputs: HeatSinkInputs, design: Values) -> tuple[float, float]:
        match variable.name:
            case "fins":
                return DesignBounds(inputs, design).fins()
            case "fin_thickness":
                return DesignBounds(inputs, design).fin_thickness()
            case "base_thickness":
                return DesignBounds(inputs, design).base_thickness()
        return variable.low, variable.high

    def recipes(self, inputs: HeatSinkInputs, goal: SearchGoal) -> list[Recipe]:
        return [Recipe(pinned={"fins": DesignBounds(inputs, goal.fixed).likely_fins()})]

    def plain_design(self, inputs: HeatSinkInputs, design: Design) -> Design:
        thickness = max(_PLAIN_FIN_THICKNESS, inputs.feature or 0)
        # N fins and N − 1 gaps, each three times as wide, fill (4N − 3) thicknesses.
        fins = max(2, int(inputs.spec.width / (4 * thickness) + 0.75))
        return design | {"fins": fins, "fin_thickness": thickness, "taper": 1.0}

    def check(self, inputs: HeatSinkInputs, design: Design, method: Method) -> None:
        section = SinkSection.of(inputs.spec, design)
        if section.base >= section.height:
            raise InfeasibleError(
                f"base_thickness: it leaves no room for fins. Give less than the height, {section.height:.6g} mm.",
                "base_thickness",
                excess=section.base / section.height - 1,
            )
        width_of_fins = section.fins * section.root
        if width_of_fins > (1 - _MIN_OPEN_FRACTION) * section.width:
            raise InfeasibleError(
                f"fins, fin_thickness: {section.fins} fins of {section.root:.4g} mm leave no gaps in a width of "
                f"{section.width:.6g} mm. Use fewer or thinner fins.",
                "fins",
                "fin_thickness",
                excess=max(0, width_of_fins / section.width - 1),
            )

    def limited(self, inputs: HeatSinkInputs, design: Design) -> dict[str, list[float]]:
        spec = inputs.spec
        section = SinkSection.of(spec, design)
        mass = (spec.density or 0) * section.area * spec.length
        return {"feature_ratio": [section.tip, section.root_gap, section.base], "max_mass": [mass]}

    def theory(self, inputs: HeatSinkInputs, design: Design) -> Rises:
        return theory.rises(inputs.spec, SinkSection.of(inputs.spec, design))

    def theory_field(self, inputs: HeatSinkInputs, design: Design) -> Field:
        return theory.field(inputs.spec, SinkSection.of(inputs.spec, design))

    def problem(self, inputs: HeatSinkInputs, design: Design, tolerance: float) -> Problem:
        return solid.problem(inputs.spec, SinkSection.of(inputs.spec, design))

    def rises(self, inputs: HeatSinkInputs, solution: Solution) -> Rises:
        return solid.rises(inputs.spec, solution)

    def extent(self, inputs: HeatSinkInputs, design: Design) -> tuple[float, float]:
        return inputs.spec.width, inputs.spec.height

    def theory_warnings(self, inputs: HeatSinkInputs, design: Design) -> list[str]:
        return findings.theory_warnings(inputs.spec, SinkSection.of(inputs.spec, design))

    def describe(self, solved: SolvedDesign[HeatSinkInputs]) -> Description:
        return findings.describe(solved)

    def assumptions(self, inputs: HeatSinkInputs) -> list[str]:
        if inputs.spec.is_ducted:
            outer_faces = "In the duct only the gaps shed heat."
        else:
            outer_faces = "The sides, the tips and the ends are upright plates, which radiate freely."
        return [
            "The underside is insulated, except where the heat enters. The metal's conductivity is constant.",
            "All of the gaps have one heat transfer coefficient, which does not vary along them. The air is dry, and "
            "at sea level.",
            outer_faces,
            "The surroundings are at the air's temperature.",
        ]

    def datasheets(self, inputs: HeatSinkInputs, design: Design, mtd: float) -> list[Datasheet]:
        return datasheets.datasheets(inputs.spec, SinkSection.of(inputs.spec, design), mtd)

    def dimensions(self, inputs: HeatSinkInputs, design: Design) -> tuple[Dimension, ...]:
        return drawings.dimensions(SinkSection.of(inputs.spec, design))

    def machined(self, inputs: HeatSinkInputs, design: Design) -> dict[str, str]:
        return {"fin_thickness": "fin_thickness", "base_thickness": "base_thickness"}

    def drawing(self, inputs: HeatSinkInputs, design: Design) -> Drawing:
        return drawings.drawing(SinkSection.of(inputs.spec, design))

    def sketch(self) -> Sketch:
        return drawings.sketch()

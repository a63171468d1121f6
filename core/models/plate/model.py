"""The plate's declaration. Its problem is in millimetres and kelvin, and its design is a `layout` of polygons.

Only this model needs the code that reads and checks parts, so its methods import that, and the others start without it.
"""

from dataclasses import replace
from typing import Any, ClassVar

from core.conduction.layout_problem import LayoutProblem
from core.conduction.problem import Problem
from core.conduction.solution import Solution
from core.errors import InputError
from core.geometry.drawing import Drawing
from core.geometry.shapes import Shape, from_lists, to_lists
from core.models import common
from core.models.air_inputs import LIKELY_RANGE
from core.models.base import (
    Description,
    Design,
    Output,
    Rises,
    Scale,
    SolvedDesign,
    Values,
)
from core.models.inputs import Flag, PartInput
from core.models.metal import MASS
from core.models.plate.inputs import (
    DrawingLayerInput,
    DrawingUnitInput,
    LayerInput,
    LayoutInput,
    PlateInputs,
    chosen_layout,
)
from core.models.shape import ShapeModel
from core.values import units


class Plate(ShapeModel[PlateInputs]):
    name = "plate"
    title = "Board and plate"
    summary = (
        "A part of any outline, flat or in layers, with its own materials, heat and sinks, and a free-form conductor."
    )
    source = (
        "Shape optimization of a skeleton of discs and bars, seeded by the best mixture of conductor and base; "
        "checked against NAFEMS T4 and ISO 10211 case 2"
    )
    engineering = (
        PartInput("part", "Part", "The outline, with its materials, heat and sinks."),
        replace(common.CONDUCTOR, optional=True),
        LayerInput("conductor_in", "Conductor's layer", "In a stack, the layer that it is added to.", optional=True),
        replace(
            common.fraction("Conductor fraction", "The conductor's area over the part's.", ""),
            default=None,
            optional=True,
        ),
        replace(common.FEATURE, help="The narrowest width of conductor that can be made."),
        LayoutInput(
            "layout", "Layout", "A conductor to solve as it is drawn, in the part's coordinates.", optional=True
        ),
        DrawingLayerInput(
            "layout_layer", "Layout's layer", "The drawing's layer to read, or several with commas.", optional=True
        ),
        DrawingUnitInput(
            "layout_unit", "Layout's unit", "The drawing's unit, if it states none or the wrong one.", optional=True
        ),
        Flag(
            "displace",
            "Conductor makes no heat",
            "The conductor takes the place of heated material, and the rest makes all of the heat.",
            "false",
        ),
        common.LIMIT,
        replace(common.MACHINING, help="How far the conductor's widths may be off. Gives the worst rise within that."),
    )
    outputs = (
        Output("entransy_floor", "Entransy's lower bound"),
        Output("plain_pour", "Plain pour's", words={"mtd": "MTD"}),
        common.BUILT_FRACTION,
        Output("widths", "Conductor widths"),
        Output("junctions_C", "Junction", units.TEMPERATURE, "°C"),
        Output("sources_C", "Hottest in", units.TEMPERATURE, "°C"),
        Output("probes_C", "Probe", units.TEMPERATURE, "°C"),
        Output("face_heat_W", "Heat leaving", units.POWER, "W", named_by="face_names"),
        Output("edge_heat_W", "Heat leaving edge", units.POWER, "W"),
        Output("region_heat_W", "Heat leaving", units.POWER, "W"),
        Output("resistances_K_per_W", "Resistance of", units.RESISTANCE, "K/W"),
        Output("films_W_per_m2K", "Coefficient on", units.FILM, "W/(m²·K)"),
        LIKELY_RANGE,
        MASS,
    )
    example: ClassVar[dict[str, str]] = {
        "part": "example:controller",
        "conductor": "copper",
        "conductor_in": "top",
        "fraction": "15%",
        "feature": "1.5 mm",
        "limit": "100 °C",
    }
    # Every edit is solved again, and a foil's edges make the default tolerance several times as slow.
    example_tolerance = 0.02
    first_sweep = "fraction=5%..25%:3"

    def derive(self, given: Values, groups: Values) -> tuple[dict[str, Any], Scale]:
        from core.parts import physics

        part = given["part"]
        try:
            physics.check_part(part)
        except InputError as error:
            raise InputError(f"part: {error}", "part") from error
        power = physics.inner_power(part) + physics.edge_power(part)
        scale = Scale(1e-3, 1.0, 1.0, part.thickness / 1000, power, physics.reference_temperature(part))
        return {**given, "part": physics.with_clearances(part), "layout": chosen_layout(given)}, scale

    def make_inputs(self, groups: Values, given: Values) -> PlateInputs:
        return PlateInputs(
            part=groups["part"],
            part_as_given=given["part"],
            conductor=groups["conductor"],
            conductor_density=getattr(groups["conductor"], "density", None),
            conductor_in=groups["conductor_in"],
            fraction=groups["fraction"],
            feature=groups["feature"] and 1000 * groups["feature"],
            layout=groups["layout"],
            displace=groups["displace"],
            limit=given["limit"],
        )

    def layout_problem(self, inputs: PlateInputs, tolerance: float) -> LayoutProblem:
        from core.models.plate import conductor

        return conductor.layout_problem(inputs, tolerance)

    def design_domain(self, inputs: PlateInputs, tolerance: float) -> Shape:
        from core.models.plate import conductor
        from core.parts import physics

        return conductor.domain_and_pads(inputs, physics.part_arc_step(inputs.part, tolerance)[0])[0]

    def given_design(self, inputs: PlateInputs, tolerance: float) -> Design:
        from core.models.plate import conductor

        if inputs.layout is None:
            return {}
        return {"layout": to_lists(conductor.placed(inputs, inputs.layout, tolerance))}

    def problem(self, inputs: PlateInputs, design: Design, tolerance: float) -> Problem:
        from core.models.plate import conductor
        from core.parts import physics

        if "layout" in design:
            return conductor.problem_with(inputs, from_lists(design["layout"]), tolerance)
        return physics.conduction_problem(inputs.part, tolerance)

    def rises(self, inputs: PlateInputs, solution: Solution) -> Rises:
        from core.models.plate import findings

        return findings.rises(inputs.part, solution)

    def is_three_dimensional(self, inputs: PlateInputs) -> bool:
        return bool(inputs.part.stack)

    def machined(self, inputs: PlateInputs, design: Design) -> dict[str, str]:
        return {"widths": "layout"} if "layout" in design else {}

    def drawing(self, inputs: PlateInputs, design: Design) -> Drawing:
        from core.models.plate import conductor
        from core.parts import physics

        if "layout" in design:
            return conductor.drawing_with(inputs, from_lists(design["layout"]))
        return physics.part_drawing(inputs.part)

    def assumptions(self, inputs: PlateInputs) -> list[str]:
        part, lines = inputs.part, ["Surfaces that the part gives no condition are insulated."]
        if any(face.junction is not None for face in part.faces):
            lines.append("A junction is above its face's mean temperature by its power times its resistance.")
        if any(face.air is not None for face in part.faces) or any(edge.air is not None for edge in part.edges):
            lines.append(
                "Heat transfer coefficients in air are those of a lone plate: Churchill and Chu's if upright, the VDI "
                "Heat Atlas's if level, and a flat plate's in a stream. The surroundings are at the air's temperature."
            )
        if inputs.conductor:
            lines.append("Added conductor touches the part perfectly, and knows nothing of electrical nets.")
        return lines

    def extent(self, inputs: PlateInputs, design: Design) -> tuple[float, float]:
        from core.parts import physics

        left, bottom, right, top = physics.part_outline(inputs.part).bounds
        return right - left, top - bottom

    def describe(self, solved: SolvedDesign[PlateInputs]) -> Description:
        from core.models.plate import findings

        return findings.description(solved)

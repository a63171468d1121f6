"""The plate's conductor: where it may go, the problem with it in place, and what to say of it."""

from dataclasses import replace
from typing import TYPE_CHECKING, cast

import shapely

from core.conduction.layout_problem import LayoutProblem
from core.conduction.problem import Problem
from core.errors import InputError, near_matches, quoted
from core.geometry.drawing import Drawing, Growth
from core.geometry.shapes import DRAWN_ARC_STEP, Shape, area_only, polygons
from core.geometry.widths import keeps_feature, with_pads
from core.models.base import Description
from core.models.plate.inputs import PlateInputs
from core.monitor import Monitor
from core.parts import physics
from core.parts.thermal.boundaries import Origin
from core.parts.thermal.design_domain import layer_design_domain
from core.values.numbers import percent

if TYPE_CHECKING:
    from core.readers.conductor import DrawnConductor

_NOTICEABLE = 0.01
# The radians at which an arc is cut at most, in a flat part or a drawing, and in a stack.
_LONGEST_CHORD = 0.06
_LONGEST_CHORD_IN_A_STACK = 0.2


def layer_number(inputs: PlateInputs) -> int:
    name, names = inputs.conductor_in, [layer.name for layer in inputs.part.stack]
    if name is None and names:
        raise InputError(f"Missing: conductor_in. Name the conductor's layer: {', '.join(names)}.", "conductor_in")
    if name is not None and name not in names:
        advice = (
            near_matches(name, names) if names else "It is flat, and its conductor goes right through: leave it out."
        )
        raise InputError(f"conductor_in: the part has no layer {quoted(name)}. {advice}", "conductor_in")
    return 0 if name is None else names.index(name)


def _conductivity(inputs: PlateInputs) -> float:
    if inputs.conductor is None:
        raise InputError("Missing: conductor. A layout needs a material or a conductivity.", "conductor")
    return inputs.conductor


def domain_and_pads(inputs: PlateInputs, step: float = DRAWN_ARC_STEP) -> tuple[Shape, Shape]:
    """Return where conductor may be added, and the conductor that is there already."""
    part, layer = inputs.part, layer_number(inputs)
    if part.stack:
        return layer_design_domain(part, layer, _conductivity(inputs), step)
    return physics.design_domain(part, step), shapely.MultiPolygon()


def layout_problem(inputs: PlateInputs, tolerance: float) -> LayoutProblem:
    part = inputs.part
    if inputs.conductor is None or inputs.fraction is None or inputs.feature is None:
        missing = [name for name in ("conductor", "fraction", "feature") if getattr(inputs, name) is None]
        raise InputError(
            f"Missing: {', '.join(missing)}. A search for a layout needs a conductor, a fraction and a feature.",
            *missing,
        )
    if physics.inner_power(part) <= 0:
        raise InputError("part: a search needs heat made inside the part. Give a region a power.", "part")
    if part.stack and inputs.displace:
        raise InputError("displace: a search can displace heat only in a flat part.", "displace")
    step = physics.part_arc_step(part, tolerance)[0]
    allowed, pads = domain_and_pads(inputs, step)
    if part.stack and allowed.is_empty:
        raise InputError(
            f"conductor_in: {quoted(inputs.conductor_in)} has no place that is empty or conducts clearly worse. "
            "Choose another layer, or a better conductor.",
            "conductor_in",
            "conductor",
        )
    linear = physics.linear_part(part, Monitor())
    bare = physics.conduction_problem(linear, tolerance)
    origins = [cast(Origin, boundary.origin) for boundary in bare.boundaries]
    faces = {index: part.faces[origin.number] for index, origin in enumerate(origins) if origin.group == "faces"}
    return LayoutProblem(
        bare=bare,
        outline=physics.part_outline(part, step),
        allowed=allowed,
        conductivity=inputs.conductor,
        area=inputs.fraction * physics.part_outline(part).area,
        feature=inputs.feature,
        displace=inputs.displace,
        pads=pads,
        layer=layer_number(inputs),
        junctions={index: face.watts * face.junction for index, face in faces.items() if face.junction},
        frozen=not part.is_linear,
    )


def placed(inputs: PlateInputs, drawn: "DrawnConductor", tolerance: float) -> Shape:
    """Return what of a drawn conductor is on the part, seated on the round walls that it was drawn up to."""
    _conductivity(inputs)
    conductor = _seated(inputs, drawn.shape, physics.part_arc_step(inputs.part, tolerance)[0])
    if conductor.is_empty:
        advice = "Draw it in the part's own coordinates, and check layout_unit."
        raise InputError(f"layout: none of it adds to the part. {advice} {drawn.source}".strip(), "layout")
    return conductor


def _seated(inputs: PlateInputs, conductor: Shape, step: float) -> Shape:
    """Fit a conductor to the part as it is with arcs cut at this step. Other chords would leave a crack."""
    part, seats = inputs.part, []
    chords = _LONGEST_CHORD_IN_A_STACK if part.stack else _LONGEST_CHORD
    for x, y, radius in physics.part_drawing(part).circles:
        sag, rim = radius * chords**2 / 8, shapely.Point(x, y).buffer(radius, quad_segs=90).boundary
        if rim.intersection(near := conductor.buffer(2 * sag, join_style="mitre")).length > radius * chords:
            seats.append(rim.buffer(sag) & near)
    inside = physics.part_outline(part, step) - domain_and_pads(inputs, step)[1]
    conductor = shapely.union_all([conductor, *seats]) if seats else conductor
    return conductor if (conductor - inside).area < 1e-9 * conductor.area else area_only(conductor & inside)


def problem_with(inputs: PlateInputs, conductor: Shape, tolerance: float) -> Problem:
    bare = physics.conduction_problem(inputs.part, tolerance)
    return bare.with_inlay(polygons(conductor), _conductivity(inputs), layer_number(inputs), displaces=inputs.displace)


def drawing_with(inputs: PlateInputs, conductor: Shape) -> Drawing:
    bare = physics.part_drawing(inputs.part)
    conductor = area_only((_seated(inputs, conductor, DRAWN_ARC_STEP) if bare.solids else conductor) & bare.outline)
    # A given layout may state no feature. Half of its mean width then says how closely its edges are fitted.
    feature = inputs.feature or conductor.area / (conductor.length or 1)
    return replace(
        bare,
        conductor=conductor,
        growth=Growth(feature, *domain_and_pads(inputs)) if feature else None,
        solids=physics.stack_solids(inputs.part, conductor, layer_number(inputs)),
    )


def describe_conductor(found: Description, inputs: PlateInputs, conductor: Shape) -> None:
    drawn, (domain, pads) = physics.part_drawing(inputs.part), domain_and_pads(inputs)
    feature = inputs.feature
    whole = conductor if pads.is_empty else with_pads(_seated(inputs, conductor, DRAWN_ARC_STEP), pads)
    drawing = inputs.layout
    found.derived["built_fraction"] = built = conductor.area / drawn.outline.area
    gaps = [whole.distance(shapely.LineString(sink)) for sink in drawn.sinks]
    if min(gaps, default=0.0) > 1e-3 * drawn.across:
        found.warnings.append("The conductor reaches no sink. It only spreads the heat.")
    if feature and not keeps_feature(whole, feature):
        cause = "" if drawing else " The part leaves no choice: a place that it fills, or a pad that it joins, is too."
        found.warnings.append(f"Some of the conductor is narrower than the feature.{cause}")
    if drawing:
        found.warnings.extend(drawing.warnings)
        found.notes.append(f"The layout is solved as it is, whatever the fraction. {drawing.source}".strip())
        if (lost := (drawing.shape - drawn.outline).area / drawing.shape.area) > _NOTICEABLE:
            found.warnings.append(f"{percent(lost)} of the layout is off the part, and was left out.")
        if (barred := (conductor - domain).area / conductor.area) > _NOTICEABLE:
            found.warnings.append(f"{percent(barred)} of the layout is where no conductor is allowed.")
    elif inputs.fraction and built < (1 - _NOTICEABLE) * inputs.fraction:
        found.warnings.append(f"Only {percent(built)} of the part became conductor, less than was allowed.")

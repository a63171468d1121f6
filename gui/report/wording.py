"""What a report says of a result's inputs, assumptions and method."""

from core.errors import InputError
from core.exports.subject import Subject
from core.models.inputs import Choice, Flag, Input, MaterialInput, Number, Variable
from core.studies.reporting.quantities import input_quantity
from core.values import materials
from core.values.numbers import percent

# A longer number was filled in by the window, and not typed.
_MOST_TYPED_DIGITS = 9


def typed_inputs(subject: Subject) -> list[tuple[str, str, str]]:
    """Return the label of each input, its text as typed, and the value that was used. No derived group is listed."""
    case, typed, result = subject.evaluator.case, subject.record.study.values, subject.result
    used = result.inputs | {v.name: result.design[v.name] for v in case.model.variables if v.name in result.design}
    rows = []
    for name, entry in case.model.declared().items():
        if name in used and not (case.scale and entry.set_by):
            value = input_quantity(entry, used[name]).text(subject.system)
            rows.append((entry.label, _as_typed(entry, typed.get(name, ""), value), value))
    return rows


def _as_typed(entry: Input, text: str, value: str) -> str:
    if not text:
        return "left open" if isinstance(entry, Variable) and entry.default is None else "default"
    if isinstance(entry, Number):
        return value if ".." not in text and sum(map(str.isdigit, text)) > _MOST_TYPED_DIGITS else text
    # A file is named without its folder, which means nothing to whoever receives the report.
    return text if isinstance(entry, Choice | Flag | MaterialInput) else value


def assumptions(subject: Subject) -> list[str]:
    case = subject.evaluator.case
    lines = ["The heat flow is steady: warming up and cooling down are left out."]
    if case.method == "fem" and not subject.picture.solid:
        lines.append("The part is solved in its plane, with one temperature through its thickness.")
    return lines + case.model.assumptions(case.inputs)


def method(subject: Subject) -> list[str]:
    model, result = subject.evaluator.case.model, subject.result
    objectives = (
        "A rise is a temperature above the sink's. A design has two objectives. MTD, the maximum temperature "
        f"difference, is the {model.mtd_noun(subject.evaluator.case.inputs)}. Entransy: "
        f"{model.entransy_help[0].lower()}{model.entransy_help[1:]}"
    )
    search = f"The design is the best that the search found for {'MTD' if result.objective == 'mtd' else 'entransy'}."
    return [objectives, _solver(subject) + (f" {search}" if result.objective else "")]


def _solver(subject: Subject) -> str:
    if not (error := subject.result.error):
        return "The figures are from the model's one-dimensional theory."
    mesh = "in three dimensions" if subject.picture.solid else "in the plane"
    return (
        f"The figures are from finite elements {mesh}. The mesh follows every outline, and was refined to a tolerance "
        f"of {percent(subject.evaluator.case.tolerance)}. Its estimated error is {percent(max(error.values()))}. "
        "That is the mesh's error alone: the assumptions and the inputs are less certain."
    )


def sources(subject: Subject) -> list[str]:
    model = subject.evaluator.case.model
    lines = [f"{model.title}: {model.source}."]
    for name, text in subject.record.study.values.items():
        if isinstance(model.declared()[name], MaterialInput) and materials.is_name(text):
            lines.append(f"Conductivity of {text}: {_source_of(text, subject.result.inputs[name])}.")
    return list(dict.fromkeys(lines))


def _source_of(material: str, conductivity: float) -> str:
    try:
        known = materials.find(material)
    except InputError:
        return "as stored in the project"
    return known.source if known.source and known.conductivity == conductivity else "as stored in the project"

"""Edits of a form as pure functions, and what follows from the difference between two forms."""

from dataclasses import replace

from core.models.base import Model
from core.models.inputs import Input
from core.studies.form import Form
from core.studies.result import Result
from gui.state.contents import numbers_of


def alternatives(model: Model, name: str) -> list[Input]:
    """Return the inputs that cannot be given along with this one."""
    entries = model.declared()
    replaced = entries[name].instead_of if name in entries else ()
    return [entry for entry in entries.values() if entry.name in replaced or name in entry.instead_of]


def with_text(model: Model, form: Form, name: str, text: str) -> Form:
    """Return the form with one field's text changed, and the fields that it displaces emptied."""
    entry = model.declared()[name]
    texts = dict(form.texts)
    if text.strip():
        displaced = [*entry.empties, *(other.name for other in alternatives(model, name))]
        texts |= {other: "" for other in displaced if other in texts}
    texts[name] = text
    carried = dict(form.carried)
    if entry.files:
        # A file that is chosen again is read again.
        carried.pop(name, None)
    return replace(form, texts=texts, carried=carried).following()


def with_variables(model: Model, form: Form, values: dict[str, float]) -> Form:
    """Return the form that asks for its design with these variables changed, and the others as they are."""
    entries = model.declared()
    fixed = {name: entries[name].typed(value) for name, value in values.items() if name not in form.free}
    return replace(form, held=form.held | values, texts=form.texts | fixed, optimising=False)


def with_solved_design(form: Form, result: Result) -> Form:
    """Return the form that this result answers."""
    form = replace(form, held=numbers_of(result), optimising=False)
    if result.objective:
        form = replace(form, objective=result.objective).following()
    return form.keeping(result)


def with_sweep_of(form: Form, other: Form) -> Form:
    return replace(form, vary=other.vary, sweep_objective=other.sweep_objective)


def differ_beyond_sweep(before: Form, after: Form) -> bool:
    return with_sweep_of(after, before) != before


def needs_solve(before: Form, after: Form) -> bool:
    """Say whether an edit outdates the result. A sweep's settings never do, and the objective only in a search."""
    if not after.optimising:
        after = replace(after, objective=before.objective)
    return differ_beyond_sweep(before, after)


def is_same_problem(model: Model, before: Form, after: Form) -> bool:
    """Say whether two forms have one part, heat and cooling, so that a free shape can be set against a baseline."""
    names = [name for name, entry in model.declared().items() if entry.affects == "field"]
    before_parts, after_parts = (
        {name: carried for name, carried in form.carried.items() if isinstance(carried.value, dict)}
        for form in (before, after)
    )
    return before_parts == after_parts and all(before.texts.get(name) == after.texts.get(name) for name in names)

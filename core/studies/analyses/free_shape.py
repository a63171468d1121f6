"""Opening a published problem to a free shape, and saying what that gains."""

from dataclasses import replace

from core.errors import InputError
from core.models.base import Objective
from core.models.catalogue import MODELS
from core.models.inputs import PartInput
from core.models.parametric import OpensAsPart
from core.monitor import Monitor
from core.studies.evaluator import Evaluator
from core.studies.kinds.selection import kind_of
from core.studies.reporting.quantities import objective_quantities
from core.studies.result import Result
from core.studies.study import Carried, Study
from core.values.numbers import percent


def free_shape_study(study: Study, result: Result, objective: Objective, monitor: Monitor) -> tuple[Study, Result]:
    """Return the search for a free shape in the same part, and the published design by finite elements."""
    from core.readers.part_files.stored import part_to_json

    evaluator = Evaluator(replace(study, method="fem"), monitor)
    case = evaluator.case
    if not case.scale:
        raise InputError("A free shape needs real sizes. Switch to engineering units first.")
    design = case.parametric.as_built(case.inputs, result.design)
    assert isinstance(case.model, OpensAsPart)
    part, values = case.model.as_part(case.inputs, design)
    model, part_input = next((m, e) for m in MODELS.values() for e in m.engineering if isinstance(e, PartInput))
    stored_part = Carried(case.model.title, part_to_json(part))
    shared = {name: text for name, text in study.values.items() if name in ("conductor", "limit")}
    values = {part_input.name: stored_part.text, **values, **shared}
    carried = {name: value for name, value in study.carried.items() if name in shared} | {part_input.name: stored_part}
    search = Study("optimize", model.name, values, "fem", study.tolerance, objective, carried=carried)
    return search, kind_of(evaluator).result(design, result.objective)


def gain(free: Result, published: Result) -> str:
    changes = []
    for ours, theirs in zip(objective_quantities(free), objective_quantities(published), strict=True):
        change = ours.value / theirs.value - 1
        changes.append(f"the {ours.label.lower()} is {percent(abs(change))} {'lower' if change < 0 else 'higher'}")
    return f"Against the published {MODELS[published.model].title.lower()}, at equal material, {' and '.join(changes)}."

"""A design's datasheet curves."""

from dataclasses import replace
from typing import Any

from core.conduction.solver import Solver
from core.models.base import Design, Values
from core.models.datasheet import Datasheet
from core.models.parametric import HasDatasheets, HasPatterns
from core.monitor import Monitor
from core.search.case import Case, make_case
from core.search.design_space import rises_of
from core.search.optimum import theory_design
from core.studies.result import Result

METHOD = "The curves are the theory's, scaled to pass through each design's result."


def datasheets(case: Case, result: Result) -> list[Datasheet]:
    if not isinstance(case.model, HasDatasheets) or result.mtd is None:
        return []
    return case.model.datasheets(case.inputs, result.design, result.mtd)


def patterns(case: Case, result: Result, monitor: Monitor) -> list[Datasheet]:
    """Return the model's kinds of design side by side, each found by the theory and solved as the result was."""
    model = case.model
    if not isinstance(model, HasPatterns) or result.mtd is None:
        return []
    solver = Solver(case.tolerance).rough

    def optimum(changes: Values) -> tuple[Any, Design, float]:
        left_open = dict.fromkeys(variable.name for variable in model.variables)
        values = {name: value for name, value in {**case.values, **left_open, **changes}.items() if value is not None}
        other = make_case(model, values, "theory", case.tolerance)
        design = theory_design(other, "mtd", monitor)
        return other.inputs, design, rises_of(replace(other, method=case.method), design, solver, monitor).mtd

    return [model.patterns(case.inputs, result.design, result.mtd, optimum)]

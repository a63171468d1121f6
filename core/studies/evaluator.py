"""Solving one design of a case, and saying everything about it."""

import math
import time
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from core.conduction.fields.layers import LayeredField
from core.conduction.solution import CheckedSolution, Solution
from core.conduction.solver import Solver
from core.errors import LimitError
from core.geometry.drawing import Drawing
from core.geometry.field import Field
from core.models.base import Description, Design, Method, Objective, Rises, SolvedDesign
from core.models.inputs import MaterialInput
from core.monitor import Monitor
from core.search.case import Case
from core.search.constraints import ACTIVE_SLACK, least_slacks
from core.search.strategies.base import Minimum
from core.studies.result import NO_RISE_K, TOO_HOT, OtherMethod, Result, is_too_hot
from core.studies.study import Study
from core.values.numbers import percent
from core.values.overheating import overheating_warnings

# A comparison with another design or method is made only where that is quick.
QUICK_UNKNOWNS = 40_000
NO_VERDICT = "No verdict is given, since it would rest on the theory outside its range. Use finite elements."


@dataclass(frozen=True)
class DesignPicture:
    """What there is to draw of one design, in the model's units. A `solid` is its field in three dimensions."""

    case: Case
    field: Field
    drawing: Drawing
    solid: LayeredField | None = None


class Evaluator:
    """Holds a study's case and solver. A solver that is passed in brings the meshes of earlier designs.

    `optima` has the last that was found for each objective, from which a search may start.
    """

    def __init__(self, study: Study, monitor: Monitor, solver: Solver | None = None, case: Case | None = None) -> None:
        self.study, self.monitor = study, monitor
        self.case = case or study.case()
        self.solver = solver if solver and solver.tolerance == self.case.tolerance else Solver(self.case.tolerance)
        self._answers: list[tuple[Design, CheckedSolution]] = []
        self.optima: dict[Objective, Minimum] = {}

    def moved_to(self, case: Case) -> "Evaluator":
        """Return an evaluator for nearly the same inputs, which starts from this one's meshes and optima."""
        moved = Evaluator(self.study, self.monitor, self.solver, case)
        moved.optima = dict(self.optima)
        return moved

    def answer(self, design: Design) -> CheckedSolution:
        for known, answer in self._answers:
            if known == design:
                return answer
        case = self.case
        answer = self.solver.solve(case.model.problem(case.inputs, design, case.tolerance), self.monitor)
        self._answers = [(design, answer), *self._answers[:1]]
        return answer

    def forget(self) -> None:
        """Free the memory of the solutions that are kept."""
        self._answers = []

    def field(self, design: Design) -> Field:
        if self.case.method == "theory":
            return self.case.parametric.theory_field(self.case.inputs, design)
        return self.answer(design).solution.field()

    def drawing(self, design: Design) -> Drawing:
        model, inputs = self.case.model, self.case.inputs
        return replace(model.drawing(inputs, design), dimensions=model.dimensions(inputs, design))

    def picture(self, design: Design) -> DesignPicture:
        solid = self.answer(design).solution.layered_field() if self.case.method == "fem" else None
        return DesignPicture(self.case, self.field(design), self.drawing(design), solid)

    def result(self, design: Design, objective: Objective | None) -> Result:
        began = time.perf_counter()
        case, model = self.case, self.case.model
        design = {v.name: design[v.name] for v in (*model.inputs, *model.variables) if v.name in design} or design
        model.check(case.inputs, design, case.method)
        answer = self.answer(design) if case.method == "fem" else None
        rises = model.rises(case.inputs, answer.solution) if answer else case.parametric.theory(case.inputs, design)
        solved = SolvedDesign(
            case.inputs,
            design,
            rises,
            answer.solution if answer else None,
            objective or "mtd",
            case.given,
            case.scale,
        )
        described = model.describe(solved)
        dimensions = {d.name: d.value for d in model.dimensions(case.inputs, design)}
        derived, physical = dimensions | described.derived, None
        warnings = self.theory_warnings(design) + described.warnings + self._warnings(design, answer)
        if case.scale:
            physical = _plain(self._physical(design, rises, dimensions, solved.solution) | described.physical)
            warnings = self._heat_warnings(physical, described) + warnings
        elif answer:
            balance = answer.solution.heat_balance()
            derived["heat_balance"] = balance.leaving / balance.entering
        return Result(
            model=model.name,
            method=case.method,
            objective=objective,
            inputs=self.reported_inputs(),
            design=design,
            mtd=None if np.isnan(rises.mtd) else float(rises.mtd),
            entransy=None if np.isnan(rises.entransy) else float(rises.entransy),
            error={"mtd": answer.error.hottest, "entransy": answer.error.entransy} if answer else None,
            derived=_plain(derived),
            physical=physical,
            warnings=warnings,
            seconds=time.perf_counter() - began,
            notes=described.notes,
            other_method=self._by_theory(design, rises) if answer and "theory" in model.methods else None,
        )

    def theory_warnings(self, design: Design) -> list[str]:
        case = self.case
        return case.parametric.theory_warnings(case.inputs, design) if case.method == "theory" else []

    def margin(self, design: Design, hottest: float) -> float | None:
        """Return the kelvin from this temperature to the limit, or None where no verdict may rest on it."""
        limit, scale = self.case.limit, self.case.scale
        if limit is None or scale is None or hottest - scale.sink < NO_RISE_K or self.theory_warnings(design):
            return None
        return limit - hottest

    def _heat_warnings(self, physical: dict[str, Any], described: Description) -> list[str]:
        hottest, entries = physical["max_temperature_C"], self.case.model.declared()
        named = [text for name, text in self.study.values.items() if isinstance(entries[name], MaterialInput)]
        warnings = overheating_warnings(dict.fromkeys(named, hottest) | described.hottest_by_material, hottest)
        if is_too_hot(physical):
            return [TOO_HOT, *warnings]
        if self.case.method == "theory" and self.case.limit is not None and physical["margin_K"] is None:
            return [NO_VERDICT, *warnings]
        return warnings

    def _by_theory(self, design: Design, rises: Rises) -> OtherMethod:
        return beside("theory", self.case.parametric.theory(self.case.inputs, design), rises[:2])

    def reported_inputs(self) -> dict[str, Any]:
        case = self.case
        values = {**case.groups, **case.given}
        return {
            entry.name: entry.reported(values[entry.name], self.study.values.get(entry.name, ""))
            for entry in (*case.model.engineering, *case.model.inputs)
            if values.get(entry.name) is not None
        }

    def _physical(
        self, design: Design, rises: Rises, dimensions: dict[str, float], solution: Solution | None
    ) -> dict[str, Any]:
        scale, limit = self.case.scale, self.case.limit
        assert scale
        rise = rises.hottest * scale.kelvin
        width, height = self.case.model.extent(self.case.inputs, design)
        physical = {
            "max_temperature_C": scale.sink + rise,
            "max_rise_K": rise,
            "mean_rise_K": rises.mean * scale.kelvin,
            "resistance_K_per_W": rise / scale.power if scale.power else None,
            "entransy_K": rises.weighted * scale.kelvin,
            "dimensions_mm": {name: 1000 * scale.metres * value for name, value in dimensions.items()},
            "size_mm": [1000 * size for size in (scale.metres * width, scale.metres * height, scale.thickness)],
            "power_W": scale.power,
            "heat_in_W": scale.power,
            "heat_out_W": scale.power,
        }
        # A theory is derived from the balance, and so closes it. A solution may be of one piece, in any unit of heat.
        if solution and scale.power:
            balance = solution.heat_balance()
            physical["heat_out_W"] = scale.power * balance.leaving / balance.entering
        if limit is not None:
            try:
                above = self.field(design).share_above((limit - scale.sink) / scale.kelvin)
            except LimitError:
                above = None
            most = scale.power * (limit - scale.sink) / rise if scale.power else None
            margin = self.margin(design, scale.sink + rise)
            physical |= {"margin_K": margin, "max_power_W": most, "area_above_limit": above}
        return physical

    def _warnings(self, design: Design, answer: CheckedSolution | None) -> list[str]:
        case, warnings = self.case, []
        if answer and answer.error.worst > case.tolerance:
            warnings.append(
                f"The error is still {percent(answer.error.worst)}, above the tolerance. Some point of the field is "
                "too sharp for any mesh."
            )
        for name, slack in least_slacks(case, design).items() if case.model.variables else ():
            limit = case.limits[name]
            label = case.model.declared()[(*limit.set_by, limit.name)[0]].label.lower()
            share = percent(math.exp(slack if limit.bounds == "least" else -slack))
            if slack < -1e-4:
                warnings.append(f"This design breaks a limit: it has {share} of the {label} allowed.")
            elif slack < ACTIVE_SLACK and case.is_open:
                warnings.append(f"The {label} allowed holds this design back.")
        return warnings


def beside(method: Method, other: Rises, own: tuple[float, ...]) -> OtherMethod:
    mtd, entransy = float(other.mtd), float(other.entransy)
    return OtherMethod(method, mtd, entransy, mtd / own[0] - 1, entransy / own[1] - 1)


def _plain(values: dict[str, Any]) -> dict[str, Any]:
    """Turn NumPy's numbers into Python's, and NaN into None."""
    return {k: (None if np.isnan(v) else float(v)) if isinstance(v, float) else v for k, v in values.items()}

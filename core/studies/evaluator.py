"""From one design of a case to its `Result`. The evaluator chooses no design: `kinds` does that."""

import math
import time
from dataclasses import dataclass, replace
from typing import Any

from core.conduction.fields.layers import LayeredField
from core.conduction.solution import CheckedSolution
from core.conduction.solver import Solver
from core.errors import LimitError
from core.geometry.drawing import Drawing
from core.geometry.field import Field
from core.models.base import Description, Design, Method, Objective, Rises, Scale, SolvedDesign
from core.models.inputs import MaterialInput
from core.monitor import Monitor
from core.search.case import Case
from core.studies.physical import NO_RISE_K, PhysicalFigures
from core.studies.result import NO_VERDICT, TOO_HOT, OtherMethod, Result
from core.studies.study import Study
from core.values.numbers import percent
from core.values.overheating import overheating_warnings

# Enough for the two optima of a comparison.
_SOLUTIONS_CACHED = 2


@dataclass(frozen=True)
class DesignPicture:
    """What there is to draw of one design, in the model's units. A `solid` is its field in three dimensions."""

    case: Case
    field: Field
    drawing: Drawing
    solid: LayeredField | None = None


class Evaluator:
    """Solves designs of a study's case, or of another `case` that is derived from it.

    A solver that is passed in brings the meshes of earlier designs.
    """

    def __init__(self, study: Study, monitor: Monitor, solver: Solver | None = None, case: Case | None = None) -> None:
        self.study = study
        self.monitor = monitor
        self.case = case or study.case()
        self.solver = solver or Solver(self.case.tolerance)
        self._cache: list[tuple[Design, CheckedSolution]] = []

    def moved_to(self, case: Case) -> "Evaluator":
        """Return an evaluator for nearly the same inputs, which starts from this one's meshes if they suit it."""
        solver = self.solver if self.solver.tolerance == case.tolerance else None
        return Evaluator(self.study, self.monitor, solver, case)

    def discard_meshes(self) -> None:
        """Make what is solved next independent of what was solved before."""
        self.solver = Solver(self.case.tolerance)

    def discard_solutions(self) -> None:
        """Free the memory of the cached solutions."""
        self._cache = []

    def solve(self, design: Design) -> CheckedSolution:
        """Return the finite-element solution, refined to the case's tolerance."""
        for cached_design, cached in self._cache:
            if cached_design == design:
                return cached
        case = self.case
        checked = self.solver.solve(case.model.problem(case.inputs, design, case.tolerance), self.monitor)
        self._cache = [(design, checked), *self._cache][:_SOLUTIONS_CACHED]
        return checked

    def rises(self, design: Design) -> Rises:
        case = self.case
        if case.method == "theory":
            return case.parametric.theory(case.inputs, design)
        return case.model.rises(case.inputs, self.solve(design).solution)

    def field(self, design: Design) -> Field:
        if self.case.method == "theory":
            return self.case.parametric.theory_field(self.case.inputs, design)
        return self.solve(design).solution.field()

    def drawing(self, design: Design) -> Drawing:
        model, inputs = self.case.model, self.case.inputs
        return replace(model.drawing(inputs, design), dimensions=model.dimensions(inputs, design))

    def picture(self, design: Design) -> DesignPicture:
        solid = self.solve(design).solution.layered_field() if self.case.method == "fem" else None
        return DesignPicture(self.case, self.field(design), self.drawing(design), solid)

    def result(self, design: Design, objective: Objective | None) -> Result:
        """Solve a design, have its model describe it, and scale its figures to units."""
        began = time.perf_counter()
        case, model = self.case, self.case.model
        design = self._in_declared_order(design)
        model.check(case.inputs, design, case.method)
        checked = self.solve(design) if case.method == "fem" else None
        solution = checked.solution if checked else None
        rises = self.rises(design)
        solved = SolvedDesign(case.inputs, design, rises, solution, objective or "mtd", case.scale)
        described = model.describe(solved)
        dimensions = {dimension.name: dimension.value for dimension in model.dimensions(case.inputs, design)}
        derived = dimensions | described.derived
        warnings = self.theory_warnings(design) + described.warnings + self._mesh_warnings(checked)

        physical = None
        if case.scale:
            # A model may know some of the common figures better, such as the maximum power where cooling is nonlinear.
            physical = _json_ready(self._scaled(solved, dimensions, case.scale).to_dict() | described.physical)
            figures = PhysicalFigures.from_dict(physical)
            warnings = verdict_warnings(figures, case.method) + self._overheating(figures, described) + warnings
        elif solution:
            balance = solution.heat_balance()
            derived["heat_balance"] = balance.leaving / balance.entering

        other_method = None
        if checked and "theory" in model.methods:
            by_theory = case.parametric.theory(case.inputs, design)
            other_method = by_other_method("theory", by_theory, rises.mtd, rises.entransy)
        return Result(
            model=model.name,
            method=case.method,
            objective=objective,
            inputs=self.reported_inputs(),
            design=design,
            mtd=_float_or_none(rises.mtd),
            entransy=_float_or_none(rises.entransy),
            error={"mtd": checked.error.hottest, "entransy": checked.error.entransy} if checked else None,
            derived=_json_ready(derived),
            physical=physical,
            warnings=warnings,
            seconds=time.perf_counter() - began,
            notes=described.notes,
            other_method=other_method,
        )

    def reported_inputs(self) -> dict[str, Any]:
        case = self.case
        values = {**case.groups, **case.given}
        return {
            entry.name: entry.reported(values[entry.name], self.study.values.get(entry.name, ""))
            for entry in (*case.model.engineering, *case.model.inputs)
            if values.get(entry.name) is not None
        }

    def theory_warnings(self, design: Design) -> list[str]:
        case = self.case
        return case.parametric.theory_warnings(case.inputs, design) if case.method == "theory" else []

    def margin(self, design: Design, hottest: float) -> float | None:
        """Return the kelvin from this temperature to the limit, or None where no verdict may rest on it."""
        limit, scale = self.case.limit, self.case.scale
        if limit is None or scale is None or hottest - scale.sink < NO_RISE_K or self.theory_warnings(design):
            return None
        return limit - hottest

    def _in_declared_order(self, design: Design) -> Design:
        model = self.case.model
        declared = [entry.name for entry in (*model.inputs, *model.variables) if entry.name in design]
        return {name: design[name] for name in declared} or design

    def _scaled(self, solved: SolvedDesign[Any], dimensions: dict[str, float], scale: Scale) -> PhysicalFigures:
        rise = solved.rises.hottest * scale.kelvin
        width, height = self.case.model.extent(self.case.inputs, solved.design)
        # A theory is derived from the balance, and so closes it. A solution may be of one piece, in any unit of heat.
        heat_out = scale.power
        if solved.solution and scale.power:
            balance = solved.solution.heat_balance()
            heat_out = scale.power * balance.leaving / balance.entering
        figures = PhysicalFigures(
            max_temperature_C=scale.sink + rise,
            max_rise_K=rise,
            mean_rise_K=solved.rises.mean * scale.kelvin,
            resistance_K_per_W=rise / scale.power if scale.power else None,
            entransy_K=solved.rises.weighted * scale.kelvin,
            dimensions_mm={name: 1000 * scale.metres * value for name, value in dimensions.items()},
            size_mm=[1000 * size for size in (scale.metres * width, scale.metres * height, scale.thickness)],
            power_W=scale.power,
            heat_in_W=scale.power,
            heat_out_W=heat_out,
        )
        if self.case.limit is None:
            return figures
        allowed_rise = self.case.limit - scale.sink
        area_above_limit: float | None = 0.0
        if rise > allowed_rise:
            area_above_limit = self._area_fraction_above(solved.design, allowed_rise / scale.kelvin)
        return replace(
            figures,
            has_limit=True,
            margin_K=self.margin(solved.design, figures.max_temperature_C),
            max_power_W=scale.power * allowed_rise / rise if scale.power else None,
            area_above_limit=area_above_limit,
        )

    def _area_fraction_above(self, design: Design, rise: float) -> float | None:
        try:
            return self.field(design).area_fraction_above(rise)
        except LimitError:
            return None

    def _overheating(self, figures: PhysicalFigures, described: Description) -> list[str]:
        hottest, entries = figures.max_temperature_C, self.case.model.declared()
        materials = [text for name, text in self.study.values.items() if isinstance(entries[name], MaterialInput)]
        return overheating_warnings(dict.fromkeys(materials, hottest) | described.hottest_by_material, hottest)

    def _mesh_warnings(self, checked: CheckedSolution | None) -> list[str]:
        if checked and checked.error.worst > self.case.tolerance:
            return [
                f"The error is still {percent(checked.error.worst)}, above the tolerance. Some point of the field is "
                "too sharp for any mesh."
            ]
        return []


def verdict_warnings(figures: PhysicalFigures, method: Method) -> list[str]:
    """Return the warning, if any, that states how these figures stand against their limit."""
    if figures.is_too_hot:
        return [TOO_HOT]
    if figures.is_unjudged and method == "theory":
        return [NO_VERDICT]
    return []


def by_other_method(method: Method, rises: Rises, own_mtd: float, own_entransy: float) -> OtherMethod:
    mtd, entransy = float(rises.mtd), float(rises.entransy)
    return OtherMethod(method, mtd, entransy, mtd / own_mtd - 1, entransy / own_entransy - 1)


def _float_or_none(value: float) -> float | None:
    return None if math.isnan(value) else float(value)


def _json_ready(values: dict[str, Any]) -> dict[str, Any]:
    """Turn NumPy's floats into Python's, and NaN into None."""
    return {name: _float_or_none(value) if isinstance(value, float) else value for name, value in values.items()}

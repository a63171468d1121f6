"""Both objectives against one design variable, or over two, through a given design."""

import itertools
from dataclasses import dataclass, field, replace

import numpy as np

from core.conduction.solver import Solver
from core.errors import InputError
from core.models.base import OBJECTIVES, Design, Method, Objective, Rises
from core.models.inputs import Variable
from core.models.parametric import Strategy
from core.monitor import Monitor
from core.search.case import Case
from core.search.design_space import rises_of, span
from core.search.optimum import Search


@dataclass(frozen=True)
class _Sampling:
    """The samples along each axis, by the method and the number of axes, and whether they stay on the first mesh."""

    counts: dict[tuple[Method, int], int]
    on_first_mesh: bool


# A model's strategy reflects what one of its designs costs to solve.
_SAMPLINGS = {
    Strategy.DIRECT: _Sampling({("theory", 1): 121, ("theory", 2): 45, ("fem", 1): 17, ("fem", 2): 9}, False),
    Strategy.SURROGATE: _Sampling({("theory", 1): 41, ("theory", 2): 21, ("fem", 1): 7, ("fem", 2): 4}, True),
}
# A plot needs less accuracy than a result.
_TOLERANCE_FACTOR = 3
_THEORY_SAMPLES_PER_STEP = 200
# A variable with no range of its own is shown up to this factor either side of the design.
_AROUND = 3


@dataclass(frozen=True)
class Curve:
    """Figures over a grid of the `names`, the last varying fastest, with None where the design does not fit."""

    method: Method
    names: list[str]
    axes: list[list[float]]
    mtd: list[float | None]
    entransy: list[float | None]
    minima: dict[Objective, list[dict[str, float]]] = field(default_factory=dict)


def ratios(case: Case) -> list[Variable]:
    """Return the continuous design variables, those that a search is free to vary first."""
    return sorted((v for v in case.model.active(case.groups) if not v.step), key=lambda v: v.default is not None)


def plotted(case: Case) -> list[Variable]:
    """Return the variables that a curve can run along: any count that is always searched, and then the ratios."""
    return [v for v in case.model.active(case.groups) if v.step and v.is_searched] + ratios(case)


def shown_span(case: Case, variable: Variable, design: Design) -> tuple[float, float]:
    value = design[variable.name]
    try:
        low, high = span(case, variable, {name: v for name, v in design.items() if name != variable.name})
    except InputError:
        low, high = value / 2, value * 2
    has_usual_span = case.parametric.usual_span(variable) != (variable.low, variable.high)
    if variable.name not in case.ranges and not has_usual_span:
        low, high = max(low, value / _AROUND), min(high, value * _AROUND)
    return min(low, value), max(high, value)


def curve(case: Case, design: Design, names: list[str], method: Method, monitor: Monitor) -> Curve:
    """Vary one or two of a design's variables. The theory's curve also has its local minima."""
    case = replace(case, method=method)
    model = case.parametric
    sampling = _SAMPLINGS[model.strategy]
    solver = Solver(_TOLERANCE_FACTOR * case.tolerance)
    if sampling.on_first_mesh:
        solver = solver.rough
    if method == "fem":
        design = model.as_built(case.inputs, design)

    variables = {variable.name: variable for variable in model.variables}
    axes, spans = [], {}
    for name in names:
        spans[name] = shown_span(case, variables[name], design)
        axis = np.geomspace(*spans[name], sampling.counts[method, len(names)]).tolist()
        if variables[name].step:
            axis = sorted({round(value) for value in axis})
            spans[name] = (axis[0], axis[-1])
        if len(names) == 1:
            axis = sorted({*axis, design[name]})
        axes.append(axis)

    grid = list(itertools.product(*axes))
    found = Curve(method, names, axes, mtd=[], entransy=[])
    for index, values in enumerate(grid):
        if method == "fem" or index % _THEORY_SAMPLES_PER_STEP == 0:
            monitor.step("Drawing the curves", index / len(grid))
        rises = _rises_if_feasible(case, design | dict(zip(names, values, strict=True)), solver, monitor)
        found.mtd.append(float(rises.mtd) if rises else None)
        found.entransy.append(float(rises.entransy) if rises else None)
    if method == "theory":
        others = {name: value for name, value in design.items() if name not in names}
        along_axes = replace(case, fixed=others, ranges=spans)
        found.minima.update({objective: _minima(along_axes, objective, names, monitor) for objective in OBJECTIVES})
    return found


def _rises_if_feasible(case: Case, design: Design, solver: Solver, monitor: Monitor) -> Rises | None:
    try:
        case.model.check(case.inputs, design, case.method)
        return rises_of(case, design, solver, monitor)
    except InputError:
        return None


def _minima(case: Case, objective: Objective, names: list[str], monitor: Monitor) -> list[dict[str, float]]:
    try:
        minima = Search(case, objective, Solver(case.tolerance), monitor, untied=True).minima()
    except InputError:
        return []
    return [{name: minimum.sample.design[name] for name in names} for minimum in minima]

"""Both objectives against one design variable, or over two, through a given design."""

import itertools
import math
from dataclasses import dataclass, field, replace

import numpy as np

from core.conduction.solver import Solver
from core.errors import InputError
from core.models.base import OBJECTIVES, Design, Method, Objective
from core.models.inputs import Variable
from core.models.parametric import Strategy
from core.monitor import Monitor
from core.search.case import Case
from core.search.design_space import rises_of, span
from core.search.optimum import Search

_SAMPLES = {("theory", 1): 121, ("theory", 2): 45, ("fem", 1): 17, ("fem", 2): 9}
_COSTLY_SAMPLES = {("theory", 1): 41, ("theory", 2): 21, ("fem", 1): 7, ("fem", 2): 4}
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
    has_own_range = variable.name in case.ranges or case.parametric.usual_span(variable) != (
        variable.low,
        variable.high,
    )
    if not has_own_range:
        low, high = max(low, value / _AROUND), min(high, value * _AROUND)
    return min(low, value), max(high, value)


def curve(case: Case, design: Design, names: list[str], method: Method, monitor: Monitor) -> Curve:
    model, solver = case.parametric, Solver(3 * case.tolerance)
    case, solver = replace(case, method=method), solver.rough if model.strategy is Strategy.SURROGATE else solver
    design = model.as_built(case.inputs, design) if method == "fem" else design
    variables = {variable.name: variable for variable in model.variables}
    spans = {name: shown_span(case, variables[name], design) for name in names}
    samples = (_COSTLY_SAMPLES if model.strategy is Strategy.SURROGATE else _SAMPLES)[method, len(names)]
    axes = [np.geomspace(*spans[name], samples).tolist() for name in names]
    axes = [sorted(set(map(round, a))) if variables[n].step else a for n, a in zip(names, axes, strict=True)]
    spans |= {name: (axis[0], axis[-1]) for name, axis in zip(names, axes, strict=True) if variables[name].step}
    if len(names) == 1:
        axes = [sorted({*axes[0], design[names[0]]})]
    rows: list[tuple[float | None, float | None]] = []
    for values in itertools.product(*axes):
        if method == "fem" or not len(rows) % 200:
            monitor.step("Drawing the curves", len(rows) / math.prod(map(len, axes)))
        trial = design | dict(zip(names, values, strict=True))
        try:
            model.check(case.inputs, trial, method)
            rises = rises_of(case, trial, solver, monitor)
            rows.append((float(rises.mtd), float(rises.entransy)))
        except InputError:
            rows.append((None, None))
    found = Curve(method, names, axes, [row[0] for row in rows], [row[1] for row in rows])
    if method == "theory":
        held = replace(case, fixed={k: v for k, v in design.items() if k not in names}, ranges=spans)
        found.minima.update({objective: _minima(held, objective, names, monitor) for objective in OBJECTIVES})
    return found


def _minima(case: Case, objective: Objective, names: list[str], monitor: Monitor) -> list[dict[str, float]]:
    try:
        minima = Search(case, objective, Solver(case.tolerance), monitor, untied=True).minima()
    except InputError:
        return []
    return [{name: minimum.sample.design[name] for name in names} for minimum in minima]

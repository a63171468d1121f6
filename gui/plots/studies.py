"""The charts of curves, Pareto fronts, sweeps and datasheets. Views and the report both draw these."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from core.models.base import OBJECTIVES, Design, Objective
from core.models.catalogue import model_named
from core.models.datasheet import Datasheet
from core.studies.analyses.curves import Curve
from core.studies.commands.axes import Axis, read_axes
from core.studies.commands.compare import is_near
from core.studies.physical import physical_figures
from core.studies.reporting.quantities import METHODS, input_quantity, objective_quantities, with_unit
from core.studies.result import Comparison, Result
from core.studies.study import Study
from core.values.units import RISE, System
from gui.plots.chart import Chart, ChartAxis, GridValues, Series, Style

# A curve is shown up to this many times its lowest value. Beyond that it only flattens the part that matters.
_CUTOFF = 3.0
# A search's step is drawn if its other variables are within this fraction of the design's.
_IN_SLICE = 0.02

_OBJECTIVE_NAMES = ("MTD", "Entransy")
_MOST_FAILURES_DRAWN = 500
_STYLES: dict[str, Style] = {"curve": "line", "band": "dashed", "point": "ring"}
_CURVE_COLOURS = ("mtd", "entransy", "#00a878")


def _plotted(result: Result, which: int, system: System) -> float:
    quantity = objective_quantities(result)[which]
    return math.nan if quantity.value is None else float(quantity.number(system))


def _aim(result: Result, objective: str | None) -> str:
    return "hottest point" if objective == "mtd" else model_named(result.model).entransy_noun


def curve_charts(curves: Sequence[Curve], result: Result, system: System) -> list[Chart]:
    """Return a chart for each objective, of curves against the same variables."""
    return [_curve_chart(curves, result, objective, system) for objective in OBJECTIVES]


def _curve_chart(curves: Sequence[Curve], result: Result, objective: Objective, system: System) -> Chart:
    which, names = OBJECTIVES.index(objective), curves[0].names
    heading = objective_quantities(result)[which].heading(system)
    factor = _plotted(result, which, system) / result.objectives[which]
    values = [factor * np.array(getattr(curve, objective), float) for curve in curves]
    lowest = [float(np.nanmin(v)) for v in values if np.isfinite(v).any()]
    cutoff = max([*(_CUTOFF * low for low in lowest), 1.1 * _plotted(result, which, system)])
    entries = {variable.name: variable for variable in model_named(result.model).variables}
    scales = [
        ChartAxis(input_quantity(variable, 1).heading("SI"), log=not variable.step, whole=bool(variable.step))
        for variable in (entries[name] for name in names)
    ]
    steps = [step for step in result.steps if _lies_in_slice(step.design, result.design, names)]
    across = [step.design[names[0]] for step in steps]
    if len(names) == 2:
        curve, minima = curves[0], curves[0].minima.get(objective, [])
        series = [
            Series("Search steps", across, [step.design[names[1]] for step in steps], "dots", "#9aa3ad"),
            Series("Theory's optimum", *_columns(minima[:1], names), "star", "#00c48c", minima[:1]),
            Series("Local minimum", *_columns(minima[1:], names), "diamond", "#00c48c", minima[1:]),
            Series("This design", *_columns([result.design], names), "ring", "#56b4e9"),
        ]
        surface = GridValues(heading, curve.axes[0], curve.axes[1], values[0].reshape(len(curve.axes[0]), -1))
        return Chart("", scales[0], scales[1], series, surface, 0.7 * cutoff)

    series, best = [], []
    for curve, y in zip(curves, values, strict=True):
        series.append(
            Series(
                METHODS[curve.method],
                curve.axes[0],
                y.tolist(),
                "dashed" if curve.method == "theory" else "line",
                objective,
            )
        )
        if np.isfinite(y).any():
            best.append((curve.axes[0][int(np.nanargmin(y))], float(np.nanmin(y))))
    series += [
        Series("Search steps", across, [factor * getattr(step, objective) for step in steps], "dots", "#8a9099"),
        Series(
            "Lowest", [x for x, _ in best], [y for _, y in best], "star", objective, [{names[0]: x} for x, _ in best]
        ),
        Series("This design", [result.design[names[0]]], [_plotted(result, which, system)], "ring"),
    ]
    return Chart("", scales[0], ChartAxis(heading), series, cutoff=cutoff)


def _lies_in_slice(step: Design, design: Design, names: Sequence[str]) -> bool:
    """Say whether a search's step differs from a design only in these variables. Another pattern may have others."""
    if not all(name in step for name in names):
        return False
    others = {name: value for name, value in step.items() if name not in names}
    return is_near(others, {name: design.get(name) for name in others}, _IN_SLICE)


def _columns(designs: Sequence[dict[str, Any]], names: Sequence[str]) -> tuple[list[float], list[float]]:
    return [design[names[0]] for design in designs], [design[names[1]] for design in designs]


def figures_series(name: str, results: Sequence[Result], system: System, style: Any, colour: str = "") -> Series:
    """Return results as points of entransy against MTD."""
    x, y = ([_plotted(result, which, system) for result in results] for which in (0, 1))
    return Series(name, x, y, style, colour, results)


def trade_off_chart(comparison: Comparison, system: System) -> Chart:
    first = comparison.mtd
    between = comparison.front if len(comparison.front) > 1 else []
    series = [figures_series("Pareto front", between, system, "joined")] + [
        figures_series(f"For the {_aim(first, objective)}", [getattr(comparison, objective)], system, "star", objective)
        for objective in OBJECTIVES
    ]
    x, y = (ChartAxis(quantity.heading(system)) for quantity in objective_quantities(first))
    return Chart("Trade-off", x, y, series)


def cost_chart(points: Sequence[Result], system: System) -> Chart:
    name = next(iter(points[0].varied))
    costs = [input_quantity(model_named(p.model).declared()[name], p.varied[name]) for p in points]
    x = [cost.number(system) for cost in costs]
    series = [
        Series(
            quantity.label, x, [_plotted(point, which, system) for point in points], "joined", OBJECTIVES[which], points
        )
        for which, quantity in enumerate(objective_quantities(points[0]))
    ]
    unit = objective_quantities(points[0])[0].unit(system)
    rise = ChartAxis(f"Rise [{unit}]" if unit else "Rise, dimensionless")
    return Chart(f"Against {costs[0].label.lower()}", ChartAxis(costs[0].heading(system), log=True), rise, series)


def _scale_of(axis: Axis, system: System) -> tuple[ChartAxis, Callable[[float], float]]:
    heading = input_quantity(axis.entry, axis.values[0]).heading(system)
    shown = {value: input_quantity(axis.entry, value).number(system) for value in axis.values}
    return ChartAxis(heading, axis.log, bool(getattr(axis.entry, "step", 0))), lambda value: shown.get(value, math.nan)


def _allowed_rise(points: Sequence[Result]) -> float | None:
    """Return the rise at the temperature limit, if all of the points have the same."""
    judged = (figures for point in points if (figures := physical_figures(point)))
    rises = {round(figures.max_rise_K + figures.margin_K, 6) for figures in judged if figures.margin_K is not None}
    return rises.pop() if len(rises) == 1 else None


def sweep_chart(study: Study, points: Sequence[Result], which: int, system: System) -> Chart:
    """Return the chart of the first or the second objective: curves for one axis, or a map for two."""
    axes = read_axes(model_named(study.model), study.vary)
    solved = next((point for point in points if not point.failure), None)
    heading = objective_quantities(solved)[which].heading(system) if solved else _OBJECTIVE_NAMES[which]
    scales, shown = zip(*(_scale_of(axis, system) for axis in axes), strict=True)

    def along(index: int, chosen: Sequence[Result]) -> list[float]:
        return [shown[index](point.varied[axes[index].entry.name]) for point in chosen]

    failed = [point for point in points if point.failure]
    failed = failed[:: len(failed) // _MOST_FAILURES_DRAWN + 1]
    if len(axes) == 2:
        own = [p for p in points if study.objective != "both" or p.objective == OBJECTIVES[which]]
        places = [{value: index for index, value in enumerate(axis.values)} for axis in axes]
        values = np.full([len(axis.values) for axis in axes], np.nan)
        for point in own:
            cell = [place.get(point.varied[axis.entry.name], 0) for place, axis in zip(places, axes, strict=True)]
            values[tuple(cell)] = _plotted(point, which, system)
        surface = GridValues(heading, list(map(shown[0], axes[0].values)), list(map(shown[1], axes[1].values)), values)
        marks = [Series("Failed", along(0, failed), along(1, failed), "cross", "#8a9099", failed)]
        return Chart("", scales[0], scales[1], marks, surface)

    series = []
    for objective in dict.fromkeys(point.objective for point in points):
        own = sorted((p for p in points if p.objective == objective), key=lambda p: p.varied[axes[0].entry.name])
        name = f"For the {_aim(own[0], objective)}" if objective else "As given"
        y = [_plotted(point, which, system) for point in own]
        series.append(Series(name, along(0, own), y, "joined", objective or OBJECTIVES[which], own))
    if which == 0 and solved and (allowed := _allowed_rise(points)):
        ends = [shown[0](value) for value in (axes[0].values[0], axes[0].values[-1])]
        series.append(Series("Limit", ends, [RISE.from_inner(allowed, RISE.unit(system))] * 2, "dashed", "#00a878"))
    heights = [y for line in series for y in line.y if y > 0] or [1.0]
    series.append(Series("Failed", along(0, failed), [min(heights)] * len(failed), "cross", "#8a9099", failed))
    return Chart("", scales[0], ChartAxis(heading, log=max(heights) > 30 * min(heights)), series)


def datasheet_chart(sheet: Datasheet, system: System) -> Chart:
    series, curves = [], 0
    for trace in sheet.traces:
        x, y = (
            axis.kind.from_inner(np.array(values, float), axis.kind.unit(system)).tolist()
            for axis, values in ((sheet.x, trace.x), (sheet.y, trace.y))
        )
        colour = {"band": "#8a9099", "point": ""}.get(trace.style, _CURVE_COLOURS[curves % len(_CURVE_COLOURS)])
        if trace.style == "curve":
            curves += 1
        series.append(Series(trace.name, x, y, _STYLES[trace.style], colour))
    across, up = (ChartAxis(with_unit(axis.label, axis.kind.unit(system)), axis.log) for axis in (sheet.x, sheet.y))
    return Chart(sheet.title, across, up, series)

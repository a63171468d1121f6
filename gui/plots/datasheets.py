"""The charts of a datasheet. The view and the report both draw these."""

import numpy as np

from core.models.datasheet import Datasheet
from core.studies.reporting.quantities import with_unit
from core.values.units import System
from gui.plots.chart import Chart, Scale, Series, Style

_STYLES: dict[str, Style] = {"curve": "line", "band": "dashed", "point": "ring"}
_CURVE_COLOURS = ("mtd", "entransy", "#00a878")


def datasheet_chart(sheet: Datasheet, system: System) -> Chart:
    series, curves = [], 0
    for trace in sheet.traces:
        x, y = (
            axis.kind.from_inner(np.array(values, float), axis.kind.unit(system)).tolist()
            for axis, values in ((sheet.x, trace.x), (sheet.y, trace.y))
        )
        colour = {"band": "#8a9099", "point": ""}.get(trace.style, _CURVE_COLOURS[curves % len(_CURVE_COLOURS)])
        curves += trace.style == "curve"
        series.append(Series(trace.name, x, y, _STYLES[trace.style], colour))
    across, up = (Scale(with_unit(axis.label, axis.kind.unit(system)), axis.log) for axis in (sheet.x, sheet.y))
    return Chart(sheet.title, across, up, series)

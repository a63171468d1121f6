"""Fields, charts and drawings as blocks. A plot is made only once its size on the page is known."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QByteArray, QRectF, Qt
from PySide6.QtGui import QPainter
from PySide6.QtSvg import QSvgRenderer

from core.conduction.fields.sections import section_of
from core.exports.geometry.svg import svg_of
from core.exports.subject import Subject
from core.studies.evaluator import DesignPicture
from core.studies.result import Effect
from core.values.units import System
from gui.plots.base import Plot
from gui.plots.chart import Chart, ChartPlot
from gui.plots.effects import EffectsPlot
from gui.plots.field import FieldPlot, shared_frame, shared_levels
from gui.plots.solid import SectionPlot, layer_labels, on_layer, on_section
from gui.report.blocks import WIDTH, Flowable, captioned

# Plots are laid out larger and drawn smaller, which brings their labels to the size of the text.
_PLOT_SCALE = 1.2
_FIELD_DETAIL = 2  # A field's image has this many pixels to each of the plot's.
_BESIDE_FIELD = 125  # The width of a field's axis and colour bar.
_BELOW_FIELD = 40  # The height of its other axis.
_CAPTIONS = 40  # The height of its title and legend.
_LEAST_FIELD = 220  # The least height at which the colour bar can be read.


def fields(titled: dict[str, DesignPicture], system: System) -> list[Flowable]:
    """Return temperature fields two to a row, to one scale and in one set of colours."""
    pictures = list(titled.values())
    frame, levels = shared_frame(pictures, system), shared_levels(pictures, system)

    def fill(title: str, plot: FieldPlot) -> None:
        plot.set_title(title)
        plot.frame = frame
        plot.show_picture(titled[title], system, levels=levels)

    columns, fills = min(2, len(titled)), [partial(fill, title) for title in titled]
    captions = _CAPTIONS * columns  # A narrower legend takes more rows.
    natural = (WIDTH / columns - _BESIDE_FIELD) * frame.height() / frame.width() + _BELOW_FIELD + captions
    height, tallest = min(max(natural, _LEAST_FIELD), 400), 1.15 * max(natural, _LEAST_FIELD)
    return [_plots(FieldPlot, fills[i : i + 2], columns, height, tallest) for i in range(0, len(fills), 2)]


def inside(picture: DesignPicture, system: System) -> list[Flowable]:
    """Return a solid's section through its hot spot, and then its named layers."""
    if not (solid := picture.solid):
        return []
    (left, _, right, _), y = picture.drawing.outline.bounds, picture.field.hot_spot[1]
    blocks = []
    if cut := section_of(solid, (left, y), (right, y)):
        fill = partial(SectionPlot.show_picture, picture=on_section(picture, cut), system=system)
        blocks += captioned([_plots(SectionPlot, [fill], 1, 240, 340)], ["The cut runs along x, through the hot spot."])
    named = {label: layer for label, layer in layer_labels(picture, system).items() if solid.names[layer]}
    dry = replace(picture, field=replace(picture.field, streams=()))
    layers = {label: on_layer(dry, layer) for label, layer in named.items()}
    if len(layers) % 2:
        # The first page shows the hottest, so it need not take a row of its own here.
        del layers[max(layers, key=lambda label: layers[label].field.hottest)]
    if layers:
        blocks += captioned(fields(layers, system), ["A layer is shown on the level of its own hottest point."])
    return blocks


def charts(shown: Sequence[Chart]) -> list[Flowable]:
    """Return charts, two to a row."""
    fills = [partial(ChartPlot.show_chart, chart=chart) for chart in shown]
    return [_plots(ChartPlot, fills[i : i + 2], len(fills[i : i + 2]), 250, 370) for i in range(0, len(fills), 2)]


def effects(listed: list[Effect]) -> Flowable:
    height = 80 + 24 * len(listed)
    return _plots(EffectsPlot, [partial(EffectsPlot.show_effects, effects=listed)], 1, height, 1.4 * height)


def drawing(subject: Subject) -> Flowable:
    renderer = QSvgRenderer(QByteArray(svg_of(subject, in_report=True).encode()))
    whole = renderer.viewBoxF().size()

    def paint(painter: QPainter, place: QRectF) -> None:
        target = QRectF(place.topLeft(), whole.scaled(place.size(), Qt.AspectRatioMode.KeepAspectRatio))
        target.moveCenter(place.center())
        renderer.render(painter, target)

    at_full_width = WIDTH * whole.height() / whole.width()
    # Its lettering shrinks with it, so a drawing of several views needs more of the page.
    return Flowable(min(at_full_width, max(460, 0.7 * at_full_width), 800), paint, at_full_width)


def _plots(
    kind: type[Plot], fills: Sequence[Callable[..., None]], columns: int, height: float, tallest: float
) -> Flowable:
    def paint(painter: QPainter, place: QRectF) -> None:
        width = place.width() / columns
        size = round(width * _PLOT_SCALE), round(place.height() * _PLOT_SCALE)
        for index, fill in enumerate(fills):
            plot = kind()
            plot.resize(*size)
            fill(plot)
            plot.lay_out(*size)
            target = QRectF(index * width, place.top(), width, place.height())
            if isinstance(plot, FieldPlot):
                # As outlines, a field's bands take megabytes, and are slow to open.
                painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
                painter.drawImage(target, plot.image(_FIELD_DETAIL))
            else:
                painter.save()
                plot.paint_onto(painter, target)
                painter.restore()
            plot.deleteLater()

    return Flowable(height, paint, tallest)

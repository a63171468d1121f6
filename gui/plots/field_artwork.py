"""A design's field as artwork, with the key to what is drawn over it."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

from core.geometry.drawing import Drawing
from core.geometry.shapes import Array, rings
from core.studies.evaluator import DesignPicture
from core.values import units
from gui.plots.artwork import Artwork, banded, path_of, pen
from gui.plots.field_units import FieldUnits
from gui.plots.keys import LegendEntry
from gui.plots.streams import add_streams
from gui.state.preferences import CONDUCTOR, SINK

_LIMIT = "#2fe08a"  # The isotherm at the temperature limit.
_IDEALISED = "#a0a6ad"


def field_artwork(
    picture: DesignPicture, field_units: FieldUnits, levels: Array | None, *, isolines: bool, solid: bool, shares: bool
) -> tuple[Artwork, list[LegendEntry]]:
    """Draw the temperature between `levels`, or with None the heat flux. A `solid` conductor hides its own field."""
    found, factor = picture.field, field_units.length_unit(picture.drawing.across)[1]
    is_flux, marked, key = levels is None, [], []
    if levels is None:
        values, levels = _flux_bands(field_units.flux(np.hypot(*found.flux.T)))
    else:
        values = field_units.temperature(found.rise)
    if not is_flux and picture.case.limit is not None:
        level = units.TEMPERATURE.from_inner(picture.case.limit, field_units.unit(False))
        if values.min() < level < values.max():
            marked = [(level, pen("black", 3.5)), (level, pen(_LIMIT, 2))]
            key.append(LegendEntry(f"Limit, {level:.4g} {field_units.unit(False)}", pen(_LIMIT, 2)))
    artwork = banded(
        factor * found.points, found.triangles, values, levels, found.symmetry, isolines=isolines, marked=marked
    )
    if found.outlines:
        key += _add_idealised(artwork, picture, factor)
    else:
        key += _add_part(artwork, picture.drawing, factor, solid=solid and not is_flux)
    if picture.solid:
        # A layer may fill only some of the part.
        outline = path_of(factor * ring for ring in rings(picture.drawing.outline))
        artwork.beneath.append((outline, pen(_IDEALISED)))
        artwork.bounds = artwork.bounds.united(outline.boundingRect())
    if found.streams:
        key += add_streams(artwork, picture, factor, field_units if solid and not is_flux else None, shares=shares)
    if sinks := picture.drawing.sinks:
        artwork.beneath.append((path_of(factor * sink for sink in sinks), pen(SINK, _sink_width(picture.drawing))))
        key.append(LegendEntry("Cooled edge", pen(SINK, 3)))
    return artwork, key


def _flux_bands(size: Array) -> tuple[Array, Array]:
    """Return logarithms and their levels. The flux spans decades, and at a sharp corner it has no top."""
    top = np.log10(max(np.quantile(size, 0.98), 1e-30))
    values = np.log10(np.maximum(size, 10 ** (top - 4)))
    # Four bands to a decade, over half a decade at least and three at most.
    bottom = min(max(values.min(), top - 3), top - 0.5)
    return values, np.arange(np.floor(4 * bottom), np.ceil(4 * top) + 1) / 4


def _add_idealised(artwork: Artwork, picture: DesignPicture, factor: float) -> list[LegendEntry]:
    has_paths = not picture.drawing.conductor.is_empty
    stroke = pen(CONDUCTOR, 2) if has_paths else pen(_IDEALISED)
    artwork.repeated.append((path_of(factor * line for line in picture.field.outlines), stroke))
    return [LegendEntry("The theory's idealised shape", stroke)]


def _add_part(artwork: Artwork, drawing: Drawing, factor: float, *, solid: bool) -> list[LegendEntry]:
    key, white = [], pen(QColor(255, 255, 255, 210))
    # The coolest band is lost on a dark page, and the hottest on a white one.
    artwork.lines.append((path_of(factor * ring for ring in rings(drawing.outline)), pen(QColor(150, 150, 160, 150))))
    artwork.lines.append((path_of(factor * ring for shape in drawing.materials for ring in rings(shape)), white))
    if not drawing.conductor.is_empty:
        conductor = path_of(factor * ring for ring in rings(drawing.conductor))
        if solid:
            artwork.covers.append((conductor, QColor(CONDUCTOR)))
        else:
            artwork.lines.append((conductor, white))
        key.append(LegendEntry("Conductor", None, "s", 12, QColor(CONDUCTOR if solid else "white"), pen(CONDUCTOR)))
    if drawing.sources:
        heated = path_of(factor * ring for shape in drawing.sources.values() for ring in rings(shape))
        artwork.lines += [(heated, pen("black", 1.5)), (heated, pen("white", 1.5, Qt.PenStyle.DotLine))]
        key.append(LegendEntry("Heat source", pen(_IDEALISED, 2, Qt.PenStyle.DotLine)))
    return key


def _sink_width(drawing: Drawing) -> float:
    """Return a line that shows a short sink, and does not swamp a thin part that is cooled all round."""
    length = sum(np.hypot(*np.diff(sink, axis=0).T).sum() for sink in drawing.sinks)
    return 8 if length < 0.8 * drawing.outline.length else 1.5

"""A solid's field on a layer or on an upright cut. The views and the report both draw these."""

from dataclasses import replace

import numpy as np
import shapely
from PySide6.QtCore import QRectF

from core.conduction.fields.sections import Section
from core.exports.tables import Table
from core.geometry.drawing import Drawing
from core.studies.evaluator import DesignPicture
from core.studies.reporting.quantities import with_unit
from core.values.numbers import rounded
from core.values.units import System
from gui.plots.artwork import Artwork, pen
from gui.plots.field import FieldPlot
from gui.plots.field_units import FieldUnits

_THIN = 0.2  # A section whose height over width is below this is stretched.
_LONGEST_NAME = 20


class SectionPlot(FieldPlot):
    """A thin section is stretched to fill the plot."""

    is_slice = True

    def name_lengths(self, unit: str) -> None:
        self.name_axis(self.x_axis, with_unit("Distance along the cut", unit))
        self.name_axis(self.y_axis, with_unit("z", unit))

    def show_artwork(self, artwork: Artwork | None, name: str = "", *, log: bool = False) -> None:
        if artwork:
            # A white line would look like a gap between the layers.
            artwork.lines = [(path, pen(self.colours.idle)) for path, _ in artwork.lines]
        super().show_artwork(artwork, name, log=log)

    def fit(self) -> None:
        if self.artwork:
            bounds: QRectF = self.artwork.bounds
            is_thin = bounds.height() < _THIN * bounds.width()
            self.box.setAspectLocked(not is_thin)
            super().fit()
            stretch = np.divide(*self.box.viewPixelSize())
            self.set_title(f"Section, with z stretched {rounded(stretch, 2)} times" if is_thin else "Section, to scale")

    def table(self) -> Table:
        heading, *rows = super().table()
        return [[self.x_axis.labelText, self.y_axis.labelText, *heading[2:]], *rows]


def on_section(whole: DesignPicture, section: Section) -> DesignPicture:
    outline = shapely.box(*shapely.total_bounds(section.bodies))
    return DesignPicture(whole.case, section.field, Drawing(outline, materials=section.bodies))


def on_layer(picture: DesignPicture, layer: int) -> DesignPicture:
    solid, drawing = picture.solid, picture.drawing
    assert solid
    if any(body.kind == "conductor" and body.layer != solid.names[layer] for body in drawing.solids):
        drawing = replace(drawing, conductor=shapely.MultiPolygon())
    return replace(picture, field=replace(solid.in_layer(layer), streams=picture.field.streams), drawing=drawing)


def layer_labels(picture: DesignPicture, system: System) -> dict[str, int]:
    """Name each layer, or else say where it is."""
    assert picture.solid
    unit, factor = FieldUnits(picture.case, system).length_unit(picture.drawing.across)
    labels: dict[str, int] = {}
    for layer, (bottom, top) in picture.solid.heights.items():
        name = picture.solid.names[layer][:_LONGEST_NAME]
        label = f"Layer: {name}" if name else f"z {rounded(factor * bottom, 3)} to {rounded(factor * top, 3)} {unit}"
        labels[f"{label} ({layer + 1})" if label in labels else label] = layer
    return labels

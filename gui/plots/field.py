"""The temperature or heat flux over the whole part."""

from typing import Any

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QGraphicsEllipseItem, QGraphicsPathItem

from core.exports.tables import Table
from core.geometry.drawing import Drawing
from core.geometry.shapes import Array, Point, rings
from core.geometry.symmetry import Symmetry
from core.studies.evaluator import DesignPicture
from core.studies.reporting.quantities import with_unit
from core.values import units
from core.values.numbers import rounded
from core.values.units import System
from gui.plots.artwork import BANDS, Artwork, levels_between, path_of, pen
from gui.plots.bands import BandPlot
from gui.plots.field_artwork import field_artwork
from gui.plots.field_units import FieldUnits
from gui.plots.keys import LegendEntry
from gui.state.preferences import CONDUCTOR

_FEW_TRIANGLES = 4000  # In a drag, a field of no more than this is drawn without a worker.


def shared_levels(pictures: list[DesignPicture], system: System, bands: int = BANDS) -> Array:
    """Return one temperature scale for all of the pictures."""
    rises = np.concatenate([np.concatenate([p.field.rise, *(s.rise for s in p.field.streams)]) for p in pictures])
    low, high = FieldUnits(pictures[0].case, system).temperature(np.array([rises.min(), rises.max()]))
    return levels_between(low, high, bands)


def shared_frame(pictures: list[DesignPicture], system: System) -> QRectF:
    """Return the bounds that enclose each of the pictures, so that they are drawn to one scale."""
    frame = QRectF()
    for picture in pictures:
        factor = FieldUnits(picture.case, system).length_unit(picture.drawing.across)[1]
        left, bottom, right, top = (factor * side for side in picture.drawing.outline.bounds)
        frame = frame.united(QRectF(left, bottom, right - left, top - bottom))
    return frame


class FieldPlot(BandPlot):
    """The view takes in `frame` as well as the part. While it is not `smooth`, as in a drag, it draws less."""

    pointed = Signal(str)
    pictured = Signal()
    reframed = Signal()
    is_slice = False

    def __init__(self) -> None:
        super().__init__()
        self.picture: DesignPicture | None = None
        self.system: System = "SI"
        self.factor = 1.0
        self.smooth = self.has_key = True
        self.frame = QRectF()
        self._framed: tuple[float, ...] = ()
        self.box.setAspectLocked(True)
        self.box.disableAutoRange()
        self._spot = QGraphicsEllipseItem(-5, -5, 10, 10)
        self._spot.setFlag(QGraphicsEllipseItem.GraphicsItemFlag.ItemIgnoresTransformations)
        self._spot.setPen(pen("black", 2))
        self._spot.setBrush(QColor("white"))
        self._spot.hide()
        self._growing = [QGraphicsPathItem(), QGraphicsPathItem()]
        for shape, fill in zip(self._growing, ("#50909aa5", CONDUCTOR), strict=True):
            shape.setBrush(QColor(fill))
            shape.setPen(pen("#8a9099"))
            shape.hide()
        for item in (*self._growing, self._spot):
            self.box.addItem(item, ignoreBounds=True)
        self.scene().sigMouseMoved.connect(self._point_at)

    def show_picture(
        self,
        picture: DesignPicture | None,
        system: System,
        *,
        flux: bool = False,
        isolines: bool = True,
        solid: bool = True,
        shares: bool = False,
        levels: Any = None,
    ) -> None:
        count, isolines = (BANDS, isolines) if self.smooth else (BANDS // 2, False)

        def make() -> tuple[Artwork | None, list[LegendEntry]]:
            if not picture:
                return None, []
            if flux:
                bands = None
            elif levels is None:
                bands = shared_levels([picture], system, count)
            else:
                bands = levels
            return field_artwork(
                picture, FieldUnits(picture.case, system), bands, isolines=isolines, solid=solid, shares=shares
            )

        def show(made: tuple[Artwork | None, list[LegendEntry]]) -> None:
            self.show_growing(None, system)
            self._show(picture, system, *made, flux=flux)
            self.pictured.emit()

        is_small = picture is not None and len(picture.field.triangles) <= _FEW_TRIANGLES
        self.build(make, show, is_quick=is_small and not self.smooth)

    def _show(
        self,
        picture: DesignPicture | None,
        system: System,
        artwork: Artwork | None,
        key: list[LegendEntry],
        *,
        flux: bool,
    ) -> None:
        self.picture, self.system = picture, system
        self._spot.setVisible(picture is not None)
        if artwork:
            artwork.smooth = self.smooth
        self.show_artwork(artwork, FieldUnits(picture.case, system).name(flux) if picture else "", log=flux)
        if picture and artwork:
            # The hot spot is named in the key, since a label beside it would cover the part.
            hottest = FieldUnits(picture.case, system).temperature_text(picture.field.hottest)
            # A junction, or another level of a solid, may be hotter.
            hottest = f"Hottest here, {hottest}" if picture.solid or self.is_slice else f"Hottest, {hottest}"
            hot_spot = LegendEntry(hottest, None, "o", 10, QColor("white"), pen("black", 2))
            key = [hot_spot, *key] if self.has_key else [hot_spot]
            self._annotate(picture, artwork)
        self.legend.show_entries(key, self.colours.ink)
        self.update_layout()

    def show_growing(self, drawing: Drawing | None, system: System) -> None:
        """Show a layout that is still being searched for, in place of the field. It is in millimetres."""
        unit = units.LENGTH.unit(system)
        factor, was_growing = units.LENGTH.from_inner(1e-3, unit), self._growing[0].isVisible()
        for item, name in zip(self._growing, ("outline", "conductor"), strict=True):
            item.setVisible(drawing is not None)
            outlines = rings(getattr(drawing, name)) if drawing else []
            item.setPath(path_of(factor * ring for ring in outlines))
        if drawing and not was_growing:
            self._runner.drop()
            self._show(None, system, None, [], flux=False)
            self.name_lengths(unit)
            self._framed = ()
            self.box.setRange(self._growing[0].boundingRect(), padding=0.03)

    def _annotate(self, picture: DesignPicture, artwork: Artwork) -> None:
        field_units = FieldUnits(picture.case, self.system)
        unit, self.factor = field_units.length_unit(picture.drawing.across)
        self.name_lengths(unit)
        x, y = self.factor * picture.field.symmetry.copies(np.array([picture.field.hot_spot]))[0, 0]
        self._spot.setPos(x, y)
        # A zoom survives small changes of design, so that one can watch a detail while dragging.
        frame = artwork.bounds.left(), artwork.bounds.top(), artwork.bounds.right(), artwork.bounds.bottom()
        if not self._framed or not np.allclose(frame, self._framed, rtol=0, atol=0.02 * artwork.bounds.width()):
            self._framed = frame
            self.fit()
            self.reframed.emit()

    def fit(self) -> None:
        if self.artwork:
            self.box.setRange(self.artwork.bounds.united(self.frame), padding=0.03)

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        if getattr(self, "picture", None):
            self.fit()

    def values_at(self, point: Point) -> tuple[float, float] | None:
        """Return the rise and the flux at a point in the plot's units."""
        return self.picture.field.at((point[0] / self.factor, point[1] / self.factor)) if self.picture else None

    def _point_at(self, position: QPointF) -> None:
        place = self.box.mapSceneToView(position)
        found = self.values_at((place.x(), place.y()))
        if not (found and self.picture):
            self.pointed.emit("")
            return
        field_units = FieldUnits(self.picture.case, self.system)
        flux = f"{rounded(field_units.flux(found[1]), 3)} {field_units.unit(True)}"
        self.pointed.emit(f"{field_units.temperature_text(found[0])}, flux {flux}")

    def table(self) -> Table:
        if not self.picture:
            return [["x", "y"]]
        found, field_units = self.picture.field, FieldUnits(self.picture.case, self.system)
        unit = field_units.length_unit(self.picture.drawing.across)[0]
        symmetry = found.symmetry if found.symmetry.count * len(found.points) < 1e6 else Symmetry()
        values = np.column_stack([field_units.temperature(found.rise), field_units.flux(np.hypot(*found.flux.T))])
        rows = np.hstack(
            [self.factor * symmetry.copies(found.points).reshape(-1, 2), np.tile(values, (symmetry.count, 1))]
        )
        return [
            [with_unit("x", unit), with_unit("y", unit), field_units.name(False), field_units.name(True)],
            *rows.tolist(),
        ]

    def mouseDoubleClickEvent(self, event: Any) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.fit()

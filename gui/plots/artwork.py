"""A field as filled bands and lines. It is vector work, so it stays sharp, and any thread may build or paint it."""

import functools
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QBrush, QColor, QImage, QPainter, QPainterPath, QPen, QTransform

from core.geometry.contours import Loops, loops_above
from core.geometry.shapes import Array
from core.geometry.symmetry import Symmetry

BANDS = 14
# Qt paints lines of up to one pixel many times faster than wider ones, and this stays so at 200% scaling.
_HAIRLINE = 0.5
_FEW_COPIES = 4  # During a drag, more copies of a piece than this are filled from a texture.
_LONGEST_TEXTURE = 1000  # Pixels.


def path_of(lines: Iterable[Array]) -> QPainterPath:
    lines = [line for line in lines if len(line) > 1]
    if not lines:
        return QPainterPath()
    points = np.concatenate(lines)
    joined = np.ones(len(points), bool)
    joined[np.cumsum([len(line) for line in lines]) - 1] = False
    return _path_through(points, joined)


def _path_through(points: Array, joined: Array) -> QPainterPath:
    """Return the path on which each point is joined to the next, or is not."""
    if not joined.any():
        return QPainterPath()
    used = joined | np.append(False, joined[:-1])
    return pg.arrayToQPath(*points[used].T, joined[used].astype(np.int32), finiteCheck=False)


def _level_lines(traced: Sequence[Loops]) -> QPainterPath:
    return _path_through(np.concatenate([t.points for t in traced]), np.concatenate([t.on_level for t in traced]))


def pen(colour: QColor | str, width: float = 1.0, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> QPen:
    made = QPen(QColor(colour), width, style)
    made.setCosmetic(True)
    return made


def _widened(stroke: QPen, ratio: float) -> QPen:
    """Return a pen that looks the same at any scaling. Its width counts the screen's own pixels."""
    return pen(stroke.color(), max(stroke.widthF() * ratio, 1), stroke.style())


def _not_empty(drawn: Sequence[tuple[QPainterPath, Any]]) -> list[tuple[QPainterPath, Any]]:
    """Qt writes an empty path into a PDF or an SVG as a command that readers complain of."""
    return [(path, look) for path, look in drawn if not path.isEmpty()]


def levels_between(low: float, high: float, bands: int = BANDS) -> Array:
    """Return round levels that enclose the range."""
    rough = max(high - low, 1e-6 * abs(high), 1e-30) / bands
    decade = 10 ** math.floor(math.log10(rough))
    step = next(factor * decade for factor in (1, 2, 2.5, 5, 10) if factor * decade >= 0.8 * rough)
    first = math.floor(low / step + 1e-3)
    return np.arange(first, max(math.ceil(high / step - 1e-6), first + 1) + 1) * step


@functools.cache
def band_colours(count: int) -> list[QColor]:
    """Return colours that grow steadily lighter, so they read in grey and to colour-blind eyes."""
    return list(pg.colormap.get("inferno").map(np.linspace(0.14, 0.97, count), mode="qcolor"))


@dataclass
class Artwork:
    """`fills` and `repeated` lines are drawn in each of the `copies` of one piece, then `covers` and `lines` once.
    A cover is rimmed in white, which sets it off from a band of a like colour.

    Lines `beneath` show only outside the fills, so they hide nothing of a thin part.
    """

    levels: Array
    bounds: QRectF
    copies: list[QTransform]
    fills: list[tuple[QPainterPath, QColor]]
    repeated: list[tuple[QPainterPath, QPen]] = field(default_factory=list)
    covers: list[tuple[QPainterPath, QColor]] = field(default_factory=list)
    lines: list[tuple[QPainterPath, QPen]] = field(default_factory=list)
    beneath: list[tuple[QPainterPath, QPen]] = field(default_factory=list)
    smooth: bool = True
    patches: list[tuple[QPainterPath, QColor]] = field(default_factory=list)
    """Filled once, over the field and under the `lines`."""
    lettering: list[tuple[QPainterPath, QColor]] = field(default_factory=list)
    """Filled once, over everything."""

    @property
    def _is_rushed(self) -> bool:
        return not self.smooth and len(self.copies) > _FEW_COPIES

    @functools.cached_property
    def cost(self) -> int:
        """About how many points painting it takes."""
        fills, repeated = (sum(path.elementCount() + 25 for path, _ in own) for own in (self.fills, self.repeated))
        fills *= _FEW_COPIES if self._is_rushed else len(self.copies)
        return fills + repeated * len(self.copies) + sum(path.elementCount() for path, _ in self.lines)

    def band_at(self, values: Array) -> Array:
        """Return each value's place among the `fills`."""
        return np.searchsorted(self.levels[1 : len(self.fills)], values)

    def paint(self, painter: QPainter, *, seamless: bool = False) -> None:
        """With `seamless`, edge each band in its own colour, for viewers that smooth edges and so show the joins."""
        whole = painter.worldTransform()
        placed = [copy * whole for copy in self.copies]
        ratio = painter.device().devicePixelRatioF()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, self.smooth)
        for path, stroke in _not_empty(self.beneath):
            painter.strokePath(path, _widened(stroke, ratio))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        texture = self._texture(math.sqrt(abs(whole.determinant())) * ratio) if self._is_rushed else None
        for path, colour in _not_empty(self.fills[:1] if texture else self.fills):
            painter.setPen(pen(colour, 0.6) if seamless else QPen(Qt.PenStyle.NoPen))
            painter.setBrush(texture or colour)
            for transform in placed:
                painter.setWorldTransform(transform)
                painter.drawPath(path)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, self.smooth)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for path, stroke in _not_empty(self.repeated):
            painter.setPen(pen(stroke.color()) if self._is_rushed else _widened(stroke, ratio))
            for transform in placed:
                painter.setWorldTransform(transform)
                painter.drawPath(path)
        painter.setWorldTransform(whole)
        for path, colour in _not_empty(self.patches):
            painter.fillPath(path, colour)
        for path, colour in _not_empty(self.covers):
            if self.smooth:
                painter.strokePath(path, _widened(pen("white", 2.8), ratio))
            painter.fillPath(path, colour)
            painter.strokePath(path, _widened(pen(colour), ratio))
        for path, stroke in _not_empty(self.lines):
            painter.setPen(_widened(stroke, ratio))
            painter.drawPath(path)
        for path, colour in _not_empty(self.lettering):
            painter.fillPath(path, colour)

    def _texture(self, pixels_per_unit: float) -> QBrush:
        """Return the piece's bands as one brush, which fills many copies faster than they do."""
        box = self.fills[0][0].controlPointRect()
        pixels_per_unit = min(pixels_per_unit, _LONGEST_TEXTURE / max(box.width(), box.height(), 1e-300))
        place = QTransform(pixels_per_unit, 0, 0, pixels_per_unit, 2, 2).translate(-box.left(), -box.top())
        size = (box.size() * pixels_per_unit).toSize() + QSize(4, 4)
        image = QImage(size, QImage.Format.Format_RGB32)
        image.fill(self.fills[0][1])
        with QPainter(image) as painter:
            painter.setWorldTransform(place)
            for path, colour in _not_empty(self.fills):
                # The rim keeps a turned copy from picking up what lies outside the piece.
                painter.setPen(pen(colour, 2))
                painter.setBrush(colour)
                painter.drawPath(path)
        brush = QBrush(image)
        brush.setTransform(place.inverted()[0])
        return brush


def banded(
    points: Array,
    triangles: Array,
    values: Array,
    levels: Array,
    symmetry: Symmetry,
    *,
    isolines: bool,
    marked: Sequence[tuple[float, QPen]] = (),
) -> Artwork:
    """Return the bands between the levels. Each of `marked` is one more level to draw, with its own pen."""
    every = loops_above(points, triangles, values, [-np.inf, *levels[1:-1], *(level for level, _ in marked)])
    traced, on_marks = every[: len(every) - len(marked)], every[len(every) - len(marked) :]
    areas = [_path_through(loops.points, loops.goes_on) for loops in traced]
    matrices, shifts = symmetry.transforms()
    copies = [QTransform(*row) for row in np.hstack([matrices.transpose(0, 2, 1).reshape(-1, 4), shifts]).tolist()]
    hull = symmetry.copies(_outermost(points)).reshape(-1, 2)
    bounds = QRectF(*hull.min(axis=0), *np.ptp(hull, axis=0))
    artwork = Artwork(levels, bounds, copies, list(zip(areas, band_colours(len(areas)), strict=True)))
    if isolines:
        artwork.repeated.append((_level_lines(traced), pen(QColor(0, 0, 0, 70), _HAIRLINE)))
    artwork.repeated += [(_level_lines([loops]), stroke) for loops, (_, stroke) in zip(on_marks, marked, strict=True)]
    return artwork


def _outermost(points: Array) -> Array:
    """Return the points that lie furthest out in a ring of directions."""
    angles = np.linspace(0, 2 * np.pi, 16, endpoint=False)
    return points[(np.column_stack([np.cos(angles), np.sin(angles)]) @ points.T).argmax(axis=1)]

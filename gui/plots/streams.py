"""Coolant over a field: each channel at its true width, in its temperature's colour, with its share of the flow."""

import math

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QPainterPath, QTransform

from core.geometry.bodies import Bore
from core.geometry.field import Field
from core.geometry.shapes import Array, arc, rings, strip
from core.studies.evaluator import DesignPicture
from core.values.numbers import rounded
from gui.plots.artwork import Artwork, path_of, pen
from gui.plots.field_units import FieldUnits
from gui.plots.keys import LegendEntry
from gui.state.preferences import SINK

# Past so many channels their outlines would hide them, and their labels could not be read.
_MOST_MARKED = 300
_ROWS_OF_LABELS = (0.14, 0.28, 0.42)  # Where a label may go, as fractions of its channel's length.
_LABELS_IN_A_SIDE = 40  # The part's width over the greatest height of a label.


def add_streams(
    artwork: Artwork, picture: DesignPicture, factor: float, field_units: FieldUnits | None, *, shares: bool
) -> list[LegendEntry]:
    """Draw the channels, coloured by their coolant's temperature if `field_units` are given.

    With `shares`, each is labelled with its share of the flow.
    """
    found, drawing = picture.field, picture.drawing
    is_marked = sum(stream.flow_fraction is not None for stream in found.streams) * found.symmetry.count <= _MOST_MARKED
    if not field_units:
        artwork.lines.append((path_of(factor * ring for ring in rings(drawing.channel)), pen(SINK)))
        return [LegendEntry("Channel", pen(SINK, 2))]
    if is_marked:
        # The coolant covers the inner half of this line, and all of it where two channels meet.
        starts, ends = (np.array([stream.points[end] for stream in found.streams]) for end in (0, -1))
        edges = _strips(starts, ends, np.array([stream.width for stream in found.streams]))
        artwork.repeated.append((path_of(factor * edges), pen(SINK, 2)))
    if is_marked and shares:
        _label(artwork, found, factor, drawing.across)
    _fill(artwork, found, factor, field_units)
    bores = [cut for body in drawing.solids for cut in body.cuts if isinstance(cut, Bore)]
    if ports := [factor * arc(bore.diameter / 2, 0, 2 * math.pi, 0.1, bore.start[:2]) for bore in bores]:
        artwork.lines += [(path_of(ports), pen("black", 2.5)), (path_of(ports), pen("white", 1.5))]
    name = "Coolant, and its share of the flow" if is_marked and shares else "Coolant"
    return [LegendEntry(name, None, "s", 11, artwork.fills[0][1], pen(SINK, 2))]


def _strips(starts: Array, ends: Array, widths: Array) -> Array:
    """Return the closed outline of each rectangle, given its axis."""
    return strip(starts, ends, widths)[:, [0, 1, 2, 3, 0]]


def _fill(artwork: Artwork, found: Field, factor: float, field_units: FieldUnits) -> None:
    points, rises = (np.concatenate([getattr(s, name) for s in found.streams]) for name in ("points", "rise"))
    stream = np.repeat(np.arange(len(found.streams)), [len(s.rise) for s in found.streams])
    bands = np.where(np.diff(stream), -1, artwork.band_at(field_units.temperature((rises[1:] + rises[:-1]) / 2)))
    changes = np.flatnonzero(np.diff(bands, prepend=-2, append=-2))
    starts, ends = changes[:-1], changes[1:]
    strips = _strips(points[starts], points[ends], np.array([s.width for s in found.streams])[stream[starts]])
    mirrors = np.linalg.det(found.symmetry.transforms()[0]) < 0
    copies = factor * found.symmetry.copies(strips.reshape(-1, 2)).reshape(len(mirrors), -1, 5, 2)
    # Strips that overlap must all turn the same way, or they would cancel.
    copies[mirrors] = copies[mirrors, :, ::-1]
    for band in sorted(set(bands.tolist()) - {-1}):
        path = path_of(copies[:, bands[starts] == band].reshape(-1, 5, 2))
        path.setFillRule(Qt.FillRule.WindingFill)
        artwork.patches.append((path, artwork.fills[band][1]))


def _label(artwork: Artwork, found: Field, factor: float, across: float) -> None:
    """Write each share along its channel, as large as the neighbours allow."""
    marked = [stream for stream in found.streams if stream.flow_fraction is not None]
    starts, ends = (found.symmetry.copies(np.array([s.points[end] for s in marked])).reshape(-1, 2) for end in (0, -1))
    places, height = _places(starts @ [1, 1j], ends @ [1, 1j], across)
    height *= factor
    font, letters, plates = QFont(), QPainterPath(), QPainterPath()
    font.setPixelSize(40)
    for index, spot in places.items():
        word = QPainterPath()
        word.addText(0, 0, font, f"{rounded(100 * (marked[index % len(marked)].flow_fraction or 0), 2)}%")
        box, (dx, dy) = word.boundingRect().adjusted(-6, -5, 6, 5), ends[index] - starts[index]
        place = QTransform().translate(factor * spot.real, factor * spot.imag)
        place.rotate(90 - (90 - math.degrees(math.atan2(dy, dx)) + 1e-6) % 180)
        place.scale(height / box.height(), -height / box.height()).translate(-box.center().x(), -box.center().y())
        plate = QPainterPath()
        plate.addRoundedRect(box, 8, 8)
        plates.addPath(place.map(plate))
        letters.addPath(place.map(word))
    artwork.lettering += [(plates, QColor(255, 255, 255, 225)), (letters, QColor("black"))]


def _places(starts: Array, ends: Array, across: float) -> tuple[dict[int, complex], float]:
    """Return where each channel's label goes, and their height. Those of close neighbours are staggered."""
    # A channel that a mirror cuts in two is in the list twice.
    kept = np.unique(np.round((starts + ends) / across, 6), return_index=True)[1]
    fans_out = abs(ends - ends.mean()).mean() > 1.5 * abs(starts - starts.mean()).mean()
    near, far = (ends, starts) if fans_out else (starts, ends)
    middles = (starts + ends)[kept] / 2
    closest = (abs(middles[:, None] - middles) + np.diag(np.full(len(kept), np.inf))).min()
    height = min(across / _LABELS_IN_A_SIDE, 0.95 * len(_ROWS_OF_LABELS) * closest)
    places: dict[int, complex] = {}
    for index in kept.tolist():
        spots = [near[index] + fraction * (far[index] - near[index]) for fraction in _ROWS_OF_LABELS]
        taken = np.array(list(places.values()))
        places[index] = next((spot for spot in spots if (abs(taken - spot) > height).all()), spots[0])
    return places, height

"""Telling a drawing sheet's frame and title block from a rectangular part with holes.

No one sign is proof: a plate can be the size of a sheet of paper, or carry a note. So it takes two.
"""

import itertools
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np
import shapely

from core.errors import InputError
from core.geometry.shapes import Array, Shape
from core.parts.lengths import UNITS
from core.parts.segments import Segments
from core.readers.dxf.joining import joined
from core.readers.dxf.ruling import Ruling, sides

# ISO 216's A4 to A0 in millimetres, and ANSI's A to E in inches.
_ISO = [(297, 210), (420, 297), (594, 420), (841, 594), (1189, 841)]
_ANSI = [(11, 8.5), (17, 11), (22, 17), (34, 22), (44, 34)]
_SCALES = (0.1, 0.2, 0.5, 1, 2, 2.5, 4, 5, 10, 20, 50, 100)
# As a fraction of the sheet. Several outlines that are all smaller than this look like a plate's holes.
_LARGEST_DRILLING = 0.01
_FRAME_NAME = re.compile(
    r"FRAME|BORDER|TITLE|SHEET(?!.?METAL)|FORMAT|RAHMEN|SCHRIFTFELD|CARTOUCHE|CADRE|CAJET|CARTIGLIO|РАМКА|图框|図枠"
)
# A scale, such as 1:2, reads the same in every language.
_SCALE = re.compile(r"\b(?:1 ?: ?[1-9]\d{0,2}|[1-9]\d{0,2} ?: ?1)\b(?!:)")


@dataclass(frozen=True)
class Lettering:
    """Where a drawing's texts stand, and what they say."""

    places: Array
    words: str


def inside_frame(
    segments: Segments, lettering: Callable[[], Lettering], names: Iterable[str], unit: str | None
) -> tuple[Array, list[str]]:
    """Return which segments are not a sheet's, and notes. `names` are those of the layers and blocks in use."""
    everything = np.ones(len(segments), bool)
    if not len(segments) or not (ruling := Ruling.of(segments)):
        return everything, []
    texts = lettering()
    words, tables = texts.words, [box for box in ruling.boxes if ruling.is_table(box, texts.places)]
    clear = ruling.border.difference(shapely.union_all(tables))
    titled = bool(tables) or shapely.contains_xy(ruling.notches, *texts.places.T).any()
    paper = any(_is_paper(shape, unit) for shape in (ruling.sheet, ruling.border))
    signs = sum([titled, paper, bool(_SCALE.search(words)), any(map(_FRAME_NAME.search, names))])
    # The text of a title block may have been exported as strokes, or not at all.
    corners = [] if titled else [box for box in ruling.boxes if ruling.is_in_corner(box) and box not in tables]
    cornered = not ruling.notches.is_empty or (len(corners) == 1 and corners[0].area > 0.01 * ruling.sheet.area)
    if not (signs or cornered or words):
        return everything, []
    if cornered and len(corners) == 1:
        clear = clear.difference(corners[0])
    clear = clear.buffer(-ruling.slack, join_style="mitre")
    inside = np.all([shapely.contains_xy(clear, *p.T) for p in (segments.starts, segments.middles, segments.ends)], 0)
    if not inside.any():
        return everything, []
    faces = _faces(segments.only(inside))
    size = " × ".join(f"{side:.6g}" for side in sides(ruling.sheet))
    # In a hole of a plate, an outline within an outline would be a loose piece.
    islands = bool(shapely.get_num_interior_rings(faces).any())
    drilled = len(faces) > 1 and not islands and shapely.area(faces).max() < _LARGEST_DRILLING * ruling.sheet.area
    laid_out = islands or ruling.has_margin or not ruling.notches.is_empty
    evidence = signs + 1 if laid_out else signs
    needed = 3 if drilled else 2
    if evidence >= needed or (cornered and islands):
        title_block = ", and its title block" if titled or cornered else ""
        notes = [f"Left out: a sheet's frame, {size}{title_block}."]
        scales = [scale for scale in _SCALE.findall(words) if len(set(re.findall(r"\d+", scale))) > 1]
        if scales:
            notes.append(f"The sheet states a scale of {scales[0]}. Lengths were taken as drawn.")
        return inside, notes
    doubt = f"The outer rectangle, {size}, was read as the part. If it is a sheet's frame, delete it."
    return everything, [doubt] if signs or islands else []


def _is_paper(shape: Shape, unit: str | None) -> bool:
    """Say whether a rectangle is a sheet of paper, whole or less round margins, at one of the usual scales."""
    drawn = np.sort(sides(shape))[::-1]
    unit_sizes = [UNITS[unit]] if unit else [1.0, UNITS["in"]]
    for size in unit_sizes:
        # The two margins are counted in steps of 5 mm, or of a quarter of an inch.
        metric = ((np.array(_ISO) - drawn * size / scale) / 5 for scale in _SCALES)
        for steps in itertools.chain(*metric, (np.array(_ANSI) - drawn * size / UNITS["in"]) * 4):
            are_whole = abs(steps - steps.round()).max() < 0.03
            if are_whole and steps.min() > -0.5 and steps.max() < min(8.5, steps.min() + 4.5):
                return True
    return False


def _faces(segments: Segments) -> Array:
    try:
        segments = joined(segments).segments
    except InputError:
        return np.array([], object)
    points, segment = segments.chords(segments.affordable_step(0.2))
    return shapely.get_parts(shapely.polygonize(shapely.linestrings(points, indices=segment)))

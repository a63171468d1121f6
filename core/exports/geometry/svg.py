"""A drawing as SVG: to scale, with its main dimensions and a key."""

import math
from collections.abc import Iterator, Mapping
from pathlib import Path

from core.exports.geometry.levels import Level, stack_levels
from core.exports.geometry.panels import ACROSS, Panels
from core.exports.geometry.section import CrossSection
from core.exports.geometry.sheet import FONT, INK, DrawingSheet, one_line, shortened, text_width, wrapped
from core.exports.subject import Subject
from core.geometry.drawing import Drawing
from core.values.units import LENGTH, System

_SMALLEST_AT_FULL_SIZE_MM = 1.0
_SMALLEST_ENLARGED_MM = 20.0
_TITLE_FONT = 34.0
_MOST_LETTERS = 300


def write_svg(path: Path, subject: Subject) -> None:
    path.write_text(svg_of(subject), encoding="utf-8")


def svg_of(subject: Subject, *, in_report: bool = False) -> str:
    """A report has a title of its own, and no space for every layer."""
    labels = {output.name: output.label for output in subject.evaluator.case.model.outputs}
    title = "" if in_report else subject.title
    return svg_text(subject.drawing, labels, title, subject.note, subject.system, every_layer=not in_report)


def svg_text(
    drawing: Drawing,
    labels: Mapping[str, str],
    title: str,
    note: str = "",
    system: System = "SI",
    *,
    every_layer: bool = True,
) -> str:
    """Return the SVG of a drawing in millimetres. It is full size, unless the part would be too small to see."""
    across = max(each.across for each in (drawing, *(view.drawing for view in drawing.views)))
    panels = Panels(ACROSS / across, lambda millimetres: LENGTH.show(millimetres / 1000, system), labels)
    levels = stack_levels(drawing)
    sheet = panels.plan(drawing, [level.section for level in reversed(levels)] or [CrossSection.of(drawing)])
    for view in drawing.views:
        # A column of tall views would print too small to read.
        _, bottom, _, top = view.drawing.outline.bounds
        add = sheet.add_beside if top - bottom > 0.7 * across else sheet.add_below
        add(one_line(view.title), panels.plan(view.drawing, [CrossSection.of(view.drawing)], view.measures))
    if levels:
        sheet.add_below("Layers from the front, with heights not to scale", panels.stack(drawing, levels))
    for level in _buried(drawing, levels, every_layer=every_layer):
        heading = f"Layer {shortened(one_line(level.name), 40)}, from above"
        sheet.add_below(heading, panels.areas(drawing, [level.section]))

    magnification, notes = 1, [note]
    if across < _SMALLEST_AT_FULL_SIZE_MM:
        magnification = 10 ** math.ceil(math.log10(_SMALLEST_ENLARGED_MM / across))
        notes.append(f"Enlarged: the SVG's own page is at {magnification:,}:1.")
    _add_captions(sheet, one_line(title), panels.key, [one_line(text) for text in notes])
    return sheet.document(one_line(title), magnification / panels.zoom)


def _buried(drawing: Drawing, levels: list[Level], *, every_layer: bool) -> Iterator[Level]:
    """Yield the layers under the top one that hold the conductor, or a foil that is not simply a whole plane."""
    for level in levels[1:]:
        patterned = 0.01 < level.area_of("foil") / drawing.outline.area < 0.999
        if level.area_of("conductor") or (every_layer and patterned):
            yield level


def _add_captions(sheet: DrawingSheet, title: str, key: Mapping[str, tuple[str, bool]], notes: list[str]) -> None:
    """Put the title above everything drawn so far, and the key and the notes below."""
    left, top, y = sheet.low[0], sheet.low[1], sheet.high[1] + 1.3 * FONT
    width = max(sheet.high[0] - left, 0.7 * ACROSS)
    for row, line in enumerate(reversed(wrapped(shortened(title, _MOST_LETTERS), width, _TITLE_FONT)), 1):
        sheet.text(left, top - 1.4 * _TITLE_FONT * row, line, size=_TITLE_FONT)
    x = left
    for name, (colour, is_line) in key.items():
        needed = 1.4 * FONT + text_width(name)
        if x + needed > left + width:
            x, y = left, y + 1.5 * FONT
        height = 4.0 if is_line else 0.8 * FONT
        sheet.box(x, y - height / 2, FONT, height, f'fill="{colour}" stroke="{colour if is_line else INK}"')
        sheet.text(x + 1.4 * FONT, y, name)
        x += needed + FONT
    lines = [line for note in notes for line in wrapped(shortened(note, _MOST_LETTERS), width)]
    for row, line in enumerate(lines, 1):
        sheet.text(left, y + 1.5 * FONT * row, line)

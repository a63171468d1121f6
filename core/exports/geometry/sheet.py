"""SVG elements on a page that grows to hold them. The page's y runs down, and its unit suits text of size `FONT`."""

import re
import unicodedata
from collections import Counter
from xml.sax.saxutils import escape

import numpy as np
from numpy.typing import ArrayLike

from core.geometry.shapes import Array
from core.parts.segments import Segments

FONT = 26.0
INK = "#1f2933"
_MARGIN = 24.0
_ARROW = 16.0


def one_line(text: str) -> str:
    """Return the text with a space for each run of blanks, control characters and code points that are not text."""
    barred = ("Cc", "Cs", "Cn")  # control, surrogate and unassigned
    return " ".join("".join(" " if unicodedata.category(letter) in barred else letter for letter in text).split())


def shortened(text: str, most_letters: int) -> str:
    return text if len(text) <= most_letters else text[: most_letters - 1] + "…"


def text_width(text: str, size: float = FONT) -> float:
    """Return a width that the text fits in common sans-serif fonts. The viewer picks the font, so this is generous."""
    return size * sum(map(_width_in_ems, text))


def _width_in_ems(letter: str) -> float:
    if letter in "MWmw@%" or unicodedata.east_asian_width(letter) in "WF":
        return 1.05
    if letter in " .,:;'fijlrt":
        return 0.4
    return 0.66 if letter.islower() or letter.isdigit() else 0.84


def wrapped(text: str, width: float, size: float = FONT) -> list[str]:
    """Return the text in lines that fit the width, broken between words where it has any."""
    lines = [""]
    for letter in text:
        if letter != " " and text_width(lines[-1] + letter, size) > width:
            head, space, tail = lines[-1].rpartition(" ")
            lines[-1:] = [head, tail] if space else [tail, ""]
        lines[-1] += letter
    return [line for line in lines if line]


def path_data(curve: Array, *, closed: bool) -> str:
    """Return rows of x, y and bulge, already in the page's coordinates, as the `d` of a path."""
    segments = Segments.of_loops([curve]) if closed else Segments.of_curves([curve])
    steps = [f"M{curve[0, 0]:.9g} {curve[0, 1]:.9g}"]
    for (x, y), curved, radius, bulge in zip(
        segments.ends.tolist(), segments.curved, segments.radii, segments.bulges, strict=True
    ):
        if curved:
            sweep_flag = 1 if bulge > 0 else 0
            steps.append(f"A{radius:.9g} {radius:.9g} 0 0 {sweep_flag} {x:.9g} {y:.9g}")
        else:
            steps.append(f"L{x:.9g} {y:.9g}")
    if closed:
        steps.append("Z")
    return "".join(steps)


class DrawingSheet:
    """`low` and `high` are the corners of the box round all that is drawn."""

    def __init__(self) -> None:
        self._elements: list[str] = []
        self._ids = Counter[str]()
        self.low, self.high = np.full(2, np.inf), np.full(2, -np.inf)

    def add(self, element: str, extent: ArrayLike) -> None:
        """Add an element that lies within the box round these points."""
        points = np.reshape(extent, (-1, 2))
        self.low, self.high = np.minimum(self.low, points.min(axis=0)), np.maximum(self.high, points.max(axis=0))
        self._elements.append(element)

    def line(self, *points: ArrayLike) -> None:
        corners = np.array(points)
        self.add(
            f'<polyline points="{_points_attribute(corners)}" fill="none" stroke="{INK}" stroke-width="1.2"/>', corners
        )

    def arrowhead(self, tip: Array, direction: Array) -> None:
        back, side = tip - _ARROW * direction, _ARROW / 4 * direction[::-1] * [1, -1]
        corners = np.array([tip, back + side, back - side])
        self.add(f'<polygon points="{_points_attribute(corners)}" fill="{INK}"/>', corners)

    def dot(self, at: Array) -> None:
        self.add(f'<circle cx="{at[0]:.2f}" cy="{at[1]:.2f}" r="4" fill="{INK}" stroke="white"/>', at)

    def box(self, x: float, y: float, width: float, height: float, style: str) -> None:
        place = f'x="{x:.2f}" y="{y:.2f}" width="{width:.2f}" height="{height:.2f}"'
        self.add(f"<rect {place} {style}/>", [(x, y), (x + width, y + height)])

    def group(self, name: str, style: str, paths: list[str], size: Array) -> None:
        """Add paths that lie between the origin and `size`."""
        elements = (f'<path d="{data}"/>' for data in paths)
        self.add("\n".join([f'<g id="{self._new_id(name)}" {style}>', *elements, "</g>"]), np.outer([0, 1], size))

    def add_below(self, heading: str, other: "DrawingSheet") -> None:
        """Add another sheet under this one, keeping its x."""
        self.text(0, self.high[1] + 2 * FONT, heading)
        self._add_sheet(other, np.array([0, self.high[1] + 0.6 * FONT - other.low[1]]))

    def add_beside(self, heading: str, other: "DrawingSheet") -> None:
        """Add another sheet on the right of this one, keeping its y."""
        x = self.high[0] + 2 * FONT - other.low[0]
        self.text(x, other.low[1] - 1.3 * FONT, heading)
        self._add_sheet(other, np.array([x, 0]))

    def _add_sheet(self, other: "DrawingSheet", shift: Array) -> None:
        inner = re.sub(r'<g id="([^"]*)"', lambda m: f'<g id="{self._new_id(m[1])}"', "\n".join(other._elements))
        self.add(
            f'<g transform="translate({shift[0]:.2f} {shift[1]:.2f})">\n{inner}\n</g>',
            [other.low + shift, other.high + shift],
        )

    def _new_id(self, name: str) -> str:
        stem = re.sub(r"^(?![a-z])", "layer-", re.sub(r"[^a-z0-9]+", "-", name.lower()))
        self._ids[stem] += 1
        return stem if self._ids[stem] == 1 else f"{stem}_{self._ids[stem]}"

    def text(
        self, x: float, y: float, words: str, *, anchor: str = "start", size: float = FONT, rotated: bool = False
    ) -> None:
        """Add a line of text with its middle at the height `y`. `rotated` text reads from the bottom up."""
        width = text_width(words, size)
        start = -width * {"start": 0, "middle": 0.5, "end": 1}[anchor]
        box = np.array([(start, -0.7 * size), (start + width, 0.7 * size)])
        place = f"translate({x:.2f} {y:.2f})" + (" rotate(-90)" if rotated else "")
        # Qt ignores dominant-baseline, so the baseline is set below the middle here.
        style = f'y="{0.35 * size:.2f}" font-size="{size:g}" text-anchor="{anchor}" fill="{INK}"'
        extent = np.add((x, y), box[:, ::-1] * [1, -1] if rotated else box)
        self.add(f'<text transform="{place}" {style}>{escape(words)}</text>', extent)

    def document(self, title: str, millimetres: float) -> str:
        """Return the file's text, with each unit of the page this many millimetres long."""
        left, top = np.floor(self.low - _MARGIN)
        width, height = np.ceil(self.high - self.low + 2 * _MARGIN)
        return "\n".join(
            [
                '<?xml version="1.0" encoding="UTF-8"?>',
                f'<svg xmlns="http://www.w3.org/2000/svg" width="{width * millimetres:.9g}mm" '
                f'height="{height * millimetres:.9g}mm" viewBox="{left:g} {top:g} {width:g} {height:g}" '
                'font-family="sans-serif" stroke-linejoin="round">',
                f"<title>{escape(title)}</title>",
                f'<rect x="{left:g}" y="{top:g}" width="{width:g}" height="{height:g}" fill="white"/>',
                *self._elements,
                "</svg>\n",
            ]
        )


def _points_attribute(points: Array) -> str:
    return " ".join(f"{x:.2f},{y:.2f}" for x, y in points)

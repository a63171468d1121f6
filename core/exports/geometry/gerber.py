"""One copper layer as Gerber X2, in millimetres: the conductor and its pads."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import shapely

from core.errors import InputError, LimitError
from core.exports.geometry.copper_layers import COPPER, copper_layers
from core.exports.geometry.levels import stack_levels
from core.exports.geometry.section import CrossSection, SectionRegion
from core.exports.geometry.sheet import one_line
from core.exports.subject import Subject
from core.geometry.drawing import Drawing
from core.geometry.shapes import Array, Shape, polygons, rings
from core.version import VERSION

NO_NETS = "A layout is copper for heat alone. It knows nothing of electrical nets, so check it against your circuit."
# Coordinates have four digits before the point and six after it.
_STEPS_PER_MM = 1e6
_FURTHEST_MM = 9999
_LEAST_SNAP = 4 / _STEPS_PER_MM  # in mm, so that rounding joins no points that were apart
_CHORD_ERROR = 100 / _STEPS_PER_MM  # in mm


def write_gerber(path: Path, subject: Subject) -> str:
    drawing = subject.drawing
    if np.abs(drawing.outline.bounds).max() > _FURTHEST_MM or drawing.across < 0.1:
        raise LimitError("Gerber's limit is a part 0.1 mm across, within 10 m of the origin. Export DXF instead.")
    section, place, remark = _copper(drawing, subject.thickness)
    pads = drawing.growth.pads if drawing.growth else shapely.Polygon()
    copper = shapely.union_all([region.shape for region in section.regions if _is_copper(region, pads)])
    # A hole clears all that was drawn before it, so an island comes after the piece that it lies in.
    pieces = sorted(polygons(copper.simplify(_CHORD_ERROR)), key=lambda piece: -shapely.Polygon(piece.exterior).area)
    lines = [
        *(f"G04 {note}*" for note in (NO_NETS, one_line(subject.note)) if note),
        f"%TF.GenerationSoftware,Constructal Studio,Constructal Studio,{VERSION}*%",
        f"%TF.FileFunction,Copper,{place}*%",
        "%TF.FilePolarity,Positive*%",
        "%FSLAX46Y46*%",
        "%MOMM*%",
        "%TA.AperFunction,Conductor*%",
        # Regions need no aperture, but older readers take a file without one for the format before RS-274X.
        "%ADD10C,0.010000*%",
        "D10*",
        "G01*",
    ]
    for piece in pieces:
        outline, *holes = rings(piece)
        lines += _region(outline, clear=False)
        for hole in holes:
            lines += _region(hole, clear=True)
    lines += ["%TD*%", "M02*\n"]
    path.write_text("\n".join(lines), encoding="ascii", errors="replace", newline="\n")
    return f"{remark}{NO_NETS} Regions with keep_out hold nets apart."


def _copper(drawing: Drawing, thickness: float) -> tuple[CrossSection, str, str]:
    """Return the section with the copper, its place among the copper layers, and a sentence that names its layer."""
    levels = stack_levels(drawing, _LEAST_SNAP)
    layers = copper_layers(levels, thickness, drawing.outline.area)
    clad = [(number, level) for number, layer in enumerate(layers, 1) for level in layer if level.area_of(*COPPER)]
    if clad:
        number, level = next((pair for pair in clad if pair[1].area_of("conductor")), clad[0])
        remark = f"It holds the layer {one_line(level.name)!r}, as copper layer {number} of {len(layers)}. "
        return level.section, f"L{number},{_side(number, len(layers))}", remark
    if drawing.conductor.is_empty:
        raise InputError("export: Gerber holds a conductor or a foil, and this design has none. Export DXF.", "export")
    return CrossSection.of(drawing, _LEAST_SNAP), "L1,Top", ""


def _side(number: int, layer_count: int) -> str:
    """Return Gerber's word for a copper layer's place: top, bottom or inner."""
    if number == 1:
        return "Top"
    return "Bot" if number == layer_count else "Inr"


def _is_copper(region: SectionRegion, pads: Shape) -> bool:
    """A pad counts whatever its metal, and however thick its layer."""
    return region.kind in COPPER or region.shape.intersection(pads).area > region.shape.area / 2


def _region(ring: Array, *, clear: bool) -> Iterator[str]:
    (x, y), *rest = np.round(ring * _STEPS_PER_MM).astype(np.int64).tolist()
    yield from ("%LPC*%" if clear else "%LPD*%", "G36*", f"X{x}Y{y}D02*")
    yield from (f"X{x}Y{y}D01*" for x, y in rest)
    yield "G37*"

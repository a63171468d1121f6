"""A conductor that is given as a drawing."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import shapely

from core.errors import InputError
from core.geometry.shapes import Shape, area_only
from core.parts.lengths import UNITS
from core.parts.loops import loops_shape
from core.parts.part import Loop
from core.parts.segments import Segments
from core.readers.drawings import read_outline

# The widest angle of a chord, and how far it may stray as a share of the conductor's size. Finer ones crowd a mesh.
_CONDUCTOR_ARC_STEP, _CONDUCTOR_SAG = math.radians(10), 3e-5


@dataclass(frozen=True)
class DrawnConductor:
    """`shape` is polygons with holes, in metres, at the drawing's own coordinates. Warnings name the file."""

    shape: Shape
    warnings: tuple[str, ...]


def read_conductor(path: Path | str) -> DrawnConductor:
    """Read the CONDUCTOR layer, or all outlines if there is none."""
    outline, name = read_outline(path, "CONDUCTOR", or_all=True), Path(path).name
    if not outline.unit:
        raise InputError(f"{name} states no unit. Set its units in the program that drew it, and save it again.")
    loops = outline.in_millimetres()
    sag = _CONDUCTOR_SAG * Segments.of_loops(loops).size
    shape = loops_shape([_with_shallow_arcs(loop, sag) for loop in loops], _CONDUCTOR_ARC_STEP)
    in_metres = shapely.transform(area_only(shape), lambda points: points / UNITS["m"])
    return DrawnConductor(in_metres, tuple(f"{name}: {note}" for note in outline.warnings))


def _with_shallow_arcs(loop: Loop, sag: float) -> Loop:
    """Halve wide arcs, until their chords will stray no further than `sag`."""
    arcs = Segments.of_loops([loop])
    # However short an arc is, it is drawn as two chords.
    wide = arcs.curved & (arcs.radii * np.minimum(abs(arcs.sweeps) / 2, _CONDUCTOR_ARC_STEP) ** 2 / 8 > sag)
    if not wide.any():
        return loop
    bulges = np.where(wide, np.tan(arcs.sweeps / 8), arcs.bulges)
    starts, middles = (np.column_stack([points, bulges]) for points in (arcs.starts, arcs.middles))
    rows = np.insert(starts, np.flatnonzero(wide) + 1, middles[wide], axis=0)
    return _with_shallow_arcs(tuple(map(tuple, rows.tolist())), sag)

"""Outlines that are not on the layers of the part's own edge. A cut-out and a keep-out look just alike."""

import re
from collections.abc import Mapping

import numpy as np
import shapely

from core.errors import InputError, quoted
from core.geometry.shapes import Array
from core.parts.loops import loop_points, ring_area
from core.parts.part import Loop
from core.parts.segments import Segments
from core.readers.dxf.joining import WIDEST_GAP

# Outlines on the first kind of layer are read without a word. Those on the second are refused, even if round.
_CUT_NAME = re.compile(r"HOLE|DRILL|CUT|SLOT|WINDOW|INTERIOR")
_MARK_NAME = re.compile(r"KEEP|SILK|OVERLAY|LEGEND|COURTYARD|CRTYD|\bFAB|MASK|PASTE|ETCH\b|ENGRAV|SCOR|V.?CUT")
# As a fraction of the part's size. A wider circle is as likely a margin as a drilled hole.
_WIDEST_DRILLING = 0.6
_ARC_STEP = 0.05


def check_layers(loops: list[Loop], layers: Mapping[str, Segments]) -> list[str]:
    """Return notes on the outlines that other layers add, or refuse those that may not be cuts."""
    if len(layers) < 2 or len(loops) < 2:
        return []
    segments = Segments.of_loops(loops)
    areas = np.bincount(segments.owner, segments.areas())
    middles, size = shapely.points(segments.middles), segments.size
    drawn = {name: _are_on(middles, own, 1.5 * WIDEST_GAP * size) for name, own in layers.items() if len(own)}
    edge = segments.owner == areas.argmax()
    # The layers that draw the most of the part's edge come first, and one of marks only if no other draws as much.
    names = sorted(drawn, key=lambda name: (-(drawn[name] & edge).sum(), bool(_MARK_NAME.search(name.upper()))))
    explained, own_layers, assumed = np.zeros(len(segments), bool), [], []
    for name in names:
        added = drawn[name] & ~explained
        explained |= added
        if (added & edge).any():
            own_layers.append(name)
        elif added.any():
            is_marks = _MARK_NAME.search(name.upper())
            if not is_marks and _CUT_NAME.search(name.upper()):
                continue
            holes = _holes_in_others(loops, areas, np.unique(segments.owner[added]))
            if is_marks or not (name == "0" or all(_is_drilling(hole, size) for hole in holes)):
                raise InputError(
                    f"has its outer edge on the layer {', '.join(map(quoted, own_layers))}, and outlines on "
                    f"{quoted(name)} that may be cuts, or only marks such as a keep-out or a silkscreen."
                )
            assumed.append(name)
    if not assumed:
        return []
    listed = ", ".join(map(quoted, assumed))
    return [f"The outlines on {listed} were read too. If they are only marks, name the part's own layer."]


def _holes_in_others(loops: list[Loop], areas: Array, own: Array) -> list[Loop]:
    """Return the holes among a layer's `own` loops, less those that are in its own bodies."""
    holes, bodies = ([loops[index] for index in own[sign * areas[own] > 0]] for sign in (-1, 1))
    if not bodies:
        return holes
    filled = shapely.union_all([ring_area(points) for points in loop_points(bodies, _ARC_STEP)])
    shapely.prepare(filled)
    return [hole for hole in holes if not shapely.intersects_xy(filled, *hole[0][:2])]


def _are_on(points: Array, curves: Segments, distance: float) -> Array:
    corners, segment = curves.chords(curves.affordable_step(_ARC_STEP))
    near, _ = shapely.STRtree(shapely.linestrings(corners, indices=segment)).query(points, "dwithin", distance)
    return np.bincount(near, minlength=len(points)) > 0


def _is_drilling(hole: Loop, size: float) -> bool:
    """Say whether a hole is a small circle, drawn as arcs or as many chords."""
    segments = Segments.of_loops([hole])
    length = np.where(segments.curved, segments.radii * abs(segments.sweeps), segments.chord_lengths).sum()
    roundness = 4 * np.pi * abs(segments.areas().sum()) / length**2
    return bool(roundness > 0.97 and segments.size < _WIDEST_DRILLING * size)

"""The unit cell of a duct in one dimension: its floor, its walls and its lid are fins."""

import math
from typing import NamedTuple

import numpy as np

from core.geometry.shapes import Array

# With no feature given, no search makes a channel or a wall more than this many times as deep as it is wide.
SLENDEREST = 20


class Section(NamedTuple):
    """The metal round a duct, in any consistent units."""

    floor: float
    depth: float
    lid: float
    conductivity: float


def unit_cell(metal: Section, width: Array, reach: Array, film: Array) -> tuple[Array, Array, Array]:
    """Return, for a unit flux over a strip `reach` wide, the mean rise of the floor's top over the coolant, the most
    that the heated face ripples above its own mean, and the walls' efficiency.

    Half of the cell is the floor under half of the duct, and half of a wall with half of the lid on its tip.
    """
    k, under, wall, wavenumber = metal.conductivity, width / 2, (reach - width) / 2, 2 * math.pi / reach
    # A ripple of the cell's own wavelength reaches only so deep into thick metal.
    floor, solid = (np.tanh(wavenumber * t) / wavenumber for t in (metal.floor, metal.floor + metal.depth + metal.lid))
    lid = np.sqrt(film * k * metal.lid) * np.tanh(under * np.sqrt(film / (k * metal.lid))) if metal.lid else 0.0
    endless, reached = np.sqrt(film * k * wall), np.tanh(metal.depth * np.sqrt(film / (k * wall)))
    fin = endless * (endless * reached + lid) / (endless + lid * reached)
    span = under * np.sqrt(film / (k * floor))
    efficiency = np.tanh(span) / span
    root = (wall + under * efficiency) / (fin + film * under * efficiency)
    sideways, excess = wall**2 / (k * solid), 1 / film - root
    mean = root + (under * excess * (1 - efficiency) + wall * sideways / 3) / (under + wall)
    peak = root + np.maximum(excess * (1 - sech(span)), sideways / 2)
    wetted = metal.depth + under * bool(metal.lid)
    return mean, (peak - mean) * sech(wavenumber * metal.floor), fin / (film * wetted)


def sech(x: Array) -> Array:
    return np.asarray(1 / np.cosh(np.minimum(x, 50)))

"""The unit cell of a duct in one dimension: its floor, its walls and its lid are fins."""

import math
from typing import NamedTuple

import numpy as np

from core.geometry.shapes import Array

# With no feature given, no search makes a channel or a wall more than this many times as deep as it is wide.
MAX_ASPECT_RATIO = 20


class MetalSection(NamedTuple):
    """The metal round a duct, in any consistent units."""

    floor: float
    depth: float
    lid: float
    conductivity: float


class UnitCell(NamedTuple):
    """Rises under a unit heat flux.

    `resistance` is the mean rise of the floor's top over the coolant, and `ripple` the heated face's peak over its
    own mean.
    """

    resistance: Array
    ripple: Array
    fin_efficiency: Array


def unit_cell(metal: MetalSection, width: Array, pitch: Array, h: Array) -> UnitCell:
    """Solve the fin equation, k·t·θ″ = h·θ − q, round a duct that cools a strip `pitch` wide. Arrays broadcast.

    Half of the cell is three fins, each with its own m = √(h/(k·t)). The floor under half of the duct takes the flux
    q. Half of a wall stands on its end, and half of the lid is a load on that wall's tip.
    """
    k = metal.conductivity
    half_width = width / 2
    half_wall = (pitch - width) / 2
    wavenumber = 2 * math.pi / pitch
    # A ripple of the cell's own wavelength penetrates only so deep into thick metal.
    effective_floor = np.tanh(wavenumber * metal.floor) / wavenumber
    effective_height = np.tanh(wavenumber * (metal.floor + metal.depth + metal.lid)) / wavenumber

    # Conductances are per length of duct.
    lid: Array | float = 0.0
    wetted: Array | float = metal.depth
    if metal.lid:
        lid = np.sqrt(h * k * metal.lid) * np.tanh(half_width * np.sqrt(h / (k * metal.lid)))
        wetted = metal.depth + half_width
    infinite_fin = np.sqrt(h * k * half_wall)
    tanh_ml = np.tanh(metal.depth * np.sqrt(h / (k * half_wall)))
    wall = infinite_fin * (infinite_fin * tanh_ml + lid) / (infinite_fin + lid * tanh_ml)
    floor_ml = half_width * np.sqrt(h / (k * effective_floor))
    floor_efficiency = np.tanh(floor_ml) / floor_ml

    at_root = (half_wall + half_width * floor_efficiency) / (wall + h * half_width * floor_efficiency)
    under_wall = half_wall**2 / (k * effective_height)
    under_duct = 1 / h - at_root
    above_root = half_width * under_duct * (1 - floor_efficiency) + half_wall * under_wall / 3
    mean = at_root + above_root / (half_width + half_wall)
    peak = at_root + np.maximum(under_duct * (1 - sech(floor_ml)), under_wall / 2)
    return UnitCell(mean, (peak - mean) * sech(wavenumber * metal.floor), wall / (h * wetted))


def sech(x: Array) -> Array:
    return np.asarray(1 / np.cosh(np.minimum(x, 50)))

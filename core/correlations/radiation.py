"""Radiation from grey, diffuse surfaces to surroundings at one temperature."""

from math import atan, hypot, log, pi
from typing import TypeVar

from core.correlations.air import KELVIN
from core.geometry.shapes import Array

STEFAN_BOLTZMANN = 5.670374419e-8  # W/(m²·K⁴)
Temperature = TypeVar("Temperature", float, Array)


def radiative_film(emissivity: float, surface: Temperature, ambient: float) -> Temperature:
    """Return h = εσ(T² + T∞²)(T + T∞), which carries εσ(T⁴ − T∞⁴) exactly, at one temperature or an array."""
    hot, cold = surface + KELVIN, ambient + KELVIN
    return emissivity * STEFAN_BOLTZMANN * (hot * hot + cold * cold) * (hot + cold)


def cavity_emissivity(emissivity: float, view_factor: float) -> float:
    """Return a cavity's effective emissivity, εF/(F + ε(1 − F)), where F is its view factor to the surroundings."""
    return emissivity * view_factor / (view_factor + emissivity * (1 - view_factor))


def gap_emissivity(emissivity: float, gap: float, height: float, length: float) -> float:
    """Return the effective emissivity of a gap's two walls and base, as a cavity open at its top and ends."""
    top = gap * length
    end = gap * height
    inside = (2 * height + gap) * length
    between_openings = 4 * top * _perpendicular_view_factor(length / gap, height / gap)
    between_openings += 2 * end * _parallel_view_factor(gap / length, height / length)
    return cavity_emissivity(emissivity, min(1.0, (top + 2 * end - between_openings) / inside))


def _parallel_view_factor(x: float, y: float) -> float:
    """Return the view factor between equal parallel rectangles, x by y, a unit apart."""
    if x * y < 1e-6:
        return x * y / pi
    a, b = hypot(1, x), hypot(1, y)
    terms = log(a * b / hypot(a, y)) + x * (b * atan(x / b) - atan(x)) + y * (a * atan(y / a) - atan(y))
    return 2 * terms / (pi * x * y)


def _perpendicular_view_factor(w: float, h: float) -> float:
    """Return the view factor from a rectangle, w wide, to one h high that shares an edge of unit length with it."""
    ww, hh, diagonal = w * w, h * h, hypot(w, h)
    logs = log((1 + ww) * (1 + hh) / (1 + ww + hh))
    for square in (ww, hh):
        logs += square * log(square * (1 + ww + hh) / ((1 + square) * (ww + hh)))
    return (w * atan(1 / w) + h * atan(1 / h) - diagonal * atan(1 / diagonal) + logs / 4) / (pi * w)

"""Air in the gaps between parallel fins.

Each heat transfer coefficient refers to the inlet air's temperature, so add no warming of the air to it.
"""

import math
from typing import Any

from core.correlations import ducts
from core.correlations.air import Air
from core.correlations.validity import Validity

STILL = Validity("Bar-Cohen and Rohsenow's correlation for vertical fins", "Elenbaas", 0.1, 1e5)
LAMINAR_PLUME = Validity("laminar flow up a fin", "Rayleigh", 0, 1e9)
DUCTED = Validity("Teertstra, Yovanovich and Culham's correlation for ducted fins", "reduced Reynolds", 0.1, 200)


def still_air_between_fins(elenbaas: float) -> float:
    """Return the Nusselt number, on the gap, of vertical fins at one temperature.

    Nu = (576/El² + 2.873/√El)^−½, where the Elenbaas number El is the gap's Rayleigh number times gap over length.
    This joins the limits of a long, narrow gap and of an isolated plate (Bar-Cohen and Rohsenow, J. Heat Transfer
    106, 116, 1984).
    """
    return elenbaas / math.sqrt(576 + 2.873 * elenbaas * math.sqrt(elenbaas))


def ducted_between_fins(reduced: float, prandtl: float, fin_fraction: float = 1.0) -> float:
    """Return the Nusselt number, on the gap, of laminar flow whose Reynolds number times gap over length is `reduced`.

    Nu = [(Re*·Pr/2)⁻³ + (0.664·√Re*·Pr^⅓·√(1 + 3.65/√Re*))⁻³]^−⅓ joins the limit in which the air leaves at the fins'
    temperature to that of an isolated plate (Teertstra, Yovanovich and Culham, J. Electronics Manufacturing 10, 2000).
    Where the fins are only a fraction of the wetted surface, the first limit is lowered to match, so that the air
    cannot leave hotter than they are.
    """
    developed = fin_fraction * reduced * prandtl / 2
    developing = 0.664 * math.sqrt(reduced + 3.65 * math.sqrt(reduced)) * math.cbrt(prandtl)
    return developed * developing / math.cbrt(developed**3 + developing**3)


def hydraulic_diameter(gap: float, height: float) -> float:
    return 2 * gap * height / (gap + height)


def ducted_film(air: Air, speed: float, gap: float, height: float, length: float) -> float:
    """Return the heat transfer coefficient on a gap's walls and base, for the `speed` in it.

    From Re 2,300 to 10,000 on the hydraulic diameter it blends into Gnielinski's, where that is the higher.
    """
    fin_fraction = 2 * height / (2 * height + gap)
    diameter = hydraulic_diameter(gap, height)
    reduced = air.reynolds(speed, gap) * gap / length
    reynolds = air.reynolds(speed, diameter)
    laminar = ducted_between_fins(reduced, air.prandtl, fin_fraction) * air.conductivity / gap
    if reynolds <= ducts.LAMINAR:
        return laminar
    local = float(ducts.gnielinski(reynolds, air.prandtl)) * air.conductivity / diameter
    # The effectiveness, 1 − exp(−NTU), refers the local coefficient to the inlet.
    capacity = air.density * air.specific_heat * speed * gap * fin_fraction / (2 * length)
    turbulent = -capacity * math.expm1(-local / capacity)
    weight = min(1.0, (reynolds - ducts.LAMINAR) / (ducts.TURBULENT - ducts.LAMINAR))
    return laminar + weight * max(0.0, turbulent - laminar)


def pressure_across_fins(air: Air, speed: Any, gap: float, height: float, length: float, open_fraction: float) -> Any:
    """Return the drop at a `speed` in the gaps, or at each of an array.

    Δp = (f·L/D + 0.42·(1 − σ²) + (1 − σ²)²)·ρv²/2: friction, entry and exit, where σ is the `open_fraction`.
    """
    diameter = hydraulic_diameter(gap, height)
    blocked = 1 - open_fraction**2
    friction = ducts.friction_heads(air.reynolds(speed, diameter), length / diameter, min(gap / height, height / gap))
    return (friction + 0.42 * blocked + blocked**2) * air.density * speed**2 / 2

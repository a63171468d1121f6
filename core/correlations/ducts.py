"""Heat transfer and pressure losses along a rectangular duct. Each takes numbers or arrays.

`aspect` is the short side over the long. Reynolds and Nusselt numbers, distances and roughness are on the hydraulic
diameter. Friction factors are Darcy's. A loss in velocity heads is the loss coefficient K in Δp = K·ρv²/2.

The Nusselt numbers are those of `ht`. `fluids` takes one number at a time, which is too slow for a network, so its
friction and losses are also written here for arrays, and the tests compare the two.
"""

from typing import Any

import numpy as np

LAMINAR = 2300.0  # the Reynolds number at which transition starts
TURBULENT = 10_000.0  # and at which it ends
ENTRY = 0.5  # the loss coefficient of a sharp entry from a plenum
EXIT = 1.0  # and of a duct that empties into one


def developed_nusselt(aspect: Any) -> Any:
    """Return that of developed laminar flow with four heated walls (Shah and London 1978, condition H1)."""
    import ht

    return ht.Nu_laminar_rectangular_Shan_London(aspect)


def developed_friction(aspect: Any) -> Any:
    """Return the friction factor times the Reynolds number of developed laminar flow (Shah and London 1978)."""
    a = aspect
    return 96 * (1 + a * (-1.3553 + a * (1.9467 + a * (-1.7012 + a * (0.9564 - 0.2537 * a)))))


def colebrook(reynolds: Any, roughness: Any = 0.0) -> Any:
    """Return the friction factor of turbulent flow, from Re 4,000 and up to a roughness of 0.05 (Colebrook 1939).

    1/√f = −2·log₁₀(ε/3.7 + 2.51/(Re·√f)). For arrays, two Newton steps start from Haaland's explicit form.
    """
    if isinstance(reynolds, float) and isinstance(roughness, float):
        import fluids

        return fluids.Clamond(reynolds, roughness)
    viscous, rough = 2.51 / reynolds, roughness / 3.7
    inverse_root = -1.8 * np.log10(6.9 / reynolds + rough**1.11)
    for _ in range(2):
        inside = rough + viscous * inverse_root
        inverse_root = inverse_root - (inverse_root + 2 * np.log10(inside)) / (1 + 2 / np.log(10) * viscous / inside)
    return inverse_root**-2


def gnielinski(reynolds: Any, prandtl: Any, roughness: Any = 0.0) -> Any:
    """Return the Nusselt number of developed turbulent flow, to Re 5e6 and for Pr 0.5 to 2,000 (Gnielinski 1976)."""
    import ht

    return ht.turbulent_Gnielinski(reynolds, prandtl, colebrook(reynolds, roughness))


def local_nusselt(reynolds: Any, prandtl: Any, distance: Any, aspect: Any, roughness: Any = 0.0) -> Any:
    """Return the Nusselt number at a distance from the entry, at any Reynolds number.

    In laminar flow Nu = (Nu∞³ + 1.302³/x*)^⅓, with x* = x/(Re·Pr), which joins Lévêque's limit near the entry to the
    developed one. From Re 2,300 to 10,000 it is interpolated linearly from that value to Gnielinski's.
    """
    return nusselt_at(distance, *nusselt_terms(reynolds, prandtl, aspect, roughness))


def nusselt_terms(reynolds: Any, prandtl: Any, aspect: Any, roughness: Any = 0.0) -> tuple[Any, Any, Any]:
    """Return what `local_nusselt` needs of a duct, whatever the distance."""
    weight = np.clip((reynolds - LAMINAR) / (TURBULENT - LAMINAR), 0, 1)
    developed = ((1 - weight) * developed_nusselt(aspect)) ** 3
    entry = ((1 - weight) * 1.302) ** 3 * np.minimum(reynolds, LAMINAR) * prandtl
    turbulent = gnielinski(np.maximum(reynolds, TURBULENT), prandtl, roughness) if np.any(weight) else 0.0
    return developed, entry, weight * turbulent


def nusselt_at(distance: Any, developed: Any, entry: Any, turbulent: Any) -> Any:
    """Return the local Nusselt number from `nusselt_terms`."""
    return np.cbrt(developed + entry / distance) + turbulent


def friction_heads(reynolds: Any, length: Any, aspect: Any, roughness: Any = 0.0) -> Any:
    """Return the velocity heads that friction takes between the entry and `length`, at any Reynolds number.

    The laminar friction is the apparent one of developing flow: it joins the short duct's limit, a Fanning f·Re of
    3.44/√x⁺, to the developed one. From Re 2,300 to 10,000 it follows the straight line, on Moody's logarithmic
    chart, to Colebrook's. The pressure drop then rises with the flow throughout.
    """
    reduced = length / np.minimum(reynolds, LAMINAR)
    laminar = np.sqrt((4 * 3.44) ** 2 * reduced + (developed_friction(aspect) * reduced) ** 2)
    if np.max(reynolds) <= LAMINAR:
        return laminar
    weight = np.clip(np.log(reynolds / LAMINAR) / np.log(TURBULENT / LAMINAR), 0, 1)
    return laminar ** (1 - weight) * (length * colebrook(np.maximum(reynolds, TURBULENT), roughness)) ** weight


def bend_heads(angle: Any) -> Any:
    """Return the velocity heads lost in a sharp turn, in radians up to 150° (Rennels and Hudson 2012).

    It was measured in turbulent flow. Slow laminar flow loses more heads, but there friction outweighs them.
    """
    half = np.sin(angle / 2)
    return 0.42 * half + 2.56 * half**3


def step_heads(area_ratio: Any) -> Any:
    """Return the heads, of the flow after it, lost at a sudden step to `area_ratio` times the area before.

    A widening loses (A₂/A₁ − 1)² of them (Borda and Carnot), and a narrowing 0.5·(1 − A₂/A₁).
    """
    return np.where(area_ratio > 1, (area_ratio - 1) ** 2, ENTRY * (1 - area_ratio))

"""Warnings of materials that are hotter than they can stand."""

from collections.abc import Mapping

from core.errors import InputError
from core.values import materials

# The library's conductivities are for room temperature, and few parts that are cooled at all survive this.
_HIGHEST_PLAUSIBLE = 300.0


def overheating_warnings(hottest_by_material: Mapping[str, float], hottest: float) -> list[str]:
    """Temperatures are in °C. A name that the library does not have, such as a conductivity, is passed over."""
    warnings = []
    for name, temperature in hottest_by_material.items():
        try:
            material = materials.find(name)
        except InputError:
            continue
        if material.max_temperature is not None and temperature > material.max_temperature:
            warnings.append(
                f"{material.name} reaches {temperature:,.0f} °C, above the {material.max_temperature:g} °C that it "
                "can stand. It would soften, melt or char, and its conductivity does not hold there."
            )
    if hottest > _HIGHEST_PLAUSIBLE and not warnings:
        warnings.append(
            f"The hottest point is at {hottest:,.0f} °C, far from where the materials' data hold, and they may soften "
            "or melt. Check the inputs and their units."
        )
    return warnings

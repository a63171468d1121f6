"""A script: prints one fluid's properties at 1 atm as JSON, over the temperatures at which it keeps its phase."""

import json
import sys

ATMOSPHERE = 101325.0  # Pa
FREEZING = 273.15  # K
INTERVALS = 400


def table(fluid: str) -> list[list[float]]:
    """Return rows of temperature in °C, density, specific heat, viscosity and conductivity, in SI units."""
    from CoolProp.CoolProp import PropsSI

    if fluid == "Air":
        low, high = 173.15, 773.15
    elif fluid == "Water":
        low, high = FREEZING + 0.02, PropsSI("T", "P", ATMOSPHERE, "Q", 0, fluid) - 0.01
    else:
        low, high = max(PropsSI("T_freeze", fluid), PropsSI("Tmin", fluid)) + 0.01, PropsSI("Tmax", fluid) - 0.01
    kelvins = [low + (high - low) * step / INTERVALS for step in range(INTERVALS + 1)]
    return [[t - FREEZING, *(PropsSI(name, "T", t, "P", ATMOSPHERE, fluid) for name in "DCVL")] for t in kelvins]


if __name__ == "__main__":
    print(json.dumps(table(sys.argv[1])))

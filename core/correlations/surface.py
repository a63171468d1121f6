"""The heat transfer coefficient of an isolated surface in air, from its size and temperature."""

from typing import Literal, NamedTuple

from core.correlations import plates
from core.correlations.air import air_at, air_warnings

Facing = Literal["up", "down", "sideways"]
# With no rise a horizontal plate would have no convection at all, and its equations no solution.
_LEAST_RISE = 1e-6  # K


class Convection(NamedTuple):
    """A heat transfer coefficient without radiation, and what its correlation's range has to say of it."""

    film: float
    warnings: list[str]


def surface_film(
    facing: Facing, length: float, surface: float, ambient: float, speed: float = 0.0, run: float | None = None
) -> Convection:
    """Return the convection from a plate whose mean temperature is `surface`. Add `radiative_film` to it.

    `length` is the height of a plate that faces sideways, and otherwise its area over its perimeter. With a `speed`,
    `run` is its length along the stream, and the coefficient is never less than in still air.
    """
    mean, rise = (surface + ambient) / 2, surface - ambient
    air = air_at(mean)
    rayleigh = air.rayleigh(max(abs(rise), _LEAST_RISE), length)
    if facing == "sideways":
        nusselt, validity = plates.vertical_plate, plates.VERTICAL
    elif (facing == "up") == (rise >= 0):
        nusselt, validity = plates.plate_facing_up, plates.FACING_UP
    else:
        nusselt, validity = plates.plate_facing_down, plates.FACING_DOWN
    natural = nusselt(rayleigh, air.prandtl) * air.conductivity / length
    run = run or length
    reynolds = air.reynolds(speed, run)
    forced = plates.plate_in_stream(reynolds, air.prandtl) * air.conductivity / run
    outside = plates.IN_STREAM.warnings(reynolds) if forced > natural else validity.warnings(rayleigh)
    return Convection(max(natural, forced), outside + air_warnings(mean))

"""Air as it is typed: still, or a speed."""

from core.errors import InputError, quoted
from core.values.materials import is_name
from core.values.units import SPEED

FASTEST = 100.0
"""In m/s. Faster air is no longer incompressible."""
ACCEPTED = f"still, or a speed up to {FASTEST:g} m/s"


def air_speed(text: str, bare_unit: str | None = None) -> float:
    """Return the speed in m/s, which is 0 for still air."""
    if text.strip().casefold() == "still":
        return 0.0
    if not is_name(text):
        speed = SPEED.read(text, bare_unit)
        if 0 <= speed <= FASTEST:
            return speed
    raise InputError(f"{quoted(text)} is not {ACCEPTED}")

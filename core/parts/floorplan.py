"""The blocks of a chip's floorplan."""

from dataclasses import dataclass


@dataclass(frozen=True)
class FloorplanBlock:
    """A rectangle that makes heat evenly. `x` and `y` are its lower left corner, in mm from its face's."""

    name: str
    x: float
    y: float
    width: float
    height: float
    watts: float = 0.0

"""How far a correlation can be trusted."""

from typing import NamedTuple

from core.values.numbers import rounded

UNCERTAINTY = 0.2
"""The fraction by which a heat transfer coefficient from a correlation may well be off, either way."""


class Validity(NamedTuple):
    """The values of one dimensionless `group` over which a `correlation` holds."""

    correlation: str
    group: str
    low: float
    high: float

    def warnings(self, value: float) -> list[str]:
        if self.low <= value <= self.high:
            return []
        return [
            f"The {self.group} number is {rounded(float(value), 2)}, outside the range of {self.correlation}, "
            f"{rounded(self.low, 2)} to {rounded(self.high, 2)}. "
            f"The heat transfer coefficient may be off by more than {UNCERTAINTY:.0%}."
        ]

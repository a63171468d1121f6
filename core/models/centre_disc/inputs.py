"""The centre disc's inputs, typed."""

from dataclasses import dataclass
from typing import Literal

from core.models.base import Values
from core.models.branched.sectors import BranchedInputs
from core.models.centre_disc.theory import Conductor
from core.models.common import InlaidPart


@dataclass(frozen=True)
class CentreDiscInputs(BranchedInputs):
    """`part` comes with engineering units, and its unit of length is the disc's radius."""

    conductor: Conductor
    assembly: Literal["stepwise", "free"]
    part: InlaidPart | None

    @classmethod
    def of(cls, groups: Values, given: Values) -> "CentreDiscInputs":
        return cls(
            size=groups["size"],
            fraction=groups["fraction"],
            pattern=groups["pattern"],
            hot_spot=groups["hot_spot"],
            hub=groups["hub"],
            conductor=Conductor(groups["conductivity_ratio"], groups["size_limit"]),
            assembly=groups["assembly"],
            part=InlaidPart.of(given, given["radius"]) if given else None,
        )

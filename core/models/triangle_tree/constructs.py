"""The sizes of each order's construct, when the triangles' areas add up to 1.

The construct of order 0 is one triangle. Each higher one is an assembly of those of the order below, along a new path.
"""

import math
from dataclasses import dataclass
from typing import Literal

from core.models.base import Design
from core.models.common import InlaidPart


@dataclass(frozen=True)
class TriangleTreeInputs:
    """`part` is None in dimensionless units."""

    order: int
    conductivity_ratio: float
    fraction: float
    assembly: Literal["stepwise", "free"]
    part: InlaidPart | None = None


# It is not frozen, since a search makes very many and a frozen dataclass is slow to make.
@dataclass(slots=True, unsafe_hash=True)
class Construct:
    """Its sink is at the origin, and its path along the x axis. It holds `count` of the order below."""

    count: int
    height: float
    length: float
    area: float
    path_length: float
    path_width: float


def fractions(inputs: TriangleTreeInputs, design: Design) -> list[float]:
    """Return the conductor's fraction φᵢ in each order's construct, from order 0 to the top."""
    return [*(design[f"fraction{order}"] for order in range(inputs.order)), inputs.fraction]


def constructs(inputs: TriangleTreeInputs, design: Design) -> list[Construct]:
    """Return the constructs from order 0 to the top.

    n constructs of height H and area A stand in pairs along a path of length (n − 1)·H/2 and area n·A·(φᵢ − φᵢ₋₁).
    """
    counts = [design[f"count{order}"] for order in range(1, inputs.order + 1)]
    phi, aspect = fractions(inputs, design), design["aspect"]
    area = 1 / math.prod(counts)
    length = math.sqrt(2 * area / aspect)
    height = length * aspect
    tree = [Construct(1, height, length, area, length, phi[0] * height / 2)]
    for order, count in enumerate(counts, start=1):
        path_length = (count - 1) * height / 2
        height, length = 2 * length, count * height / 2
        area *= count
        path_width = area * (phi[order] - phi[order - 1]) / path_length
        tree.append(Construct(count, height, length, area, path_length, path_width))
    return tree


def triangle_count(tree: list[Construct]) -> int:
    return math.prod(construct.count for construct in tree)

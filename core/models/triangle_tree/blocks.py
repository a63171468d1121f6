"""The sizes of each order's block, when the triangles' areas add up to 1."""

import math
from dataclasses import dataclass

from core.models.base import Values


@dataclass(slots=True, unsafe_hash=True)
class Block:
    """A block with its sink at the origin, and its path along the x axis. It holds `count` of the order below."""

    count: int
    height: float
    length: float
    area: float
    path_length: float
    path_width: float


def fractions(inputs: Values, design: Values) -> list[float]:
    return [*(design[f"fraction{order}"] for order in range(inputs["order"])), inputs["fraction"]]


def blocks(inputs: Values, design: Values) -> list[Block]:
    """Return the blocks from order 0 to the top."""
    counts = [design[f"count{order}"] for order in range(1, inputs["order"] + 1)]
    shares = fractions(inputs, design)
    area = 1 / math.prod(counts)
    length = math.sqrt(2 * area / design["aspect"])
    height = length * design["aspect"]
    found = [Block(1, height, length, area, length, shares[0] * height / 2)]
    for n, below, share in zip(counts, shares, shares[1:], strict=False):
        path = (n - 1) * height / 2
        height, length, area = 2 * length, n * height / 2, n * area
        found.append(Block(n, height, length, area, path, area * (share - below) / path))
    return found


def element_count(tree: list[Block]) -> int:
    return math.prod(block.count for block in tree)

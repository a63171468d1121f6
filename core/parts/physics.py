"""All that the rest of the program asks of a part, in one place to import from."""

from core.parts.areas import conductor_room, part_outline
from core.parts.boundary import boundary_stretches, edge_paths
from core.parts.cautions import part_warnings
from core.parts.drawing import heat_sources, part_drawing
from core.parts.problem import (
    base_conductivity,
    edge_power,
    inner_power,
    part_arc_step,
    part_problem,
    reference_temperature,
)
from core.parts.solvable import check_part

__all__ = [
    "base_conductivity",
    "boundary_stretches",
    "check_part",
    "conductor_room",
    "edge_paths",
    "edge_power",
    "heat_sources",
    "inner_power",
    "part_arc_step",
    "part_drawing",
    "part_outline",
    "part_problem",
    "part_warnings",
    "reference_temperature",
]

"""All that the rest of the program asks of a part, in one place to import from."""

from core.parts.areas import conductor_room, part_outline
from core.parts.boundary import boundary_stretches, edge_paths
from core.parts.cautions import part_notes, part_warnings
from core.parts.drawing import heated_regions, part_drawing, region_name
from core.parts.layered.problem import layered_problem, needs_prisms, with_conductor
from core.parts.layered.settled import linear_part
from core.parts.layered.solids import part_grams, stack_solids
from core.parts.problem import part_problem, solved_regions
from core.parts.solvable import check_part
from core.parts.totals import (
    base_conductivity,
    edge_power,
    inner_power,
    part_arc_step,
    reference_temperature,
    source_count,
)
from core.parts.vias import via_remarks, with_clearances

__all__ = [
    "base_conductivity",
    "boundary_stretches",
    "check_part",
    "conductor_room",
    "edge_paths",
    "edge_power",
    "heated_regions",
    "inner_power",
    "layered_problem",
    "linear_part",
    "needs_prisms",
    "part_arc_step",
    "part_drawing",
    "part_grams",
    "part_notes",
    "part_outline",
    "part_problem",
    "part_warnings",
    "reference_temperature",
    "region_name",
    "solved_regions",
    "source_count",
    "stack_solids",
    "via_remarks",
    "with_clearances",
    "with_conductor",
]

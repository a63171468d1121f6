"""All that the rest of the program asks of a part, in one place to import from."""

from core.parts.areas import design_domain, part_outline
from core.parts.boundary import boundary_stretches, edge_paths
from core.parts.cautions import part_notes, part_warnings
from core.parts.drawing import part_drawing
from core.parts.solids import part_grams, stack_solids
from core.parts.solvable import check_part
from core.parts.thermal.converged import linear_part
from core.parts.thermal.problem import conduction_problem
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
    "conduction_problem",
    "design_domain",
    "edge_paths",
    "edge_power",
    "inner_power",
    "linear_part",
    "part_arc_step",
    "part_drawing",
    "part_grams",
    "part_notes",
    "part_outline",
    "part_warnings",
    "reference_temperature",
    "source_count",
    "stack_solids",
    "via_remarks",
    "with_clearances",
]

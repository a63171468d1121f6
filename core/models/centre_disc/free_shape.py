"""The centre disc as a plate: the same heat, the same hub and as much conductor, with its shape left open."""

import math

from core.errors import InputError
from core.geometry.shapes import arc
from core.models.branched.tree import Tree
from core.models.centre_disc.inputs import CentreDiscInputs
from core.parts.loops import circle_loop
from core.parts.part import Part, PartEdge, PartRegion


def as_part(inputs: CentreDiscInputs, tree: Tree) -> tuple[Part, dict[str, str]]:
    inlaid = inputs.part
    assert inlaid
    narrowest = min(tree.branch_width, tree.trunk_width)
    if inputs.pattern == "element":
        raise InputError("pattern: a free shape needs the whole disc, not one element.", "pattern")
    if narrowest < inputs.conductor.size_limit:
        raise InputError("size_length: a free shape has no size effect, so the two cannot be compared.", "size_length")
    radius, k = 1000 * inlaid.unit_length, inlaid.base
    hub = inputs.hub * radius
    disc = PartRegion((circle_loop(0, 0, radius), circle_loop(0, 0, hub)), "disc", "", (k, k), inlaid.power)
    around = [(x, y) for x, y in arc(hub, 0, 2 * math.pi, math.pi / 2)[:-1].tolist()]
    part = Part(1000 * inlaid.thickness, (disc,), (PartEdge((*around, around[0]), inlaid.sink),))
    fraction = tree.built_fraction() / (1 - inputs.hub**2)
    return part, inlaid.free_shape_inputs(fraction, narrowest * inlaid.unit_length / tree.size)

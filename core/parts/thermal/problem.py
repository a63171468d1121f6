"""A part as the solver sees it: lengths in mm, conductivities in W/(m·K), rises in K, and so heat in mW.

The problem's regions are the part's, in their order, and then any conductor that was added.
"""

import math
from copy import copy
from functools import lru_cache

import numpy as np
import shapely

from core.conduction.problem import Dirichlet, Layer, MeshSettings, Point3, Problem, Region, isotropic
from core.errors import InputError
from core.geometry.shapes import Shape, polygons
from core.parts.areas import part_areas
from core.parts.lengths import place
from core.parts.part import Part, PartRegion
from core.parts.thermal.boundaries import MILLI, part_boundaries
from core.parts.totals import base_conductivity, fewest_triangles, part_arc_step, reference_temperature
from core.parts.vias import plating

# The solver finds a probe this far outside, as a fraction of the part's size, with room to spare for chords.
PROBE_REACH = 5e-4


@lru_cache(maxsize=4)
def conduction_problem(part: Part, tolerance: float) -> Problem:
    """Return the problem of a part that `check_part` has passed."""
    step, shape_error = part_arc_step(part, tolerance)
    zero, areas = reference_temperature(part), part_areas(part, step)
    shapes = zip(part.regions, areas.whole, part_areas(part).whole, strict=True)
    return Problem(
        regions=[_region(part, region, whole, drawn, zero) for region, whole, drawn in shapes],
        boundaries=part_boundaries(part, step, zero),
        stack=[Layer(layer.thickness, layer.contact / MILLI, name=layer.name) for layer in part.stack],
        thickness=part.thickness,
        probes=[_in_space(part, number) for number in range(len(part.probes))],
        mesh=MeshSettings(fewest_triangles(part, areas)),
        shape_error=shape_error,
    )


def _region(part: Part, region: PartRegion, shape: Shape, drawn: Shape, zero: float) -> Region:
    if not (region.is_solid or region.hole or region.watts or region.contact or region.vias):
        return Region(())
    conductivity = region.conductivities
    factors = []
    if region.conductivity_table and conductivity:
        nominal = conductivity[0]
        conductivity = isotropic(nominal)
        factors = [(temperature - zero, k / nominal) for temperature, k in region.conductivity_table]
    if region.is_solid and conductivity is None:
        # The material makes no difference where the temperature is prescribed, but only a material is solid.
        conductivity = isotropic(base_conductivity(part))
    spread = region.power_map.profile(drawn.bounds) if region.power_map else 1.0
    return Region(
        shapes=polygons(copy(shape)),
        conductivity=conductivity,
        heat=spread if region.watts else 0.0,
        power=region.watts / MILLI if region.watts else None,
        layers=part.layer_numbers(region.layers),
        dirichlet=None if region.temperature is None else Dirichlet(region.temperature - zero),
        contact=region.contact / MILLI,
        hole=region.hole,
        added_through=region.vias.copper_fraction * plating().conductivity if region.vias else 0.0,
        factors=factors,
    )


def _in_space(part: Part, number: int) -> Point3:
    """Return a probe with its z. The top surface is that of the highest layer that is solid there."""
    x, y, *given = part.probes[number]
    tops = np.cumsum([layer.thickness for layer in part.layers][::-1])[::-1]
    size = part_areas(part).size
    for reach in (1e-9 * size, PROBE_REACH * size):
        for index, (layer, top) in enumerate(zip(part.layers, tops.tolist(), strict=True)):
            z = min(max(given[0], top - layer.thickness), top) if given else top
            is_level = not given or math.isclose(z, given[0], abs_tol=1e-9 * part.thickness)
            if is_level and shapely.dwithin(part_areas(part, layer=index).outline, shapely.Point(x, y), reach):
                return x, y, z
    height = f" and a height of {given[0]:g} mm" if given else ""
    advice = f" z runs from 0 at the bottom to {part.thickness:g} mm at the top." if given else ""
    raise InputError(f"Probe {number + 1}, at {place(x, y, part.unit)}{height}, is not on the part.{advice}")

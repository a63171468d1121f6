"""What the mesher is told of a problem: its geometry, and none of its physics."""

from collections.abc import Sequence

import numpy as np

from core.conduction.mesh.plan import Area, Geometry, Role
from core.conduction.problem import Problem, Region
from core.geometry.shapes import Shape


def geometry_of(problem: Problem, marks: Sequence[Sequence[Shape]] = ()) -> Geometry:
    """The areas are the regions, then the boundaries, then any `marks`.

    The lines are the boundaries, then the channels.
    """
    areas = [Area(region.shapes, _role(problem, region)) for region in problem.regions]
    areas += [Area(boundary.shapes or (), "mark") for boundary in problem.boundaries]
    areas += [Area(shapes, "mark") for shapes in marks]
    lines = [boundary.paths for boundary in problem.boundaries]
    lines += [[np.array([channel.start, channel.end])] for channel in problem.channels]
    return Geometry(areas, lines, problem.window)


def _role(problem: Problem, region: Region) -> Role:
    if region.conductivity is not None:
        return "inlay" if region.inlay else "solid"
    # A hole in one layer of a stack may have solid above or below it.
    return "hole" if region.hole and problem.is_flat else "mark"

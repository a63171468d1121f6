"""Meshes of even triangles that still follow every outline of the part."""

import math
from collections.abc import Sequence

import numpy as np
import shapely

from core.conduction.elements.outlines import geometry_of
from core.conduction.mesh.plan import Plan, make_plan
from core.conduction.mesh.triangles import Mesh
from core.conduction.mesh.triangulate import triangulate
from core.conduction.problem import Problem
from core.geometry.shapes import Array, Shape, polygons
from core.monitor import Monitor
from core.parts.segments import runs

_ROW_HEIGHT = math.sqrt(3) / 2
_CLEARANCE = 0.55  # spacings, from any outline
# The columns of a mesh's `cover` that its `marks` give: where conductor is allowed, and before that where it is.
ALLOWED = -1
CONDUCTOR = -2


def spacing_for(area: float, count: float) -> float:
    """Return the spacing at which this area holds this many points."""
    return math.sqrt(area / (_ROW_HEIGHT * count))


def lattice_mesh(
    problem: Problem, body: Shape, spacing: float, monitor: Monitor, marks: Sequence[Shape] = ()
) -> tuple[Plan, Mesh]:
    """Mesh the problem, whose shape is `body`, with sides of about `spacing`.

    `marks` come last in the mesh's `cover`.
    """
    from scipy.spatial import KDTree

    geometry = geometry_of(problem, [polygons(mark) for mark in marks])
    plan = make_plan(geometry)
    seeds = _lattice(body, spacing)
    distances = KDTree(_divided(plan, spacing / 3).points).query(seeds, distance_upper_bound=spacing)[0]
    seeds = seeds[distances > _CLEARANCE * spacing]
    plan = _divided(plan, spacing)
    return plan, triangulate(geometry, plan, monitor, fewest_triangles=problem.mesh.fewest_triangles, seeds=seeds)


def _lattice(body: Shape, spacing: float) -> Array:
    left, bottom, right, top = body.bounds
    shapely.prepare(body)
    rows = []
    # Row by row, since a thin frame's box can hold far more points than the frame does.
    for number, y in enumerate(np.arange(bottom, top, _ROW_HEIGHT * spacing)):
        x = np.arange(left + number % 2 * spacing / 2, right, spacing)
        x = x[shapely.contains_xy(body, x, y)]
        rows.append(np.column_stack([x, np.full(len(x), y)]))
    return np.concatenate(rows)


def _divided(plan: Plan, spacing: float) -> Plan:
    """Cut each segment into equal pieces of about this length."""
    starts, ends = plan.points[plan.segments.T]
    counts = np.maximum(np.rint(np.hypot(*(ends - starts).T) / spacing), 1).astype(int)
    parent, place = runs(counts)
    inner = place > 0
    added = (starts[parent] + (place / counts[parent])[:, None] * (ends - starts)[parent])[inner]
    first = np.where(inner, len(plan.points) + np.cumsum(inner) - 1, plan.segments[parent, 0])
    second = np.where(place == counts[parent] - 1, plan.segments[parent, 1], np.roll(first, -1))
    member, offset = runs(counts[plan.members[:, 1]])
    source, segment = plan.members[member].T
    members = np.column_stack([source, (np.cumsum(counts) - counts)[segment] + offset])
    return Plan(np.concatenate([plan.points, added]), np.column_stack([first, second]), members, plan.size)

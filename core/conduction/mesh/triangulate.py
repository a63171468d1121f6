"""The first mesh of a plan: constrained Delaunay, with its thinnest triangles split."""

import math

import numpy as np
import pythoncdt as cdt
import shapely

from core.conduction.mesh.facing import with_facing_points, with_grid_points
from core.conduction.mesh.plan import SNAP, Geometry, Plan
from core.conduction.mesh.triangles import MOST_UNKNOWNS, Mesh, check_unknowns, connected_groups, side_keys
from core.errors import InputError
from core.geometry.shapes import Array, triangle_areas
from core.monitor import Monitor

# Thin paths need several times more triangles at the usual 20°. Refinement mends what this leaves.
SMALLEST_ANGLE = 4.0
# A point of the first mesh becomes sixteen unknowns once its triangles are split and made quadratic.
UNKNOWNS_PER_POINT = 16
_POINTS_BETWEEN_CHECKS = 1000
# A hairline path would be cut into pieces as short as it is wide. Past this many points the cuts stop at a fraction of
# the part's size, and leave needles that run along the path.
_CROWD = 700
_SHORTEST_IN_A_CROWD = 2e-3


def triangulate(
    geometry: Geometry,
    plan: Plan,
    monitor: Monitor,
    *,
    fewest_triangles: int = 24,
    seeds: Array | None = None,
    most_unknowns: int = MOST_UNKNOWNS,
    smallest_angle: float = SMALLEST_ANGLE,
    grid: tuple[Array, Array] | None = None,
) -> Mesh:
    """Mesh the body. It also gets points at any `seeds` inside it, and where the x and y of a `grid` cross."""
    origin = plan.points.min(axis=0)
    mesher = cdt.Triangulation(cdt.VertexInsertionOrder.AUTO, cdt.IntersectingConstraintEdges.TRY_RESOLVE, 1e-12)
    on_outlines, segments = (
        with_grid_points(plan, *grid) if grid else with_facing_points(plan, _SHORTEST_IN_A_CROWD * plan.size)
    )
    given = on_outlines if seeds is None else np.concatenate([on_outlines, seeds])
    scaled = (given - origin) / plan.size
    # Without a frame round it, points in a row on the hull get slivers that stop their edge from being split.
    frame = (1 + scaled.max()) * np.array([(-1.0, -1.0), (2.0, -1.0), (2.0, 2.0), (-1.0, 2.0)])
    mesher.insert_vertices(np.concatenate([scaled, frame]))  # type: ignore[call-overload, unused-ignore]
    mesher.insert_edges(np.ascontiguousarray(segments, np.uintc))  # type: ignore[call-overload, unused-ignore]

    def current() -> tuple[Array, Array]:
        points = mesher.vertices_array().view(float).reshape(-1, 2) * plan.size + origin
        return points, mesher.triangles_array()["vertices"].astype(np.int64)

    points, triangles = current()
    patch, samples = _patches(points, triangles, _fixed_edges(mesher))
    inside = _in_body(geometry, samples)[patch]
    if not inside.any():
        raise InputError("The part has no area.")
    largest = triangle_areas(points[triangles[inside]]).sum() / plan.size**2 / fewest_triangles
    outside = set(np.flatnonzero(~inside).tolist())
    crowd = _CROWD + 4 * len(given) + 2 * fewest_triangles
    for criterion, threshold in (
        (cdt.RefinementCriterion.LARGEST_AREA, 2 * largest),
        (cdt.RefinementCriterion.SMALLEST_ANGLE, math.radians(smallest_angle)),
    ):
        _refine(mesher, criterion, threshold, outside, crowd, len(given) - len(on_outlines), most_unknowns, monitor)
    mesher.finalize_triangulation(outside)

    points, triangles = current()
    points[: len(plan.points)] = plan.points
    points = np.delete(points, len(given) + np.arange(4), axis=0)
    triangles, fixed = (numbers - 4 * (numbers >= len(given)) for numbers in (triangles, _fixed_edges(mesher)))
    patch, samples = _patches(points, triangles, fixed)
    cover, face = np.unique(_covering(geometry, samples), axis=0, return_inverse=True)
    return Mesh(points, triangles, _tags(plan, points, triangles, fixed), face.ravel()[patch], cover)


def _refine(
    mesher: cdt.Triangulation,
    criterion: cdt.RefinementCriterion,
    threshold: float,
    outside: set[int],
    crowd: int,
    seed_count: int,
    most_unknowns: int,
    monitor: Monitor,
) -> None:
    while True:
        before = mesher.vertices_count()
        batch = max(_POINTS_BETWEEN_CHECKS, (before - seed_count) // 2)
        shortest = _SHORTEST_IN_A_CROWD if before > crowd else 10 * SNAP
        mesher.refine_triangles(batch, criterion, threshold, outside, shortest)
        monitor.check()
        if mesher.vertices_count() - before < batch:
            return
        unknowns = (mesher.vertices_count() - seed_count) * UNKNOWNS_PER_POINT
        check_unknowns(unknowns, "The part has too many details, or features too thin for their length.", most_unknowns)


def _covering(geometry: Geometry, points: Array) -> Array:
    """Return, for each point and area, whether the area lies over the point."""
    shapes = [shape for area in geometry.areas for shape in area.shapes]
    owner = np.repeat(np.arange(len(geometry.areas)), [len(area.shapes) for area in geometry.areas])
    cover = np.zeros((len(points), len(geometry.areas)), bool)
    shape, point = shapely.STRtree(shapely.points(points)).query(shapes, "intersects")
    cover[point, owner[shape]] = True
    return cover


def _in_body(geometry: Geometry, points: Array) -> Array:
    inside, is_hole = np.zeros((2, len(points)), bool)
    for area, covered in zip(geometry.areas, _covering(geometry, points).T, strict=True):
        if area.role in ("solid", "hole"):
            inside[covered] = area.role == "solid"
            is_hole[covered] = area.role == "hole"
        elif area.role == "inlay":
            inside |= covered & ~is_hole
    return inside if geometry.window is None else inside & shapely.contains_xy(geometry.window, *points.T)


def _fixed_edges(mesher: cdt.Triangulation) -> Array:
    return np.sort([(edge.v1, edge.v2) for edge in mesher.fixed_edges_iter()])


def _patches(points: Array, triangles: Array, fixed: Array) -> tuple[Array, Array]:
    """Group the triangles that no outline parts. Return each one's group, and a point well inside each group.

    A triangle's own centroid will not do: that of a sliver along an outline falls on either side by rounding.
    """
    sides = side_keys(triangles, len(points)).ravel()
    order = np.argsort(sides)
    joined = (np.diff(sides[order]) == 0) & ~np.isin(sides[order[1:]], fixed @ [len(points), 1])
    patch = connected_groups(order[:-1][joined] // 3, order[1:][joined] // 3, len(triangles))
    corners = points[triangles]
    thickness = triangle_areas(corners) / np.ptp(corners, axis=1).max(axis=1)
    ranked = np.lexsort((-thickness, patch))
    return patch, corners[ranked[np.unique(patch[ranked], return_index=True)[1]]].mean(axis=1)


def _tags(plan: Plan, points: Array, triangles: Array, fixed: Array) -> Array:
    fixed = fixed[np.argsort(fixed @ [len(points), 1])]
    middles = shapely.points(points[fixed].mean(axis=1))
    segment = shapely.STRtree(shapely.linestrings(plan.points[plan.segments])).nearest(middles)
    keys, sides = fixed @ [len(points), 1], side_keys(triangles, len(points))
    place = np.minimum(np.searchsorted(keys, sides), len(keys) - 1)
    return np.where(keys[place] == sides, segment[place], -1)

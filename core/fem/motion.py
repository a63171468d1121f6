"""Moving a mesh with its plan. That is faster than meshing again, and makes the objectives smooth in the design."""

import numpy as np

from core.fem.element import LINEAR
from core.fem.linear import Pattern
from core.fem.mesh import Mesh
from core.fem.plan import Plan
from core.geometry.shapes import Array, triangle_areas

# A triangle may be stretched this many times more one way than the other.
MOST_STRETCH = 3.0


class Motion:
    """Points on the plan's segments keep their place along them. The others follow as on an elastic sheet."""

    def __init__(self, mesh: Mesh, plan: Plan) -> None:
        self._mesh = mesh
        segment = np.full(len(mesh.points), -1)
        tagged = mesh.tags >= 0
        segment[mesh.triangles[tagged]] = segment[mesh.triangles[:, [1, 2, 0]][tagged]] = mesh.tags[tagged]
        self._tied = np.flatnonzero(segment >= 0)
        self._ends = plan.segments[segment[self._tied]]
        start, end = plan.points[self._ends].transpose(1, 0, 2)
        along = ((mesh.points[self._tied] - start) * (end - start)).sum(axis=1) / ((end - start) ** 2).sum(axis=1)
        self._along = along[:, None]

        self._free = (segment < 0) & (np.bincount(mesh.triangles.ravel(), minlength=len(segment)) > 0)
        corners, self._areas = mesh.points[mesh.triangles], mesh.areas
        self._shapes = LINEAR.stiffness(corners, np.ones((len(corners), 2)))
        # Small triangles are stiffer, so that the fine mesh round a corner moves as one.
        self._springs = self._shapes / self._areas[:, None, None] ** 0.75
        pattern = Pattern([mesh.triangles], self._free, symmetric=True)
        self._relax = pattern.factorised(pattern.matrix([self._springs]))

    def follow(self, plan: Plan) -> Array | None:
        """Return the mesh's points on a like plan, or None if its triangles would lose their shape."""
        mesh = self._mesh
        start, end = plan.points[self._ends].transpose(1, 0, 2)
        shift = np.zeros_like(mesh.points)
        shift[self._tied] = start + self._along * (end - start) - mesh.points[self._tied]
        pull = self._springs @ shift[mesh.triangles]
        for axis in range(2):
            force = np.bincount(mesh.triangles.ravel(), pull[..., axis].ravel(), len(shift))
            shift[self._free, axis] = -self._relax(force[self._free])
        points = mesh.points + shift

        corners = points[mesh.triangles]
        corners = corners - corners[:, :1]
        # For a map with singular values a and b, these are (a² + b²) and ab, each times the old area.
        squares, areas = np.einsum("tid,tid->t", self._shapes @ corners, corners), triangle_areas(corners)
        return points if (squares <= (MOST_STRETCH + 1 / MOST_STRETCH) * areas).all() else None

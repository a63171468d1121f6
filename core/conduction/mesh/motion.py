"""Moving a mesh with its plan. That is faster than meshing again, and makes the objectives smooth in the design."""

import numpy as np

from core.conduction import forms
from core.conduction.basis.triangles import LINEAR
from core.conduction.linear.direct import LDLSolver
from core.conduction.linear.sparsity import SparsityPattern
from core.conduction.mesh.plan import Plan
from core.conduction.mesh.triangles import Mesh
from core.geometry.shapes import Array, triangle_areas

# A triangle may be stretched this many times more one way than the other.
MOST_STRETCH = 3.0


class Motion:
    """The mesh follows as an elastic sheet, pinned at the plan's points and sliding along its segments."""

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

        # Each point has two directions of its own. On a segment they lie along it and across it.
        self._axes = np.tile(np.eye(2), (len(segment), 1, 1))
        self._axes[self._tied] = _axes_along(end - start)
        used = np.bincount(mesh.triangles.ravel(), minlength=len(segment)) > 0
        self._free = np.column_stack([used & (np.arange(len(segment)) >= len(plan.points)), used & (segment < 0)])

        corners = mesh.points[mesh.triangles]
        self._shapes = forms.diffusion(LINEAR, corners, np.ones((len(corners), 2)))
        # Small triangles are stiffer, so that the fine mesh round a corner moves as one.
        self._springs = self._shapes / mesh.areas[:, None, None] ** 0.75
        axes = self._axes[mesh.triangles].reshape(-1, 6, 2)
        springs = self._springs.repeat(2, axis=1).repeat(2, axis=2) * (axes @ axes.transpose(0, 2, 1))
        nodes = (2 * mesh.triangles[..., None] + [0, 1]).reshape(-1, 6)
        self._solver = LDLSolver()
        self._solver.update(SparsityPattern([nodes], self._free.ravel(), symmetric=True).matrix([springs]))

    def follow(self, plan: Plan) -> Array | None:
        """Return the mesh's points on a like plan, or None if its triangles would lose their shape."""
        mesh = self._mesh
        start, end = plan.points[self._ends].transpose(1, 0, 2)
        shift = np.zeros_like(mesh.points)
        shift[self._tied] = start + self._along * (end - start) - mesh.points[self._tied]
        pull = (self._springs @ shift[mesh.triangles]).reshape(-1, 2)
        force = np.column_stack([np.bincount(mesh.triangles.ravel(), part, len(shift)) for part in pull.T])
        slide = np.zeros_like(shift)
        slide[self._free] = -self._solver.solve(np.einsum("pad,pd->pa", self._axes, force)[self._free])
        slide[self._tied] = slide[self._tied, :1] * _axes_along(end - start)[:, 0]
        points = mesh.points + shift + slide

        corners = points[mesh.triangles]
        corners = corners - corners[:, :1]
        # For a map with singular values a and b, these are (a² + b²) and ab, each times the old area.
        squares, areas = np.einsum("tid,tid->t", self._shapes @ corners, corners), triangle_areas(corners)
        return points if (squares <= (MOST_STRETCH + 1 / MOST_STRETCH) * areas).all() else None


def _axes_along(vectors: Array) -> Array:
    along = vectors / np.hypot(*vectors.T)[:, None]
    return np.stack([along, along[:, ::-1] * [-1, 1]], axis=1)

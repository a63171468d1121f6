"""A part's conduction on the two kinds of mesh that the search uses."""

from dataclasses import replace

import numpy as np
import shapely

from core.conduction.layout_problem import LayoutProblem
from core.conduction.mesh.plan import Plan
from core.conduction.mesh.refine import refined
from core.conduction.mesh.triangles import Mesh
from core.geometry.shapes import Shape
from core.layout.physics.conduction import Conduction
from core.layout.physics.flat import FlatConduction
from core.layout.physics.lattice import lattice_mesh, spacing_for
from core.layout.physics.layered import LayeredConduction
from core.layout.symmetry import Piece, smallest_piece
from core.monitor import Monitor

_SAMPLE_POINTS = 1500


def reduced(problem: LayoutProblem, sample: Shape, monitor: Monitor) -> Piece:
    """Return the least that stands for the whole: a flat part's half or quarter, or the sheets that a stack needs.

    `sample` is a layout like those that will be tried.
    """
    piece = smallest_piece(problem)
    if problem.bare.is_flat:
        return piece
    plan, mesh = lattice_of(piece, spacing_for(piece.body.area, _SAMPLE_POINTS), monitor)
    every = LayeredConduction(problem, problem.bare, np.zeros(2 * len(problem.bare.layers) - 1, bool), plan, mesh)
    return replace(piece, closed=every.thin_gaps(shapely.contains_xy(sample, *every.centres.T).astype(float)))


def on_lattice(piece: Piece, spacing: float, monitor: Monitor) -> Conduction:
    return _conduction(piece, *lattice_of(piece, spacing, monitor))


def along_outline(piece: Piece, conductor: Shape, sources: Shape, spacing: float, monitor: Monitor) -> Conduction:
    """Return the conduction on a mesh that follows the conductor, which is the last but one in the mesh's `cover`."""
    plan, mesh = lattice_mesh(piece.bare, piece.body, spacing, monitor, [conductor, piece.problem.allowed])
    # A strip of a source that is left bare would otherwise have no point inside it to run hot.
    full, allowed = mesh.cover[mesh.face, -2:].T
    bare = allowed & ~full & shapely.contains_xy(sources, *mesh.points[mesh.triangles].mean(axis=1).T)
    return _conduction(piece, plan, refined(mesh, bare)[0] if bare.any() else mesh)


def lattice_of(piece: Piece, spacing: float, monitor: Monitor) -> tuple[Plan, Mesh]:
    return lattice_mesh(piece.bare, piece.body, spacing, monitor, [piece.problem.allowed])


def _conduction(piece: Piece, plan: Plan, mesh: Mesh) -> Conduction:
    problem = piece.problem
    if problem.bare.is_flat:
        return FlatConduction(piece.bare, plan, mesh, problem.conductivity)
    return LayeredConduction(problem, problem.bare, piece.closed, plan, mesh)

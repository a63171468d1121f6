"""The layout search from end to end."""

import numpy as np
import shapely

from core.fem.layout_problem import LayoutProblem
from core.geometry.shapes import Shape, area_only
from core.monitor import Monitor
from core.search.layout import density
from core.search.layout.branches import Branches
from core.search.layout.finish import finished
from core.search.layout.lattice import lattice_mesh, spacing_for
from core.search.layout.medial import skeleton_of
from core.search.layout.mirrors import smallest_piece
from core.search.layout.mixture import Mixture
from core.search.layout.objective import Objective
from core.search.layout.request import checked

H, R, HOLD, ROUNDS, N, SH = 0.75, 1.6, 1.1, 2, 30, 60
FEW, MOST = 2000, 90000
KEEP = {}


def find_layout(problem: LayoutProblem, weight: float, monitor: Monitor) -> Shape:
    """Return the whole part's conductor. `weight` is 1 for the lowest hottest rise, and 0 for the least entransy."""
    problem = checked(problem)
    monitor.step("Meshing the part", 0.0)
    piece = smallest_piece(problem)
    body, area = area_only(problem.outline & piece.window), problem.area / piece.copies
    spacing = float(np.clip(H * problem.feature, spacing_for(body.area, MOST), spacing_for(body.area, FEW)))
    width = max(problem.feature, spacing / H)
    mixture = Mixture(piece.problem, *lattice_mesh(piece.problem, body, spacing, monitor), problem.conductivity)
    objective = Objective(mixture, weight, problem.displace)
    grey = density.Density(objective, area, R * width * H)
    for _ in grey.improve():
        monitor.step("Growing branches", 0.1)
    shape = grey.above(grey.level_holding(HOLD * area))
    KEEP["grey"] = piece.whole(shape)
    room = problem.allowed.buffer(-0.4999 * problem.feature, quad_segs=4) & piece.window
    branches = Branches(objective, area, room, problem.feature / 2, spacing)
    for _ in range(ROUNDS):
        start = branches.fitted(skeleton_of(piece.whole(shape), piece, width))
        for skeleton in branches.improve(start, N, SH):
            monitor.step("Shaping branches", 0.7)
        shape = skeleton.shape()
    monitor.step("Drawing", 0.9)
    return finished(skeleton, problem, piece, monitor)

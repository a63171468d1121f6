"""The shape gradient: how the objective and the area change with each disc of a skeleton."""

from dataclasses import dataclass, replace

import numpy as np
import shapely

from core.geometry.shapes import Array, Shape, area_only
from core.layout.cleanup.outline import Outliner
from core.layout.physics.conduction import Conduction
from core.layout.physics.meshed import along_outline, on_lattice
from core.layout.physics.objective import Goal, Objective, Response
from core.layout.shaping.coverage import Coverage
from core.layout.skeleton import Skeleton
from core.layout.symmetry import Piece
from core.monitor import Monitor

# In lattice spacings.
_BLUR = 0.6
# Designs on different meshes are ranked by a norm of so high an order that it is the hottest rise itself.
_UNSMOOTHED = 1e6


@dataclass(frozen=True)
class Gradient:
    """Slopes have a row for each disc: by its x, y and radius. The rest is the solve that gave them."""

    value: float
    slopes: Array
    area: float
    area_slopes: Array
    conduction: Conduction
    shares: Array
    response: Response


class Blurred:
    """Smears the skeleton's edge over the cells of one lattice, which is quick and smooth."""

    def __init__(self, piece: Piece, spacing: float, monitor: Monitor) -> None:
        self.piece, self.spacing, self._blur = piece, spacing, _BLUR * spacing
        # A bar thinner than the blur would count for more area than it has.
        self.thinnest = max(piece.problem.feature / 2, self._blur)
        self._conduction = on_lattice(piece, spacing, monitor)
        self._objective = Objective(self._conduction, piece.problem.displace)
        self._coverage = Coverage(self._conduction.centres, self._blur)
        self.unknowns = len(self._conduction.network.free)
        self._last: tuple[Skeleton, Goal, Gradient] | None = None

    def __call__(self, skeleton: Skeleton, goal: Goal) -> Gradient:
        """A round is judged by the skeleton that it ended on, so the last answer is kept."""
        goal = goal if goal.weight else Goal(0.0)
        if not (self._last and self._last[0] is skeleton and self._last[1] == goal):
            self._last = skeleton, goal, self._solved(skeleton, goal)
        return self._last[2]

    def _solved(self, skeleton: Skeleton, goal: Goal) -> Gradient:
        cover, areas, count = self._coverage(skeleton), self._conduction.areas, len(skeleton.radii)
        shares, rates = _smooth_step(cover.levels), 0.75 * (1 - cover.levels**2) / self._blur
        response = self._objective(shares, goal)
        slopes, area_slopes = (cover.by_disc(own * rates, count) for own in (response.slopes, areas))
        return Gradient(response.value, slopes, float(areas @ shares), area_slopes, self._conduction, shares, response)

    def area(self, skeleton: Skeleton) -> float:
        return float(self._conduction.areas @ _smooth_step(self._coverage(skeleton).levels))


class Fitted:
    """Meshes the skeleton's polygons afresh. Unlike the blur, this sees a source's corner that is left bare."""

    def __init__(self, piece: Piece, sources: Shape, spacing: float, monitor: Monitor) -> None:
        self.piece, self.spacing, self.thinnest, self._monitor = piece, spacing, piece.problem.feature / 2, monitor
        self._outliner, self._sources = Outliner(piece, spacing), sources
        shapely.prepare(sources)

    def __call__(self, skeleton: Skeleton, goal: Goal) -> Gradient:
        conductor = area_only(self._outliner(skeleton) & self.piece.window)
        conduction = along_outline(self.piece, conductor, self._sources, self.spacing, self._monitor)
        shares = conduction.mesh.cover[conduction.mesh.face[conduction.cells.triangles], -2].astype(float)
        response, network = Objective(conduction, False)(shares, goal), conduction.network
        middles, lengths, gains = _along_the_edge(conduction, shares > 0, response)
        cover = Coverage(middles, self.piece.problem.feature)(skeleton)
        slopes, area_slopes = (cover.by_disc(own * lengths, len(skeleton.radii)) for own in (-gains, 1))
        slopes, area_slopes = (self._along_ports(skeleton, own) for own in (slopes, area_slopes))
        value = replace(goal, sharpness=_UNSMOOTHED)(response.rise + network.offsets, network.heat)[0]
        return Gradient(value, slopes, conductor.area, area_slopes, conduction, shares, response)

    def _along_ports(self, skeleton: Skeleton, slopes: Array) -> Array:
        """Let a disc that stands on a port only slide along it. Its foot hides what it would lose by leaving."""
        if self._outliner.ports.is_empty:
            return slopes
        ways = shapely.shortest_line(self._outliner.ports, shapely.points(skeleton.centres))
        lengths = shapely.length(ways)
        normals = (skeleton.centres - shapely.get_coordinates(ways)[::2]) / np.maximum(lengths, 1e-300)[:, None]
        normals = np.pad(normals * (lengths < self._outliner.port_reach)[:, None], [(0, 0), (0, 1)])
        return slopes - normals * (slopes * normals).sum(axis=1)[:, None]


def _smooth_step(levels: Array) -> Array:
    return 0.5 + levels * (0.75 - 0.25 * levels**2)


def _along_the_edge(conduction: Conduction, full: Array, response: Response) -> tuple[Array, Array, Array]:
    """Return the middle and length of each side between a full cell and an empty one, and what area gains there."""
    cells, twins = conduction.cells, np.array(conduction.mesh.side_pairs())
    cell = np.full(len(conduction.mesh.triangles), -1)
    cell[cells.triangles] = np.arange(len(full))
    twins = twins[:, (cell[twins // 3] >= 0).all(axis=0)]
    within = full[cell[twins // 3]]
    sides = np.where(within[0], twins[1], twins[0])[within[0] != within[1]]
    outer = cell[sides // 3]
    start, end = conduction.corners[outer, sides % 3], conduction.corners[outer, (sides + 1) % 3]
    lengths = np.hypot(*(end - start).T)
    along, base, conductor = (end - start) / lengths[:, None], cells.base[outer], cells.conductor[outer, None]
    across = along[:, ::-1] * [1, -1]
    rise, adjoint = (conduction.gradients(field)[outer] for field in (response.rise, response.adjoint))
    # The slope along the edge and the flux across it are the same on both sides, and better known in the base.
    inner = along * (rise * along).sum(axis=1)[:, None]
    inner += across * (base * rise * across).sum(axis=1)[:, None] / conductor
    return (start + end) / 2, lengths, ((conductor - base) * inner * adjoint).sum(axis=1)

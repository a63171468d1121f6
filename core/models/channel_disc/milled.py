"""The geometry and ducts of a real disc: a heated floor, channels milled over it, and a well under the inlet."""

import functools
import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from core.conduction.ducts.flow import Flow, Supply, solve_flow
from core.conduction.ducts.network import INLET, OUTLET, Duct, Network
from core.conduction.ducts.plate import PlateMetal, cooled_plate
from core.conduction.problem import MeshSettings, Problem, arc_step, chord_error
from core.correlations.ducts import EXIT
from core.errors import InfeasibleError
from core.geometry.drawing import Drawing
from core.geometry.shapes import Array, area_only, disc, fanned, strip
from core.geometry.symmetry import check_drawable
from core.models.branched.sectors import Sectors
from core.models.branched.tree import Tree
from core.models.liquid.cell import MAX_ASPECT_RATIO, MetalSection
from core.models.liquid.solids import MilledPart

# The well reaches this much past where the trunks' walls would come to a point.
_WELL_MARGIN = 1.15
# Over the disc's size.
_LARGEST_WELL = 0.9
# The network's nodes between the inlet and the outlet.
_WELL = 2
_FORK = 3


@dataclass(frozen=True)
class Construction:
    """Lengths are in a unit of so many `metres`, and so is the metal's conductivity. A `port` of 0 is none."""

    metal: MetalSection
    port: float
    roughness: float
    metres: float
    supply: Supply


@dataclass(frozen=True)
class MilledDisc:
    """The theory's `tree` may have a number of trunks that is not whole."""

    construction: Construction
    tree: Tree

    @staticmethod
    def of(construction: Construction, sectors: Sectors, default_trunks: float) -> "MilledDisc":
        return _disc(construction, Tree.of(sectors._replace(trunks=sectors.trunks or default_trunks)))

    @cached_property
    def well(self) -> float:
        """The radius of the pocket that the trunks leave from."""
        return max(self.construction.port / 2, _WELL_MARGIN * self.tree.merging_radius)

    def max_width_ratio(self) -> float:
        """Return the trunks' width over the branches' at which those are as slender as a search may make them."""
        tree = self.tree
        if not tree.fork:
            return math.inf
        area = tree.trunk_width * tree.fork + tree.branch_width * sum(tree.lengths)
        return (area * MAX_ASPECT_RATIO / self.construction.metal.depth - sum(tree.lengths)) / tree.fork

    def check(self) -> None:
        tree = self.tree
        fill = self.well / (_LARGEST_WELL * tree.size)
        if tree.fork:
            fill = max(fill, (self.well + tree.branch_width) / tree.fork)
        if fill > 1:
            raise InfeasibleError(
                f"port, element_radius: the well under the inlet reaches the {'forks' if tree.fork else 'rim'}. Use "
                "a smaller port, a lower fraction, or shorter branches.",
                "port",
                "element_radius",
                excess=math.log(fill),
            )

    @cached_property
    def _ducts(self) -> list[Duct]:
        """One trunk's branches, then the trunk if it forks, and last its part of the well, which has no walls."""
        tree, well = self.tree, self.well
        mouth = math.sqrt(well**2 - tree.trunk_width**2 / 4), 0.0
        start, source = (np.array([tree.fork, 0]), _FORK) if tree.fork else (np.array(mouth), _WELL)
        ducts = []
        for angle in tree.angles:
            direction = np.array(tree.end(angle)) - start
            direction /= np.hypot(*direction)
            # A channel runs on until both of its walls have left the disc.
            aside = max(abs(start[0] * direction[1]) - tree.branch_width / 2, 0)
            length = math.sqrt(tree.size**2 - aside**2) - start @ direction + 0.05 * tree.branch_width
            ducts.append(Duct(source, OUTLET, (start[0], 0), tuple(start + length * direction), tree.branch_width))
        if tree.fork:
            ducts.append(Duct(_WELL, _FORK, mouth, (tree.fork, 0), tree.trunk_width))
        behind = min(0, well * math.cos(math.pi / tree.trunks))
        return [*ducts, Duct(INLET, _WELL, (behind, 0), (well, 0), 2 * math.pi * well / tree.trunks, walled=False)]

    @property
    def branch_ducts(self) -> Array:
        return np.arange(len(self.tree.angles))

    @cached_property
    def flow(self) -> Flow:
        construction = self.construction
        port = EXIT / (math.pi / 4 * construction.port**2) ** 2 if construction.port else 0.0
        network = Network(
            self._ducts, construction.metal.depth, construction.metres, self.tree.trunks, construction.roughness, port
        )
        return solve_flow(network, construction.supply)

    def problem(self, tolerance: float) -> Problem:
        """Return half a sector, whose unit of rise is the power over the depth and the conductivity."""
        tree, metal, step = self.tree, self.construction.metal, arc_step(tolerance)
        piece = tree.half_sector(step)[0]
        well = replace(tree, size=self.well, angles=(0.0,)).half_sector(8 * step)[0]
        plate = PlateMetal(metal.floor, metal.lid, metal.conductivity / self.construction.metres)
        power = metal.conductivity * metal.depth / tree.symmetry.count
        found = cooled_plate(self.flow, piece, plate, power, cuts=[well, *shapely.polygons(self._strips())])
        window = shapely.transform(replace(tree, angles=(0.0,)).half_sector(0.3)[0], lambda points: 1.5 * points)
        mesh = MeshSettings(smallest_angle=4)
        return replace(found, window=window, symmetry=tree.symmetry, mesh=mesh, shape_error=chord_error(step))

    def _strips(self) -> Array:
        """Return one trunk's channels as they are cut, which is from the centre."""
        channels = [duct for duct in self._ducts if duct.walled]
        return np.array([strip((0, 0) if d.source == _WELL else d.start, d.end, d.width) for d in channels])

    def part(self) -> MilledPart:
        tree, metal = self.tree, self.construction.metal
        check_drawable(tree.count, "channels")
        cut = area_only(fanned(self._strips(), tree.trunks).union(disc(self.well)).intersection(tree.outline()))
        inlet = (0.0, 0.0, self.construction.port / 2 or self.well)
        return MilledPart(tree.outline(), cut, metal.floor, metal.depth, metal.lid, (inlet,), ((0.0, 0.0, tree.size),))

    def drawing(self) -> Drawing:
        part, size = self.part(), self.tree.size
        across = max(self.tree.fork, self.well) / 4 + 0.75 * size
        half = math.sqrt(size**2 - across**2)
        section = part.section("Section near the rim", (across, -half), (across, half))
        circles = dict.fromkeys([(0.0, 0.0, size), (0.0, 0.0, self.well), *part.ports])
        return Drawing(
            part.outline,
            channel=part.cut,
            circles=tuple(circles),
            solids=part.bodies(),
            views=(section, *part.lid_views()),
        )


# A search asks for a design's fit, its pressure and its rises in turn.
_disc = functools.lru_cache(maxsize=16)(MilledDisc)

"""A stack as a few coupled sheets on one plane mesh.

Each layer has two levels, its top and its bottom, which each conduct in the plane as half of its thickness t does.
A gap joins each level to the next, with a conductance per area G of k/t through a layer, or 1/R across a contact:

    −∇·(k·t/2·∇θₗ) + Gₗ₋₁·(θₗ − θₗ₋₁) + Gₗ·(θₗ − θₗ₊₁) = the heat into level l, per area.

The levels on both sides of a merged gap share their unknowns, and are one sheet.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import cast

import numpy as np
import shapely

from core.conduction import forms
from core.conduction.basis.triangles import LINEAR
from core.conduction.elements.properties import LayerProperties
from core.conduction.layout_problem import LayoutProblem
from core.conduction.linear.sparsity import SparsityPattern, assemble_vector
from core.conduction.mesh.plan import SNAP, Plan
from core.conduction.mesh.triangles import Mesh, connected_groups
from core.conduction.problem import Boundary, Neumann, Profile
from core.geometry.shapes import Array
from core.layout.physics.lattice import ALLOWED
from core.layout.physics.state import BareSystem, DesignCells, StateEquation, side_links

# The ersatz material: a void cell keeps this density, so that its unknowns are never left without a neighbour.
_VOID_DENSITY = 1e-7
# The fraction of the entransy that merging gaps may hide.
_MOST_HIDDEN = 0.06
# The unit mass matrix of a single node. Gaps and Robin boundaries are lumped at the nodes.
_LUMPED = np.ones((1, 1))


@dataclass(frozen=True)
class LumpedBoundary:
    """What shows of a boundary: the unknown at each corner of each facet, and the area and heat that it stands for."""

    nodes: Array
    areas: Array
    heat: Array


class LayeredStateEquation(StateEquation):
    """The stack's heat transfer coefficients must be constants. Arrays run by layer, level or gap, then by triangle."""

    def __init__(self, problem: LayoutProblem, merged_gaps: Array, plan: Plan, mesh: Mesh) -> None:
        self.mesh = mesh
        self._plan = plan
        self._stack = stack = problem.bare
        self._layer = layer = problem.layer
        self._all_corners = mesh.points[mesh.triangles]
        self._all_areas = mesh.areas
        self._properties = [LayerProperties(stack, index, mesh.cover) for index in range(len(stack.layers))]
        self._thickness = np.array([each.thickness for each in stack.layers])
        self._solid = np.array([properties.solid[mesh.face] for properties in self._properties])
        self._allowed = mesh.cover[mesh.face, ALLOWED]
        self._present = self._solid.copy()
        self._present[layer] |= self._allowed
        self._conductivity = np.array([properties.conductivity[mesh.face] for properties in self._properties])
        self._conductivity[layer, self._allowed & ~self._solid[layer]] = _VOID_DENSITY * problem.conductivity
        self._gaps = self._gap_conductances()
        self._levels = self._number_unknowns(np.isinf(self._gaps) | (merged_gaps[:, None] & (self._gaps > 0)))
        self._count = self._levels.max() + 1
        super().__init__(mesh, self._bare_system(problem.junctions), self._design_cells(problem.conductivity))

    def negligible_gaps(self, density: Array) -> Array:
        """Say which gaps can be merged: those that dissipate least with this layout, up to a small fraction in all."""
        rise = self.solve(density, self.bare.heat)
        jumps = np.diff(rise[self._levels], axis=0).mean(axis=2)
        dissipation = (np.where(np.isinf(self._gaps), 0, self._gaps) * jumps**2) @ self._all_areas
        # Conductor in a void between two layers joins them, which one sheet could not show.
        layer = self._layer
        if 0 < layer < len(self._solid) - 1 and (self._allowed & ~self._solid[layer]).any():
            dissipation[2 * layer] = np.inf
        order = np.argsort(dissipation)
        negligible = np.zeros(len(order), bool)
        negligible[order] = np.cumsum(dissipation[order]) <= _MOST_HIDDEN * (self.bare.heat @ rise)
        return negligible

    def _gap_conductances(self) -> Array:
        """Return G, with the shape (gaps, triangles). It is infinite across a perfect contact."""
        gaps = np.zeros((2 * len(self._properties) - 1, len(self._all_areas)))
        gaps[::2] = self._conductivity[..., 2] / self._thickness[:, None]
        for upper, layer in enumerate(self._stack.layers[:-1]):
            in_one_region = self._properties[upper].runs_into(self._properties[upper + 1])[self.mesh.face]
            contact = np.where(in_one_region, np.inf, 1 / layer.contact if layer.contact else np.inf)
            gaps[2 * upper + 1] = np.where(self._present[upper] & self._present[upper + 1], contact, 0)
        return gaps

    def _number_unknowns(self, merged: Array) -> Array:
        """Return the unknowns, with the shape (levels, triangles, 3). They are -1 where there is no solid."""
        points, present = len(self.mesh.points), _by_level(self._present)
        nodes = points * np.arange(len(present))[:, None, None] + self.mesh.triangles
        groups = connected_groups(nodes[:-1][merged].ravel(), nodes[1:][merged].ravel(), points * len(present))
        unknowns = np.full(nodes.shape, -1)
        unknowns[present] = np.unique(groups[nodes][present], return_inverse=True)[1].reshape(-1, 3)
        return unknowns

    def _bare_system(self, junctions: dict[int, float]) -> BareSystem:
        count = self._count
        heat, ambient_load, convection, offsets = np.zeros((4, count))
        prescribed = np.full(count, np.nan)
        for nodes, amounts in self._region_heat():
            heat += assemble_vector(nodes, amounts, count)
        for index, boundary in enumerate(self._stack.boundaries):
            lumped = self._lumped_boundary(index, boundary)
            if robin := boundary.robin:
                conductances = assemble_vector(lumped.nodes, cast(float, robin.film) * lumped.areas, count)
                convection += conductances
                ambient_load += conductances * robin.ambient
            if boundary.dirichlet:
                prescribed[lumped.nodes] = boundary.dirichlet.rise
            heat += assemble_vector(lumped.nodes, lumped.heat, count)
            offsets[lumped.nodes] += junctions.get(index, 0.0)
        in_regions = _by_level(np.array([properties.prescribed[self.mesh.face] for properties in self._properties]))
        is_prescribed = _by_level(self._present) & ~np.isnan(in_regions)
        prescribed[self._levels[is_prescribed]] = in_regions[is_prescribed, None]

        sheet_nodes, sheet_matrices = self._sheet_elements()
        gap_nodes, gap_matrices = self._gap_elements()
        connectivity = [sheet_nodes, gap_nodes, np.arange(count)[:, None]]
        matrices = [sheet_matrices, gap_matrices, forms.mass(_LUMPED, convection)]
        free = np.isnan(prescribed)
        pattern = SparsityPattern(connectivity, free, symmetric=True)
        load = ambient_load + heat
        return BareSystem(connectivity, matrices, pattern, free, np.nan_to_num(prescribed), heat, load, offsets)

    def _sheet_elements(self) -> tuple[Array, Array]:
        """Return the unknowns and the matrices of conduction in the plane."""
        present = _by_level(self._present)
        level, triangle = np.nonzero(present)
        in_plane = self._conductivity[level // 2, triangle, :2] * self._thickness[level // 2, None] / 2
        return self._levels[present], forms.diffusion(LINEAR, self._all_corners[triangle], in_plane)

    def _gap_elements(self) -> tuple[Array, Array]:
        """Return the unknowns and the matrices of conduction from level to level."""
        above, below = self._levels[:-1], self._levels[1:]
        linked = (above != below) & (self._gaps > 0)[..., None]
        gap, triangle, _ = np.nonzero(linked)
        conductances = self._gaps[gap, triangle] * self._all_areas[triangle] / 3
        return np.column_stack([above[linked], below[linked]]), forms.contact(_LUMPED, conductances)

    def _design_cells(self, conductivity: float) -> DesignCells:
        triangles, thickness = np.flatnonzero(self._allowed), self._thickness[self._layer]
        corners, levels = self._all_corners[triangles], self._levels[:, triangles]
        top, bottom = levels[2 * self._layer], levels[2 * self._layer + 1]
        added = conductivity - self._conductivity[self._layer, triangles]
        ends, conductances = side_links(corners, top, added[:, :2] * thickness)
        if (top != bottom).any():
            bottom_ends, _ = side_links(corners, bottom, added[:, :2])
            through = np.where((top != bottom).T, added[:, 2] * self._all_areas[triangles] / (3 * thickness), 0)
            ends = np.hstack([ends, bottom_ends, [top.T, bottom.T]])
            conductances = np.vstack([conductances / 2, conductances / 2, through])
        # Beside the conductor, heat spreads in every layer that shares its sheet.
        in_same_sheet = (levels == top).all(axis=2) | (levels == bottom).all(axis=2)
        in_plane = _by_level(self._conductivity[:, triangles, :2] * self._thickness[:, None, None] / 2)
        base = np.where(in_same_sheet[..., None], in_plane, 0).sum(axis=0)
        return DesignCells(triangles, top, ends, conductances, base, (base + added[:, :2] * thickness).mean(axis=1))

    def _region_heat(self) -> Iterator[tuple[Array, Array]]:
        """Yield the unknowns of each heated region, and the heat at each."""
        for index, region in enumerate(self._stack.regions):
            if region.heat:
                shows = np.array([properties.shows[self.mesh.face, index] for properties in self._properties])
                level, triangle = np.nonzero(_by_level(shows))
                per_thickness = forms.source(region.heat, self._all_corners[triangle]) @ LINEAR.at_quadrature
                heat = per_thickness * self._thickness[level // 2, None] / 2
                yield self._levels[level, triangle], forms.scaled_to(region.power, heat)

    def _lumped_boundary(self, index: int, boundary: Boundary) -> LumpedBoundary:
        shown = self._extent(index)
        for later in range(index + 1, len(self._stack.boundaries)):
            if self._stack.boundaries[later].side == boundary.side:
                shown &= ~self._extent(later)
        neumann = boundary.neumann or Neumann(0.0)
        if boundary.side == "walls":
            level, triangle, side = np.nonzero(_by_level(shown))
            ends = np.column_stack([side, (side + 1) % 3])
            lengths = np.hypot(*np.diff(self._all_corners[triangle[:, None], ends], axis=1)[:, 0].T)
            nodes = self._levels[level[:, None], triangle[:, None], ends]
            areas = (lengths * self._thickness[level // 2] / 4).repeat(2)
            heat = areas * (neumann.flux if isinstance(neumann.flux, int | float) else 1.0)
        else:
            layer, triangle = np.nonzero(shown)
            level = 2 * layer if boundary.side == "top" else 2 * layer + 1
            nodes = self._levels[level, triangle]
            areas = self._all_areas[triangle].repeat(3) / 3
            heat = forms.source(cast(float | Profile, neumann.flux), self._all_corners[triangle]) @ LINEAR.at_quadrature
        return LumpedBoundary(nodes.ravel(), areas, forms.scaled_to(neumann.power, heat.ravel()))

    def _extent(self, index: int) -> Array:
        """Say where a boundary lies: as (layers, triangles), or for walls as (layers, triangles, sides)."""
        boundary, mesh, solid = self._stack.boundaries[index], self.mesh, self._solid
        in_layer = np.array([boundary.layers is None or layer in boundary.layers for layer in range(len(solid))])
        if boundary.side != "walls":
            padded = np.pad(solid, [(1, 1), (0, 0)])
            covered = padded[:-2] if boundary.side == "top" else padded[2:]
            faces = in_layer[:, None] & solid & ~covered
            if boundary.shapes is not None:
                faces &= mesh.cover[mesh.face, len(self._stack.regions) + index]
            return faces
        walls = np.zeros((*solid.shape, 3), bool)
        for layer in np.flatnonzero(in_layer):
            walls[layer, self._present[layer]] = mesh.only(self._present[layer]).outer
        if len(boundary.paths):
            walls &= np.isin(mesh.tags, self._plan.segments_of(index))
        if boundary.shapes is not None:
            middles = (self._all_corners + self._all_corners[:, [1, 2, 0]]) / 2
            near = shapely.union_all(boundary.shapes).buffer(3 * SNAP * self._plan.size)
            walls &= shapely.contains_xy(near, middles[..., 0], middles[..., 1])
        return walls


def _by_level(by_layer: Array) -> Array:
    return by_layer.repeat(2, axis=0)

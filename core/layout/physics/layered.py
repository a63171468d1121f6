"""A layered part as a few coupled sheets on one plane mesh.

Each layer has two levels, its top and its bottom, which share its conduction in the plane. A gap joins each level to
the next: through a layer, or across a contact. The levels on both sides of a closed gap are one sheet.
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
from core.conduction.linear.sparsity import SparsityPattern
from core.conduction.mesh.plan import SNAP, Plan
from core.conduction.mesh.triangles import Mesh, connected_groups
from core.conduction.problem import Boundary, Neumann, Problem, Profile
from core.geometry.shapes import Array
from core.layout.physics.conduction import Cells, Conduction, Network, side_links

# An empty cell keeps this share of the conductor, so that its unknowns are never left without a neighbour.
_TRACE = 1e-7
_MOST_LOST = 0.06
_LINK = np.array([[1.0, -1.0], [-1.0, 1.0]])


@dataclass(frozen=True)
class Facets:
    """What shows of a surface: the unknowns at each facet's corners, and the area and the heat that each stands for."""

    nodes: Array
    areas: Array
    heat: Array


class LayeredConduction(Conduction):
    """The `stack` has constant films. The last region of the mesh's `cover` marks the cells."""

    def __init__(self, problem: LayoutProblem, stack: Problem, closed: Array, plan: Plan, mesh: Mesh) -> None:
        self._stack, self._plan, self.mesh, self._layer = stack, plan, mesh, problem.layer
        self._fillings = [LayerProperties(stack, layer, mesh.cover) for layer in range(len(stack.layers))]
        self._corners, self._areas = mesh.points[mesh.triangles], mesh.areas
        self._thickness = np.array([layer.thickness for layer in stack.layers])
        self._solid = np.array([filling.solid[mesh.face] for filling in self._fillings])
        self._conductivity = np.array([filling.conductivity[mesh.face] for filling in self._fillings])
        self._allowed = mesh.cover[mesh.face, -1]
        self._present = self._solid.copy()
        self._present[self._layer] |= self._allowed
        self._conductivity[self._layer, self._allowed & ~self._solid[self._layer]] = _TRACE * problem.conductivity
        self._conductances = self._gaps()
        self._levels = self._numbered(np.isinf(self._conductances) | (closed[:, None] & (self._conductances > 0)))
        self._shown = [self._facets(index, surface) for index, surface in enumerate(stack.boundaries)]
        super().__init__(mesh, self._network(problem), self._cells(problem.conductivity))

    def thin_gaps(self, shares: Array) -> Array:
        """Say which gaps can be closed: those across which this layout loses least, up to a small share in all."""
        rise = self.solve(shares, self.network.heat)[0]
        gaps, layer = np.where(np.isinf(self._conductances), 0, self._conductances), self._layer
        losses = (gaps * np.diff(rise[self._levels], axis=0).mean(axis=2) ** 2) @ self._areas
        # Conductor in a void between two layers joins them, which one sheet could not show.
        if 0 < layer < len(self._solid) - 1 and (self._allowed & ~self._solid[layer]).any():
            losses[2 * layer] = np.inf
        order = np.argsort(losses)
        return np.asarray(np.cumsum(losses[order]) <= _MOST_LOST * (self.network.heat @ rise))[np.argsort(order)]

    def _gaps(self) -> Array:
        """Return the conductance per area under each level, in each triangle."""
        gaps = np.zeros((2 * len(self._fillings) - 1, len(self._areas)))
        gaps[::2] = self._conductivity[..., 2] / self._thickness[:, None]
        for upper, layer in enumerate(self._stack.layers[:-1]):
            whole = self._fillings[upper].runs_into(self._fillings[upper + 1])[self.mesh.face]
            contact = np.where(whole, np.inf, 1 / layer.contact if layer.contact else np.inf)
            gaps[2 * upper + 1] = np.where(self._present[upper] & self._present[upper + 1], contact, 0)
        return gaps

    def _numbered(self, joined: Array) -> Array:
        """Return the unknown on each level, at each corner of each triangle. It is -1 where there is no solid."""
        count, present = len(self.mesh.points), self._present.repeat(2, axis=0)
        nodes = count * np.arange(len(present))[:, None, None] + self.mesh.triangles
        nodes = connected_groups(nodes[:-1][joined].ravel(), nodes[1:][joined].ravel(), count * len(present))[nodes]
        numbers = np.full(nodes.shape, -1)
        numbers[present] = np.unique(nodes[present], return_inverse=True)[1].reshape(-1, 3)
        return numbers

    def _network(self, problem: LayoutProblem) -> Network:
        count, present = self._levels.max() + 1, self._present.repeat(2, axis=0)
        level, triangle = np.nonzero(present)
        in_plane = self._conductivity[level // 2, triangle, :2] * self._thickness[level // 2, None] / 2
        across = (self._levels[:-1] != self._levels[1:]) & (self._conductances > 0)[..., None]
        gap, under, _ = np.nonzero(across)
        heat, load, films, offsets = np.zeros((4, count))
        held = np.full(count, np.nan)
        for nodes, amounts in self._made_in_blocks():
            heat += np.bincount(nodes.ravel(), amounts.ravel(), count)
        for index, (surface, facets) in enumerate(zip(self._stack.boundaries, self._shown, strict=True)):
            if robin := surface.robin:
                film = np.bincount(facets.nodes, cast(float, robin.film) * facets.areas, count)
                films, load = films + film, load + film * robin.ambient
            heat += np.bincount(facets.nodes, facets.heat, count)
            offsets[facets.nodes] += problem.junctions.get(index, 0.0)
            if surface.dirichlet:
                held[facets.nodes] = surface.dirichlet.rise
        values = np.array([filling.prescribed[self.mesh.face] for filling in self._fillings]).repeat(2, axis=0)
        held[self._levels[present & ~np.isnan(values)]] = values[present & ~np.isnan(values), None]
        blocks = [
            self._levels[present],
            np.column_stack([self._levels[:-1][across], self._levels[1:][across]]),
            np.arange(count)[:, None],
        ]
        matrices = [
            forms.diffusion(LINEAR, self._corners[triangle], in_plane),
            (self._conductances[gap, under] * self._areas[under] / 3)[:, None, None] * _LINK,
            films[:, None, None],
        ]
        free = np.isnan(held)
        pattern = SparsityPattern(blocks, free, symmetric=True)
        return Network(blocks, matrices, pattern, free, np.nan_to_num(held), heat, load + heat, offsets)

    def _cells(self, conductivity: float) -> Cells:
        triangles, thickness = np.flatnonzero(self._allowed), self._thickness[self._layer]
        top, bottom = self._levels[2 * self._layer : 2 * self._layer + 2, triangles]
        gain = conductivity - self._conductivity[self._layer, triangles]
        ends, links = side_links(self._corners[triangles], top, gain[:, :2] * thickness)
        if (top != bottom).any():
            through = gain[:, 2] * self._areas[triangles] / (3 * thickness) * (top != bottom).T
            below = side_links(self._corners[triangles], bottom, gain[:, :2])[0]
            ends, links = np.hstack([ends, below, [top.T, bottom.T]]), np.vstack([links / 2, links / 2, through])
        # Beside the conductor, heat spreads in every layer that shares its sheet.
        shared = (self._levels[:, triangles] == top).all(axis=2) | (self._levels[:, triangles] == bottom).all(axis=2)
        sheets = (self._conductivity[:, triangles, :2] * self._thickness[:, None, None] / 2).repeat(2, axis=0)
        base = (shared[..., None] * sheets).sum(axis=0)
        return Cells(triangles, top, ends, links, base, (base + gain[:, :2] * thickness).mean(axis=1))

    def _made_in_blocks(self) -> Iterator[tuple[Array, Array]]:
        for index, block in enumerate(self._stack.regions):
            if block.heat:
                shows = np.array([filling.shows[self.mesh.face, index] for filling in self._fillings])
                level, triangle = np.nonzero(shows.repeat(2, axis=0))
                heat = forms.source(block.heat, self._corners[triangle]) @ LINEAR.at_quadrature
                yield (
                    self._levels[level, triangle],
                    forms.scaled_to(block.power, heat * self._thickness[level // 2, None] / 2),
                )

    def _facets(self, index: int, surface: Boundary) -> Facets:
        shown, neumann = self._named(index), surface.neumann or Neumann(0.0)
        for later in range(index + 1, len(self._stack.boundaries)):
            if self._stack.boundaries[later].side == surface.side:
                shown &= ~self._named(later)
        if surface.side == "walls":
            level, triangle, side = np.nonzero(shown.repeat(2, axis=0))
            ends = triangle[:, None], np.column_stack([side, (side + 1) % 3])
            lengths = np.hypot(*np.diff(self._corners[ends], axis=1)[:, 0].T)
            nodes, areas = self._levels[level[:, None], *ends], (lengths * self._thickness[level // 2] / 4).repeat(2)
            heat = areas * (neumann.flux if isinstance(neumann.flux, int | float) else 1.0)
        else:
            layer, triangle = np.nonzero(shown)
            nodes = self._levels[2 * layer + (surface.side == "bottom"), triangle]
            areas = self._areas[triangle].repeat(3) / 3
            heat = forms.source(cast(float | Profile, neumann.flux), self._corners[triangle]) @ LINEAR.at_quadrature
        return Facets(nodes.ravel(), areas, forms.scaled_to(neumann.power, heat.ravel()))

    def _named(self, index: int) -> Array:
        """Say where a surface lies in each layer: on which triangles, or for walls, on which of their sides."""
        surface, mesh, solid = self._stack.boundaries[index], self.mesh, self._solid
        named = np.array([surface.layers is None or layer in surface.layers for layer in range(len(solid))])
        if surface.side != "walls":
            beside = np.pad(solid, [(1, 1), (0, 0)])[slice(None, -2) if surface.side == "top" else slice(2, None)]
            inside = True if surface.shapes is None else mesh.cover[mesh.face, len(self._stack.regions) + index]
            return np.asarray(named[:, None] & solid & ~beside & inside)
        walls = np.zeros((*solid.shape, 3), bool)
        for layer in np.flatnonzero(named):
            walls[layer, self._present[layer]] = mesh.only(self._present[layer]).outer
        if len(surface.paths):
            walls &= np.isin(mesh.tags, self._plan.segments_of(index))
        if surface.shapes is not None:
            middles = (self._corners + self._corners[:, [1, 2, 0]]) / 2
            near = shapely.union_all(surface.shapes).buffer(3 * SNAP * self._plan.size)
            walls &= shapely.contains_xy(near, middles[..., 0], middles[..., 1])
        return walls

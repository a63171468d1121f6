"""Boundaries and contacts of a mesh of prisms, as quadrature points."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from core.conduction import forms
from core.conduction.basis.triangles import QUADRATIC, QUADRATURE, WEIGHTS
from core.conduction.elements.prisms.prisms import Prisms, Sheet
from core.conduction.mesh.plan import SNAP
from core.conduction.problem import Neumann, Problem, WallFlux
from core.geometry.shapes import Array, Shape, triangle_areas

# The three-point Gauss rule along a side.
_ALONG = 0.5 + np.array([-1, 0, 1]) * 0.15**0.5
_ALONG_WEIGHTS = np.array([5, 8, 5]) / 18
_ON_SIDE = QUADRATIC.shape(np.column_stack([1 - _ALONG, _ALONG, 0 * _ALONG]))[:, QUADRATIC.side_nodes[0]]


@dataclass(frozen=True)
class Patch:
    """Facets that are triangles, or else strips of wall: one for each side of the plane mesh on each level.

    `nodes` are each facet's unknowns, and `corners` its corners or ends in space. On a contact, `opposite` are the
    unknowns across it, and values are the jump. The integral of a field is `weights @ sampled(values)`.
    """

    nodes: Array
    corners: Array
    areas: Array
    count: int
    opposite: Array | None = None

    @property
    def _is_wall(self) -> bool:
        return bool(self.nodes.shape[1] == 3)

    @property
    def _shape(self) -> Array:
        return _ON_SIDE if self._is_wall else QUADRATIC.at_quadrature

    @cached_property
    def weights(self) -> Array:
        return np.outer(self.areas, _ALONG_WEIGHTS if self._is_wall else WEIGHTS).ravel()

    @property
    def area(self) -> float:
        return float(self.areas.sum())

    @cached_property
    def points(self) -> Array:
        """The x, y and z of each quadrature point."""
        return ((np.column_stack([1 - _ALONG, _ALONG]) if self._is_wall else QUADRATURE) @ self.corners).reshape(-1, 3)

    @cached_property
    def sampling(self) -> Any:
        """The sparse matrix that takes the unknowns to the quadrature points."""
        from scipy.sparse import csr_matrix

        nodes, shape = self.nodes, self._shape
        if self.opposite is not None:
            nodes, shape = np.hstack([nodes, self.opposite]), np.hstack([shape, -shape])
        columns = nodes.repeat(len(shape), axis=0).ravel()
        starts = np.arange(0, columns.size + 1, shape.shape[1])
        return csr_matrix((np.tile(shape.ravel(), len(nodes)), columns, starts), (len(starts) - 1, self.count))

    def sampled(self, values: Array) -> Array:
        own = values[self.nodes] if self.opposite is None else values[self.nodes] - values[self.opposite]
        return np.asarray(own @ self._shape.T).ravel()

    def mean(self, values: Array) -> float:
        return float(self.weights @ self.sampled(values) / self.area) if self.area else np.nan

    def assembled(self, amounts: Array) -> Array:
        """Return the load on each unknown from amounts of heat at the quadrature points."""
        shares = amounts.reshape(-1, len(self._shape)) @ self._shape
        return np.bincount(self.nodes.ravel(), shares.ravel(), self.count)

    def mass(self, film: Array | float = 1.0) -> Any:
        """Return the sparse matrix of a film, which may differ from point to point."""
        weighted = self.sampling.copy()
        weighted.data *= (self.weights * film).repeat(np.diff(weighted.indptr))
        return self.sampling.T.tocsr() @ weighted

    def lumped(self, film: Array | float = 1.0) -> Array:
        """Return a positive part of the film's conductance for each of `nodes`."""
        squares = self._shape**2
        return np.asarray((self.weights * film).reshape(-1, len(squares)) @ (squares / squares.sum(axis=1)[:, None]))

    def heat(self, condition: Neumann) -> Array:
        """Return the heat that a Neumann condition brings to each quadrature point."""
        flux = condition.flux
        if isinstance(flux, WallFlux):
            heat = flux.at_points(self.points, self.corners)
        elif not callable(flux):
            heat = self.weights * flux
        elif self._is_wall:
            heat = self.weights * flux(self.points[:, 0], self.points[:, 1], np.sqrt(self.weights))
        else:
            heat = forms.source(flux, self.corners[..., :2]).ravel()
        return forms.scaled_to(condition.power, heat)


def boundary_patches(problem: Problem, prisms: Prisms) -> list[Patch]:
    """Return what shows of each of the problem's boundaries."""
    found: list[list[Patch]] = [[] for _ in problem.boundaries]
    for layer in prisms.sheets:
        for side in {boundary.side for boundary in problem.boundaries}:
            facets = _bare_walls(problem, prisms, layer) if side == "walls" else prisms.bare(layer, side)
            owner = np.full(len(facets), -1)
            for index, boundary in enumerate(problem.boundaries):
                if boundary.side == side and (boundary.layers is None or layer in boundary.layers):
                    owner[_chosen(problem, prisms, index, layer, facets)] = index
            for index in set(owner.tolist()) - {-1}:
                own = facets[owner == index]
                found[index] += _walls(prisms, layer, own) if side == "walls" else [_level(prisms, layer, own, side)]
    return [
        _joined(pieces, boundary.side == "walls", prisms.count)
        for boundary, pieces in zip(problem.boundaries, found, strict=True)
    ]


def contact_patches(problem: Problem, prisms: Prisms) -> Iterator[tuple[Patch, Array | float]]:
    """Yield each contact, with its conductance per area."""
    for joint in prisms.joints:
        upper = _level(prisms, joint.layer, joint.triangles, "bottom")
        under = prisms.face_nodes(joint.layer + 1, joint.triangles, "top")
        yield (
            Patch(upper.nodes, upper.corners, upper.areas, prisms.count, under),
            1 / problem.layers[joint.layer].contact,
        )
    for layer, sheet in prisms.sheets.items():
        here, there = sheet.space.contacts
        if not here.size:
            continue
        resistance = sheet.properties.contact[sheet.mesh.face[sheet.space.contacts // 3]].sum(axis=0)
        for near, far in zip(_walls(prisms, layer, here), _walls(prisms, layer, there, backwards=True), strict=True):
            film = 1 / resistance.repeat(len(near.weights) // len(here))
            yield Patch(near.nodes, near.corners, near.areas, prisms.count, far.nodes), film


def _bare_walls(problem: Problem, prisms: Prisms, layer: int) -> Array:
    sides = np.flatnonzero(prisms.sheets[layer].mesh.outer)
    return sides if problem.window is None else sides[~_near(prisms, layer, sides, [problem.window.boundary])]


def _chosen(problem: Problem, prisms: Prisms, index: int, layer: int, facets: Array) -> Array:
    boundary, chosen = problem.boundaries[index], np.ones(len(facets), bool)
    if boundary.side != "walls":
        cover = prisms.mesh.cover[:, len(problem.regions) + index]
        return chosen if boundary.shapes is None else cover[prisms.mesh.face[facets]]
    along = np.diff(_ends(prisms.sheets[layer], facets), axis=1)[:, 0]
    upward = -along[:, 0] / np.hypot(*along.T)
    chosen = (boundary.upward[0] <= upward) & (upward < boundary.upward[1])
    if len(boundary.paths):
        chosen &= np.isin(prisms.sheets[layer].mesh.tags.ravel()[facets], prisms.plan.segments_of(index))
    return chosen if boundary.shapes is None else chosen & _near(prisms, layer, facets, boundary.shapes)


def _near(prisms: Prisms, layer: int, sides: Array, shapes: Sequence[Shape]) -> Array:
    middles = shapely.points(_ends(prisms.sheets[layer], sides).mean(axis=1))
    near = np.zeros(len(sides), bool)
    near[shapely.STRtree(middles).query(shapes, "dwithin", 3 * SNAP * prisms.plan.size)[1]] = True
    return near


def _ends(sheet: Sheet, sides: Array) -> Array:
    return np.stack(sheet.space.side_ends(sheet.mesh.points, sides), axis=1)


def _level(prisms: Prisms, layer: int, triangles: Array, side: str) -> Patch:
    corners, own = prisms.mesh.points[prisms.mesh.triangles[triangles]], prisms.slabs_of(layer)
    height = prisms.slabs[own[0]].top if side == "top" else prisms.slabs[own[-1]].bottom
    in_space = np.dstack([corners, np.full(corners.shape[:2], height)])
    return Patch(prisms.face_nodes(layer, triangles, side), in_space, triangle_areas(corners), prisms.count)


def _walls(prisms: Prisms, layer: int, sides: Array, *, backwards: bool = False) -> list[Patch]:
    sheet, patches = prisms.sheets[layer], []
    ends, lengths = _ends(sheet, sides), sheet.space.side_lengths(sheet.mesh.points, sides)
    for index in prisms.slabs_of(layer):
        slab = prisms.slabs[index]
        nodes = prisms.nodes[index][sheet.space.side_nodes(sides, backwards=backwards)].transpose(0, 2, 1)
        heights = np.tile(slab.heights, len(sides))[:, None].repeat(2, axis=1)
        in_space = np.dstack([ends.repeat(slab.degree + 1, axis=0), heights])
        patches.append(Patch(nodes.reshape(-1, 3), in_space, np.outer(lengths, slab.weights).ravel(), prisms.count))
    return patches


def _joined(pieces: list[Patch], is_wall: bool, count: int) -> Patch:
    if not pieces:
        return Patch(np.zeros((0, 3 if is_wall else 6), int), np.zeros((0, 3 - is_wall, 3)), np.zeros(0), count)
    nodes, corners, areas = (np.concatenate([getattr(p, key) for p in pieces]) for key in ("nodes", "corners", "areas"))
    return Patch(nodes, corners, areas, count)

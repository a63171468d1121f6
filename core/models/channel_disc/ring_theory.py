"""The theory of a disc with a floor, in one dimension: rings that conduct to each other, and to the coolant.

With θᵢ the rise of the floor's top in ring i, of area Aᵢ, and Tᵢ that of the coolant which reaches it:

    Σⱼ Gᵢⱼ·(θᵢ − θⱼ) + ṁ·cp·(Tᵢ₊₁ − Tᵢ) = q·Aᵢ
    Tᵢ₊₁ = Tᵢ + εᵢ·(θᵢ − Tᵢ),    εᵢ = 1 − exp(−Aᵢ/(Rᵢ·ṁ·cp))

Gᵢⱼ joins neighbouring rings, and Rᵢ is the resistance of a channel's unit cell, as wide as the arc that it cools.
"""

import math

import numpy as np

from core.geometry.field import Field, Stream, field_from_grids
from core.geometry.shapes import Array
from core.models.base import Rises
from core.models.channel_disc.milled import MilledDisc
from core.models.liquid.cell import unit_cell

# In each of the well, any trunk and the middle branch.
_RINGS = 12
_MIDDLES = (np.arange(_RINGS) + 0.5) / _RINGS


class RingTheory:
    """The solved rings, with every heat transfer coefficient times `film_factor`.

    Rises are in units of the power over the depth and the conductivity.
    """

    def __init__(self, disc: MilledDisc, film_factor: float = 1.0) -> None:
        self._disc = disc
        tree, metal, flow = disc.tree, disc.construction.metal, disc.flow
        network, branches = flow.network, len(tree.angles)
        # Each stage's duct, its outer radius, and how many there are round the disc.
        stages = [(len(network) - 1, disc.well, tree.trunks)]
        if tree.fork:
            stages.append((branches, tree.fork, tree.trunks))
        stages.append((branches // 2, tree.size, tree.count))
        ducts, ends, counts = np.array(stages).T
        duct, count = ducts.astype(int).repeat(_RINGS), counts.repeat(_RINGS)
        self._edges = edges = np.interp(np.arange(len(duct) + 1) / _RINGS, np.arange(len(ends) + 1), [0, *ends])
        self._radii = (edges[1:] + edges[:-1]) / 2
        self._areas = math.pi * np.diff(edges**2)

        walled = network.walled[duct]
        arc = 2 * math.pi * self._radii / count
        width = np.where(walled, network.width[duct], arc)
        pitch = np.maximum(arc, 1.02 * width)
        h = flow.films(duct, np.tile(_MIDDLES, len(ends)) * network.length[duct]) * film_factor * network.metres**2
        cell = unit_cell(metal, width, pitch, h)
        resistance = np.where(walled, cell.resistance, 1 / h)

        capacity_rate = flow.mass * flow.coolant.specific_heat
        to_coolant = _coolant_matrix(-np.expm1(-self._areas / resistance / capacity_rate))
        # The walls and the lid also carry heat outwards, as far as they are as warm as the floor.
        above_floor = (metal.lid + metal.depth * (1 - width / pitch)) * cell.fin_efficiency**2
        thickness = metal.floor + np.where(walled, above_floor, 0)
        in_series = 1 / thickness[1:] + 1 / thickness[:-1]
        conductances = 4 * math.pi * metal.conductivity * edges[1:-1] / np.diff(self._radii) / in_series
        differences = np.diff(np.eye(len(duct)), axis=0)
        matrix = differences.T * conductances @ differences + capacity_rate * np.diff(to_coolant, axis=0)

        flux = metal.conductivity * metal.depth / self._areas.sum()
        top = np.linalg.solve(matrix, flux * self._areas)
        self._coolant = to_coolant @ top
        self._mean = top + flux * metal.floor / metal.conductivity
        self._peak = self._mean + flux * np.where(walled, cell.ripple, 0)

    @property
    def rises(self) -> Rises:
        return Rises.of(float(self._peak.max()), float(self._areas @ self._mean / self._areas.sum()))

    def field(self) -> Field:
        tree, flow, network = self._disc.tree, self._disc.flow, self._disc.flow.network
        radii = np.array([0, *self._radii, tree.size])
        angles = np.linspace(0, math.pi / tree.trunks, 2 + 48 // tree.trunks)
        points = radii[:, None, None] * np.column_stack([np.cos(angles), np.sin(angles)])
        rises = np.outer(np.interp(radii, self._radii, self._peak), np.ones(len(angles)))

        def stream(duct: int) -> Stream:
            along = np.linspace(network.start[duct], network.end[duct], _RINGS)
            flow_fraction = float(flow.fractions[duct]) / tree.trunks if duct < len(tree.angles) else None
            rise = np.asarray(np.interp(np.hypot(*along.T), self._edges, self._coolant))
            return Stream(along, rise, float(network.width[duct]), flow_fraction)

        shown = np.flatnonzero(network.walled & (network.end[:, 1] > -1e-12))
        return field_from_grids([(points, rises)], tree.symmetry, (), [stream(duct) for duct in shown.tolist()])


def _coolant_matrix(effectiveness: Array) -> Array:
    """Return the matrix (rings + 1, rings) from the rings' rises to the coolant's at their edges."""
    matrix = np.zeros((len(effectiveness) + 1, len(effectiveness)))
    for ring, own in enumerate(effectiveness):
        matrix[ring + 1] = (1 - own) * matrix[ring]
        matrix[ring + 1, ring] = own
    return matrix

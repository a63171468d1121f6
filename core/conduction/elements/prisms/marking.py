"""Which steps of refinement to take, given the error that each could mend."""

from dataclasses import dataclass

import numpy as np

from core.conduction.basis.slabs import Slab
from core.conduction.elements.prisms.estimate import PrismIndicators
from core.conduction.solution import ErrorEstimate
from core.geometry.shapes import Array

MOST_PASSES = 6


def targets(error: ErrorEstimate, local: Array, tolerance: float, aim: float) -> tuple[Array, float]:
    """Return the steps that must be taken, by the `local` error of each, and the fraction of the error that may stay.

    What is made right at the hot spot or a probe is mended there, and the rest wherever the energy's error is.
    The `aim` is a fraction of the tolerance, which leaves a margin for the prediction.
    """
    at_points = max(error.hottest, error.probes)
    forced = (at_points > tolerance) & (local > max(aim * tolerance, local.max() / 4))
    from_afar = max(error.entransy, at_points - local.max() * forced.any())
    return forced, min(1.0 if forced.any() else aim, aim * tolerance / max(from_afar, 1e-300))


def mark_for_refinement(gains: Array, costs: Array, excess: float) -> Array:
    """Mark the steps that gain most for their cost, up to the excess: Dörfler's criterion, weighted by the cost.

    Far poorer steps wait for the next pass.
    """
    marked, worth = np.zeros(len(gains), bool), gains / costs
    if excess > 0:
        order = np.argsort(-worth)
        reached = np.cumsum(gains[order])
        marked[order[: np.searchsorted(reached, min(excess, 0.75 * reached[-1])) + 1]] = True
    return marked & (gains > 0)


@dataclass(frozen=True)
class SlabErrors:
    """Slabs, with the fraction of the error that each is thought to have, and the part of that in its `upper` half."""

    slabs: list[Slab]
    errors: Array
    upper: Array

    @classmethod
    def of(cls, slabs: list[Slab], indicators: PrismIndicators) -> "SlabErrors":
        errors = indicators.slabs.sum(axis=1)
        return cls(slabs, errors, indicators.slabs[:, 0] / np.maximum(errors, 1e-300))

    @property
    def left(self) -> Array:
        return np.array([slab.error_left for slab in self.slabs])

    @property
    def levels(self) -> int:
        """Those of the finer mesh."""
        return sum(slab.enriched().degree for slab in self.slabs) + 1

    def refined(self, marked: Array) -> "SlabErrors":
        each = zip(self.slabs, self.upper, marked, strict=True)
        pieces = [slab.refined(upper) if is_marked and slab.degree else [slab] for slab, upper, is_marked in each]
        counts, errors = [len(piece) for piece in pieces], self.errors * np.where(marked, self.left, 1)
        slabs = [slab for piece in pieces for slab in piece]
        return SlabErrors(slabs, (errors / counts).repeat(counts), self.upper.repeat(counts))

"""How one search is tuned: its effort, its meshes, its objectives, and each stage's part of the progress."""

from dataclasses import dataclass
from typing import NamedTuple

from core.geometry.shapes import Shape
from core.layout.domain import DesignDomain
from core.layout.physics.lattice import spacing_for
from core.layout.physics.objective import LayoutObjective
from core.monitor import Monitor

# Even heat in a flat part calls for very many needles, and any other for a sharp view of a few.
_EVEN_SPACING = 0.75  # features
_UNEVEN_SPACING = 0.53  # features
_EVEN_MOST_POINTS = 90_000
_UNEVEN_MOST_POINTS = 12_000  # over all sheets
_FEWEST_POINTS = 2500
# The density is smooth, and a body-fitted mesh has no blur, so their lattices can be this much coarser.
_DENSITY_COARSENESS = 3.0
_BODY_FITTED_COARSENESS = 1.4
# A little entransy in every objective gives a purpose to conductor that the hottest point has no use for.
_MOST_WEIGHT = 0.98
# The hottest rise of a rough design says little of what it will become, so entransy guides the early choices.
_MOST_EARLY_WEIGHT = 0.5


@dataclass(frozen=True)
class Effort:
    """How long the search runs. Its layouts keep their area and their feature at any effort."""

    trial_work: float
    """Steps times unknowns, for short trial runs from the best few seeds."""
    steps_per_round: int
    """On the fixed lattice, for the entransy. The hottest rise takes more."""
    most_rounds: int
    """On the fixed lattice. Two are always run."""
    body_fitted_steps: int


FULL_EFFORT = Effort(trial_work=1.8e5, steps_per_round=16, most_rounds=10, body_fitted_steps=56)
LEAST_EFFORT = Effort(trial_work=0, steps_per_round=3, most_rounds=2, body_fitted_steps=4)
"""Runs every stage, for a rough layout."""


@dataclass(frozen=True)
class LayoutSettings:
    effort: Effort
    objective: LayoutObjective
    early_objective: LayoutObjective
    """For the density, the seeding and the first round of shape optimization."""
    spacing: float
    """Of the fixed lattice."""
    body_fitted: bool
    """Whether the shape optimization ends on meshes that follow the conductor's outline."""

    @property
    def density_spacing(self) -> float:
        return _DENSITY_COARSENESS * self.spacing

    @property
    def final_spacing(self) -> float:
        """Of the last mesh that the shape is optimized on."""
        return _BODY_FITTED_COARSENESS * self.spacing if self.body_fitted else self.spacing


def choose_settings(
    domain: DesignDomain, sources: Shape, weight: float, effort: Effort, *, warm_start: bool
) -> LayoutSettings:
    body_fitted = _needs_body_fitting(domain, sources)
    objective = LayoutObjective(min(weight, _MOST_WEIGHT))
    if warm_start:
        early_objective = objective
    elif body_fitted:
        early_objective = LayoutObjective(0.0)
    else:
        early_objective = LayoutObjective(min(weight, _MOST_EARLY_WEIGHT))
    return LayoutSettings(effort, objective, early_objective, _spacing(domain, sources), body_fitted)


def _needs_body_fitting(domain: DesignDomain, sources: Shape) -> bool:
    """Say whether the blur could hide a source that is left bare. Body-fitted meshes cannot displace heat."""
    exposed = (sources & domain.problem.allowed).area > 0.01 * sources.area
    return bool(exposed) and domain.sheets == 1 and not domain.problem.displace


def _spacing(domain: DesignDomain, sources: Shape) -> float:
    problem = domain.problem
    if problem.bare.is_flat and (sources.is_empty or problem.displace):
        in_features, most_points = _EVEN_SPACING, _EVEN_MOST_POINTS
    else:
        in_features, most_points = _UNEVEN_SPACING, _UNEVEN_MOST_POINTS
    finest = spacing_for(domain.body.area, most_points / domain.sheets)
    coarsest = spacing_for(domain.body.area, _FEWEST_POINTS)
    return min(max(in_features * problem.feature, finest), coarsest)


class StageMonitors(NamedTuple):
    density: Monitor
    seeding: Monitor
    projected: Monitor
    body_fitted: Monitor
    cleanup: Monitor


def stage_monitors(monitor: Monitor, settings: LayoutSettings) -> StageMonitors:
    """Divide the progress among the stages, by about how long each takes."""
    projected_end = 0.5 if settings.body_fitted else 0.95
    return StageMonitors(
        density=monitor.between(0.0, 0.1),
        seeding=monitor.between(0.1, 0.25),
        projected=monitor.between(0.25, projected_end),
        body_fitted=monitor.between(projected_end, 0.95),
        cleanup=monitor.between(0.95, 1.0),
    )

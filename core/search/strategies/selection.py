"""The strategy for each kind of model and method."""

from core.models.base import Method
from core.models.parametric import Strategy
from core.search.case import Case
from core.search.strategies.base import SearchStrategy
from core.search.strategies.direct import DirectDescent
from core.search.strategies.multistart import COARSE_MULTISTART, FINE_MULTISTART
from core.search.strategies.surrogate import Surrogate

_STRATEGIES: dict[tuple[Strategy, Method], SearchStrategy] = {
    (Strategy.DIRECT, "theory"): FINE_MULTISTART,
    (Strategy.DIRECT, "fem"): DirectDescent(FINE_MULTISTART),
    (Strategy.SURROGATE, "theory"): COARSE_MULTISTART,
    (Strategy.SURROGATE, "fem"): Surrogate(COARSE_MULTISTART),
}


def strategy_for(case: Case) -> SearchStrategy:
    return _STRATEGIES[case.parametric.strategy, case.method]

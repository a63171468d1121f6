"""Topology and shape optimization of a conductor in any part, with a baseline to beat and a lower bound."""

from core.layout.balance import rebalanced
from core.layout.bound import entransy_lower_bound, why_no_lower_bound
from core.layout.pour import plain_pour
from core.layout.request import possible_areas
from core.layout.search import find_layout

__all__ = ["entransy_lower_bound", "find_layout", "plain_pour", "possible_areas", "rebalanced", "why_no_lower_bound"]

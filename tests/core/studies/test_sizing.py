"""The search for the least material, on rises whose roots are known."""

import math
import random

import pytest

from core.studies.sizing import Sizing, least_sufficient

COARSE = {"is_monotonic": True, "amount_tolerance": 0.04, "rise_tolerance": 0.015, "max_trials": 8}
FINE = {"is_monotonic": False}


def sized(rise, start, settings):
    """Return the amount for an allowed rise of 1, its rise, and the number of trials."""
    tried = []

    def hottest_rise(amount):
        tried.append(amount)
        return rise(amount)

    return *least_sufficient(Sizing(hottest_rise, start, 0.001, 0.9, **settings), 1.0), len(tried)


@pytest.mark.parametrize("root", [0.004, 0.1, 0.7])
def test_a_coarse_sizing_takes_few_searches(root):
    amount, _, trials = sized(lambda x: (root / x) ** 0.9, 0.15, COARSE)
    assert root <= amount < 1.04 * root and trials <= 4


def test_the_lower_root_is_found_from_either_side_of_a_minimum_and_from_where_nothing_fits():
    chance = random.Random(0)
    for _ in range(300):
        coolest, least_rise = chance.uniform(0.05, 0.3), chance.uniform(0.2, 0.98)

        def rise(x, coolest=coolest, least_rise=least_rise):
            return least_rise * math.cosh(math.log(x / coolest)) if x < 0.5 else math.inf

        root = coolest * math.exp(-math.acosh(1 / least_rise))
        amount, _, trials = sized(rise, 10 ** chance.uniform(-3, -0.05), FINE)
        assert root <= amount < 1.011 * root and trials <= 20


@pytest.mark.parametrize("above", [1.0001, 5, math.inf])
def test_a_jump_is_found_to_three_figures(above):
    amount, _, trials = sized(lambda x: 0.5 if x >= 0.1 else above, 0.4, FINE)
    assert amount == 0.1 and trials <= 30


def test_where_no_amount_is_enough_the_coolest_is_given():
    amount, rise, _ = sized(lambda x: 2 * math.cosh(math.log(x / 0.2)), 0.05, FINE)
    assert amount == pytest.approx(0.2, rel=0.05) and rise == pytest.approx(2, rel=2e-3)
    assert sized(lambda x: 2 / x, 0.15, COARSE) == (0.9, 2 / 0.9, 2)
    assert sized(lambda x: math.inf, 0.15, FINE)[1] == math.inf


def test_where_any_amount_is_enough_the_lowest_is_given():
    assert sized(lambda x: 0.5, 0.15, FINE)[0] == 0.001

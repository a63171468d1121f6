"""The optimizer against a problem whose optimum and Lagrange multiplier are known in closed form."""

import numpy as np
import pytest

from core.layout.optimizer import MoveLimitOptimizer


@pytest.mark.parametrize("seed", range(5))
def test_bars_in_series_are_sized_as_the_square_root_of_their_load(seed):
    # Σ c/x is least, for Σ a·x = A, at x = √(c / (λ·a)) with √λ = Σ √(c·a) / A.
    loads, lengths = np.random.default_rng(seed).uniform(0.5, 2, (2, 20))
    area = lengths.sum()
    multiplier = (np.sqrt(loads * lengths).sum() / area) ** 2
    widths, optimizer = np.full(20, 0.5), MoveLimitOptimizer(np.full(20, 0.2))
    for _ in range(100):
        widths += optimizer.step(-loads / widths**2, lengths, area - lengths @ widths, -widths / 2, widths)
    assert widths == pytest.approx(np.sqrt(loads / (multiplier * lengths)), rel=1e-3)
    assert optimizer.multiplier == pytest.approx(multiplier, rel=2e-3)


def test_area_worth_more_than_the_largest_multiplier_is_kept():
    optimizer = MoveLimitOptimizer(np.ones(2), largest_multiplier=3)
    step = optimizer.step(np.array([-10.0, -1.0]), np.ones(2), -5.0, -np.ones(2), np.ones(2))
    assert optimizer.multiplier == pytest.approx(3)
    assert step[0] > 0 > step[1]

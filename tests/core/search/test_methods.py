"""The numerical methods under a search, on functions whose answers are known in closed form."""

import itertools
import math

import numpy as np
import pytest

from core.numerics import line_minimum, nelder_mead
from core.search.constraints import project
from core.search.integer_search import best_counts, neighbourhood_search
from core.search.pareto import undominated


def test_a_point_outside_a_circle_is_projected_onto_its_nearest_point():
    projection = project(lambda p: np.array([0.01 - ((p - 0.5) ** 2).sum()]), np.array([0.8, 0.9]))
    assert projection == pytest.approx([0.56, 0.58], abs=1e-4)


def test_conflicting_constraints_end_equally_violated():
    projection = project(lambda p: np.array([p[0] - 0.6, 0.4 - p[0]]), np.array([0.9, 0.3]))
    assert projection == pytest.approx([0.5, 0.3], abs=1e-3)


@pytest.mark.parametrize("seed", range(5))
def test_projection_onto_a_half_space_follows_its_normal(seed):
    random = np.random.default_rng(seed)
    foot, normal = random.uniform(0.3, 0.7, 3), random.normal(size=3)
    normal /= np.linalg.norm(normal)
    projection = project(lambda p: np.array([normal @ (p - foot)]), foot - random.uniform(0.01, 0.19) * normal)
    assert projection == pytest.approx(foot, abs=1e-5) and normal @ (projection - foot) >= 0


@pytest.mark.parametrize("seed", range(5))
def test_a_line_search_finds_a_kink(seed):
    random = np.random.default_rng(seed)
    kink, fall, rise = random.uniform(0.1, 0.9), *random.uniform(0.2, 5, 2)
    found = line_minimum(lambda x: max(fall * (kink - x), rise * (x - kink)), [0, 0.5, 1], 1e-12, 1e-13)
    assert found == pytest.approx(kink, abs=1e-9)


def test_nelder_mead_follows_rosenbrocks_valley():
    def rosenbrock(p):
        return (1 - p[0]) ** 2 + 100 * (p[1] - p[0] ** 2) ** 2

    found = nelder_mead(rosenbrock, np.array([-1.2, 1.0]), 0.1 * np.eye(2), 1e-9, 0)
    assert found == pytest.approx([1, 1], abs=1e-6)


@pytest.mark.parametrize("seed", range(5))
def test_the_counts_at_the_bottom_of_a_bowl_are_found(seed):
    random = np.random.default_rng(seed)
    choices = [range(1, 300), range(2, 60, 2)]
    bottom = tuple(int(random.choice(choice)) for choice in choices)

    def bowl(counts):
        return sum(math.log(count / best) ** 2 for count, best in zip(counts, bottom, strict=True))

    assert best_counts(bowl, choices) == bottom
    assert neighbourhood_search(bowl, choices, (1, 58)) == bottom


def test_a_wider_neighbourhood_looks_past_odd_counts_that_are_all_worse():
    def jagged(counts):
        return abs(counts[0] - 8) + 10 * (counts[0] % 2)

    assert neighbourhood_search(jagged, [range(1, 20)], (2,), step=0, radius=1) == (2,)
    assert neighbourhood_search(jagged, [range(1, 20)], (2,), step=0, radius=2) == (8,)


@pytest.mark.parametrize("seed", range(5))
def test_the_undominated_points_are_those_that_no_other_beats_at_both(seed):
    points = {tuple(row) for row in np.random.default_rng(seed).integers(0, 12, (30, 2)).tolist()}
    beaten = {b for a, b in itertools.permutations(points, 2) if a[0] <= b[0] and a[1] <= b[1]}
    assert undominated(points, lambda point: point) == sorted(points - beaten)

import numpy as np
import pytest

from core.conduction.linear import Pattern, network_solver
from core.errors import SolveError

COUNT = 30
LINKS = np.column_stack([np.arange(COUNT - 1), np.arange(1, COUNT)])
LOAD = np.eye(COUNT)[-1]


def chain(symmetric):
    """Return a function that solves a chain of conductances, grounded at its start, with unit heat at its end."""
    pattern = Pattern([LINKS, np.zeros((1, 1), int)], np.ones(COUNT, bool), symmetric=symmetric)

    def solve(conductances, to_ground):
        links = np.multiply.outer(conductances, [[1, -1], [-1, 1]])
        return pattern.factorised(pattern.matrix([links, np.full((1, 1, 1), to_ground)]))(LOAD)

    return solve


@pytest.mark.parametrize("symmetric", [True, False])
@pytest.mark.parametrize("is_update", [True, False])
@pytest.mark.parametrize("fault", ["no ground", "no ground, in rounding", "cut", "zero", "nan", "infinite"])
def test_a_matrix_with_no_inverse_is_refused_and_spoils_no_later_solve(symmetric, is_update, fault):
    solve, even = chain(symmetric), np.ones(COUNT - 1)
    faults = {
        "no ground": (even, 0.0),
        "no ground, in rounding": (np.random.default_rng(1).uniform(0.1, 1, COUNT - 1), 0.0),
        "cut": (np.where(np.arange(COUNT - 1) == 10, 0.0, 1.0), 1.0),
        "zero": (0 * even, 0.0),
        "nan": (even, np.nan),
        "infinite": (even, np.inf),
    }
    if is_update:
        solve(even, 1.0)
    with pytest.raises(SolveError, match="no single solution"):
        solve(*faults[fault])
    assert solve(2 * even, 2.0)[-1] == pytest.approx(COUNT / 2)


@pytest.mark.parametrize("scale", [1e-150, 1, 1e150])
def test_a_stiff_chain_on_a_weak_ground_is_still_solved(scale):
    conductances = scale * np.geomspace(1, 1e6, COUNT - 1)
    expected = (1 / conductances).sum() + 1e5 / scale
    assert chain(True)(conductances, 1e-5 * scale)[-1] == pytest.approx(expected, rel=1e-4)


def test_a_network_that_is_not_finite_is_refused():
    with pytest.raises(SolveError, match="not a finite number"):
        network_solver(*LINKS.T, np.full(COUNT - 1, np.nan), np.ones(COUNT), np.ones(COUNT, bool), thorough=False)

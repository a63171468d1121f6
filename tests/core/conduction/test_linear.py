import numpy as np
import pytest

from core.conduction.linear.direct import LDLSolver, LUSolver, PivotingSolver
from core.conduction.linear.interface import FallbackSolver
from core.conduction.linear.krylov import ConjugateGradient, Gmres
from core.conduction.linear.multigrid import AlgebraicMultigrid, NetworkMultigrid, ResistorNetwork
from core.conduction.linear.sparsity import SparsityPattern
from core.errors import SolveError
from core.monitor import Monitor

COUNT = 30
LINKS = np.column_stack([np.arange(COUNT - 1), np.arange(1, COUNT)])
LOAD = np.eye(COUNT)[-1]


def chain(symmetric):
    """Return a function that solves a chain of conductances, grounded at its start, with unit heat at its end."""
    pattern = SparsityPattern([LINKS, np.zeros((1, 1), int)], np.ones(COUNT, bool), symmetric=symmetric)
    solver = LDLSolver() if symmetric else LUSolver()

    def solve(conductances, to_ground):
        links = np.multiply.outer(conductances, [[1, -1], [-1, 1]])
        solver.update(pattern.matrix([links, np.full((1, 1, 1), to_ground)]))
        return solver.solve(LOAD)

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
        network = ResistorNetwork(*LINKS.T, np.full(COUNT - 1, np.nan), np.ones(COUNT))
        NetworkMultigrid(np.ones(COUNT, bool), thorough=False).update(network)


LONG = 3000
LONG_CHAIN = ResistorNetwork(np.arange(LONG - 1), np.arange(1, LONG), np.ones(LONG - 1), np.eye(1, LONG)[0]).matrix()


def multigrid():
    preconditioner = AlgebraicMultigrid(thorough=False)
    preconditioner.update(LONG_CHAIN)
    return preconditioner


def too_few_steps():
    return ConjugateGradient(multigrid(), 1e-10, 1, Monitor())


@pytest.mark.parametrize(
    "make",
    [
        LUSolver,
        PivotingSolver,
        lambda: ConjugateGradient(multigrid(), 1e-10, 100, Monitor()),
        lambda: Gmres(multigrid(), 1e-9, 3, Monitor()),
        lambda: FallbackSolver(too_few_steps(), LUSolver()),
    ],
)
def test_every_solver_adds_resistances_in_series(make):
    solver = make()
    solver.update(LONG_CHAIN.tocsc())
    assert solver.solve(np.eye(1, LONG, LONG - 1)[0]) == pytest.approx(np.arange(1, LONG + 1), rel=1e-6)


def test_an_iteration_that_does_not_converge_raises():
    solver = too_few_steps()
    solver.update(LONG_CHAIN)
    with pytest.raises(SolveError):
        solver.solve(np.ones(LONG))

"""The one interface of every linear solver and preconditioner."""

from abc import ABC, abstractmethod
from typing import Any

from core.errors import SolveError
from core.geometry.shapes import Array


class LinearSolver(ABC):
    """Solves A·x = b. Both methods raise a `SolveError` where they cannot: neither ever gives a wrong answer.

    A preconditioner is a solver that ignores the guess, and whose answer is only approximate.
    """

    @abstractmethod
    def update(self, matrix: Any) -> None:
        """Take a new A, whose sparsity pattern is that of the last one, and prepare to solve with it."""

    @abstractmethod
    def solve(self, load: Array, guess: Array | None = None) -> Array: ...


class FallbackSolver(LinearSolver):
    """Uses a quick solver until that fails, and from then on a sure one."""

    def __init__(self, quick: LinearSolver, sure: LinearSolver) -> None:
        self._current, self._sure = quick, sure
        self._matrix: Any = None

    def update(self, matrix: Any) -> None:
        self._matrix = matrix
        try:
            self._current.update(matrix)
        except SolveError as error:
            self._fall_back(error)

    def solve(self, load: Array, guess: Array | None = None) -> Array:
        try:
            return self._current.solve(load, guess)
        except SolveError as error:
            self._fall_back(error)
        return self._current.solve(load, guess)

    def _fall_back(self, error: SolveError) -> None:
        if self._current is self._sure:
            raise error
        self._current = self._sure
        self._sure.update(self._matrix)

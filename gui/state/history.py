"""Undo and redo. Every edit swaps one immutable value for another, so one command serves them all."""

from collections.abc import Callable
from typing import Any

from PySide6.QtGui import QUndoCommand

from gui.state.tab_state import Drag


class UndoStep(QUndoCommand):
    """Steps that have the same `drag` are undone as one."""

    def __init__(
        self, text: str, apply: Callable[[Any], None], before: Any, after: Any, drag: Drag | None = None
    ) -> None:
        super().__init__(text)
        self._apply, self._before, self._after, self._drag = apply, before, after, drag

    def redo(self) -> None:
        self._apply(self._after)

    def undo(self) -> None:
        self._apply(self._before)

    def id(self) -> int:
        return -1 if self._drag is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, UndoStep) or other._drag is not self._drag:
            return False
        self._after = other._after
        return True

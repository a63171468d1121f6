"""The state of a model's tab: how far the result on show answers the form. It is plain data, with no Qt.

Each edit that needs a solve makes a new `revision` of the form. A solve is for the revision that it started from, so
one that ends after a later edit leaves the tab stale.

    transition          Freshness after it
    ──────────────────  ────────────────────────────────────────────────────────────────────────
    edited              STALE. During a drag, ROUGH stays ROUGH.
    solved              CURRENT or ROUGH by its accuracy, if it is for this revision; else as after `edited`
    failed              ROUGH becomes STALE, since no full result will follow
    solve_started       clears the failure
    with_typing(True)   STALE, until `with_typing(False)`
    drag_ended          STALE, if the rough result is behind the form
    loaded              CURRENT, or STALE if the project's result was out of date

    Lifecycle:  UNUSED ──loaded──► LOADED ──activated──► ACTIVE.  `activated` also leads straight from UNUSED.
"""

from dataclasses import dataclass, replace
from enum import Enum, auto


class Lifecycle(Enum):
    UNUSED = auto()
    """It has the model's example, and is left out of a saved project."""
    LOADED = auto()
    """It has a project's work, and nothing has been drawn or solved yet."""
    ACTIVE = auto()
    """It has been shown or edited."""


class Accuracy(Enum):
    FULL = auto()
    ROUGH = auto()
    """A step of a drag, or the theory's first answer for a three-dimensional part."""


class Freshness(Enum):
    CURRENT = auto()
    """The result is the form's full answer, and can be kept or exported."""
    ROUGH = auto()
    """It is shown in colour, but a full result must follow."""
    STALE = auto()
    """It is for earlier inputs, and is grey."""


@dataclass(frozen=True, eq=False)
class Drag:
    """One drag of the slider. Each is equal only to itself, so its steps merge in the undo history."""

    start_revision: int


@dataclass(frozen=True)
class TabState:
    lifecycle: Lifecycle = Lifecycle.UNUSED
    revision: int = 0
    solved_revision: int | None = None
    """The revision that the result on show was solved for, if that is known."""
    accuracy: Accuracy = Accuracy.FULL
    failure: str = ""
    """Why the last solve gave no result."""
    drag: Drag | None = None
    is_typing: bool = False
    """Whether a field shows text that the form has not taken in yet."""

    @property
    def is_dragging(self) -> bool:
        return self.drag is not None

    @property
    def is_rough(self) -> bool:
        return self.accuracy is Accuracy.ROUGH

    @property
    def is_solved(self) -> bool:
        """Whether the form's revision has a result, of any accuracy."""
        return self.solved_revision == self.revision

    @property
    def is_solved_in_full(self) -> bool:
        return self.is_solved and not self.is_rough

    @property
    def was_edited_in_drag(self) -> bool:
        return self.drag is not None and self.drag.start_revision != self.revision

    @property
    def freshness(self) -> Freshness:
        if self.is_typing:
            return Freshness.STALE
        if not self.is_rough:
            return Freshness.CURRENT if self.is_solved else Freshness.STALE
        if self.failure:
            return Freshness.STALE
        # A drag is always a step ahead of its results, and greying each would flicker.
        return Freshness.ROUGH if self.is_solved or self.is_dragging else Freshness.STALE

    def loaded(self, *, has_work: bool, is_outdated: bool) -> "TabState":
        revision = self.revision + 1
        return replace(
            self,
            lifecycle=Lifecycle.LOADED if has_work else Lifecycle.UNUSED,
            revision=revision,
            solved_revision=None if is_outdated else revision,
            accuracy=Accuracy.FULL,
            failure="",
        )

    def activated(self) -> "TabState":
        return replace(self, lifecycle=Lifecycle.ACTIVE)

    def edited(self) -> "TabState":
        return replace(self, revision=self.revision + 1)

    def solve_started(self) -> "TabState":
        return replace(self, lifecycle=Lifecycle.ACTIVE, failure="")

    def solved(self, revision: int, accuracy: Accuracy) -> "TabState":
        return replace(self, solved_revision=revision, accuracy=accuracy, failure="")

    def failed(self, reason: str) -> "TabState":
        return replace(self, failure=reason)

    def with_typing(self, is_typing: bool) -> "TabState":
        return replace(self, is_typing=is_typing)

    def drag_begun(self) -> "TabState":
        return replace(self, drag=Drag(self.revision))

    def drag_ended(self) -> "TabState":
        return replace(self, drag=None)

"""A tab's background work: how a form is solved, and which job gives way to which."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from PySide6.QtCore import QObject

from core.errors import InputError
from core.geometry.drawing import Drawing
from core.models.base import Model
from core.monitor import Monitor
from core.studies.commands.least_material import least_material
from core.studies.evaluator import DesignPicture
from core.studies.form import Form
from core.studies.study import Command, Study
from gui.state import tasks
from gui.state.contents import DesignOnShow
from gui.state.jobs import JobRunner, in_subprocess
from gui.state.tab_state import Accuracy, TabState


class FormError(InputError):
    """`faults` says what is wrong with each field."""

    def __init__(self, faults: dict[str, str]) -> None:
        super().__init__(next(iter(faults.values())), *faults)
        self.faults = faults


def checked_study(form: Form, command: Command) -> Study:
    """Return what a form asks for. This reads any file that it names, so it belongs in a worker."""
    if faults := form.faults():
        raise FormError(faults)
    return form.study(command).self_contained()


@dataclass(frozen=True)
class SolveRequest:
    """A command, with a snapshot of the tab that gave it. `run` is for a worker, which must not read the tab itself."""

    command: Command
    model: Model
    form: Form
    state: TabState
    shown: DesignOnShow | None

    @property
    def accuracy(self) -> Accuracy:
        return Accuracy.ROUGH if self.state.is_dragging and self.command == "evaluate" else Accuracy.FULL

    @property
    def is_quick(self) -> bool:
        if self.accuracy is Accuracy.ROUGH:
            return True
        return self.command == "evaluate" and self.model.searches_quickly and self._is_known_flat

    @property
    def _is_known_flat(self) -> bool:
        picture = self.shown.picture if self.shown else None
        return isinstance(picture, DesignPicture) and not picture.case.is_three_dimensional

    @property
    def _rough_form(self) -> Form:
        """The form for a rough result: by the theory, unless the part is flat, where a coarse mesh is quick enough."""
        if "theory" in self.model.methods and not self._is_known_flat:
            return replace(self.form, method="theory")
        return self.form

    @property
    def _wants_first_answer(self) -> bool:
        return self._rough_form != self.form and self.command != "compare" and not self.state.is_solved

    def run(self, monitor: Monitor) -> tasks.RecordAndPicture:
        if self.accuracy is Accuracy.ROUGH:
            study = self._rough_form.study(self.command).self_contained()
            return in_subprocess(tasks.solve_roughly, study)(monitor)
        study = checked_study(self.form, self.command)
        if self.command == "evaluate" and self.shown and (search := self._search_still_valid(self.shown)):
            return in_subprocess(tasks.judge_again, search, self.shown.record)(monitor)
        if self._wants_first_answer:
            # The last design is quicker to solve again than a new one is to find.
            by_theory = checked_study(self._rough_form, "evaluate" if self.form.held else self.command)
            first = in_subprocess(tasks.first_answer, by_theory)(monitor.silenced())
            monitor.preview(lambda: first)
        return in_subprocess(tasks.solve, study, self.form.objective)(monitor)

    def _search_still_valid(self, shown: DesignOnShow) -> Study | None:
        """Return the search that grew the layout on show, if the form has changed only how that is judged."""
        form = self.form
        has_that_layout = form.bare() != form and form.keeping(shown.result) == form
        if not (shown.result.objective and has_that_layout):
            return None
        search = checked_study(form, "optimize")
        is_same = self._search_inputs(shown.study) == self._search_inputs(search)
        return search if is_same and shown.study.carried == search.carried else None

    def _search_inputs(self, study: Study) -> dict[str, str]:
        judging = {name for name, entry in self.model.declared().items() if entry.affects in ("verdict", "tolerance")}
        return {name: text for name, text in study.values.items() if name not in judging}


class Scheduler(QObject):
    """Three jobs can run side by side. Within each kind, a new job supersedes the last.

    `solves` answer the form, `sweeps` run its sweep, and `follow_ups` start from the result on show, so a new solve
    drops them.
    """

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.solves = JobRunner(self)
        self.sweeps = JobRunner(self)
        self.follow_ups = JobRunner(self)
        self._last_solve_is_quick = False

    def solve(
        self,
        request: SolveRequest,
        done: Callable[[tasks.RecordAndPicture], None],
        failed: Callable[[Exception], None],
        previewed: Callable[[tasks.RecordAndPicture | Drawing | None], None],
    ) -> None:
        """`previewed` gets the theory's first answer, or a layout while it grows."""
        self.follow_ups.drop()
        # A quick job is left to finish, since stopping it costs a process.
        self.solves.start(request.run, done, failed, previewed, let_finish=self._last_solve_is_quick)
        self._last_solve_is_quick = request.is_quick

    def find_least_material(self, form: Form, done: Callable[[str], None], failed: Callable[[Exception], None]) -> None:
        """`done` gets the text for the model's material input."""

        def work(monitor: Monitor) -> str:
            study = checked_study(replace(form, optimising=True), "optimize")
            return in_subprocess(least_material, study)(monitor)

        self._last_solve_is_quick = False
        self.solves.start(work, done, failed)

    def draw(self, shown: DesignOnShow, done: Callable[[DesignPicture | str], None]) -> None:
        """`done` gets the picture of a design that is solved already, or why there is none."""
        work = in_subprocess(tasks.pictures_of, shown.study, [shown.result])
        self.follow_ups.start(work, lambda pictures: done(pictures[0]), lambda error: done(str(error)))

    def cancel(self) -> None:
        """Stop every job. Each still reports that it was cancelled, or what it had finished."""
        for runner in (self.solves, self.sweeps, self.follow_ups):
            runner.cancel()

    def drop(self) -> None:
        """Stop every job, and ignore whatever it reports."""
        for runner in (self.solves, self.sweeps, self.follow_ups):
            runner.drop()

"""Which designs answer the same problem, and how each differs from the others that do."""

from collections import defaultdict
from collections.abc import Sequence

from core.models.base import Model
from core.models.catalogue import model_named
from core.models.inputs import Choice, Flag, Input, MaterialInput
from core.studies.physical import physical_figures
from core.studies.result import Result
from core.studies.study import Study


def _is_duty(entry: Input, model: Model, *, in_units: bool) -> bool:
    """Say whether an input sets the problem, as a size, a heat or a cooling does. The rest are a designer's choice."""
    if entry.is_file_option:
        return False
    if isinstance(entry, MaterialInput | Choice | Flag) or entry.name == model.material_input:
        return False
    if entry.affects != "field":
        return False
    return entry in model.engineering if in_units else bool(entry.set_by)


def _problem(study: Study, result: Result) -> tuple[object, ...]:
    """Return a key that is equal for designs that answer one problem by one method."""
    model = model_named(result.model)
    in_units = result.physical is not None
    duty = [name for name, entry in model.declared().items() if _is_duty(entry, model, in_units=in_units)]
    # A file's name says nothing of edits to what it held.
    given = result.inputs | {name: carried.value for name, carried in study.carried.items()}
    values = [None if name in result.design else given.get(name) for name in duty]
    return result.model, result.method, duty, [f"{v:.9g}" if isinstance(v, float) else v for v in values]


def _rise(result: Result) -> float:
    figures = physical_figures(result)
    return figures.max_rise_K if figures else result.objectives[0]


class Ranking:
    """Ranks each design among those that answer its problem. `problems` numbers each one's, from 0."""

    def __init__(self, designs: Sequence[tuple[Study, Result]]) -> None:
        self._results = [result for _, result in designs]
        known: list[tuple[object, ...]] = []
        self.problems: list[int] = []
        self._by_problem = defaultdict[int, list[Result]](list)
        for study, result in designs:
            if (problem := _problem(study, result)) not in known:
                known.append(problem)
            self.problems.append(known.index(problem))
            self._by_problem[self.problems[-1]].append(result)
        self._lowest = {number: min(map(_rise, results)) for number, results in self._by_problem.items()}
        self._differing = {number: _differing(results) for number, results in self._by_problem.items()}

    def of(self, index: int) -> list[Result]:
        """Return all the designs for this one's problem."""
        return self._by_problem[self.problems[index]]

    def behind(self, index: int) -> float | None:
        """Return by what fraction its hottest rise is above the lowest for its problem, or None if it is alone."""
        lowest = self._lowest[self.problems[index]]
        return _rise(self._results[index]) / lowest - 1 if len(self.of(index)) > 1 and lowest > 0 else None

    def differing(self, index: int) -> set[str]:
        """Return the names of the inputs that differ among the designs for its problem."""
        return self._differing[self.problems[index]]


def _differing(results: Sequence[Result]) -> set[str]:
    first, model = results[0], model_named(results[0].model)
    typed = [entry for entry in (*model.engineering, *model.inputs) if not (first.physical and entry.set_by)]
    return {e.name for e in typed if any(other.inputs.get(e.name) != first.inputs.get(e.name) for other in results)}

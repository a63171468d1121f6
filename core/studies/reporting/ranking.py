"""Which designs answer the same problem, and how each differs from the others that do."""

from collections import defaultdict
from collections.abc import Sequence

from core.models.base import Model
from core.models.catalogue import model_named
from core.models.inputs import Choice, Flag, Input, MaterialInput
from core.studies.result import Result
from core.studies.study import Study


def _is_duty(entry: Input, model: Model, *, in_units: bool) -> bool:
    """Say whether an input sets the problem, as a size, a heat or a cooling does. The rest are a designer's choice."""
    if entry.is_file_option:
        return False
    is_choice = isinstance(entry, MaterialInput | Choice | Flag) or entry.name == model.material_input
    return (
        entry.affects == "field" and not is_choice and (entry in model.engineering if in_units else bool(entry.set_by))
    )


def _problem(study: Study, result: Result) -> tuple[object, ...]:
    model = model_named(result.model)
    duty = [name for name, e in model.declared().items() if _is_duty(e, model, in_units=result.physical is not None)]
    # A file's name says nothing of edits to what it held.
    given = result.inputs | {name: carried.value for name, carried in study.carried.items()}
    values = [None if name in result.design else given.get(name) for name in duty]
    return result.model, result.method, duty, [f"{v:.9g}" if isinstance(v, float) else v for v in values]


def _rise(result: Result) -> float:
    return float(result.physical["max_rise_K"] if result.physical else result.objectives[0])


class Rivals:
    """Designs are rivals if they answer one problem by one method. `problems` numbers each one's, from 0."""

    def __init__(self, designs: Sequence[tuple[Study, Result]]) -> None:
        self._results = [result for _, result in designs]
        known: list[tuple[object, ...]] = []
        self.problems: list[int] = []
        self._families = defaultdict[int, list[Result]](list)
        for study, result in designs:
            if (problem := _problem(study, result)) not in known:
                known.append(problem)
            self.problems.append(known.index(problem))
            self._families[self.problems[-1]].append(result)
        self._lowest = {number: min(map(_rise, family)) for number, family in self._families.items()}
        self._differing = {number: _differing(family) for number, family in self._families.items()}

    def of(self, index: int) -> list[Result]:
        """Return a design and its rivals."""
        return self._families[self.problems[index]]

    def behind(self, index: int) -> float | None:
        """Return by what share its hottest rise is above its coolest rival's, or None if it has no rival."""
        lowest = self._lowest[self.problems[index]]
        return _rise(self._results[index]) / lowest - 1 if len(self.of(index)) > 1 and lowest > 0 else None

    def differing(self, index: int) -> set[str]:
        """Return the names of the inputs that its rivals do not all share."""
        return self._differing[self.problems[index]]


def _differing(family: Sequence[Result]) -> set[str]:
    first, model = family[0], model_named(family[0].model)
    typed = [entry for entry in (*model.engineering, *model.inputs) if not (first.physical and entry.set_by)]
    return {e.name for e in typed if any(other.inputs.get(e.name) != first.inputs.get(e.name) for other in family)}

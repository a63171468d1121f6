"""How each of several results differs from the others of its model."""

from collections import defaultdict
from collections.abc import Sequence

from core.models.catalogue import model_named
from core.studies.result import Result


def _family(result: Result) -> tuple[str, bool]:
    return result.model, result.physical is not None


def _rise(result: Result) -> float:
    return float(result.physical["max_rise_K"] if result.physical else result.objectives[0])


class Rivals:
    """Results are rivals if they have the same model, and both have units or neither has."""

    def __init__(self, results: Sequence[Result]) -> None:
        families = defaultdict(list)
        for result in results:
            families[_family(result)].append(result)
        self._lowest = {key: min(map(_rise, family)) for key, family in families.items() if len(family) > 1}
        self._differing = {key: _differing(family) for key, family in families.items()}

    def behind(self, result: Result) -> float | None:
        """Return by what share its hottest rise is above its coolest rival's, or None if it has no rival."""
        lowest = self._lowest.get(_family(result), 0.0)
        return _rise(result) / lowest - 1 if lowest > 0 else None

    def differing(self, result: Result) -> set[str]:
        """Return the names of the inputs that its rivals do not all share."""
        return self._differing[_family(result)]


def _differing(family: Sequence[Result]) -> set[str]:
    first, model = family[0], model_named(family[0].model)
    typed = [entry for entry in (*model.engineering, *model.inputs) if not (first.physical and entry.set_by)]
    return {e.name for e in typed if any(other.inputs.get(e.name) != first.inputs.get(e.name) for other in family)}

"""Designs whose machined dimensions are off by a tolerance."""

import itertools
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from core.errors import InfeasibleError, InputError
from core.models.base import Design
from core.search.case import Case

Variant = tuple[Case, Design]
"""A tolerance can change an input, such as the fraction, as well as the design."""

_BISECTIONS = 10
_NEWTON_ITERATIONS = 30
# Relative to each dimension.
_NEWTON_TOLERANCE = 1e-9
# In a parameter's logarithm.
_DIFFERENCE_STEP = 1e-6
_MOVE_LIMIT = 0.5


def off_by(case: Case, design: Design, errors: dict[str, float]) -> Variant:
    """Return the design with these errors in its dimensions, or with the largest fraction of them that still fits."""
    fitting = (case, design)
    low, high = 0.0, 1.0
    fraction = 1.0
    for _ in range(_BISECTIONS):
        try:
            changed_case, changed = _solve_for(case, design, {name: fraction * e for name, e in errors.items()})
            case.model.check(changed_case.inputs, changed, case.method)
            fitting, low = (changed_case, changed), fraction
        except (InfeasibleError, ArithmeticError, KeyError, np.linalg.LinAlgError):
            high = fraction
        if low == 1:
            break
        fraction = (low + high) / 2
    return fitting


def toleranced(case: Case, design: Design, allowance: float) -> list[str]:
    """Return the dimensions that the tolerance applies to."""
    names = list(case.model.machined(case.inputs, design))
    for dimension in case.model.dimensions(case.inputs, design):
        if dimension.name in names and dimension.value <= allowance:
            name = "machining" if case.scale else "machining_ratio"
            label = case.model.output(dimension.name).label.lower()
            raise InputError(f"{name}: the tolerance is more than the whole {label}. Give a smaller one.", name)
    return names


def corners(names: list[str], allowance: float) -> Iterator[dict[str, float]]:
    """Yield every way for all of the dimensions to be off by the whole tolerance."""
    for errors in itertools.product((-allowance, allowance), repeat=len(names)):
        yield dict(zip(names, errors, strict=True))


def _solve_for(case: Case, design: Design, errors: dict[str, float]) -> Variant:
    """Find the parameters that give the wanted dimensions, by Newton's method on their logarithms."""
    parameters = case.model.machined(case.inputs, design)

    def variant(logs: np.ndarray) -> Variant:
        values = dict(zip(parameters.values(), np.exp(logs).tolist(), strict=True))
        groups = {name: values.get(name, value) for name, value in case.groups.items()}
        return replace(case, groups=groups), {name: values.get(name, value) for name, value in design.items()}

    def sizes(logs: np.ndarray) -> np.ndarray:
        other, changed = variant(logs)
        found = {d.name: d.value for d in case.model.dimensions(other.inputs, changed)}
        return np.array([found[name] for name in parameters])

    logs = np.log([{**case.groups, **design}[name] for name in parameters.values()])
    wanted = sizes(logs) + np.array([errors.get(name, 0.0) for name in parameters])
    for _ in range(_NEWTON_ITERATIONS):
        now = sizes(logs)
        if abs(now / wanted - 1).max() < _NEWTON_TOLERANCE:
            return variant(logs)
        differences = [now - sizes(logs - _DIFFERENCE_STEP * direction) for direction in np.eye(len(logs))]
        jacobian = np.array(differences).T / _DIFFERENCE_STEP
        logs = logs + np.clip(np.linalg.solve(jacobian, wanted - now), -_MOVE_LIMIT, _MOVE_LIMIT)
    raise ArithmeticError("Newton's method did not converge.")

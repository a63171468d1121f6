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


def off_by(case: Case, design: Design, errors: dict[str, float]) -> Variant:
    """Return the design with these errors in its dimensions, or as much of them as still fits."""
    fitting, good, bad, share = (case, design), 0.0, 1.0, 1.0
    for _ in range(10):
        try:
            variant = _solve_for(case, design, {name: share * error for name, error in errors.items()})
            case.model.check(variant[0].inputs, variant[1], case.method)
            fitting, good = variant, share
        except (InfeasibleError, ArithmeticError, KeyError, np.linalg.LinAlgError):
            bad = share
        if good == 1:
            break
        share = (good + bad) / 2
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
    pairs = case.model.machined(case.inputs, design)

    def variant(logs: np.ndarray) -> Variant:
        values = dict(zip(pairs.values(), np.exp(logs).tolist(), strict=True))
        groups = {name: values.get(name, value) for name, value in case.groups.items()}
        return replace(case, groups=groups), {name: values.get(name, value) for name, value in design.items()}

    def sizes(logs: np.ndarray) -> np.ndarray:
        other, changed = variant(logs)
        found = {d.name: d.value for d in case.model.dimensions(other.inputs, changed)}
        return np.array([found[name] for name in pairs])

    logs = np.log([{**case.groups, **design}[name] for name in pairs.values()])
    wanted = sizes(logs) + np.array([errors.get(name, 0.0) for name in pairs])
    for _ in range(30):
        now = sizes(logs)
        if abs(now / wanted - 1).max() < 1e-9:
            return variant(logs)
        slopes = np.array([sizes(logs - 1e-6 * step) - now for step in np.eye(len(logs))]).T / -1e-6
        logs = logs + np.clip(np.linalg.solve(slopes, wanted - now), -0.5, 0.5)
    raise ArithmeticError

"""A model with its inputs read and checked: what every search starts from."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from core.errors import InputError
from core.models.base import Design, Method, Model, Rises, Scale, Values
from core.models.common import LIMIT
from core.models.inputs import Flag, Number
from core.models.parametric import ParametricModel
from core.values.numbers import rounded

# The theory's optimum is found less closely where it may lie on a constraint.
_THEORY_RESOLUTION = 1e-7
_CONSTRAINED_RESOLUTION = 1e-5
# A difference of this many resolutions is sure to be real. With finite elements, it is the mesh's tolerance.
_SIGNIFICANT = 4


@dataclass(frozen=True)
class Case:
    """`values` are as given, by name; a range is a pair. The later fields are worked out from them by `make_case`.

    `groups` and `given` are the dimensionless and the engineering inputs by name, for code that serves any model.
    `limits` has the declaration of each of the `groups` that constrains a search, and has a value. They are apart from
    `limit`, the temperature that a result is judged against.
    A `correction` brings the theory's figures closer to those of finite elements.
    """

    model: Model
    values: Values
    method: Method
    tolerance: float
    groups: Values
    given: Values = field(default_factory=dict)
    scale: Scale | None = None
    fixed: Values = field(default_factory=dict)
    ranges: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    limits: Mapping[str, Number] = field(default_factory=dict)
    correction: Callable[[Design, Rises], Rises] | None = None

    @cached_property
    def inputs(self) -> Any:
        """The model's own dataclass of inputs, which other code only hands back to it."""
        return self.model.make_inputs(self.groups, self.given)

    @property
    def parametric(self) -> ParametricModel:
        """The model, where its theory or a search over its numbers is needed."""
        assert isinstance(self.model, ParametricModel)
        return self.model

    @property
    def limit(self) -> float | None:
        """The highest temperature allowed, in °C."""
        return self.given.get(LIMIT.name)

    @property
    def is_open(self) -> bool:
        """Whether it leaves a search anything to choose."""
        return bool(self.ranges) or any(
            v.name not in self.fixed and not v.fem_only for v in self.model.active(self.groups)
        )

    @property
    def is_three_dimensional(self) -> bool:
        return self.model.is_three_dimensional(self.inputs)

    @property
    def resolution(self) -> float:
        """The relative difference below which two designs are equally good."""
        if self.method == "fem":
            return self.tolerance / _SIGNIFICANT
        return _CONSTRAINED_RESOLUTION if self.limits else _THEORY_RESOLUTION

    @property
    def significant_difference(self) -> float:
        """The relative difference above which one design is surely better than another."""
        return _SIGNIFICANT * self.resolution

    def changed(self, values: Values) -> "Case":
        return make_case(self.model, {**self.values, **values}, self.method, self.tolerance)

    def by_theory(self) -> "Case":
        """Return the theory's version of a case for finite elements, without the variables that only they have.

        Under limits it keeps those too, since they decide which designs are allowed.
        """
        if self.method == "theory" or self.limits:
            return replace(self, method="theory")
        own = {variable.name for variable in self.model.variables if not variable.fem_only}
        fixed = {name: value for name, value in self.fixed.items() if name in own}
        ranges = {name: ends for name, ends in self.ranges.items() if name in own}
        return replace(self, method="theory", fixed=fixed, ranges=ranges)

    def without_limits(self) -> "Case":
        return replace(self, groups={**self.groups, **dict.fromkeys(self.limits)}, limits={})

    def fixing(self, design: Values) -> "Case":
        ranges = {name: ends for name, ends in self.ranges.items() if name not in design}
        return replace(self, fixed={**self.fixed, **design}, ranges=ranges)


def make_case(model: Model, values: Values, method: Method, tolerance: float | None) -> Case:
    groups = {e.name: values.get(e.name, e.default_value) for e in model.inputs}
    given, scale = {}, None
    if model.always_physical or any(entry.name in values for entry in model.engineering):
        _check_engineering(model, values)
        given = {e.name: values.get(e.name, e.default_value) for e in model.engineering}
        derived, scale = model.derive(given, groups)
        for name in ("feature", "machining"):
            derived[f"{name}_ratio"] = given.get(name) and given[name] / scale.metres
        groups |= derived
        _check_derived(model, groups, given, scale)

    active = {variable.name: variable for variable in model.active(groups)}
    _check_variables(model, values, groups, active, method)
    chosen = {name: v.default_value for name, v in active.items() if v.default is not None}
    chosen |= {name: values[name] for name in active if name in values}
    ranges = {name: value for name, value in chosen.items() if isinstance(value, tuple)}
    fixed = {name: value for name, value in chosen.items() if name not in ranges}
    entries = model.declared()
    if scale and "feature" in entries:
        entries["feature_ratio"] = entries["feature"]
    limits = {name: e for name, e in entries.items() if isinstance(e, Number) and e.bounds and groups.get(name)}
    tolerance = tolerance or model.default_tolerance(model.make_inputs(groups, given))
    return Case(model, values, method, tolerance, groups, given, scale, fixed, ranges, limits)


def _check_variables(model: Model, values: Values, groups: Values, active: Collection[str], method: Method) -> None:
    for variable in model.variables:
        name = variable.name
        if name not in values:
            continue
        if name not in active:
            message = f"{name}: this design has no such variable, only {', '.join(active)}."
            for entry in model.inputs:
                if isinstance(entry, Flag) and variable in model.active({**groups, entry.name: True}):
                    message += f" It comes with {entry.name}=true."
            raise InputError(message, name)
        if variable.fem_only and method != "fem":
            raise InputError(f"{name}: only finite elements have it. Leave it out, or use fem.", name)


def _check_engineering(model: Model, values: Values) -> None:
    for group in model.inputs:
        if group.name in values and group.set_by:
            causes = [name for name in group.set_by if name in values] or list(group.set_by)
            raise InputError(
                f"{group.name}: in engineering units it is determined by {' and '.join(causes)}. "
                "Give the one or the other, not both.",
                group.name,
                *causes,
            )
    missing = [e.name for e in model.engineering if e.name not in values and e.default is None and not e.optional]
    if missing:
        them = "them" if len(missing) > 1 else "it"
        raise InputError(f"Missing: {', '.join(missing)}. {model.name} needs {them} in engineering units.", *missing)


def _check_derived(model: Model, groups: Values, given: Values, scale: Scale) -> None:
    for group in model.inputs:
        value = groups[group.name]
        if isinstance(group, Number) and group.set_by and value is not None and not group.low <= value <= group.high:
            raise InputError(
                f"{', '.join(group.set_by)}: these make {group.name} {rounded(value)}, "
                f"which must be {group.accepts()}.",
                *group.set_by,
            )
    limit = given[LIMIT.name]
    if limit is not None and limit <= scale.sink:
        raise InputError(f"limit: it must be above the sink's temperature, {scale.sink:g} °C.", "limit")

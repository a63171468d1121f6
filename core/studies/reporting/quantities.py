"""A result as a list of labelled quantities. Every panel, table and report is made from this one list."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from core.models.base import Model, Output
from core.models.catalogue import model_named
from core.models.inputs import Choice, Input, MaterialInput, Number
from core.studies.physical import physical_figures
from core.studies.result import Result
from core.values import units
from core.values.numbers import percent, rounded
from core.values.units import RATIO, Kind, System

METHODS = {"theory": "Theory", "fem": "Finite elements"}
TEMPERATURES = "Temperatures"
OBJECTIVES = "Objectives, dimensionless"
DESIGN = "Design"
DIMENSIONS = "Dimensions"
DETAILS = "Details"
BALANCE = "Size and heat balance"
ACCURACY = "Accuracy"
INPUTS = "Inputs"
SECTIONS = (TEMPERATURES, OBJECTIVES, DESIGN, DIMENSIONS, DETAILS, BALANCE, ACCURACY, INPUTS)
_NOT_COMPARED = (BALANCE, ACCURACY, INPUTS)
FAILED = "Failed because"
_MOST_OTHER_MINIMA = 3
_LONGEST_KEY = 40
# A relative change below this is not shown.
_NO_CHANGE = 5e-6
_COMMON = (
    Output("max_temperature_C", "Hottest point", units.TEMPERATURE, "°C"),
    Output("checked_temperature_C", "Hottest point by finite elements", units.TEMPERATURE, "°C"),
    Output("max_rise_K", "Hottest rise", units.RISE, "K"),
    Output("mean_rise_K", "Mean rise", units.RISE, "K"),
    Output("entransy_K", "Entransy", units.RISE, "K"),
    Output("resistance_K_per_W", "Thermal resistance", units.RESISTANCE, "K/W"),
    Output("worst_rise_K", "Worst rise in tolerance", units.RISE, "K"),
    Output("margin_K", "Margin to the limit", units.RISE, "K"),
    Output("max_power_W", "Maximum power", units.POWER, "W"),
    Output("area_above_limit", "Area above the limit", is_percentage=True),
)
_SIZES = ("Overall size, x", "Overall size, y", "Overall size, z")
_BALANCE = (
    Output("power_W", "Power given", units.POWER, "W"),
    Output("heat_in_W", "Heat entering", units.POWER, "W"),
    Output("heat_out_W", "Heat leaving", units.POWER, "W"),
)
_NOT_DETAILS = {output.name for output in (*_COMMON, *_BALANCE)} | {"dimensions_mm", "size_mm", "heat_balance"}


@dataclass(frozen=True)
class Quantity:
    """`value` is in inner units. A `fraction` is shown as a percentage, with its sign if it is a `change`."""

    section: str
    name: str
    label: str
    value: Any
    kind: Kind = RATIO
    fraction: bool = False
    change: bool = False

    @property
    def is_number(self) -> bool:
        return isinstance(self.value, int | float)

    def unit(self, system: System) -> str:
        return "%" if self.fraction else self.kind.unit(system)

    def number(self, system: System) -> Any:
        """Return the value in `unit`."""
        if isinstance(self.value, str) or not self.unit(system):
            return self.value
        return self.kind.from_inner(self.value, self.unit(system))

    def heading(self, system: System) -> str:
        return with_unit(self.label, self.unit(system))

    def text(self, system: System) -> str:
        if isinstance(self.value, str):
            return self.value
        if self.fraction and self.section == INPUTS:
            return f"{rounded(100 * self.value)}%"
        if self.fraction:
            return percent(self.value, signed=self.change)
        if self.kind is units.TEMPERATURE and abs(self.value) < 1e6:
            degrees = self.number(system)
            decimals = 1 if abs(degrees) < 1000 else 0
            return f"{degrees:.{decimals}f} {self.unit(system)}"
        return self.kind.show(self.value, system) if self.kind is not RATIO else rounded(self.value)


def with_unit(label: str, unit: str) -> str:
    return f"{label} [{unit}]" if unit else label


def objective_label(model: Model, objective: str) -> str:
    return "Hottest point (MTD)" if objective == "mtd" else f"{model.entransy_noun.capitalize()} (entransy)"


def caption(result: Result) -> str:
    """Say in a few words what a result is."""
    origin = f"Best for the {_objective_noun(result)}" if result.objective else "As given"
    return f"{origin}, by {METHODS[result.method].lower()}"


def _objective_noun(result: Result) -> str:
    return "hottest point" if result.objective == "mtd" else model_named(result.model).entransy_noun


def input_quantity(entry: Input, value: Any, section: str = INPUTS) -> Quantity:
    if isinstance(entry, Number):
        return Quantity(section, entry.name, entry.label, value, entry.kind, fraction=entry.is_percentage)
    if isinstance(entry, MaterialInput):
        return Quantity(section, entry.name, entry.label, value, units.CONDUCTIVITY)
    if isinstance(entry, Choice):
        return Quantity(section, entry.name, entry.label, entry.options.get(value, value))
    if isinstance(value, bool):
        return Quantity(section, entry.name, entry.label, "yes" if value else "no")
    return Quantity(section, entry.name, entry.label, str(value))


def quantities(result: Result) -> list[Quantity]:
    """Return all that a result has, section by section."""
    model = model_named(result.model)
    parts = (_common, _design, _details, _accuracy, _inputs)
    found = [quantity for part in parts for quantity in part(result, model) if quantity.value is not None]
    return sorted(found, key=lambda quantity: SECTIONS.index(quantity.section))


def _common(result: Result, model: Model) -> Iterator[Quantity]:
    # Objectives that are rises in kelvin are among the temperatures.
    if not model.objectives_in_kelvin:
        yield Quantity(OBJECTIVES, "mtd", "MTD", result.mtd)
        yield Quantity(OBJECTIVES, "entransy", "Entransy", result.entransy)
    figures = physical_figures(result)
    if figures is None:
        return
    labels = {"entransy_K": model.entransy_noun.capitalize()}
    if figures.resistances_K_per_W:
        labels["resistance_K_per_W"] = "Hottest rise over all the power"
    for output in _COMMON:
        if output.name == "entransy_K" and figures.entransy_K == figures.mean_rise_K:
            continue
        label = labels.get(output.name, output.label)
        yield _quantity(TEMPERATURES, output, output.name, label, getattr(figures, output.name))
    for axis, millimetres in enumerate(figures.size_mm or ()):
        yield Quantity(BALANCE, f"size_mm.{axis}", _SIZES[axis], millimetres / 1000, units.LENGTH)
    for output in _BALANCE:
        yield _quantity(BALANCE, output, output.name, output.label, getattr(figures, output.name))


def _design(result: Result, model: Model) -> Iterator[Quantity]:
    for variable in model.variables:
        if variable.name in result.design:
            yield input_quantity(variable, result.design[variable.name], DESIGN)


def _details(result: Result, model: Model) -> Iterator[Quantity]:
    """Yield the dimensions, and the figures that only this model has, as its outputs declare them."""
    figures = physical_figures(result)
    lengths = figures.dimensions_mm if figures and figures.dimensions_mm else {}
    for name, millimetres in lengths.items():
        if name not in result.design:
            yield Quantity(DIMENSIONS, name, model.output(name).label, millimetres / 1000, units.LENGTH)
    physical = result.physical or {}
    lists_of_names = {output.named_by for output in model.outputs}
    for name, value in (physical | result.derived).items():
        if name in _NOT_DETAILS or name in lists_of_names:
            continue
        output = model.output(name)
        if isinstance(value, list):
            captions = output.ends or physical.get(output.named_by) or range(1, len(value) + 1)
            # A range of temperatures belongs beside the temperature.
            section = TEMPERATURES if output.ends and output.kind is units.TEMPERATURE else DETAILS
            for index, (word, item) in enumerate(zip(captions, value, strict=False)):
                yield _quantity(section, output, f"{name}.{index}", f"{output.label} {word}", item)
        elif isinstance(value, dict):
            for key, item in value.items():
                word = output.words.get(key, key[:_LONGEST_KEY])
                yield _quantity(DETAILS, output, f"{name}.{key}", f"{output.label} {word}", item)
        elif name not in lengths:
            yield _quantity(DETAILS, output, name, output.label, value)


def _accuracy(result: Result, model: Model) -> Iterator[Quantity]:
    yield Quantity(ACCURACY, "heat_balance", "Heat leaving over entering", result.derived.get("heat_balance"))
    if result.robustness:
        worst = result.robustness.worst - 1
        yield Quantity(ACCURACY, "worst_change", "Rise, worst in tolerance", worst, fraction=True, change=True)
    if result.error:
        yield Quantity(ACCURACY, "error", "Estimated mesh error", max(result.error.values()), fraction=True)
    if other := result.other_method:
        for name, objective in (("mtd_difference", "MTD"), ("entransy_difference", "Entransy")):
            label = f"{objective} if by {METHODS[other.method].lower()}"
            yield Quantity(ACCURACY, name, label, getattr(other, name), fraction=True, change=True)


def _inputs(result: Result, model: Model) -> Iterator[Quantity]:
    entries = model.declared()
    for name, value in result.inputs.items():
        if name in entries:
            yield input_quantity(entries[name], value)


def _quantity(section: str, output: Output, name: str, label: str, value: Any) -> Quantity:
    if output.unit and value is not None:
        value = output.kind.to_inner(value, output.unit)
    return Quantity(section, name, label, output.words.get(value, value), output.kind, output.is_percentage)


def is_key_figure(quantity: Quantity, result: Result) -> bool:
    """Say whether a figure is one that an engineer looks for first: where there are units, none is a bare ratio."""
    figures = physical_figures(result)
    if figures is None:
        return quantity.section != ACCURACY
    if quantity.section == BALANCE:
        return False
    if quantity.name == "resistance_K_per_W":
        return not figures.resistances_K_per_W
    is_one_of_several = quantity.kind in (units.POWER, units.RISE) and "." in quantity.name
    if quantity.section == DETAILS and (quantity.kind is units.FILM or is_one_of_several or not quantity.value):
        return False
    return quantity.kind is not RATIO or (quantity.section == DESIGN and not isinstance(quantity.value, float))


def objective_quantities(result: Result) -> tuple[Quantity, Quantity]:
    """Return the two objectives as an engineer would plot them: as rises, where there are units."""
    if figures := physical_figures(result):
        # A part that makes no heat inside has no entransy, but it has a mean.
        second = figures.entransy_K or figures.mean_rise_K
        noun = model_named(result.model).entransy_noun
        return (
            Quantity(TEMPERATURES, "mtd", "Hottest rise", figures.max_rise_K, units.RISE),
            Quantity(TEMPERATURES, "entransy", noun.capitalize(), second, units.RISE),
        )
    return Quantity(OBJECTIVES, "mtd", "MTD", result.mtd), Quantity(OBJECTIVES, "entransy", "Entransy", result.entransy)


def own_objective(result: Result) -> Quantity:
    """Return, of those two, the one that a design was made for. For a given design, that is the MTD."""
    mtd, entransy = objective_quantities(result)
    return entransy if result.objective == "entransy" else mtd


def remarks(result: Result) -> list[str]:
    """Return a result's notes, with one for each other local minimum of its search and one for its baseline."""
    model = model_named(result.model)
    entries, objective = model.declared(), result.objective or "mtd"
    listed = []
    for trial in result.other_minima[:_MOST_OTHER_MINIMA]:
        worse = getattr(trial, objective) / getattr(result, objective) - 1
        where = [
            f"{entries[name].label.lower()} {input_quantity(entries[name], value).text('SI').lower()}"
            for name, value in trial.design.items()
            if value != result.design.get(name)
        ]
        listed.append(f"Another minimum, {percent(worse)} higher, is at {', '.join(where)}.")
    listed += result.notes
    if "plain_design" in result.derived:
        listed.append(model.plain_words)
    return listed


def differences(first: Result, second: Result, system: System) -> list[tuple[str, str, str, str]]:
    """Return, for each figure of either result, its label, both texts, and the change from the first to the second."""
    ours, theirs = ({q.name: q for q in quantities(r) if q.section not in _NOT_COMPARED} for r in (first, second))
    rows = []
    for name, either in (ours | theirs).items():
        a, b = ours.get(name), theirs.get(name)
        change = _change(a, b, system) if a and b else ""
        rows.append((either.label, a.text(system) if a else "", b.text(system) if b else "", change))
    return rows


def _change(before: Quantity, after: Quantity, system: System) -> str:
    if not (before.is_number and after.is_number and before.value):
        return ""
    relative = after.value / before.value - 1
    if abs(relative) <= _NO_CHANGE:
        return ""
    if after.kind is units.TEMPERATURE or after.name == "margin_K":
        sign = "+" if after.value > before.value else "−"
        return sign + units.RISE.show(abs(after.value - before.value), system, 2)
    return percent(relative, signed=True)


def point_row(point: Result, system: System) -> dict[str, str]:
    """Return a point of a sweep or a trade-off as texts by heading."""
    model = model_named(point.model)
    shown = [input_quantity(model.declared()[name], value) for name, value in point.varied.items()]
    row = {quantity.label: quantity.text(system) for quantity in shown}
    if point.objective:
        row["Best for"] = _objective_noun(point)
    if point.failure:
        return row | {FAILED: point.failure}
    shown = [*objective_quantities(point), *(q for q in quantities(point) if q.section == DESIGN)]
    row |= {quantity.label: quantity.text(system) for quantity in shown if quantity.value is not None}
    if likely := likely_range(point, system):
        row["Likely range"] = likely
    return row


def likely_range(result: Result, system: System) -> str:
    """Return the hottest point's likely range, or nothing where it rests on no correlation."""
    figures = physical_figures(result)
    if not (figures and figures.likely_range_C):
        return ""
    unit = units.TEMPERATURE.unit(system)
    low, high = (round(units.TEMPERATURE.from_inner(end, unit)) for end in figures.likely_range_C)
    return f"{low} to {high} {unit}"


def sweep_summary(points: Sequence[Result]) -> str:
    """Say how far the hottest rise falls over a sweep, and how many of its points failed."""
    solved = [point for point in points if point.mtd and point.objective == points[0].objective]
    failed = sum(point.failure is not None for point in points)
    failures = f" {failed:,} of the {len(points):,} points failed." if failed else ""
    if len(solved) < 2:
        return failures.strip()
    entries = model_named(points[0].model).declared()

    def place(point: Result) -> str:
        shown = (input_quantity(entries[name], value) for name, value in point.varied.items())
        return " and ".join(f"{quantity.label.lower()} {quantity.text('SI')}" for quantity in shown)

    low = min(solved, key=lambda point: own_objective(point).value)
    high = max(solved, key=lambda point: own_objective(point).value)
    lowest, highest = own_objective(low), own_objective(high)
    fall = percent(1 - lowest.value / highest.value)
    return f"{lowest.label} is lowest at {place(low)}: {fall} below its highest, at {place(high)}.{failures}"

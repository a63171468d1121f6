"""A result as a list of labelled quantities. Every panel, table and report is made from this one list."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from core.models.base import Model, Output
from core.models.catalogue import model_named
from core.models.inputs import Choice, Input, MaterialInput, Number
from core.studies.result import Result
from core.values import units
from core.values.numbers import percent, rounded
from core.values.units import RATIO, Kind, System

METHODS = {"theory": "Theory", "fem": "Finite elements"}
TEMPERATURES, OBJECTIVES, DESIGN, DIMENSIONS, DETAILS, BALANCE, ACCURACY, INPUTS = SECTIONS = (
    "Temperatures",
    "Objectives, dimensionless",
    "Design",
    "Dimensions",
    "Details",
    "Size and heat balance",
    "Accuracy",
    "Inputs",
)
_NOT_COMPARED = (BALANCE, ACCURACY, INPUTS)
FAILED = "Failed because"
_COMMON = (
    Output("max_temperature_C", "Hottest point", units.TEMPERATURE, "°C"),
    Output("checked_temperature_C", "Hottest point by finite elements", units.TEMPERATURE, "°C"),
    Output("max_rise_K", "Hottest rise", units.RISE, "K"),
    Output("mean_rise_K", "Mean rise", units.RISE, "K"),
    Output("entransy_K", "", units.RISE, "K"),
    Output("resistance_K_per_W", "Thermal resistance", units.RESISTANCE, "K/W"),
    Output("worst_rise_K", "Worst rise in tolerance", units.RISE, "K"),
    Output("margin_K", "Margin to the limit", units.RISE, "K"),
    Output("max_power_W", "Maximum power", units.POWER, "W"),
    Output("area_above_limit", "Area above the limit", share=True),
)
_SIZES = ("Overall size, x", "Overall size, y", "Overall size, z")
_BALANCE = (
    Output("power_W", "Power given", units.POWER, "W"),
    Output("heat_in_W", "Heat entering", units.POWER, "W"),
    Output("heat_out_W", "Heat leaving", units.POWER, "W"),
)


@dataclass(frozen=True)
class Quantity:
    """`value` is in inner units. A `share` is shown as a percentage, with its sign if it is a `change`."""

    section: str
    name: str
    label: str
    value: Any
    kind: Kind = RATIO
    share: bool = False
    change: bool = False

    @property
    def is_number(self) -> bool:
        return isinstance(self.value, int | float)

    def unit(self, system: System) -> str:
        return "%" if self.share else self.kind.unit(system)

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
        if self.share and self.section == INPUTS:
            return f"{rounded(100 * self.value)}%"
        if self.share:
            return percent(self.value, signed=self.change)
        if self.kind is units.TEMPERATURE and abs(self.value) < 1e6:
            return f"{self.number(system):.{int(abs(self.number(system)) < 1000)}f} {self.unit(system)}"
        return self.kind.show(self.value, system) if self.kind is not RATIO else rounded(self.value)


def with_unit(label: str, unit: str) -> str:
    return f"{label} [{unit}]" if unit else label


def objective_label(model: Model, objective: str) -> str:
    return "Hottest point (MTD)" if objective == "mtd" else f"{model.entransy_noun.capitalize()} (entransy)"


def caption(result: Result) -> str:
    """Say in a few words what a result is."""
    model = model_named(result.model)
    aim = "hottest point" if result.objective == "mtd" else model.entransy_noun
    return f"{f'Best for the {aim}' if result.objective else 'As given'}, by {METHODS[result.method].lower()}"


def input_quantity(entry: Input, value: Any, section: str = INPUTS) -> Quantity:
    if isinstance(entry, Choice | MaterialInput | Number):
        value = entry.options.get(value, value) if isinstance(entry, Choice) else value
        kind = units.CONDUCTIVITY if isinstance(entry, MaterialInput) else getattr(entry, "kind", RATIO)
        return Quantity(section, entry.name, entry.label, value, kind, share=isinstance(entry, Number) and entry.share)
    return Quantity(section, entry.name, entry.label, ("no", "yes")[value] if isinstance(value, bool) else str(value))


def quantities(result: Result) -> list[Quantity]:
    """Return all that a result has, section by section."""
    found = [q for q in _all(result, model_named(result.model)) if q.value is not None]
    return sorted(found, key=lambda quantity: SECTIONS.index(quantity.section))


def _all(result: Result, model: Model) -> Iterator[Quantity]:
    entries, physical = model.declared(), result.physical or {}
    for output in _COMMON:
        if output.label or physical.get(output.name) not in (physical.get("mean_rise_K"), None):
            label = output.label or model.entransy_noun.capitalize()
            if output.name == "resistance_K_per_W" and physical.get("resistances_K_per_W"):
                label = "Hottest rise over all the power"
            yield _of(TEMPERATURES, output, output.name, label, physical.get(output.name))
    for axis, millimetres in enumerate(physical.get("size_mm", ())):
        yield Quantity(BALANCE, f"size_mm.{axis}", _SIZES[axis], millimetres / 1000, units.LENGTH)
    for output in _BALANCE:
        yield _of(BALANCE, output, output.name, output.label, physical.get(output.name))
    yield Quantity(ACCURACY, "heat_balance", "Heat leaving over entering", result.derived.get("heat_balance"))
    # Objectives that are rises in kelvin have been listed already.
    if not model.objectives_in_kelvin:
        yield Quantity(OBJECTIVES, "mtd", "MTD", result.mtd)
        yield Quantity(OBJECTIVES, "entransy", "Entransy", result.entransy)
    yield from (input_quantity(v, result.design[v.name], DESIGN) for v in model.variables if v.name in result.design)

    lengths = physical.get("dimensions_mm", {})
    for name, millimetres in lengths.items():
        if name not in result.design:
            yield Quantity(DIMENSIONS, name, model.output(name).label, millimetres / 1000, units.LENGTH)
    common = {output.name for output in (*_COMMON, *_BALANCE)} | {"dimensions_mm", "size_mm", "heat_balance"}
    common |= {output.named_by for output in model.outputs}
    for name, value in {**physical, **result.derived}.items():
        output = model.output(name)
        if name in common:
            continue
        if isinstance(value, list):
            ends = output.ends or physical.get(output.named_by) or range(1, len(value) + 1)
            # A range of temperatures belongs beside the temperature.
            section = TEMPERATURES if output.ends and output.kind is units.TEMPERATURE else DETAILS
            for i, (end, each) in enumerate(zip(ends, value, strict=False)):
                yield _of(section, output, f"{name}.{i}", f"{output.label} {end}", each)
        elif isinstance(value, dict):
            for key, each in value.items():
                yield _of(DETAILS, output, f"{name}.{key}", f"{output.label} {output.words.get(key, key[:40])}", each)
        elif name not in lengths:
            yield _of(DETAILS, output, name, output.label, value)

    if result.robustness:
        worst = result.robustness.worst - 1
        yield Quantity(ACCURACY, "worst_change", "Rise, worst in tolerance", worst, share=True, change=True)
    if result.error:
        yield Quantity(ACCURACY, "error", "Estimated mesh error", max(result.error.values()), share=True)
    if other := result.other_method:
        for name, label in (("mtd_difference", "MTD"), ("entransy_difference", "Entransy")):
            by = f"{label} if by {METHODS[other.method].lower()}"
            yield Quantity(ACCURACY, name, by, getattr(other, name), share=True, change=True)
    yield from (input_quantity(entries[name], value) for name, value in result.inputs.items() if name in entries)


def _of(section: str, output: Output, name: str, label: str, value: Any) -> Quantity:
    if output.unit and value is not None:
        value = output.kind.to_inner(value, output.unit)
    return Quantity(section, name, label, output.words.get(value, value), output.kind, output.share)


def is_plain(quantity: Quantity, result: Result) -> bool:
    """Say whether a figure is one that an engineer looks for first: where there are units, none is a bare ratio."""
    if not result.physical:
        return quantity.section != ACCURACY
    if quantity.section == BALANCE:
        return False
    if quantity.name == "resistance_K_per_W":
        return not result.physical.get("resistances_K_per_W")
    is_one_of_several = quantity.kind in (units.POWER, units.RISE) and "." in quantity.name
    if quantity.section == DETAILS and (quantity.kind is units.FILM or is_one_of_several or not quantity.value):
        return False
    return quantity.kind is not RATIO or (quantity.section == DESIGN and not isinstance(quantity.value, float))


def objective_quantities(result: Result) -> tuple[Quantity, Quantity]:
    """Return the two objectives as an engineer would plot them: as rises, where there are units."""
    model = model_named(result.model)
    if result.physical:
        # A part that makes no heat inside has no entransy, but it has a mean.
        second = result.physical["entransy_K"] or result.physical["mean_rise_K"]
        return (
            Quantity(TEMPERATURES, "mtd", "Hottest rise", result.physical["max_rise_K"], units.RISE),
            Quantity(TEMPERATURES, "entransy", model.entransy_noun.capitalize(), second, units.RISE),
        )
    return Quantity(OBJECTIVES, "mtd", "MTD", result.mtd), Quantity(OBJECTIVES, "entransy", "Entransy", result.entransy)


def remarks(result: Result) -> list[str]:
    """Return a result's notes, with one for each other minimum that its search found and one for the plain design."""
    model = model_named(result.model)
    entries, listed = model.declared(), []
    for trial in result.other_minima[:3]:
        own = getattr(result, result.objective or "mtd")
        worse = getattr(trial, result.objective or "mtd") / own - 1
        where = [
            f"{entries[name].label.lower()} {input_quantity(entries[name], value).text('SI').lower()}"
            for name, value in trial.design.items()
            if value != result.design.get(name)
        ]
        listed.append(f"Another minimum, {percent(worse)} higher, is at {', '.join(where)}.")
    return listed + result.notes + [model.plain_words] * ("plain_design" in result.derived)


def differences(first: Result, second: Result, system: System) -> list[tuple[str, str, str, str]]:
    """Return, for each figure of either result, its label, both texts, and the change from the first to the second."""
    ours, theirs = ({q.name: q for q in quantities(r) if q.section not in _NOT_COMPARED} for r in (first, second))
    rows = []
    for name, either in (ours | theirs).items():
        a, b = ours.get(name), theirs.get(name)
        change = ""
        if a and b and a.is_number and b.is_number and a.value and abs(b.value / a.value - 1) > 5e-6:
            if either.kind is units.TEMPERATURE or name == "margin_K":
                change = ("+" if b.value > a.value else "−") + units.RISE.show(abs(b.value - a.value), system, 2)
            else:
                change = percent(b.value / a.value - 1, signed=True)
        rows.append((either.label, a.text(system) if a else "", b.text(system) if b else "", change))
    return rows


def point_row(point: Result, system: System) -> dict[str, str]:
    """Return a point of a sweep or a trade-off as texts by heading."""
    model = model_named(point.model)
    shown = [input_quantity(model.declared()[name], value) for name, value in point.varied.items()]
    row = {quantity.label: quantity.text(system) for quantity in shown}
    if point.objective:
        row["Best for"] = "hottest point" if point.objective == "mtd" else model.entransy_noun
    if point.failure:
        return row | {FAILED: point.failure}
    shown = [*objective_quantities(point), *(q for q in quantities(point) if q.section == DESIGN)]
    row |= {quantity.label: quantity.text(system) for quantity in shown if quantity.value is not None}
    return row | ({"Likely range": likely} if (likely := likely_range(point, system)) else {})


def likely_range(result: Result, system: System) -> str:
    """Return the hottest point's likely range, or nothing where no film came from a correlation."""
    if not (ends := (result.physical or {}).get("likely_range_C")):
        return ""
    unit = units.TEMPERATURE.unit(system)
    low, high = (round(units.TEMPERATURE.from_inner(end, unit)) for end in ends)
    return f"{low} to {high} {unit}"


def sweep_summary(points: Sequence[Result]) -> str:
    """Say how far the hottest rise falls over a sweep, and how many of its points failed."""
    solved = [point for point in points if point.mtd and point.objective == points[0].objective]
    failed = sum(point.failure is not None for point in points)
    failures = f" {failed:,} of the {len(points):,} points failed." if failed else ""
    if len(solved) < 2:
        return failures.strip()
    which = int(points[0].objective == "entransy")
    entries = model_named(points[0].model).declared()

    def place(point: Result) -> str:
        shown = (input_quantity(entries[name], value) for name, value in point.varied.items())
        return " and ".join(f"{quantity.label.lower()} {quantity.text('SI')}" for quantity in shown)

    low, high = (pick(solved, key=lambda point: objective_quantities(point)[which].value) for pick in (min, max))
    lowest, highest = (objective_quantities(point)[which] for point in (low, high))
    fall = percent(1 - lowest.value / highest.value)
    return f"{lowest.label} is lowest at {place(low)}: {fall} below its highest, at {place(high)}.{failures}"

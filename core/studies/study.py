"""A request, as the user typed it, and reading it into a case."""

from dataclasses import dataclass, field, replace
from typing import Any, Literal

from core.errors import InputError, NotANumberError, near_matches, quoted
from core.models.base import Method, Model
from core.models.catalogue import model_named
from core.models.inputs import Choice, Input, Number, Variable
from core.search.case import Case, make_case
from core.values.numbers import split_number

Command = Literal["evaluate", "optimize", "compare", "sweep"]
SweepObjective = Literal["mtd", "entransy", "both"]
TOLERANCE = Number(
    "tolerance",
    "Accuracy",
    "The relative error that the mesh is refined to. Left empty, it is 0.1% in the plane and 0.5% in a solid.",
    optional=True,
    low=1e-7,
    high=0.1,
)


@dataclass(frozen=True)
class Carried:
    """What `text` stood for when it was used: a material's conductivity, or a whole part."""

    text: str
    value: Any


@dataclass(frozen=True)
class Study:
    """`values` is text by input name. `vary` has a sweep's axes, whose `objective` may also be `both`."""

    command: Command
    model: str
    values: dict[str, str] = field(default_factory=dict)
    method: Method = "fem"
    tolerance: float | None = None
    objective: SweepObjective | None = None
    vary: tuple[str, ...] = ()
    carried: dict[str, Carried] = field(default_factory=dict)

    def self_contained(self) -> "Study":
        """Return the study with a copy of every material and file that it names."""
        model = model_named(self.model)
        carried = {}
        for name, text in self.values.items():
            if name in self.carried and self.carried[name].text == text:
                carried[name] = self.carried[name]
                continue
            try:
                value = declared(model, name).to_carry(text) if text.strip() else None
            except InputError as error:
                raise _naming(name, error) from error
            if value is not None:
                carried[name] = Carried(text, value)
        return replace(self, carried=carried)

    def read_values(self) -> dict[str, Any]:
        model = model_named(self.model)
        if self.method not in model.methods:
            raise InputError(f"method: {model.name} has only {' and '.join(model.methods)}.", "method")
        if self.tolerance is not None:
            read_value(TOLERANCE, repr(self.tolerance))
        values = {
            name: read_value(declared(model, name), text, self.carried.get(name)) for name, text in self.values.items()
        }
        for name, value in values.items():
            entry = declared(model, name)
            if self.method == "fem" and isinstance(entry, Choice) and value in entry.theory_only:
                others = " or ".join(option for option in entry.options if option not in entry.theory_only)
                raise InputError(f"{name}: only the theory has '{value}'. With fem, use {others}.", name)
        return values

    def case(self) -> Case:
        return make_case(model_named(self.model), self.read_values(), self.method, self.tolerance)


def declared(model: Model, name: str) -> Input:
    entries = model.declared()
    if name not in entries:
        raise InputError(f"{quoted(name)} is not an input of {model.name}. {near_matches(name, entries)}", name)
    return entries[name]


def read_value(entry: Input, text: str, carried: Carried | None = None) -> Any:
    """Return an input's value, or a pair for a design variable's range. The message of an error names the input."""
    try:
        if carried and carried.text == text:
            return entry.from_carried(carried.value)
        if not text.strip():
            raise InputError(f"it is empty. Give {entry.accepts()}")
        if ".." not in text or not isinstance(entry, Number):
            return entry.read(text)
        if not isinstance(entry, Variable):
            raise InputError("only a design variable takes a range. Give one value, or vary it in a sweep")
        low, high = (entry.read(end) for end in range_ends(text))
        if low > high:
            raise InputError(f"{quoted(text)} runs backwards. Write LOW..HIGH")
        return low if low == high else (low, high)
    except InputError as error:
        advice = f". Give {entry.accepts()}" if isinstance(error, NotANumberError) else ""
        raise _naming(entry.name, error, advice) from error


def range_ends(text: str) -> tuple[str, str]:
    """Split `LOW..HIGH`. A bare low end takes the unit of the high end."""
    low, dots, high = text.partition("..")
    if not dots or high.startswith(".") or ".." in high:
        raise InputError(f"{quoted(text)} is not a range. Write LOW..HIGH")
    _, low_unit = split_number(low)
    if low_unit:
        return low, high
    _, high_unit = split_number(high)
    return f"{low} {high_unit}".strip(), high


def _naming(name: str, error: InputError, more: str = "") -> InputError:
    message = f"{name}: {error}{more}"
    return InputError(message if message.endswith((".", "?")) else f"{message}.", name)

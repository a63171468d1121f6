"""The kinds of input that a model can declare. Each reads its own text and says what it accepts."""

import os
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, ClassVar, Literal

from core.errors import InputError, near_matches, quoted
from core.values import coolants, materials
from core.values.numbers import split_number
from core.values.units import FLOW, MASS_FLOW, RATIO, Kind, System
from resources import FOLDER

_EXAMPLE_PARTS = {f"example:{path.stem}": path for path in (FOLDER / "parts").glob("*.toml")}
_NOUN_BY_STEP = {0: "a number", 1: "a whole number", 2: "an even number"}
_TRUE_WORDS = ("true", "yes", "on", "1")
_FALSE_WORDS = ("false", "no", "off", "0")
# In kg/m³. A mass flow has the limits of the same volume of water.
_WATER_DENSITY = 1e3


@dataclass(frozen=True)
class Input:
    """`default` is text, as it would be typed. An input with none is needed, unless it is `optional`.

    A dimensionless group lists in `set_by` the engineering inputs that determine it. `affects` says what an edit
    outdates: the field itself, only what a search may choose, only the verdict on a field, or only the worst rise
    within a tolerance.
    """

    name: str
    label: str
    help: str
    default: str | None = None
    symbol: str = ""
    optional: bool = False
    set_by: tuple[str, ...] = ()
    affects: Literal["field", "search", "verdict", "tolerance"] = "field"
    instead_of: tuple[str, ...] = ()
    """The inputs whose place it takes. In a form, giving either empties the other."""
    empties: ClassVar[tuple[str, ...]] = ()
    """The inputs that a form empties when this is given, although they may be given along with it."""
    follows: ClassVar[bool] = False
    """Whether it can only be one of `words_given`, so that a form changes it when they change."""
    is_file_option: ClassVar[bool] = False
    """Whether it only says how another input's file is read."""
    files: ClassVar[str] = ""
    """For an input that names a file, the kinds that it reads, as in `Drawings (*.dxf)`."""

    @cached_property
    def default_value(self) -> Any:
        return None if self.default is None else self.read(self.default)

    def read(self, text: str) -> Any:
        """Return the value, or raise an `InputError` whose message the caller will prefix with the name."""
        raise NotImplementedError

    def accepts(self) -> str:
        raise NotImplementedError

    def words(self) -> list[str]:
        """Return the words that a form offers for it."""
        return []

    def words_given(self, value_of: Callable[[str], Any]) -> list[str]:
        """Return those words, where they depend on the values of other inputs."""
        return self.words()

    def typed(self, value: float) -> str:
        """Return text that reads back as a number of this input."""
        return f"{value:.14g}"

    def to_carry(self, text: str) -> Any:
        """Return, as JSON data, whatever the text refers to outside a project. None if it stands alone."""
        return None

    def from_carried(self, data: Any) -> Any:
        raise InputError("this input takes no stored value")

    def reported(self, value: Any, text: str) -> Any:
        """Return the value as a result lists it."""
        return value

    def details(self, value: Any, system: System) -> list[str]:
        """Return what a report must say of a value that is more than a word or a number."""
        return []


@dataclass(frozen=True)
class Number(Input):
    """A number from `low` to `high`, in inner units. `step` is 1 for a whole number and 2 for an even one.

    A `share` is shown as a percentage. A limit on a search has `bounds`: it is the least or the most that is allowed.
    """

    low: float = 1e-12
    high: float = 1e12
    kind: Kind = RATIO
    step: int = 0
    is_percentage: bool = False
    bounds: Literal["least", "most"] | None = None

    def read(self, text: str, bare_unit: str | None = None) -> Any:
        value = self.kind.read(text, bare_unit)
        if not self.low <= value <= self.high or (self.step and value % self.step):
            raise InputError(f"{quoted(text)} is not {self.accepts()}{self._advice(text, value)}")
        return int(value) if self.step else value

    def _advice(self, text: str, value: float) -> str:
        if value <= 0 < self.low:
            return ". It must be more than zero"
        is_bare_fraction = self.kind is RATIO and self.high <= 1 and "%" not in text
        if is_bare_fraction and self.low <= value / 100 <= self.high:
            return f". For a percentage, write {value:g}%"
        return ""

    def accepts(self) -> str:
        noun = _NOUN_BY_STEP[self.step] if self.kind is RATIO else self.kind.noun
        return f"{noun} from {self.kind.show(self.low, digits=6)} to {self.kind.show(self.high, digits=6)}"

    def typed(self, value: float) -> str:
        return f"{self.kind.from_inner(value, self.kind.si):.14g} {self.kind.si}".strip()


@dataclass(frozen=True)
class Variable(Number):
    """A design variable. Left out, it takes its `default`; with none, the search or the model's recipe sets it.

    A count is left to the recipe unless it has a range, or is `always_searched`.
    """

    fem_only: bool = False
    always_searched: bool = False

    @property
    def is_searched(self) -> bool:
        """Whether a search varies it without being given a range."""
        return self.default is None and (not self.step or self.always_searched)

    def accepts(self) -> str:
        return f"{super().accepts()}, or a range LOW..HIGH"


@dataclass(frozen=True)
class FlowInput(Number):
    """A flow in m³/s, or a `MassFlow`. `Coolant.volume_flow` takes either."""

    kind: Kind = FLOW

    def read(self, text: str, bare_unit: str | None = None) -> Any:
        if not MASS_FLOW.takes(split_number(text)[1] or bare_unit or ""):
            return super().read(text, bare_unit)
        low, high = _WATER_DENSITY * self.low, _WATER_DENSITY * self.high
        by_mass = Number(self.name, self.label, self.help, low=low, high=high, kind=MASS_FLOW)
        return coolants.MassFlow(by_mass.read(text, bare_unit))

    def accepts(self) -> str:
        return f"{super().accepts()}, or a mass flow such as 0.02 kg/s"

    def reported(self, value: Any, text: str) -> Any:
        return text.strip() if isinstance(value, coolants.MassFlow) else value


@dataclass(frozen=True)
class Choice(Input):
    """`options` gives each word's label. `theory_only` are those that the finite elements do not have."""

    options: dict[str, str] = field(default_factory=dict)
    theory_only: tuple[str, ...] = ()

    def read(self, text: str) -> Any:
        word = text.strip().lower()
        if word not in self.options:
            raise InputError(f"{quoted(text)} is not a choice. {near_matches(word, self.options)}")
        return word

    def accepts(self) -> str:
        return " or ".join(self.options)


@dataclass(frozen=True)
class Flag(Input):
    def read(self, text: str) -> bool:
        word = text.strip().lower()
        if word not in _TRUE_WORDS + _FALSE_WORDS:
            raise InputError(f"{quoted(text)} is not {self.accepts()}")
        return word in _TRUE_WORDS

    def accepts(self) -> str:
        return "true or false"


@dataclass(frozen=True)
class MaterialInput(Input):
    """A conductivity, by value or by a material's name."""

    def read(self, text: str) -> float:
        return materials.conductivity(text)

    def accepts(self) -> str:
        return "a material's name, or a conductivity in W/(m·K)"

    def words(self) -> list[str]:
        try:
            return [material.name for material in materials.library()]
        except InputError:
            return [material.name for material in materials.built_in()]

    def typed(self, value: float) -> str:
        text = super().typed(value)
        return f"{text} W/(m·K)" if materials.is_name(text) else text

    def to_carry(self, text: str) -> float | None:
        return self.read(text) if materials.is_name(text) else None

    def from_carried(self, data: Any) -> float:
        return materials.read_value(str(data))


@dataclass(frozen=True)
class CoolantInput(Input):
    def read(self, text: str) -> str:
        coolants.fluid_code(text)
        return text.strip()

    def accepts(self) -> str:
        return "water, air, or a mix such as 'ethylene glycol 30%' or 'propylene glycol 50%'"

    def words(self) -> list[str]:
        return list(coolants.COMMON)


@dataclass(frozen=True)
class PartInput(Input):
    """A part file. A project carries the whole part, so the file need not travel with it."""

    def read(self, text: str) -> Any:
        from core.readers.part_files.reading import read_part

        return read_part(_EXAMPLE_PARTS.get(text) or os.path.expanduser(text))

    def accepts(self) -> str:
        return "the path of a part file (TOML)"

    def to_carry(self, text: str) -> Any:
        from core.readers.part_files.stored import part_to_json

        return part_to_json(self.read(text))

    def from_carried(self, data: Any) -> Any:
        from core.readers.part_files.stored import part_from_json

        return part_from_json(data)

    def reported(self, value: Any, text: str) -> str:
        return Path(text).name.replace("example:", "example ")

    def details(self, value: Any, system: System) -> list[str]:
        from core.parts.summary import part_summary

        return part_summary(value, system)

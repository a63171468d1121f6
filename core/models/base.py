"""What a model declares. The form, the command line, the searches and the exports all read only this."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Generic, Literal, NamedTuple, TypeVar

from core.conduction.problem import Problem
from core.conduction.solution import Solution
from core.geometry.drawing import Dimension, Drawing, Sketch
from core.models.inputs import Input, Variable
from core.values.units import RATIO, RISE, Kind

Values = Mapping[str, Any]
Design = dict[str, Any]
Method = Literal["theory", "fem"]
Objective = Literal["mtd", "entransy"]
OBJECTIVES: tuple[Objective, Objective] = ("mtd", "entransy")
# The default relative errors of a mesh.
FLAT_TOLERANCE = 1e-3
SOLID_TOLERANCE = 5e-3
Inputs = TypeVar("Inputs")
"""A model's own frozen dataclass of inputs."""


class Rises(NamedTuple):
    """The objectives `mtd` (maximum temperature difference) and `entransy`, and three rises in the field's unit.

    `hottest` is max θ, `weighted` is the entransy dissipation over the heat, ∫qθ dV / ∫q dV, and `mean` is the mean θ.
    """

    mtd: float
    entransy: float
    hottest: float
    weighted: float
    mean: float

    @classmethod
    def of(cls, mtd: float, entransy: float) -> "Rises":
        """Return the rises of a field whose unit of rise is the whole heat over the base conductivity."""
        return cls(mtd, entransy, mtd, entransy, entransy)


@dataclass(frozen=True)
class Scale:
    """The model's units of length, rise and conductivity in SI; then the part's thickness, power and sink in °C."""

    metres: float
    kelvin: float
    conductivity: float
    thickness: float
    power: float
    sink: float


@dataclass(frozen=True)
class Output:
    """A figure that a result lists. One with a `unit` is stored in it; one that `is_percentage` is shown as that.

    A value or a key that is a code is shown as its entry in `words`. The items of a list are numbered, unless it names
    their `ends`, or is `named_by` another list of the result.
    """

    name: str
    label: str
    kind: Kind = RATIO
    unit: str = ""
    is_percentage: bool = False
    words: Mapping[str, str] = field(default_factory=dict)
    ends: tuple[str, ...] = ()
    named_by: str = ""


_PLAIN_DESIGN = Output("plain_design", "Plain design's", words={"mtd": "MTD"})
PLAIN_RISES = replace(_PLAIN_DESIGN, kind=RISE, unit="K")
"""The same, for a model whose objectives are in kelvin."""


@dataclass(frozen=True)
class SolvedDesign(Generic[Inputs]):
    """A design that has been solved, for a model to describe. `solution` is None with the theory."""

    inputs: Inputs
    design: Design
    rises: Rises
    solution: Solution | None
    objective: Objective
    scale: Scale | None

    @property
    def method(self) -> Method:
        return "theory" if self.solution is None else "fem"


@dataclass(frozen=True)
class Description:
    """`derived` and `physical` are keyed by the model's outputs. A note is a fact, not a caution.

    `hottest_by_material` has, in °C, the peak in each named material that is not among the model's inputs.
    """

    derived: dict[str, Any] = field(default_factory=dict)
    physical: dict[str, Any] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    hottest_by_material: dict[str, float] = field(default_factory=dict)


class Model(ABC, Generic[Inputs]):
    """What both kinds of model have: `ParametricModel`, with a few numbers, and `ShapeModel`, with a free shape.

    `inputs` are dimensionless or choices, and `engineering` are those with units, from which `derive` finds the groups.
    """

    name: ClassVar[str]
    title: ClassVar[str]
    summary: ClassVar[str]
    source: ClassVar[str]
    methods: ClassVar[tuple[Method, ...]]
    inputs: ClassVar[tuple[Input, ...]] = ()
    engineering: ClassVar[tuple[Input, ...]]
    variables: ClassVar[tuple[Variable, ...]] = ()
    outputs: ClassVar[tuple[Output, ...]]
    example: ClassVar[dict[str, str]]
    """The realistic case that the model's tab opens on."""
    example_design: ClassVar[dict[str, float]] = {}
    """The design to open on, where a search for the example's best would keep the user waiting."""
    example_tolerance: ClassVar[float | None] = None
    first_sweep: ClassVar[str] = ""
    """The sweep that its tab offers first, as `--vary` takes it."""
    material_input: ClassVar[str] = "fraction"
    """The input that says how much material a design may use."""
    trade_off_input: ClassVar[tuple[str, ...]] = ()
    """An input that buys a lower temperature at a cost, under its engineering name and as a group."""
    plain_words: ClassVar[str] = ""
    """Describes the plain design: the baseline that a verdict compares a result with."""
    searches_quickly: ClassVar[bool] = True
    """Whether its search is quick enough to follow every edit, and to run twice at each point of a sweep."""
    objectives_in_kelvin: ClassVar[bool] = False
    """Whether `mtd` and `entransy` are rises in kelvin, and not dimensionless."""
    entransy_noun: ClassVar[str] = "mean rise"
    entransy_help: ClassVar[str] = (
        "The mean rise, weighted by where the heat is made (the entransy dissipation). Choose it when the whole "
        "part's temperature counts, as for leakage, efficiency or ageing."
    )

    @abstractmethod
    def derive(self, given: Values, groups: Values) -> tuple[dict[str, Any], Scale]:
        """Return the groups that the engineering inputs determine, and the scale."""

    @abstractmethod
    def make_inputs(self, groups: Values, given: Values) -> Inputs:
        """Return the typed inputs. `groups` has the declared `inputs` with all that `derive` found."""

    @abstractmethod
    def problem(self, inputs: Inputs, design: Design, tolerance: float) -> Problem: ...

    @abstractmethod
    def drawing(self, inputs: Inputs, design: Design) -> Drawing: ...

    @abstractmethod
    def extent(self, inputs: Inputs, design: Design) -> tuple[float, float]:
        """Return the drawing's overall width and height, without the cost of making it."""

    @abstractmethod
    def describe(self, solved: SolvedDesign[Inputs]) -> Description: ...

    def active(self, groups: Values) -> tuple[Variable, ...]:
        """Return the design variables that go with these values of the declared `inputs`, which a form also asks."""
        return self.variables

    def check(self, inputs: Inputs, design: Design, method: Method) -> None:
        """Raise `InfeasibleError` if the design does not fit, or `LimitError` if it is too large for the method."""

    def rises(self, inputs: Inputs, solution: Solution) -> Rises:
        """Return the rises of a problem whose whole part has unit heat, in a base of unit conductivity."""
        return Rises.of(solution.hottest, solution.entransy * solution.problem.symmetry.count)

    def is_three_dimensional(self, inputs: Inputs) -> bool:
        """Say whether finite elements solve a solid, which takes seconds, and not a flat part."""
        return False

    def default_tolerance(self, inputs: Inputs) -> float:
        """Return the relative error that the mesh is refined to, unless the user gives one."""
        return SOLID_TOLERANCE if self.is_three_dimensional(inputs) else FLAT_TOLERANCE

    def mtd_noun(self, inputs: Inputs) -> str:
        """Return what the MTD measures with these inputs."""
        return "hottest rise"

    def assumptions(self, inputs: Inputs) -> list[str]:
        """Return what the model takes for granted, as sentences for a report."""
        return []

    def dimensions(self, inputs: Inputs, design: Design) -> tuple[Dimension, ...]:
        """Return the lengths to machine."""
        return ()

    def machined(self, inputs: Inputs, design: Design) -> dict[str, str]:
        """Pair each dimension that a tolerance applies to with an input or variable that changes it."""
        return {}

    def sketch(self) -> Sketch | None:
        return None

    @property
    def always_physical(self) -> bool:
        """Whether it has engineering units only, with no dimensionless groups to stand for them."""
        return not any(entry.set_by for entry in self.inputs)

    def declared(self) -> dict[str, Input]:
        return {entry.name: entry for entry in (*self.engineering, *self.inputs, *self.variables)}

    def output(self, name: str) -> Output:
        for output in (*self.outputs, _PLAIN_DESIGN):
            if output.name == name:
                return output
        return Output(name, name.replace("_", " "))

"""What an engineer asks of a result first: does it pass, by how much, how sure is that, and what was gained?

Every place that shows a verdict takes its words and its colour from here.
"""

from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from core.models.catalogue import model_named
from core.studies.physical import PhysicalFigures, physical_figures
from core.studies.reporting.quantities import (
    Quantity,
    likely_range,
    objective_label,
    objective_quantities,
    own_objective,
)
from core.studies.result import Result
from core.values import units
from core.values.numbers import percent, rounded
from core.values.units import System

Standing = Literal["passes", "marginal", "fails", "withheld", "no limit"]
Colour = Literal["green", "amber", "red", "grey"]
# A gain of less than this fraction is none.
_THE_SAME = 1e-3
_UNHEATED = "nothing heats this part. Give a component or a region its power"


class Badge(NamedTuple):
    """How a standing is shown. The mark tells two apart without their colours."""

    word: str
    mark: str
    colour: Colour


BADGES: dict[Standing, Badge] = {
    "passes": Badge("Passes", "✓", "green"),
    "marginal": Badge("Passes", "⚠", "amber"),
    "fails": Badge("Fails", "✕", "red"),
    "withheld": Badge("No verdict", "", "grey"),
    "no limit": Badge("", "", "grey"),
}


class Figure(NamedTuple):
    """`standing` is against the limit, for a temperature."""

    label: str
    text: str
    standing: Standing = "no limit"


@dataclass(frozen=True)
class Verdict:
    """`reason` is the margin in words, or why there is no verdict. `doubt` says why the verdict could be wrong.

    `figures` lead with the hottest point. `junctions` come hottest first.
    """

    standing: Standing
    reason: str
    figures: list[Figure]
    doubt: str = ""
    junctions: list[Figure] = field(default_factory=list)

    @property
    def badge(self) -> Badge:
        return BADGES[self.standing]

    @property
    def explanation(self) -> str:
        return f"{self.reason[0].upper()}{self.reason[1:]}. {self.doubt}".strip()

    @property
    def headline(self) -> str:
        """The verdict in a line, or nothing where there is no limit."""
        return f"{self.badge.word}: {self.reason}. {self.doubt}".strip() if self.badge.word else ""

    def withheld(self, reason: str) -> "Verdict":
        """Return the same figures, none of them judged."""
        figures = [figure._replace(standing="withheld") for figure in self.figures]
        junctions = [junction._replace(standing="withheld") for junction in self.junctions]
        return replace(self, standing="withheld", reason=reason, figures=figures, doubt="", junctions=junctions)


def verdict(result: Result, system: System) -> Verdict:
    physical = physical_figures(result)
    if physical is None:
        model = model_named(result.model)
        shown = [q for q in objective_quantities(result) if q.value is not None]
        figures = [Figure(objective_label(model, q.name), q.text(system)) for q in shown]
        return Verdict("no limit", "a dimensionless design has no pass or fail", figures)

    figures = _hottest_point(physical, system)
    if physical.likely_range_C:
        figures.append(Figure("Likely range", likely_range(result, system)))
    figures += _gain(result, system) + _size_and_heat(physical, system)
    hottest_first = sorted((physical.junctions_C or {}).items(), key=lambda pair: -pair[1])
    junctions = [_against_limit(name, celsius, physical, system) for name, celsius in hottest_first]

    margin = physical.margin_K
    if margin is None:
        unjudged = Verdict("no limit", "with no temperature limit, there is no pass or fail", figures, "", junctions)
        if not physical.has_limit:
            return unjudged
        if physical.is_unheated:
            return unjudged.withheld(_UNHEATED)
        return unjudged.withheld("the theory does not suit this part. Use finite elements")

    standing = _standing(physical, physical.judged_temperature_C)
    words = f"{units.RISE.show(abs(margin), system, 3)} {'over' if standing == 'fails' else 'under'} the limit"
    limit = physical.judged_temperature_C + margin
    is_in_doubt = standing == "marginal" or (standing == "fails" and min(_likely(physical)) < limit)
    doubt = "The limit is within the likely range, so test the part." if is_in_doubt else ""
    judged = Verdict(standing, words, figures, doubt, junctions)
    # Power only adds to what the boundaries bring, so a failure stands without it, and a pass does not.
    if standing == "fails" or _has_power(result, physical):
        return judged
    if physical.is_unheated:
        return judged.withheld(_UNHEATED)
    return judged.withheld(f"this part has no power. Its boundary temperatures alone leave it {words}")


def _hottest_point(physical: PhysicalFigures, system: System) -> list[Figure]:
    if physical.checked_temperature_C is None:
        return [_against_limit("Hottest point", physical.max_temperature_C, physical, system)]
    return [
        _against_limit("Hottest, by finite elements", physical.checked_temperature_C, physical, system),
        Figure("By the theory", _temperature(physical.max_temperature_C, system)),
    ]


def _size_and_heat(physical: PhysicalFigures, system: System) -> list[Figure]:
    """A misread file shows in the part's mass, size or power."""
    figures = []
    if physical.mass_g:
        figures.append(Figure("Mass", units.MASS.show(units.MASS.to_inner(physical.mass_g, "g"), system, 3)))
    if physical.size_mm:
        unit = units.LENGTH.unit(system)
        sizes = " × ".join(rounded(units.LENGTH.from_inner(size / 1000, unit), 4) for size in physical.size_mm)
        figures.append(Figure("Size", f"{sizes} {unit}"))
    if physical.heat_in_W is not None and physical.heat_out_W is not None:
        entering = units.POWER.show(physical.heat_in_W, system, 4)
        leaving = units.POWER.show(physical.heat_out_W, system, 4)
        figures.append(Figure("Heat", f"{entering} in, {leaving} out"))
    return figures


def _against_limit(label: str, celsius: float, physical: PhysicalFigures, system: System) -> Figure:
    return Figure(label, _temperature(celsius, system), _standing(physical, celsius))


def _standing(physical: PhysicalFigures, celsius: float) -> Standing:
    """Judge one of a part's temperatures, which is taken to be as uncertain as the hottest."""
    if physical.margin_K is None:
        return "no limit"
    hottest = physical.judged_temperature_C
    margin = physical.margin_K + (hottest - celsius)
    if margin < 0:
        return "fails"
    return "marginal" if margin < max(_likely(physical)) - hottest else "passes"


def _likely(physical: PhysicalFigures) -> list[float]:
    return physical.likely_range_C or [physical.judged_temperature_C]


def _has_power(result: Result, physical: PhysicalFigures) -> bool:
    """The MTD is per watt made inside. The other two figures count the watts through edges too."""
    return any(figure is not None for figure in (result.mtd, physical.resistance_K_per_W, physical.max_power_W))


def _gain(result: Result, system: System) -> list[Figure]:
    """Return what the design gains over its baseline, at the objective that it was made for."""
    noun = "pour" if "plain_pour" in result.derived else "design"
    baseline, own = result.derived.get(f"plain_{noun}"), own_objective(result)
    if not (baseline and baseline.get(own.name)):
        return []
    label = f"Against a plain {noun}"
    mtd, entransy = result.objectives
    if result.objective == "entransy":
        ratio = baseline["entransy"] / entransy
        word = "worse" if ratio < 1 else "better"
    else:
        ratio = baseline["mtd"] / mtd
        word = "hotter" if ratio < 1 else "cooler"
    if abs(ratio - 1) < _THE_SAME:
        return [Figure(label, "the same")]
    kelvin = units.RISE.show(abs(ratio - 1) * own.value, system, 3)
    return [Figure(label, f"{kelvin} {word} ({percent(abs(1 - 1 / ratio))})")]


def _temperature(celsius: float, system: System) -> str:
    return Quantity("", "", "", celsius, units.TEMPERATURE).text(system)

"""What an engineer asks of a result first: does it pass, by how much, how sure is that, and what was gained?

Every place that shows a verdict takes its words and its colour from here.
"""

from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

from core.models.catalogue import model_named
from core.studies.reporting.quantities import Quantity, likely_range, objective_label, objective_quantities
from core.studies.result import NO_RISE_K, Result
from core.values import units
from core.values.numbers import percent, rounded
from core.values.units import System

Standing = Literal["passes", "marginal", "fails", "withheld", "no limit"]
Colour = Literal["green", "amber", "red", "grey"]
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
    physical = result.physical
    if not physical:
        model = model_named(result.model)
        shown = [q for q in objective_quantities(result) if q.value is not None]
        figures = [Figure(objective_label(model, q.name), q.text(system)) for q in shown]
        return Verdict("no limit", "a dimensionless design has no pass or fail", figures)
    # Where finite elements have overruled a theory, the margin and the likely range are theirs.
    checked = physical.get("checked_temperature_C")
    hottest, margin = physical["max_temperature_C"] if checked is None else checked, physical.get("margin_K")
    likely = physical.get("likely_range_C") or [hottest]

    def against_limit(label: str, celsius: float) -> Figure:
        # A junction is taken to be as uncertain as the hottest point.
        own_margin = None if margin is None else margin + (hottest - celsius)
        return Figure(label, _temperature(celsius, system), _standing(own_margin, max(likely) - hottest))

    figures = [against_limit("Hottest point" if checked is None else "Hottest, by finite elements", hottest)]
    if checked is not None:
        figures.append(Figure("By the theory", _temperature(physical["max_temperature_C"], system)))
    if physical.get("likely_range_C"):
        figures.append(Figure("Likely range", likely_range(result, system)))
    figures += _gain(result, system)
    if physical.get("mass_g"):
        figures.append(Figure("Mass", units.MASS.show(units.MASS.to_inner(physical["mass_g"], "g"), system, 3)))
    figures += _as_read(physical, system)
    hottest_first = sorted((physical.get("junctions_C") or {}).items(), key=lambda pair: -pair[1])
    junctions = [against_limit(*junction) for junction in hottest_first]
    if margin is None:
        unjudged = Verdict("no limit", "with no temperature limit, there is no pass or fail", figures, "", junctions)
        if "margin_K" not in physical:
            return unjudged
        if physical["max_rise_K"] < NO_RISE_K:
            return unjudged.withheld(_UNHEATED)
        return unjudged.withheld("the theory does not suit this part. Use finite elements")

    standing = figures[0].standing
    words = f"{units.RISE.show(abs(margin), system, 3)} {'over' if standing == 'fails' else 'under'} the limit"
    is_in_doubt = standing == "marginal" or (standing == "fails" and min(likely) < hottest + margin)
    doubt = "The limit is within the likely range, so test the part." if is_in_doubt else ""
    judged = Verdict(standing, words, figures, doubt, junctions)
    # Power only adds to what the boundaries bring, so a failure stands without it, and a pass does not.
    if standing == "fails" or _has_power(result):
        return judged
    if physical["max_rise_K"] < NO_RISE_K:
        return judged.withheld(_UNHEATED)
    return judged.withheld(f"this part has no power. Its boundary temperatures alone leave it {words}")


def _as_read(physical: dict[str, Any], system: System) -> list[Figure]:
    """A misread file shows in the part's size or its power. Results that a release saved have neither."""
    if "size_mm" not in physical:
        return []
    unit = units.LENGTH.unit(system)
    sizes = " × ".join(rounded(units.LENGTH.from_inner(size / 1000, unit), 4) for size in physical["size_mm"])
    entering, leaving = (units.POWER.show(physical[name], system, 4) for name in ("heat_in_W", "heat_out_W"))
    return [Figure("Size", f"{sizes} {unit}"), Figure("Heat", f"{entering} in, {leaving} out")]


def _standing(margin: float | None, could_be_hotter_by: float) -> Standing:
    if margin is None:
        return "no limit"
    if margin < 0:
        return "fails"
    return "marginal" if margin < could_be_hotter_by else "passes"


def _has_power(result: Result) -> bool:
    """The MTD is per watt made inside. The other two figures count the watts through edges too."""
    physical = result.physical or {}
    return any(f is not None for f in (result.mtd, physical.get("resistance_K_per_W"), physical.get("max_power_W")))


def _gain(result: Result, system: System) -> list[Figure]:
    """Return what the design gains over a plain one, at the objective that it was made for."""
    which = int(result.objective == "entransy")
    noun = "pour" if "plain_pour" in result.derived else "design"
    plain, own = result.derived.get(f"plain_{noun}"), objective_quantities(result)[which]
    if not (plain and plain.get(own.name)):
        return []
    ratio = plain[own.name] / result.objectives[which]
    if abs(ratio - 1) < _THE_SAME:
        return [Figure(f"Against a plain {noun}", "the same")]
    words = ("cooler", "hotter") if not which else ("better", "worse")
    change = f"{units.RISE.show(abs(ratio - 1) * own.value, system, 3)} {words[ratio < 1]}"
    return [Figure(f"Against a plain {noun}", f"{change} ({percent(abs(1 - 1 / ratio))})")]


def _temperature(celsius: float, system: System) -> str:
    return Quantity("", "", "", celsius, units.TEMPERATURE).text(system)

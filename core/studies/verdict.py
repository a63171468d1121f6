"""What an engineer asks of a result first: does it pass, by how much, how sure is that, and what was gained?"""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from core.models.catalogue import model_named
from core.studies.quantities import Quantity, likely_range, objective_label, objective_quantities
from core.studies.result import Result
from core.values import units
from core.values.numbers import percent
from core.values.units import System

Standing = Literal["passes", "fails", "no limit"]
_THE_SAME = 1e-3


class Figure(NamedTuple):
    """`standing` is against the limit, for a temperature."""

    label: str
    text: str
    standing: Standing = "no limit"


@dataclass(frozen=True)
class Verdict:
    """`margin` is in words, and empty with no limit. `doubt` says if the likely range reaches across the limit.

    `figures` lead with the hottest point. `junctions` come hottest first.
    """

    standing: Standing
    margin: str
    figures: list[Figure]
    doubt: str = ""
    junctions: list[Figure] = field(default_factory=list)

    @property
    def headline(self) -> str:
        return f"{self.standing.capitalize()}: {self.margin}. {self.doubt}".strip() if self.margin else ""


def verdict(result: Result, system: System) -> Verdict:
    physical = result.physical
    if not physical:
        model = model_named(result.model)
        shown = [q for q in objective_quantities(result) if q.value is not None]
        return Verdict("no limit", "", [Figure(objective_label(model, q.name), q.text(system)) for q in shown])
    hottest, margin = physical["max_temperature_C"], physical.get("margin_K")
    limit = None if margin is None else hottest + margin

    def against_limit(label: str, celsius: float) -> Figure:
        standing: Standing = "no limit" if limit is None else "passes" if celsius <= limit else "fails"
        return Figure(label, _temperature(celsius, system), standing)

    figures, doubt = [against_limit("Hottest point", hottest)], ""
    if likely := physical.get("likely_range_C"):
        figures.append(Figure("Likely range", likely_range(result, system)))
        if limit is not None and likely[0] < limit < likely[1]:
            doubt = "The limit is within the likely range, so test the part."
    figures += _gain(result, system)
    if physical.get("mass_g"):
        figures.append(Figure("Mass", units.MASS.show(units.MASS.to_inner(physical["mass_g"], "g"), system, 3)))
    junctions = sorted((physical.get("junctions_C") or {}).items(), key=lambda pair: -pair[1])
    side = "under" if figures[0].standing == "passes" else "over"
    words = "" if margin is None else f"{units.RISE.show(abs(margin), system, 3)} {side} the limit"
    return Verdict(figures[0].standing, words, figures, doubt, [against_limit(*junction) for junction in junctions])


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

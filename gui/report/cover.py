"""A report's first page, which can be signed and read without the rest."""

import math
from dataclasses import replace

from core.exports.subject import Subject
from core.studies.reporting import quantities as listed
from core.studies.reporting.quantities import Quantity
from core.studies.reporting.verdict import Figure, Verdict, verdict
from core.studies.result import TOO_HOT
from core.values.units import LENGTH, RATIO
from gui.markup import verdict_colours
from gui.report import figures
from gui.report.blocks import Block, Cell, pairs, paragraphs, row, section, shortened, space
from gui.report.pages import Page, fitted, height_of, least_height_of
from gui.state.preferences import LIGHT

_MOST_DIMENSIONS, _MOST_WARNINGS = 12, 3
MOST_JUNCTIONS = 6
# The figures in a row, and those that fill up the verdict's own.
_ACROSS, _BESIDE = 4, ("limit", "mean_rise_K", "resistance_K_per_W", "max_power_W")


def cover(subject: Subject, date: str, spare: list[list[Block]], room: float) -> tuple[Page, list[Block]]:
    """Return the page, with any `spare` sections that fit, the last by preference, and then the others."""
    field = section("Temperature", figures.fields({"": subject.picture}, subject.system))
    dimensions = section("Main dimensions", _dimensions(subject))
    judged = verdict(subject.result, subject.system)
    heading = "Junctions" if len(judged.junctions) <= MOST_JUNCTIONS else "The hottest junctions"
    junctions = section(heading, junction_table(judged.junctions[:MOST_JUNCTIONS]))
    body = [*_title(subject, date), *_verdict(subject, judged), *_warnings(subject), *field, *junctions, *dimensions]
    signatures, left_over = _signatures(), list[Block]()
    for blocks in reversed(spare):
        if height_of([*body, *signatures]) + least_height_of(blocks) <= room:
            body += blocks
        else:
            left_over = blocks + left_over
    body = fitted(body, room - height_of(signatures))
    return [*body, space(room - height_of([*body, *signatures])), *signatures], left_over


def _title(subject: Subject, date: str) -> list[Block]:
    model = subject.evaluator.case.model
    facts = {
        "Author": (shortened(subject.author, 80), 0.3),
        "Date": (date, 0.15),
        "Design": (f"{model.title}: {listed.caption(subject.result).lower()}", 0.55),
    }
    return [
        row(Cell("THERMAL DESIGN REPORT", size=10, bold=True, colour=LIGHT.faint), above=0, below=0),
        row(Cell(shortened(subject.name or model.title, 120), size=22, bold=True, underlined=True), below=5),
        row(*(Cell(label, share, 9, colour=LIGHT.faint) for label, (_, share) in facts.items()), above=6, below=0),
        row(*(Cell(text, share) for text, share in facts.values()), above=0, below=10),
    ]


def _verdict(subject: Subject, judged: Verdict) -> list[Block]:
    ink, fill = verdict_colours(judged.standing, LIGHT)
    words = judged.headline or judged.explanation
    blocks = [row(Cell(words, size=16 if judged.headline else 11, bold=True, colour=ink, fill=fill), above=9, below=9)]
    known = {quantity.name: quantity for quantity in listed.quantities(subject.result)}
    beside = [Figure(known[name].label, known[name].text(subject.system)) for name in _BESIDE if name in known]
    shown = [*judged.figures, *beside][: _ACROSS * math.ceil((len(judged.figures) + ("limit" in known)) / _ACROSS)]
    for start in range(0, len(shown), _ACROSS):
        blocks += _figures(shown[start : start + _ACROSS])
    return [*blocks, space(4)]


def _figures(shown: list[Figure]) -> list[Block]:
    """Return labels over their figures, each as wide as its words need."""
    needs = [max(len(figure.label), 1.6 * len(figure.text), 20) for figure in shown]
    shares = [need / max(sum(needs), 20 * _ACROSS) for need in needs]
    labels = (Cell(figure.label, share, 9, colour=LIGHT.faint) for figure, share in zip(shown, shares, strict=True))
    texts = (Cell(figure.text, share, 15, bold=True) for figure, share in zip(shown, shares, strict=True))
    return [row(*labels, above=8, below=0), row(*texts, above=0)]


def junction_table(junctions: list[Figure]) -> list[Block]:
    remarks = {"fails": ", over the limit", "marginal": ", near the limit"}
    return pairs([(j.label + remarks.get(j.standing, ""), j.text) for j in junctions])


def _warnings(subject: Subject) -> list[Block]:
    warnings = [warning for warning in subject.result.warnings if warning != TOO_HOT]
    shown = [f"Warning: {shortened(warning, 300)}" for warning in warnings[:_MOST_WARNINGS]]
    more = ["There are more under Assumptions and warnings."] * (len(warnings) > _MOST_WARNINGS)
    return paragraphs(shown + more, LIGHT.caution)


def _dimensions(subject: Subject) -> list[Block]:
    system, every = subject.system, listed.quantities(subject.result)
    lengths = [quantity for quantity in every if quantity.section == listed.DIMENSIONS]

    def is_built_to(quantity: Quantity) -> bool:
        return isinstance(quantity.value, int) or quantity.kind is not RATIO or not subject.result.physical

    design = [quantity for quantity in every if quantity.section == listed.DESIGN and is_built_to(quantity)]
    named = {quantity.label: quantity.text(system) for quantity in (*overall_size(subject), *design, *lengths)}
    return pairs(list(named.items())[:_MOST_DIMENSIONS])


def overall_size(subject: Subject) -> list[Quantity]:
    if not subject.result.physical:
        return []
    drawing = subject.drawing
    left, bottom, right, top = drawing.outline.bounds
    heights = [z for body in drawing.solids for p in body.prisms if p.along == "z" for z in (p.low, p.high)]
    depth = max(heights) - min(heights) if heights else subject.thickness
    sizes = {"Overall, along x": right - left, "Overall, along y": top - bottom, "Overall, along z": depth}
    return [Quantity(listed.DIMENSIONS, "", label, size / 1000, LENGTH) for label, size in sizes.items()]


def _signatures() -> list[Block]:
    line, gap = Cell(share=0.3, size=9, colour=LIGHT.faint), Cell(share=0.05)
    blank = replace(line, underlined=True)
    prepared, checked, approved = (
        replace(line, text=f"{step} by, and date") for step in ("Prepared", "Checked", "Approved")
    )
    return [row(blank, gap, blank, gap, blank, above=30), row(prepared, gap, checked, gap, approved, below=0)]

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
from gui.report.blocks import Cell, Flowable, pairs, paragraphs, row, section, shortened, space
from gui.report.pages import Page, fitted, height_of, least_height_of
from gui.state.preferences import LIGHT

_MOST_DIMENSIONS = 12
_MOST_WARNINGS = 3
MOST_JUNCTIONS = 6
_FIGURES_IN_A_ROW = 4
# These fill up the last row of the verdict's own figures.
_FILLERS = ("limit", "mean_rise_K", "resistance_K_per_W", "max_power_W")


def cover(subject: Subject, date: str, spare: list[list[Flowable]], page_height: float) -> tuple[Page, list[Flowable]]:
    """Return the page, with any `spare` sections that fit, the last by preference, and then the others."""
    field = section("Temperature", figures.fields({"": subject.picture}, subject.system))
    dimensions = section("Main dimensions", _dimensions(subject))
    judged = verdict(subject.result, subject.system)
    heading = "Junctions" if len(judged.junctions) <= MOST_JUNCTIONS else "The hottest junctions"
    junctions = section(heading, junction_table(judged.junctions[:MOST_JUNCTIONS]))
    body = [*_title(subject, date), *_verdict(subject, judged), *_warnings(subject), *field, *junctions, *dimensions]
    signatures = _signatures()
    left_over: list[Flowable] = []
    for blocks in reversed(spare):
        if height_of([*body, *signatures]) + least_height_of(blocks) <= page_height:
            body += blocks
        else:
            left_over = blocks + left_over
    body = fitted(body, page_height - height_of(signatures))
    return [*body, space(page_height - height_of([*body, *signatures])), *signatures], left_over


def _title(subject: Subject, date: str) -> list[Flowable]:
    model = subject.evaluator.case.model
    facts = {
        "Author": (shortened(subject.author, 80), 0.3),
        "Date": (date, 0.15),
        "Design": (f"{model.title}: {listed.caption(subject.result).lower()}", 0.55),
    }
    return [
        row(Cell("THERMAL DESIGN REPORT", size=10, bold=True, colour=LIGHT.faint), above=0, below=0),
        row(Cell(shortened(subject.name or model.title, 120), size=22, bold=True, underlined=True), below=5),
        row(*(Cell(label, width, 9, colour=LIGHT.faint) for label, (_, width) in facts.items()), above=6, below=0),
        row(*(Cell(text, width) for text, width in facts.values()), above=0, below=10),
    ]


def _verdict(subject: Subject, judged: Verdict) -> list[Flowable]:
    ink, fill = verdict_colours(judged.standing, LIGHT)
    words = judged.headline or judged.explanation
    blocks = [row(Cell(words, size=16 if judged.headline else 11, bold=True, colour=ink, fill=fill), above=9, below=9)]
    known = {quantity.name: quantity for quantity in listed.quantities(subject.result)}
    fillers = [Figure(known[name].label, known[name].text(subject.system)) for name in _FILLERS if name in known]
    needed = len(judged.figures) + 1 if "limit" in known else len(judged.figures)
    shown = [*judged.figures, *fillers][: _FIGURES_IN_A_ROW * math.ceil(needed / _FIGURES_IN_A_ROW)]
    for start in range(0, len(shown), _FIGURES_IN_A_ROW):
        blocks += _figures(shown[start : start + _FIGURES_IN_A_ROW])
    return [*blocks, space(4)]


def _figures(shown: list[Figure]) -> list[Flowable]:
    """Return labels over their figures, each as wide as its words need."""
    needs = [max(len(figure.label), 1.6 * len(figure.text), 20) for figure in shown]
    widths = [need / max(sum(needs), 20 * _FIGURES_IN_A_ROW) for need in needs]
    labels = (Cell(figure.label, width, 9, colour=LIGHT.faint) for figure, width in zip(shown, widths, strict=True))
    texts = (Cell(figure.text, width, 15, bold=True) for figure, width in zip(shown, widths, strict=True))
    return [row(*labels, above=8, below=0), row(*texts, above=0)]


def junction_table(junctions: list[Figure]) -> list[Flowable]:
    remarks = {"fails": ", over the limit", "marginal": ", near the limit"}
    return pairs([(j.label + remarks.get(j.standing, ""), j.text) for j in junctions])


def _warnings(subject: Subject) -> list[Flowable]:
    warnings = [warning for warning in subject.result.warnings if warning != TOO_HOT]
    shown = [f"Warning: {shortened(warning, 300)}" for warning in warnings[:_MOST_WARNINGS]]
    if len(warnings) > _MOST_WARNINGS:
        shown.append("There are more under Assumptions and warnings.")
    return paragraphs(shown, LIGHT.caution)


def _dimensions(subject: Subject) -> list[Flowable]:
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


def _signatures() -> list[Flowable]:
    line, gap = Cell(width=0.3, size=9, colour=LIGHT.faint), Cell(width=0.05)
    blank = replace(line, underlined=True)
    prepared, checked, approved = (
        replace(line, text=f"{step} by, and date") for step in ("Prepared", "Checked", "Approved")
    )
    return [row(blank, gap, blank, gap, blank, above=30), row(prepared, gap, checked, gap, approved, below=0)]

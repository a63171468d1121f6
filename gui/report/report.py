"""The report: all that a reviewer needs to judge one design, taken from what its model declares."""

import datetime
from collections import Counter
from pathlib import Path

from PySide6.QtGui import QPageSize

from core.errors import InputError, SolveError
from core.exports.subject import Subject
from core.models.base import OBJECTIVES
from core.studies.analyses.curves import curve, plotted
from core.studies.analyses.datasheets import METHOD, datasheets, patterns
from core.studies.commands.compare import beside_the_other
from core.studies.reporting import quantities as listed
from core.studies.reporting.quantities import Quantity
from core.studies.reporting.verdict import verdict
from core.studies.result import Comparison, Result
from gui.plots.studies import cost_chart, curve_charts, datasheet_chart, trade_off_chart
from gui.report import figures, wording
from gui.report.blocks import Cell, Flowable, captioned, pairs, paragraphs, row, section, subsection, table
from gui.report.cover import MOST_JUNCTIONS, cover, junction_table
from gui.report.pages import paginated, usable_height, write_pages
from gui.state.preferences import LIGHT

_LONG_LIST = 4  # A list of this many figures has a heading of its own.
_IN_THE_VERDICT = ("junctions_C.", "likely_range_C.")


def write_report(path: Path, subject: Subject) -> None:
    paper = QPageSize(QPageSize.PageSizeId.A4 if subject.system == "SI" else QPageSize.PageSizeId.Letter)
    date, page_height = datetime.date.today().isoformat(), usable_height(paper)
    spare = [section("Inputs", _inputs(subject)), section("Drawing", [figures.drawing(subject)])]
    first, left_over = cover(subject, date, spare, page_height)
    both, compared = _both_designs(subject)
    rest = [
        *left_over,
        *section("Inside the part", figures.inside(subject.picture, subject.system)),
        *section("The MTD and entransy designs", both),
        *section("Further results" if compared else "Results", _results(subject, compared)),
        *section("Datasheet", _datasheet(subject)),
        *section("Sensitivity", _sensitivity(subject)),
        *section("Assumptions and warnings", _cautions(subject)),
        *section("Method and sources", paragraphs(wording.method(subject))),
        *subsection("Sources", paragraphs(wording.sources(subject))),
    ]
    footer = f"Constructal Studio · {date} · {subject.title}"
    write_pages(path, [first, *paginated(rest, page_height)], paper, subject.title, footer)


def _inputs(subject: Subject) -> list[Flowable]:
    case = subject.evaluator.case
    blocks = paragraphs([case.model.summary])
    blocks += table(("Input", "As typed", "As used"), wording.typed_inputs(subject), (0.36, 0.32, 0.32))
    for entry in case.model.engineering:
        if (value := case.given.get(entry.name)) is not None:
            blocks += subsection(entry.label, paragraphs(entry.details(value, subject.system)))
    return blocks


def _is_itemized(quantity: Quantity) -> bool:
    """Say whether it is one of a list, as of junctions or probes."""
    return "." in quantity.name


def _results(subject: Subject, compared: set[str]) -> list[Flowable]:
    """List the figures that were not `compared`, by section. A long list has a table of its own."""
    shown = [q for q in listed.quantities(subject.result) if q.section not in (listed.INPUTS, listed.DESIGN)]
    shown = [q for q in shown if q.label not in compared and not q.name.startswith(_IN_THE_VERDICT)]
    lengths = Counter(quantity.name.partition(".")[0] for quantity in shown)
    groups: dict[str, list[tuple[str, str]]] = {}
    for quantity in shown:
        name, heading, label = quantity.name.partition(".")[0], quantity.section, quantity.label
        if lengths[name] >= _LONG_LIST:
            heading = subject.evaluator.case.model.output(name).label
            item = label.removeprefix(heading).strip()
            label = label if item.isdigit() else item
        groups.setdefault(heading, []).append((label, quantity.text(subject.system)))
    blocks = [block for heading, named in groups.items() for block in subsection(heading, pairs(named))]
    junctions = verdict(subject.result, subject.system).junctions
    if len(junctions) > MOST_JUNCTIONS:
        blocks += subsection("All junctions", junction_table(junctions))
    return blocks


def _both_designs(subject: Subject) -> tuple[list[Flowable], set[str]]:
    """Return the section, and the labels in its table. After a search for one objective, search for the other."""
    if isinstance(outcome := subject.record.outcome, Comparison):
        return _side_by_side(subject, outcome)
    if not subject.result.objective:
        return [], set()
    try:
        return _side_by_side(subject, beside_the_other(subject.evaluator, subject.result))
    except (InputError, SolveError) as error:
        return paragraphs([f"No design was found for the other objective. {error}"]), set()


def _side_by_side(subject: Subject, comparison: Comparison) -> tuple[list[Flowable], set[str]]:
    system, model = subject.system, subject.evaluator.case.model
    optima: list[Result] = [getattr(comparison, objective) for objective in OBJECTIVES]
    labels = [listed.objective_label(model, objective) for objective in OBJECTIVES]
    pictures = {label: subject.evaluator.picture(r.design) for label, r in zip(labels, optima, strict=True)}
    itemized = {q.label for result in optima for q in listed.quantities(result) if _is_itemized(q)}
    itemized -= {q.label for q in listed.quantities(optima[0]) if q.section == listed.TEMPERATURES}
    rows = [r for r in listed.differences(optima[0], optima[1], system) if r[0] not in itemized and all(r[1:3])]
    charts = [trade_off_chart(comparison, system)] if len(comparison.front) > 1 else []
    if comparison.against_cost:
        charts.append(cost_chart(comparison.against_cost, system))
    reported = f"The rest of this report is of the design that is {listed.caption(subject.result).lower()}."
    return [
        row(Cell(f"{comparison.summary} {reported}"), keeps_next=True),
        *figures.fields(pictures, system),
        *table(("Best for", *labels, "Change"), rows, (0.31, 0.25, 0.32, 0.12)),
        *figures.charts(charts),
    ], {label for label, *_ in rows}


def _datasheet(subject: Subject) -> list[Flowable]:
    sheets = datasheets(subject.evaluator.case, subject.result)
    sheets += patterns(subject.evaluator.case, subject.result, subject.evaluator.monitor)
    charts = figures.charts([datasheet_chart(sheet, subject.system) for sheet in sheets])
    return captioned(charts, [*(sheet.verdict for sheet in sheets if sheet.verdict), METHOD])


def _sensitivity(subject: Subject) -> list[Flowable]:
    """Show both objectives against the first design variable, and what tolerances do."""
    case, result = subject.evaluator.case, subject.result
    methods = case.model.methods if case.method == "fem" else (case.method,)
    curves = [curve(case, result.design, [v.name], m, subject.monitor) for v in plotted(case)[:1] for m in methods]
    blocks = figures.charts(curve_charts(curves, result, subject.system)) if curves else []
    if result.robustness:
        blocks.append(figures.effects(result.robustness.effects))
    return blocks


def _cautions(subject: Subject) -> list[Flowable]:
    result = subject.result
    return [
        *subsection("Warnings", paragraphs(result.warnings, LIGHT.caution) or paragraphs(["None."])),
        *subsection("Assumptions", paragraphs(wording.assumptions(subject))),
        *subsection("Notes", paragraphs(listed.remarks(result))),
    ]

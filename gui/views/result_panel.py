"""The verdict on the design on show, then its warnings and figures."""

from dataclasses import replace
from html import escape

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QTextBrowser

from core.studies.analyses.free_shape import gain
from core.studies.reporting import quantities as listed
from core.studies.reporting.quantities import Quantity
from core.studies.reporting.verdict import BADGES, Figure, Verdict, verdict
from core.studies.result import TOO_HOT, Result
from gui import markup
from gui.state.preferences import Colours, Preferences
from gui.state.session import Session

_IN_VERDICT = ("max_temperature_C", "checked_temperature_C", "margin_K", "likely_range_C", "mass_g", "junctions_C")
# Figures that change faster than this cannot be read, and the field can use the time.
_MILLISECONDS_IN_A_DRAG = 120
_MOST_JUNCTIONS = 8


class ResultPanel(QTextBrowser):
    """Figures that have no unit wait behind a link."""

    def __init__(self, session: Session, preferences: Preferences) -> None:
        super().__init__()
        self._session, self._preferences = session, preferences
        self._drawn: tuple[object, ...] = ()
        self._shows_all = False
        self.setAccessibleName("Result")
        self.setTabChangesFocus(True)
        self.setOpenLinks(False)
        self.anchorClicked.connect(self.toggle_all)
        self.document().setDocumentMargin(5)
        self._soon = QTimer(self, singleShot=True, interval=_MILLISECONDS_IN_A_DRAG)
        self._soon.timeout.connect(self.refresh)
        for signal in (session.shown_changed, session.staleness_changed, preferences.changed):
            signal.connect(self._follow)
        self.refresh()

    def toggle_all(self) -> None:
        self._shows_all = not self._shows_all
        self.refresh()

    def _follow(self) -> None:
        if not self._session.state.is_dragging:
            self.refresh()
        elif not self._soon.isActive():
            self._soon.start()

    def refresh(self) -> None:
        session, preferences = self._session, self._preferences
        is_stale = session.is_stale
        state = (
            session.shown and session.shown.result,
            is_stale,
            session.state.is_rough,
            session.state.is_typing,
            self._shows_all,
            preferences.system,
            preferences.colours,
        )
        if state != self._drawn:
            self._drawn = state
            scrolled = self.verticalScrollBar().value()
            self.setHtml(self._html(is_stale))
            self.verticalScrollBar().setValue(scrolled)

    def _verdict(self, result: Result) -> Verdict:
        session, judged = self._session, verdict(result, self._preferences.system)
        if session.state.is_typing:
            return judged.withheld("out of date. Press Enter to solve with what you have typed")
        if session.is_stale:
            return judged.withheld("out of date. These figures are for earlier inputs")
        if session.state.is_rough and result.method == "theory" and session.form.method == "fem" and judged.headline:
            return judged.withheld("these are the theory's figures, until finite elements have theirs")
        return judged

    def _html(self, is_stale: bool) -> str:
        session, system, colours = self._session, self._preferences.system, self._preferences.colours
        if not session.shown:
            return markup.paragraphs(["The result will be here."], colours.faint)
        result = session.shown.result
        if is_stale:
            colours = replace(colours, **dict.fromkeys(("ink", "caution", "fault", "passing"), colours.idle))
        caption = listed.caption(result) + (". This is a first answer." if session.state.is_rough else "")
        judged = self._verdict(result)
        has_banner = bool(result.physical) or is_stale
        notes = listed.remarks(result) if self._shows_all else result.notes
        gains = [gain(result, session.baseline.result)] if session.baseline and result.design else []
        warnings = [warning for warning in result.warnings if warning != TOO_HOT]
        main, rest = _parted(result)
        link = "Fewer figures" if self._shows_all else "More figures, and their accuracy"
        return (
            f'<div style="color:{colours.ink}">'
            + (banner_markup(judged, colours) if has_banner else "")
            + figures_markup(judged, colours)
            + ("" if is_stale else markup.paragraphs([caption], colours.faint))
            + markup.paragraphs(gains, colours.ink)
            + markup.paragraphs(warnings, colours.caution, "⚠ ")
            + markup.sections(main, system, colours)
            + f'<p style="margin:4px 0"><a href="all" style="color:{colours.accent}">{escape(link)}</a></p>'
            + (markup.sections(rest, system, colours) if self._shows_all else "")
            + f"<small>{markup.paragraphs(notes, colours.faint)}</small>"
            + "</div>"
        )


def _parted(result: Result) -> tuple[list[Quantity], list[Quantity]]:
    """Return the figures that an engineer looks for first, and the rest. The verdict has some of its own."""
    found = [q for q in listed.quantities(result) if q.name.partition(".")[0] not in _IN_VERDICT]
    lengths = {q.label for q in found if q.section == listed.DIMENSIONS}
    entransy = "entransy_K" if any(q.name == "entransy_K" for q in found) else "mean_rise_K"
    aims = {"max_rise_K": "MTD", entransy: "entransy"}
    left_out = (listed.INPUTS,) if result.physical else (listed.INPUTS, listed.OBJECTIVES)
    found = [
        replace(q, label=f"{q.label} ({aims[q.name]})") if q.name in aims else q
        for q in found
        if q.section not in left_out and not (q.section == listed.DESIGN and q.label in lengths)
    ]
    main = [q for q in found if listed.is_key_figure(q, result)]
    if result.physical:
        main = [replace(q, section=listed.DESIGN) if q.section == listed.DIMENSIONS else q for q in main]
    return main, [q for q in found if not listed.is_key_figure(q, result)]


def figures_markup(verdict: Verdict, colours: Colours) -> str:
    first, *others = verdict.figures
    hottest = f'<span style="font-size:xx-large; font-weight:600">{escape(first.text)}</span>'
    rows = [markup.pair_row(first.label, hottest), *(_row(figure, colours) for figure in others)]
    if junctions := verdict.junctions:
        heading = "Junctions"
        if len(junctions) > _MOST_JUNCTIONS:
            heading += f", the hottest {_MOST_JUNCTIONS} of {len(junctions)}"
        rows += [
            markup.heading_row(heading, colours),
            *(_row(j, colours) for j in junctions[:_MOST_JUNCTIONS]),
        ]
    return markup.pairs(rows)


def banner_markup(verdict: Verdict, colours: Colours) -> str:
    ink, tint = markup.verdict_colours(verdict.standing, colours)
    words, badge = escape(verdict.explanation), verdict.badge
    if badge.word:
        words = f'<span style="font-size:x-large; font-weight:600">{badge.mark} {badge.word}</span><br>{words}'
    cell = f'<td bgcolor="{tint}" style="color:{ink}">{words}</td>'
    return f'<table width="100%" cellspacing="0" cellpadding="6" style="margin-bottom:2px"><tr>{cell}</tr></table>'


def _row(figure: Figure, colours: Colours) -> str:
    mark = BADGES[figure.standing].mark
    ink = markup.verdict_colours(figure.standing, colours)[0] if mark else colours.ink
    return markup.pair_row(figure.label[:40], f'<span style="color:{ink}">{escape(figure.text)} {mark}</span>')

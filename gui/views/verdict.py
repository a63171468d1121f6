"""A verdict as rich text: whether the design passes, then the few figures that say by how much and how surely."""

from html import escape

from core.studies.reporting.verdict import BADGES, Figure, Verdict
from gui import markup
from gui.state.preferences import Colours

_MOST_JUNCTIONS = 8


def figures_markup(verdict: Verdict, colours: Colours) -> str:
    first, *others = verdict.figures
    hottest = f'<span style="font-size:xx-large; font-weight:600">{escape(first.text)}</span>'
    rows = [markup.pair_row(first.label, hottest), *(_row(figure, colours) for figure in others)]
    if junctions := verdict.junctions:
        more = f", the hottest {_MOST_JUNCTIONS} of {len(junctions)}" * (len(junctions) > _MOST_JUNCTIONS)
        rows += [
            markup.heading_row(f"Junctions{more}", colours),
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

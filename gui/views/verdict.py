"""A verdict as rich text: whether the design passes, then the few figures that say by how much and how surely."""

from html import escape

from core.studies.verdict import Figure, Verdict
from gui import markup
from gui.state.preferences import Colours

_WORDS = {"passes": "✓ Passes", "fails": "✕ Fails"}
_MOST_JUNCTIONS, _TINT = 8, 0.12


def verdict_markup(verdict: Verdict, colours: Colours, *, in_units: bool) -> str:
    first, *others = verdict.figures
    hottest = f'<span style="font-size:xx-large; font-weight:600">{escape(first.text)}</span>'
    rows = [markup.pair_row(first.label, hottest), *(_row(figure, colours) for figure in others)]
    if junctions := verdict.junctions:
        more = f", the hottest {_MOST_JUNCTIONS} of {len(junctions)}" * (len(junctions) > _MOST_JUNCTIONS)
        rows += [
            markup.heading_row(f"Junctions{more}", colours),
            *(_row(j, colours) for j in junctions[:_MOST_JUNCTIONS]),
        ]
    return _banner(verdict, colours) * in_units + markup.pairs(rows)


def _colour(standing: str, colours: Colours) -> str:
    return {"passes": colours.passing, "fails": colours.fault}.get(standing, colours.ink)


def _banner(verdict: Verdict, colours: Colours) -> str:
    if verdict.margin:
        colour = (
            colours.caution if verdict.doubt and verdict.standing == "passes" else _colour(verdict.standing, colours)
        )
        word = f'<span style="font-size:x-large; font-weight:600">{_WORDS[verdict.standing]}</span>'
        words = f"{word}<br>{escape(verdict.margin)}. {escape(verdict.doubt)}"
    else:
        colour, words = colours.faint, "Give a temperature limit, to see if it passes."
    cell = f'<td bgcolor="{_tinted(colours.paper, colour)}" style="color:{colour}">{words}</td>'
    return f'<table width="100%" cellspacing="0" cellpadding="6" style="margin-bottom:2px"><tr>{cell}</tr></table>'


def _tinted(paper: str, ink: str) -> str:
    channels = zip(bytes.fromhex(paper[1:]), bytes.fromhex(ink[1:]), strict=True)
    return "#" + bytes(round(under + _TINT * (over - under)) for under, over in channels).hex()


def _row(figure: Figure, colours: Colours) -> str:
    mark = _WORDS.get(figure.standing, "")[:1]
    value = f'<span style="color:{_colour(figure.standing, colours)}">{escape(figure.text)} {mark}</span>'
    return markup.pair_row(figure.label[:40], value)

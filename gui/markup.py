"""Results as rich text, for the result panel and the report. All text goes in escaped."""

import itertools
from collections.abc import Iterable, Sequence
from html import escape

from core.studies.reporting.quantities import Quantity
from core.studies.reporting.verdict import BADGES, Standing
from core.values.units import System
from gui.state.preferences import Colours

_TINT = 0.12  # The fraction of a verdict's ink in the tint behind it.


def verdict_colours(standing: Standing, colours: Colours) -> tuple[str, str]:
    """Return the ink of a verdict in a theme, and the tint behind it."""
    inks = {"green": colours.passing, "amber": colours.caution, "red": colours.fault, "grey": colours.faint}
    ink = inks[BADGES[standing].colour]
    channels = zip(bytes.fromhex(colours.paper[1:]), bytes.fromhex(ink[1:]), strict=True)
    return ink, "#" + bytes(round(under + _TINT * (over - under)) for under, over in channels).hex()


def paragraphs(texts: Iterable[str], colour: str, lead: str = "") -> str:
    return "".join(f'<p style="color:{colour}; margin:3px 0">{lead}{escape(text)}</p>' for text in texts)


def heading_row(text: str, colours: Colours) -> str:
    return f'<tr><td colspan="2" style="padding-top:5px; color:{colours.faint}"><b>{escape(text)}</b></td></tr>'


def pair_row(label: str, value: str) -> str:
    """`value` is markup already."""
    return f'<tr><td valign="middle">{escape(label)}</td><td align="right" style="white-space:nowrap">{value}</td></tr>'


def pairs(rows: Iterable[str]) -> str:
    return f'<table width="100%" cellspacing="0" cellpadding="1">{"".join(rows)}</table>'


def sections(quantities: Iterable[Quantity], system: System, colours: Colours) -> str:
    """Return a table of quantities under their sections' headings."""
    rows = []
    for section, group in itertools.groupby(quantities, lambda quantity: quantity.section):
        rows += [heading_row(section, colours), *(pair_row(q.label, escape(q.text(system)[:40])) for q in group)]
    return pairs(rows)


def table(headings: Sequence[str], rows: Iterable[Sequence[str]], colours: Colours) -> str:
    def line(cells: Sequence[str], tag: str, background: str) -> str:
        aligned = (f'<{tag} align="{"right" if i else "left"}">{escape(cell)}</{tag}>' for i, cell in enumerate(cells))
        return f'<tr bgcolor="{background}">{"".join(aligned)}</tr>'

    body = "".join(line(row, "td", colours.panel if i % 2 else colours.paper) for i, row in enumerate(rows))
    return f'<table width="100%" cellspacing="0" cellpadding="2">{line(headings, "th", colours.panel)}{body}</table>'

"""What a report's pages are filled with. Sizes are in pixels of a page at 96 dpi, and all text is plain text."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QAbstractTextDocumentLayout, QColor, QFont, QPainter, QPalette, QTextDocument, QTextOption

from gui.state.preferences import LIGHT

# A4 and Letter, less their margins, are both at least this wide.
WIDTH = 656
_PADDING = 4
_GUTTER = 0.04  # Between two columns of figures, as a fraction of the width.
_MOST_LETTERS = 1500  # In a cell of the full width, so that no row outgrows a page.


@dataclass(frozen=True)
class Flowable:
    """A strip that no page break cuts. A figure has a `tallest` height that it can use, and can also shrink.

    A table's row has the `headings` to repeat if it opens a page.
    """

    height: float
    paint: Callable[[QPainter, QRectF], None]
    tallest: float | None = None
    keeps_next: bool = False
    headings: "Flowable | None" = None


@dataclass(frozen=True)
class Cell:
    """`width` is a fraction of the page's."""

    text: str = ""
    width: float = 1.0
    size: int = 11
    bold: bool = False
    colour: str = LIGHT.ink
    on_right: bool = False
    fill: str = ""
    underlined: bool = False


def row(*cells: Cell, above: float = 2, below: float = 2, keeps_next: bool = False) -> Flowable:
    documents = [_document(cell) for cell in cells]

    def paint(painter: QPainter, place: QRectF) -> None:
        left = place.left()
        for cell, document in zip(cells, documents, strict=True):
            width = cell.width * WIDTH
            if cell.fill:
                painter.fillRect(QRectF(left, place.top(), width, place.height()), QColor(cell.fill))
            if cell.underlined:
                painter.fillRect(QRectF(left, place.bottom() - 0.7, width, 0.7), QColor(LIGHT.faint))
            context = QAbstractTextDocumentLayout.PaintContext()
            context.palette.setColor(QPalette.ColorRole.Text, QColor(cell.colour))
            painter.save()
            painter.translate(left + _PADDING, place.top() + above)
            document.documentLayout().draw(painter, context)
            painter.restore()
            left += width

    return Flowable(above + max(document.size().height() for document in documents) + below, paint, None, keeps_next)


def _document(cell: Cell) -> QTextDocument:
    document, font = QTextDocument(), QFont()
    font.setPixelSize(cell.size)
    font.setBold(cell.bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    document.setDefaultFont(font)
    option = QTextOption(Qt.AlignmentFlag.AlignRight if cell.on_right else Qt.AlignmentFlag.AlignLeft)
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    document.setDefaultTextOption(option)
    document.setUseDesignMetrics(True)
    document.setDocumentMargin(0)
    document.setPlainText(shortened(cell.text, round(_MOST_LETTERS * cell.width)))
    document.setTextWidth(cell.width * WIDTH - 2 * _PADDING)
    return document


def shortened(text: str, most: int) -> str:
    line = " ".join(text.split())
    return line if len(line) <= most else line[: most - 1] + "…"


def space(height: float) -> Flowable:
    return Flowable(height, lambda *_: None, keeps_next=True)


def section(title: str, blocks: Sequence[Flowable]) -> list[Flowable]:
    """Return the blocks under a heading, or nothing if there are none."""
    heading = row(Cell(title, size=14, bold=True, underlined=True), above=14, keeps_next=True)
    return [heading, space(5), *blocks] if blocks else []


def subsection(title: str, blocks: Sequence[Flowable]) -> list[Flowable]:
    return [row(Cell(title, bold=True, colour=LIGHT.faint), above=8, keeps_next=True), *blocks] if blocks else []


def paragraphs(texts: Sequence[str], colour: str = LIGHT.ink) -> list[Flowable]:
    return [row(Cell(text, colour=colour), above=2, below=3) for text in texts]


def captioned(figures: Sequence[Flowable], texts: Sequence[str]) -> list[Flowable]:
    """Return figures with their caption, which stays on the page of the last."""
    if not figures:
        return []
    return [*figures[:-1], replace(figures[-1], keeps_next=True), *paragraphs([" ".join(texts)], LIGHT.faint)]


def table(headings: Sequence[str], rows: Sequence[Sequence[str]], widths: Sequence[float]) -> list[Flowable]:
    """Return a table with words in its first column and figures in the rest."""
    columns = [Cell(width=width, on_right=index > 0) for index, width in enumerate(widths)]

    def cells(texts: Sequence[str], fill: str = "") -> list[Cell]:
        return [replace(column, text=text, fill=fill) for column, text in zip(columns, texts, strict=True)]

    head = row(*(replace(cell, bold=True, underlined=True) for cell in cells(headings)), above=6, keeps_next=True)
    body = [replace(row(*cells(texts, _stripe(index))), headings=head) for index, texts in enumerate(rows)]
    return [head, *_unbroken_ends(body)]


def pairs(named: Sequence[tuple[str, str]]) -> list[Flowable]:
    """Return labels with their figures, down one column and then down another."""
    half, rows = (len(named) + 1) // 2, []
    for index in range(half):
        cells = []
        for label, text in named[index::half]:
            fill = _stripe(index)
            cells += [Cell(label, 0.3, fill=fill), Cell(text, 0.18, on_right=True, fill=fill), Cell(width=_GUTTER)]
        rows.append(row(*cells))
    return _unbroken_ends(rows)


def _stripe(index: int) -> str:
    return "" if index % 2 else LIGHT.panel


def _unbroken_ends(rows: list[Flowable]) -> list[Flowable]:
    """Leave no fewer than three rows of a table on either side of a page break."""
    last = len(rows) - 1
    return [replace(block, keeps_next=i < last and (i < 2 or i >= last - 2)) for i, block in enumerate(rows)]

"""Breaking blocks into pages, with the figures sized so that no page is left half empty."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QMarginsF, QRectF
from PySide6.QtGui import QPageSize, QPainter, QPdfWriter

from gui.report.blocks import WIDTH, Cell, Flowable, row, shortened
from gui.state.preferences import LIGHT

Page = list[Flowable]
_DPI = 96
_TOP_MARGIN = 52
_BOTTOM_MARGIN = 68
# The least fraction of its natural height at which a figure stays readable.
_SMALLEST = 0.7
_EMPTINESS_WEIGHT = 4.0
_SHRINKING_WEIGHT = 4.0
_COST_OF_A_PAGE = 0.1


def usable_height(paper: QPageSize) -> float:
    return paper.sizePixels(_DPI).height() - _TOP_MARGIN - _BOTTOM_MARGIN


def paginated(blocks: Sequence[Flowable], page_height: float) -> list[Page]:
    """Choose all of the breaks together, by dynamic programming, so that the sum of the pages' costs is least."""
    runs = list(_runs(blocks))
    best: list[tuple[float, list[Page]]] = [(0.0, [])]
    for end in range(1, len(runs) + 1):
        options: list[tuple[float, list[Page]]] = []
        body: Page = []
        for start in reversed(range(end)):
            body = runs[start] + body
            page = [body[0].headings, *body] if body[0].headings else body
            if options and least_height_of(page) > page_height:
                break
            cost, earlier = best[start]
            options.append((cost + _cost(page, page_height), [*earlier, page]))
        best.append(min(options, key=lambda option: option[0]))
    return [fitted(page, page_height) for page in best[-1][1]]


def _cost(page: Page, page_height: float) -> float:
    empty = max(0, 1 - sum(block.tallest or block.height for block in page) / page_height)
    figures = sum(block.height for block in page if block.tallest)
    shrunk = max(0, height_of(page) - page_height) / figures if figures else 0
    return _EMPTINESS_WEIGHT * empty**2 + _SHRINKING_WEIGHT * shrunk**2 + _COST_OF_A_PAGE


def least_height_of(blocks: Sequence[Flowable]) -> float:
    return sum(block.height * (_SMALLEST if block.tallest else 1) for block in blocks)


def height_of(blocks: Sequence[Flowable]) -> float:
    return sum(block.height for block in blocks)


def fitted(page: Page, page_height: float) -> Page:
    """Return the page with its figures grown or shrunk towards filling it."""
    spare = page_height - height_of(page)

    def stretch_of(block: Flowable) -> float:
        if not block.tallest:
            return 0
        return block.tallest - block.height if spare > 0 else block.height

    total = sum(map(stretch_of, page))
    fraction = min(1.0, spare / total) if total else 0
    return [replace(block, height=block.height + fraction * stretch_of(block)) for block in page]


def _runs(blocks: Sequence[Flowable]) -> Iterator[list[Flowable]]:
    """Yield the blocks that must share a page."""
    run = []
    for count, block in enumerate(blocks, 1):
        run.append(block)
        if not block.keeps_next or count == len(blocks):
            yield run
            run = []


def write_pages(path: Path, pages: Sequence[Page], paper: QPageSize, title: str, footer: str) -> None:
    writer = QPdfWriter(str(path))
    writer.setResolution(_DPI)
    writer.setPageSize(paper)
    writer.setPageMargins(QMarginsF())
    writer.setTitle(title)
    writer.setCreator("Constructal Studio")
    with QPainter(writer) as painter:
        painter.translate((writer.width() - WIDTH) // 2, _TOP_MARGIN)
        for number, page in enumerate(pages, 1):
            if number > 1:
                writer.newPage()
            _paint(painter, page, 0)
            place = Cell(f"Page {number} of {len(pages)}", 0.15, 9, colour=LIGHT.faint, on_right=True)
            _paint(
                painter,
                [row(Cell(shortened(footer, 110), 0.85, 9, colour=LIGHT.faint), place)],
                usable_height(paper) + 14,
            )
    if not path.read_bytes().rstrip().endswith(b"%%EOF"):
        raise OSError("the report could not be finished")


def _paint(painter: QPainter, blocks: Sequence[Flowable], top: float) -> None:
    for block in blocks:
        painter.save()
        block.paint(painter, QRectF(0, top, WIDTH, block.height))
        painter.restore()
        top += block.height

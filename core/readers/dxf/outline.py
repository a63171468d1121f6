"""The closed outlines in a DXF drawing."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from core.errors import InputError
from core.readers.dxf.blocks import Expansion, check_entity_count
from core.readers.dxf.curves import CURVES
from core.readers.dxf.hatches import HATCHES
from core.readers.dxf.records import read_document
from core.readers.dxf.selection import part_loops
from core.readers.outline import Outline
from core.storage import read_bytes

MOST_MEGABYTES = 50


class DxfDrawing:
    def __init__(self, path: Path) -> None:
        self.name, data = path.name, read_bytes(path, MOST_MEGABYTES)
        with self._named():
            self._document = read_document(data)
            check_entity_count(self._document)
        self.unit, self.likely_unit = self._document.unit, None

    @property
    def layers(self) -> tuple[str, ...]:
        with self._named():
            return tuple(
                {n: 0 for kinds in (CURVES, HATCHES) for n in Expansion(self._document, "?", kinds).names.values()}
            )

    def outline(self, layer: str | None) -> Outline:
        with self._named():
            loops, notes = part_loops(self._document, layer and layer.strip())
            return Outline.of(loops, self.unit, notes)

    def conductor(self, layer: str | None) -> Outline:
        return self.outline(layer or next((name for name in self.layers if name.upper() == "CONDUCTOR"), None))

    @contextmanager
    def _named(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            # Most messages from below are sentences that lack only their subject.
            raise type(error)(f"{self.name}{' ' if str(error)[0].islower() else ': '}{error}") from error


def open_drawing(path: Path) -> DxfDrawing:
    return DxfDrawing(path)

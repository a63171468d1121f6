"""The closed outlines in a DXF drawing."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from core.errors import InputError, LimitError, quoted
from core.parts.part import Loop
from core.readers.dxf.blocks import check_entity_count, layers_in_use
from core.readers.dxf.curves import CURVES
from core.readers.dxf.document import read_document
from core.readers.dxf.fills import FILLS
from core.readers.dxf.hatches import HATCHES
from core.readers.dxf.selection import Selection
from core.readers.outline import Outline, layers_named
from core.storage import read_bytes

MOST_MEGABYTES = 50
_MOST_LAYERS_LISTED = 20


class DxfDrawing:
    def __init__(self, path: Path) -> None:
        self.name, data = path.name, read_bytes(path, MOST_MEGABYTES)
        with self._named():
            self._document = read_document(data)
            check_entity_count(self._document)
        self.unit, self.likely_unit = self._document.unit, self._document.likely_unit
        self.layers = layers_in_use(self._document, {*CURVES, *HATCHES, *FILLS})

    def outline(self, layer: str | None) -> Outline:
        return self._read(layer, Selection.part)

    def conductor(self, layer: str | None) -> Outline:
        own = next((name for name in self.layers if name.upper() == "CONDUCTOR"), None)
        return self._read(layer or own, Selection.conductor)

    def _read(self, layer: str | None, read: Callable[[Selection], list[Loop]]) -> Outline:
        with self._named():
            chosen = layers_named(layer, self.layers) if layer and layer.strip() and self.layers else []
            selection = Selection(self._document, chosen, self.layers)
            try:
                loops = read(selection)
            except LimitError:
                raise
            except InputError as error:
                advice = [] if chosen or str(error).startswith("is damaged") else self._advice()
                raise InputError(" ".join([str(error), *selection.notes, *advice])) from error
            return Outline.of(loops, self.unit, selection.notes)

    def _advice(self) -> list[str]:
        listed = ", ".join(map(quoted, self.layers[:_MOST_LAYERS_LISTED]))
        if len(self.layers) > 1:
            return [f"Name the layer to read, or several with commas between: {listed}."]
        return [f"Its only layer is {listed}: move any mere marks to another."] if self.layers else []

    @contextmanager
    def _named(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            # Most messages from below are sentences that lack only their subject.
            raise type(error)(f"{self.name}{' ' if str(error)[0].islower() else ': '}{error}") from error


def open_drawing(path: Path) -> DxfDrawing:
    return DxfDrawing(path)

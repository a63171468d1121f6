"""The kinds of file that hold a drawing. A new kind is a module with an `open_drawing`, and a line in `_FORMATS`."""

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    from core.readers.outline import Outline

# Every start lists these, so a reader is imported only when it is used.
_FORMATS = {".dxf": "core.readers.dxf.outline"}
PATTERNS = " ".join(f"*{suffix}" for suffix in _FORMATS)


class DrawingFile(Protocol):
    """A file that has been loaded. A `layer` may be several names with commas between, and None is all that show."""

    name: str
    unit: str | None
    likely_unit: str | None
    """What a file that states no unit hints at. It is offered, and never assumed."""

    @property
    def layers(self) -> tuple[str, ...]:
        """The names of the layers that have something to read."""

    def outline(self, layer: str | None) -> "Outline":
        """Return the part that the curves enclose."""

    def conductor(self, layer: str | None) -> "Outline":
        """Return what the curves enclose, with what wide lines and filled shapes cover."""


def is_drawing(path: Path) -> bool:
    return path.suffix.lower() in _FORMATS


def open_drawing(path: Path | str) -> DrawingFile:
    return import_module(_FORMATS.get(Path(path).suffix.lower(), _FORMATS[".dxf"])).open_drawing(Path(path))


def read_outline(path: Path | str, layer: str | None = None) -> "Outline":
    return open_drawing(path).outline(layer)

"""The kinds of file that hold a drawing. A new kind is a module with a `read_outline`, and a line in `_FORMATS`."""

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from core.readers.outline import Outline

# Every start lists these, so a reader is imported only when it is used.
_FORMATS = {".dxf": "core.readers.dxf.outline"}
PATTERNS = " ".join(f"*{suffix}" for suffix in _FORMATS)


def is_drawing(path: Path) -> bool:
    return path.suffix.lower() in _FORMATS


def read_outline(path: Path | str, layer: str | None = None, *, or_all: bool = False) -> "Outline":
    """Read one layer, or else all that are shown. With `or_all`, a layer that the file lacks is no fault."""
    reader = import_module(_FORMATS.get(Path(path).suffix.lower(), _FORMATS[".dxf"]))
    return reader.read_outline(Path(path), layer.strip() if layer else None, or_all)

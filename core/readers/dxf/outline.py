"""The closed outlines in a DXF drawing."""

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


def read_outline(path: Path, layer: str | None, or_all: bool) -> Outline:
    data = read_bytes(path, MOST_MEGABYTES)
    try:
        document = read_document(data)
        check_entity_count(document)
        if (
            layer
            and or_all
            and not any(layer in Expansion(document, layer, kinds).names for kinds in (CURVES, HATCHES))
        ):
            layer = None
        loops, notes = part_loops(document, layer)
        return Outline.of(loops, document.unit, notes)
    except InputError as error:
        # Most messages from below are sentences that lack only their subject.
        raise type(error)(f"{path.name}{' ' if str(error)[0].islower() else ': '}{error}") from error

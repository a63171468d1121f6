"""Whether a layer is shown, and whether a linetype draws an edge of the part."""

import re

from core.readers.dxf.document import DxfDocument

_DASH_LENGTH = 49
# Only for a linetype that a file uses and does not define: the names that CAD programs come with.
_BROKEN_NAME = re.compile(r"CENT(ER|RE)|DASH|DOT|HIDDEN|PHANTOM|DIVIDE|BORDER|CHAIN|ISO_?(0[2-9]|1[0-5])|JIS_")


def is_frozen(document: DxfDocument, layer: str) -> bool:
    entry = document.layers.get(layer.upper())
    return entry is not None and entry.entity.is_frozen()


def is_off(document: DxfDocument, layer: str) -> bool:
    entry = document.layers.get(layer.upper())
    return entry is not None and entry.entity.is_off()


def linetype_of(document: DxfDocument, own: str, layer: str, of_block: str) -> str:
    """Return the name of the linetype that an entity is drawn in, which its layer or its block may give it."""
    if own.upper() in ("", "BYLAYER"):
        entry = document.layers.get(layer.upper())
        return entry.linetype if entry else ""
    return of_block if own.upper() == "BYBLOCK" else own


def is_broken(document: DxfDocument, linetype: str) -> bool:
    """Say whether a linetype has gaps, as hidden, centre, bend and phantom lines do. A gap has a negative length."""
    if pattern := document.linetypes.get(linetype.upper()):
        return any(pattern.number(tag.value) < 0 for tag in pattern.tags.find_all(_DASH_LENGTH))
    return bool(_BROKEN_NAME.search(linetype.upper()))

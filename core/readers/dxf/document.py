"""A DXF file, loaded by ezdxf's tag loaders and its recovery tool.

No whole `Drawing` is built: it would make every entity before the limits could be checked, and give a file with no
header a unit.
"""

import codecs
import contextlib
import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from ezdxf.lldxf.const import DXFStructureError
from ezdxf.lldxf.tagger import ascii_tags_loader, binary_tags_loader
from ezdxf.lldxf.tags import Tags
from ezdxf.lldxf.types import DXFTag
from ezdxf.recover import Recover

from core.errors import InputError, LimitError, quoted
from core.readers.dxf.entries import DxfEntry
from core.storage import decode, plain_lines

MOST_ENTITIES = 500_000
TOO_MANY_ENTITIES = f"has more entities than the limit, {MOST_ENTITIES:,} once blocks are expanded."
_UNIT_CODES = {
    **{"1": "in", "2": "ft", "4": "mm", "5": "cm", "6": "m", "7": "km"},
    **{"8": "µin", "9": "mil", "10": "yd", "12": "nm", "13": "µm", "14": "dm"},
}
_MEASUREMENT_CODES = {"0": "in", "1": "mm"}
_VARIABLE_NAME = 9


@dataclass
class DxfDocument:
    """Table entries and blocks are keyed by their names in capitals. A block's entities are its `children`."""

    header: dict[str, str] = field(default_factory=dict)
    layers: dict[str, DxfEntry] = field(default_factory=dict)
    linetypes: dict[str, DxfEntry] = field(default_factory=dict)
    text_styles: dict[str, DxfEntry] = field(default_factory=dict)
    blocks: dict[str, DxfEntry] = field(default_factory=dict)
    entities: list[DxfEntry] = field(default_factory=list)

    @property
    def is_kicad_plot(self) -> bool:
        return "KICAD" in self.text_styles

    @property
    def likely_unit(self) -> str | None:
        """$MEASUREMENT only chooses between metric and imperial patterns, so in general it is no more than a hint."""
        return _MEASUREMENT_CODES.get(self.header.get("$MEASUREMENT", ""))

    @property
    def unit(self) -> str | None:
        # KiCad plots in millimetres or inches, and says which in $MEASUREMENT alone.
        if self.is_kicad_plot and "$INSUNITS" not in self.header:
            return self.likely_unit
        return _UNIT_CODES.get(self.header.get("$INSUNITS", ""))


def read_document(data: bytes) -> DxfDocument:
    """Messages lack their subject, which is the file's name."""
    if re.match(rb"AC10\d\d", data):
        raise InputError("is a DWG file. Save it as DXF.")
    recovery = Recover()
    sections = recovery.rebuild_sections(_binary_tags(data) if data.startswith(b"AutoCAD Binary") else _text_tags(data))
    # An empty section has no name to be filed under. The last list holds the tags that are outside any section.
    recovery.load_section_dict([*(section for section in sections[:-1] if len(section) > 1), []])
    found: dict[str, list[Tags]] = recovery.section_dict  # type: ignore[assignment]
    if "ENTITIES" not in found:
        raise InputError("is cut short, or is not a DXF drawing: it has no complete ENTITIES section.")
    tables = _entries(found.get("TABLES", []))
    variables = pairwise(found["HEADER"][0])
    return DxfDocument(
        header={name.value: str(tag.value) for name, tag in variables if name.code == _VARIABLE_NAME},
        layers=_by_name(tables, "LAYER"),
        linetypes=_by_name(tables, "LTYPE"),
        text_styles=_by_name(tables, "STYLE"),
        blocks=_by_name(_blocks(_entries(found.get("BLOCKS", []))), "BLOCK"),
        entities=_entries(found["ENTITIES"]),
    )


def _binary_tags(data: bytes) -> Iterator[DXFTag]:
    try:
        for tag in binary_tags_loader(data, errors="replace"):
            yield tag
            if tag == (0, "EOF"):
                return
    except Exception as error:  # the loader raises whatever unpacking its bytes does
        raise InputError("is a binary DXF drawing that is damaged or cut short.") from error


def _text_tags(data: bytes) -> Iterator[DXFTag]:
    text = _decoded(data)
    body = _plain(text)
    _check_listed_entities(body)
    try:
        yield from ascii_tags_loader(io.StringIO(body))
    except DXFStructureError as error:
        line = int(re.findall(r"\d+", str(error))[-1])
        found = body.split("\n", line)[line - 1]
        line += text[: len(text) - len(text.lstrip())].count("\n")
        raise InputError(
            f"is damaged, or is not a DXF drawing: line {line} has {quoted(found)} for a group code."
        ) from error


def _decoded(data: bytes) -> str:
    """Return Unicode as it is, and other text by the code page that the header states, or else the format's default."""
    with contextlib.suppress(InputError):
        return decode(data, "")
    # Some exporters pad the file with zeros.
    data = data.removeprefix(codecs.BOM_UTF8).replace(b"\0", b"")
    with contextlib.suppress(UnicodeDecodeError):
        return plain_lines(data.decode())
    if page := re.search(rb"\$DWGCODEPAGE\s+3\s+(?:ANSI_|DOS)(\d{3,4})", data[:100_000], re.IGNORECASE):
        with contextlib.suppress(LookupError):
            return plain_lines(data.decode(f"cp{int(page[1])}", "replace"))
    return plain_lines(data.decode("cp1252", "replace"))


def _plain(text: str) -> str:
    """Undo what resaving does to a file, and ezdxf would refuse: blank lines, padding and DOS's end mark."""
    body = text.replace("\x1a", "").strip()
    if re.match(r"\d+[ \t]*\n\n", body):
        # Line ends that were converted twice.
        body = body.replace("\n\n", "\n")
    return "\n".join(map(str.strip, body.split("\n")))


def _check_listed_entities(body: str) -> None:
    """Refuse a file that plainly lists too many, before the time is spent on loading it."""
    start = body.find("\n2\nENTITIES\n")
    if start < 0:
        return
    section = body[start : body.find("\n0\nENDSEC", start)]
    if len(re.findall(r"\n0\n(?!VERTEX|SEQEND)[A-Z]", section)) > MOST_ENTITIES:
        raise LimitError(TOO_MANY_ENTITIES)


def _entries(section: list[Tags]) -> list[DxfEntry]:
    """Return what follows a section's heading, with each polyline's vertices as its children."""
    entries: list[DxfEntry] = []
    for entry in map(DxfEntry, section[1:]):
        if entry.kind == "VERTEX" and entries and entries[-1].kind == "POLYLINE":
            entries[-1].children.append(entry)
        elif entry.kind != "SEQEND":
            entries.append(entry)
    return entries


def _blocks(entries: list[DxfEntry]) -> Iterator[DxfEntry]:
    block = None
    for entry in entries:
        if entry.kind == "BLOCK":
            if block:
                break
            block = entry
        elif block and entry.kind == "ENDBLK":
            yield block
            block = None
        elif block:
            block.children.append(entry)
    if block:
        raise InputError("is damaged: a BLOCK has no ENDBLK.")


def _by_name(entries: Iterable[DxfEntry], kind: str) -> dict[str, DxfEntry]:
    return {entry.name.upper(): entry for entry in entries if entry.kind == kind}

"""One entity or table entry of a file, which becomes ezdxf's object when it is first needed."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from ezdxf.entities import factory
from ezdxf.lldxf.const import DXFStructureError
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.lldxf.extendedtags import ExtendedTags
from ezdxf.lldxf.repair import fix_coordinate_order
from ezdxf.lldxf.tagger import tag_compiler
from ezdxf.lldxf.tags import Tags
from ezdxf.lldxf.types import DXFTag

from core.errors import InputError, quoted

LARGEST_NUMBER = 1e15
_NAME = 2
_LINETYPE = 6
_LAYER = 8
_VERTEX_COUNT = 90
_SUBCLASS = 100
_REAL_CODES = frozenset([*range(10, 60), *range(210, 240)])
_NORMAL_CODES = (210, 220, 230)
# Handles, subclass markers, links to other objects and previews, none of which draws anything.
_UNUSED_CODES = frozenset([5, _SUBCLASS, 102, 160, 310, 330, 360])
# An embedded object or an application's own data, which run to the end of an entity.
_APPENDIX_CODES = (101, 1001)
_STYLE_CODES = (_LINETYPE, _LAYER, 60, 67)
# ezdxf needs these kinds' markers, which scripts often leave out. It loads the other kinds without any.
_SUBCLASSES = {"LWPOLYLINE": "AcDbPolyline", "SPLINE": "AcDbSpline", "HATCH": "AcDbHatch", "MTEXT": "AcDbMText"}
# ezdxf would give these a default, and so draw something else.
_REQUIRED = {
    "LINE": ("start", "end"),
    "CIRCLE": ("center", "radius"),
    "ARC": ("center", "radius", "start_angle", "end_angle"),
    "ELLIPSE": ("center", "major_axis", "ratio"),
    "VERTEX": ("location",),
    "SOLID": ("vtx0", "vtx1", "vtx2"),
    "TRACE": ("vtx0", "vtx1", "vtx2"),
}


class DxfEntry:
    """A polyline's `children` are its vertices, and a block's are its entities."""

    def __init__(self, tags: Tags) -> None:
        self.tags = tags
        self.kind: str = tags[0].value.upper()
        self.children: list[DxfEntry] = []

    @cached_property
    def name(self) -> str:
        """The name of a table entry or a block, or that of the block which an INSERT places."""
        return plain_text(self.tags.get_first_value(_NAME, ""))

    @cached_property
    def layer(self) -> str:
        return plain_text(self.tags.get_first_value(_LAYER, "")) or "0"

    @cached_property
    def linetype(self) -> str:
        return plain_text(self.tags.get_first_value(_LINETYPE, ""))

    @cached_property
    def entity(self) -> Any:
        tags = list(self._normalised())
        try:
            entity: Any = factory.load(ExtendedTags(self._compiled(tags)))
        except Exception as error:  # each kind of entity has its own ways of failing
            raise InputError(f"is damaged: a {quoted(self.kind)} has values that are missing or misplaced.") from error
        is_short = self.kind == "LWPOLYLINE" and len(entity) < self.number(self.tags.get_first_value(_VERTEX_COUNT, 0))
        if is_short or not all(map(entity.dxf.hasattr, _REQUIRED.get(self.kind, ()))):
            raise InputError(f"is damaged: a {quoted(self.kind)} lacks some of its coordinates.")
        if self.kind == "POLYLINE":
            entity.vertices.extend(vertex.entity for vertex in self.children)
        return entity

    def number(self, value: str | float) -> float:
        try:
            # Some exporters write numbers under the user's locale.
            number = float(value.replace(",", ".")) if isinstance(value, str) else value
        except ValueError:
            number = float("nan")
        if not abs(number) < LARGEST_NUMBER:
            raise InputError(f"is damaged: a {quoted(self.kind)} has {quoted(str(value))} where a number belongs.")
        return number

    def _normalised(self) -> Iterator[DXFTag]:
        """Yield the tags after the first with their numbers checked, and the normal whole or not at all."""
        normal = {}
        for tag in self.tags[1:]:
            code = tag.code
            if code in _NORMAL_CODES:
                normal[code] = self.number(tag.value)
            elif code in _REAL_CODES:
                yield DXFTag(code, self.number(tag.value))
            elif code in _APPENDIX_CODES:
                break
            elif code not in _UNUSED_CODES:
                yield tag
        if normal and max(map(abs, normal.values())) > 1e-12:
            yield from (DXFTag(code, normal.get(code, 0.0)) for code in _NORMAL_CODES)

    def _compiled(self, tags: list[DXFTag]) -> list[DXFTag]:
        start = DXFTag(0, self.kind)
        if subclass := _SUBCLASSES.get(self.kind):
            style = [tag for tag in tags if tag.code in _STYLE_CODES]
            own = [tag for tag in tags if tag.code not in _STYLE_CODES]
            tags = [DXFTag(_SUBCLASS, "AcDbEntity"), *style, DXFTag(_SUBCLASS, subclass), *own]
        # The compiler looks one tag past a point, so it is given one more.
        try:
            return list(tag_compiler(iter([start, *tags, start])))[:-1]
        except DXFStructureError:
            if subclass:
                raise
            ordered = fix_coordinate_order(Tags(tags), (10, 11, 12, 13))
            return list(tag_compiler(iter([start, *ordered, start])))[:-1]


def plain_text(text: str) -> str:
    """Undo the escapes that old versions write for letters outside their code page."""
    if "\\U+" not in text:
        return text.strip()
    try:
        return decode_dxf_unicode(text).encode("utf-16", "surrogatepass").decode("utf-16", "replace").strip()
    except ValueError:
        return text.strip()

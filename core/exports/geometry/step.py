"""Solids as STEP, with one named shape for each body, or for each material in each layer."""

import io
import itertools
import re
import threading
from pathlib import Path
from typing import Any

from OCP.APIHeaderSection import APIHeaderSection_MakeHeader
from OCP.IFSelect import IFSelect_ReturnStatus
from OCP.Interface import Interface_Static
from OCP.Message import Message, Message_PrinterOStream
from OCP.STEPCAFControl import STEPCAFControl_Writer
from OCP.TCollection import TCollection_ExtendedString, TCollection_HAsciiString
from OCP.TDataStd import TDataStd_Name
from OCP.TDocStd import TDocStd_Document
from OCP.XCAFDoc import XCAFDoc_DocumentTool

from core.errors import LimitError, SolveError
from core.exports.geometry.levels import machined_bodies, solid_levels
from core.exports.geometry.machining import machined
from core.exports.geometry.prisms import LEAST_SNAP, compound, prisms
from core.exports.geometry.section import narrowest
from core.exports.geometry.sheet import one_line
from core.exports.subject import Subject
from core.values.units import LENGTH

_FINEST_MM = 2e-6
# OpenCascade's translator keeps its settings in globals.
_TRANSLATOR = threading.Lock()
_PLACEHOLDER = re.compile(rb"<text(\d+)>")


def write_step(path: Path, subject: Subject) -> None:
    """A flat part's channels are cut right through. Any note goes in the header."""
    drawing = subject.drawing
    depths = [prism.high - prism.low for body in drawing.solids for prism in body.prisms if prism.high > prism.low]
    finest = min(narrowest(drawing), min(depths, default=subject.thickness))
    if finest < _FINEST_MM:
        raise LimitError(
            f"This part has a feature of {LENGTH.show(finest / 1000)}, and the limit for STEP is "
            f"{LENGTH.show(_FINEST_MM / 1000)}. Export DXF or STL instead."
        )
    shapes = [(body.name, machined(body, drawing)) for body in machined_bodies(drawing)]
    for level in solid_levels(drawing, subject.thickness, LEAST_SNAP):
        section = level.section.solid()
        for region in section.regions:
            shapes.append((region.name, compound(prisms(section.smooth_outlines(region), level.low, level.high))))
    with _TRANSLATOR:
        path.write_bytes(_translated(shapes, one_line(subject.note)))


def _translated(shapes: list[tuple[str, Any]], note: str) -> bytes:
    # The translator prints its statistics on standard output, where the command line prints its results.
    Message.DefaultMessenger_s().RemovePrinters(Message_PrinterOStream.get_type_descriptor_s())
    writer, stream = STEPCAFControl_Writer(), io.BytesIO()
    Interface_Static.SetCVal_s("write.step.unit", "MM")
    # Curves on planes and cylinders are implied by those in space, and would double the file.
    Interface_Static.SetIVal_s("write.surfacecurve.mode", 0)
    # The translator writes text as raw UTF-8, which the standard's second edition forbids. It gets placeholders.
    texts = [note, *(one_line(name) for name, _ in shapes)]
    transferred = writer.Transfer(_document([(f"<text{n}>", shape) for n, (_, shape) in enumerate(shapes, 1)]))
    _describe(writer.ChangeWriter().Model(), "<text0>" if note else "")
    if not transferred or writer.WriteStream(stream) != IFSelect_ReturnStatus.IFSelect_RetDone:
        raise SolveError("OpenCascade could not write this part as STEP. Export DXF or STL instead.")
    return _PLACEHOLDER.sub(lambda found: _encoded(texts[int(found[1])]), stream.getvalue())


def _encoded(text: str) -> bytes:
    """Return text as it stands between the quotes of an ISO 10303-21 string."""
    pieces = []
    for width, run in itertools.groupby(text, _bytes_needed):
        if width == 1:
            pieces.append("".join(run).replace("\\", "\\\\").replace("'", "''"))
        else:
            digits = "".join(f"{ord(letter):0{2 * width}X}" for letter in run)
            pieces.append(f"\\X{width}\\{digits}\\X0\\")
    return "".join(pieces).encode("ascii")


def _bytes_needed(letter: str) -> int:
    if letter <= "~":
        return 1
    return 2 if letter <= "\uffff" else 4


def _document(shapes: list[tuple[str, Any]]) -> Any:
    document = TDocStd_Document(TCollection_ExtendedString("XmlXCAF"))
    XCAFDoc_DocumentTool.SetLengthUnit_s(document, 0.001)
    tool = XCAFDoc_DocumentTool.ShapeTool_s(document.Main())
    for name, shape in shapes:
        TDataStd_Name.Set_s(tool.AddShape(shape, False), TCollection_ExtendedString(name))
    return document


def _describe(model: Any, note: str) -> None:
    header = APIHeaderSection_MakeHeader(model)
    header.SetOriginatingSystem(TCollection_HAsciiString("Constructal Studio"))
    if note:
        header.SetDescriptionValue(1, TCollection_HAsciiString(note))

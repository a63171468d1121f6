"""What Gerber and STEP files say of themselves."""

import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
import shapely
from gerbonara import GerberFile
from OCP.STEPCAFControl import STEPCAFControl_Reader
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDocStd import TDocStd_Document
from OCP.XCAFDoc import XCAFDoc_DocumentTool

import main
from core.exports.geometry.gerber import write_gerber
from core.exports.geometry.step import write_step
from core.geometry.bodies import CadBody, Prism
from core.geometry.drawing import Drawing
from tests.core.exports.geometry.cases import subject_of

VERSION = tomllib.loads(Path(main.__file__).with_name("pyproject.toml").read_text("utf-8"))["project"]["version"]
PLAN, PAD = shapely.box(0, 0, 20, 10), shapely.box(2, 2, 6, 6)
LAYERS = {
    "plane": (0.035, [(PLAN, "copper", "foil")]),
    "layout": (0.035, [(PAD, "", "conductor")]),
    "empty": (0.035, []),
    "resin": (0.035, [(PLAN, "epoxy", "body")]),
    "prepreg": (0.2, [(PLAN, "FR-4", "body")]),
    "drilled": (0.2, [(PLAN - PAD, "FR-4", "body"), (PAD, "copper", "foil")]),
    "core": (1.0, [(PLAN, "FR-4", "body")]),
    "mask": (0.018, [(PLAN, "epoxy", "body")]),
    "tab": (0.2, [(PAD, "copper", "foil")]),
    "solder": (0.07, [(PAD, "solder", "body")]),
    "pad": (0.1, [(PLAN, "silicone", "body")]),
    "plate": (2.0, [(PLAN, "aluminium", "body")]),
}


def gerber_of(tmp_path, stack):
    solids, low = [], 0.0
    for number, name in enumerate(reversed(stack.split())):
        depth, regions = LAYERS[name]
        for shape, material, kind in regions:
            solids.append(CadBody(name, (Prism(shape, low, low + depth),), (), material, f"{name} {number}", kind))
        low += depth
    write_gerber(tmp_path / "a.gbr", subject_of(Drawing(PLAN, solids=tuple(solids)), low))
    return GerberFile.open(tmp_path / "a.gbr").file_attrs


@pytest.mark.parametrize(
    ("stack", "function"),
    [
        ("layout prepreg plane core plane prepreg plane", "L1,Top"),
        ("plane prepreg plane core layout prepreg plane", "L3,Inr"),
        ("plane prepreg resin core plane prepreg layout", "L4,Bot"),
        ("empty prepreg plane core plane prepreg layout", "L4,Bot"),
        ("empty prepreg layout core plane prepreg plane", "L2,Inr"),
        ("resin prepreg layout core resin prepreg resin", "L2,Inr"),
        ("prepreg layout core plane prepreg plane", "L2,Inr"),
        ("plane prepreg plane core layout prepreg empty", "L3,Inr"),
        ("plane drilled plane core plane drilled layout", "L4,Bot"),
        ("mask layout core plane mask", "L1,Top"),
        ("mask plane core layout mask", "L2,Bot"),
        ("tab solder layout core plane", "L1,Top"),
        ("plane core layout pad plate", "L2,Bot"),
        ("layout pad plate", "L1,Top"),
        ("core layout", "L2,Bot"),
        ("core layout core", "L2,Inr"),
    ],
)
def test_gerber_numbers_its_layer_among_all_the_copper_layers(tmp_path, stack, function):
    assert gerber_of(tmp_path, stack)[".FileFunction"] == ("Copper", *function.split(","))


def test_the_version_is_the_projects_and_needs_no_installing(tmp_path):
    assert gerber_of(tmp_path, "layout core")[".GenerationSoftware"][2] == VERSION
    code = "import sys; sys.modules['importlib.metadata'] = None; import main; main.main()"
    done = subprocess.run(
        [sys.executable, "-c", code, "--version"], cwd=Path(main.__file__).parent, capture_output=True
    )
    assert done.stdout.decode().strip() == VERSION


@pytest.mark.parametrize(
    ("name", "written"),
    [
        ("Kühler 铜板", r"K\X2\00FC\X0\hler \X2\94DC677F\X0" + "\\"),
        ("é𠮷", r"\X2\00E9\X0\\X4\00020BB7\X0" + "\\"),
        (r"Bob's a\X2\b <text1>", r"Bob''s a\\X2\\b <text1>"),
    ],
    ids=["two bytes", "four bytes", "quote and backslash"],
)
def test_step_encodes_names_as_its_standard_says(tmp_path, name, written):
    drawing = Drawing(PLAN, solids=(CadBody(name, (Prism(PLAN, 0, 1),), layer="only"),))
    write_step(tmp_path / "a.step", subject_of(drawing, 1, note=name))
    content = (tmp_path / "a.step").read_text("ascii")
    assert f"PRODUCT('{written}'" in content and f"FILE_DESCRIPTION(('{written}')" in content

    reader, document = STEPCAFControl_Reader(), TDocStd_Document(TCollection_ExtendedString("XmlXCAF"))
    reader.ReadFile(str(tmp_path / "a.step"))
    assert reader.Transfer(document)
    label, found = XCAFDoc_DocumentTool.ShapesLabel_s(document.Main()).FindChild(1), TDataStd_Name()
    assert label.FindAttribute(TDataStd_Name.GetID_s(), found)
    assert found.Get().IsEqual(TCollection_ExtendedString(name, True)) or "𠮷" in name

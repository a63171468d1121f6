"""Stacks and machined bodies, in every format that holds a shape."""

import math
from dataclasses import replace
from xml.etree import ElementTree

import ezdxf
import numpy as np
import pytest
from OCP.BRepCheck import BRepCheck_Analyzer

from core.exports.geometry.dxf import write_dxf
from core.exports.geometry.svg import svg_text
from core.readers.conductor import read_conductor
from core.readers.drawings import read_outline
from tests.core.exports.geometry.cases import board, finned, ported, subject_of
from tests.core.exports.geometry.solid_readers import bounds, solid_count, step_shapes, stl_shells, volume
from tests.core.exports.geometry.test_svg import assert_text_is_clear, words

FINNED = (40 * 4 + 5 * 1.5 * 26) * 60
PLAN = 4000 - 4 * math.pi
MACHINED = {
    "along x": (finned("x"), {"Sink": FINNED}, (60, 40, 30)),
    "along y": (finned("y"), {"Sink": FINNED}, (40, 60, 30)),
    "along z": (finned("z"), {"Sink": FINNED}, (40, 30, 60)),
    "ported": (ported(), {"Body": 12000 - 6 * 310 - 20 * math.pi, "Lid": 3000 - 4.5 * math.pi}, (30, 50, 10)),
}


@pytest.mark.parametrize("name", MACHINED)
def test_a_machined_body_is_one_valid_solid_and_one_watertight_shell(tmp_path, name):
    drawing, volumes, size = MACHINED[name]
    shapes = step_shapes(tmp_path, drawing)
    assert {key: volume(shape) for key, shape in shapes.items()} == pytest.approx(volumes, rel=1e-9)
    assert all(BRepCheck_Analyzer(shape).IsValid() and solid_count(shape) == 1 for shape in shapes.values())
    shells = stl_shells(tmp_path, drawing)
    assert [np.linalg.det(shell).sum() / 6 for shell in shells] == pytest.approx(list(volumes.values()), rel=1e-5)
    corners = np.concatenate(shells).reshape(-1, 3)
    assert [*corners.min(axis=0), *corners.max(axis=0)] == pytest.approx([0, 0, 0, *size])


def test_fused_prisms_leave_no_seams(tmp_path):
    step_shapes(tmp_path, finned())
    assert (tmp_path / "part.step").read_text().count("ADVANCED_FACE") == 2 + 3 + 5 * 3 + 4


def test_each_layer_of_a_stack_is_at_its_height(tmp_path):
    drawing = board()
    shapes = step_shapes(tmp_path, drawing)
    assert list(shapes) == [body.name for body in drawing.solids]
    volumes = []
    for body, shape in zip(drawing.solids, shapes.values(), strict=True):
        (prism,) = body.prisms
        volumes.append(prism.shape.area * (prism.high - prism.low))
        assert BRepCheck_Analyzer(shape).IsValid()
        assert volume(shape) == pytest.approx(volumes[-1], rel=1e-3)
        assert bounds(shape)[:, 2] == pytest.approx([prism.low, prism.high], abs=1e-6)
    corners = np.concatenate(stl_shells(tmp_path, drawing))
    assert np.linalg.det(corners).sum() / 6 == pytest.approx(sum(volumes), rel=1e-5)
    assert np.unique(corners[..., 2]) == pytest.approx([0, 0.035, 1.635, 1.705])


def test_a_stack_reads_back_whole_by_layer_and_as_a_layout(tmp_path):
    drawing, path = board(), tmp_path / "board.dxf"
    write_dxf(path, subject_of(drawing))
    areas = {layer: read_outline(path, layer).area for layer in (None, "top", "core", "bottom")}
    assert areas == pytest.approx({None: PLAN, "top": 120, "core": PLAN - 0.16 * math.pi, "bottom": PLAN - 80})
    back = read_conductor(path).shape
    assert back.area * 1e6 == pytest.approx(drawing.conductor.area, rel=3e-4)
    assert np.multiply(back.bounds, 1000) == pytest.approx(drawing.conductor.bounds, abs=0.03)


def test_layers_with_awkward_names_stay_apart(tmp_path):
    drawing, names = board(), {"top": "Conductor", "core": "a/b\n<c>", "bottom": "A_B <C>"}
    drawing = replace(
        drawing, solids=tuple(replace(b, layer=names[b.layer], name=f"<{b.name}") for b in drawing.solids)
    )
    write_dxf(tmp_path / "board.dxf", subject_of(drawing))
    document = ezdxf.readfile(tmp_path / "board.dxf")
    used = {entity.dxf.layer for entity in document.modelspace()}
    assert used == {"BODY", "CONDUCTOR", "Conductor (2)", "a_b _c_", "A_B _C_ (2)"}
    assert not document.audit().has_errors
    assert "a/b <c>: 1.6 mm, FR-4, copper" in words(ElementTree.fromstring(svg_text(drawing, {}, "")))


def test_a_view_is_dimensioned_in_dxf_and_is_not_read_back_as_the_part(tmp_path):
    write_dxf(tmp_path / "sink.dxf", subject_of(finned()))
    dimensions = ezdxf.readfile(tmp_path / "sink.dxf").modelspace().query("DIMENSION")
    measured = [(d.dxf.text, round(d.get_measurement(), 9)) for d in dimensions]
    assert sorted(measured) == sorted(
        [
            ("<>", 40),
            ("<>", 30),
            ("Root <>", 2),
            ("Pitch <>", 9.5),
            ("Base <>", 4),
            ("Fin height <>", 26),
        ]
    )
    assert [read_outline(tmp_path / "sink.dxf", layer).area for layer in (None, "VIEW")] == pytest.approx([2400, 355])


@pytest.mark.parametrize(
    ("drawing", "expected"),
    [
        (finned(), {"Profile", "60 mm", "30 mm", "Root: 2 mm", "Pitch: 9.5 mm", "Base: 4 mm", "Fin height: 26 mm"}),
        (board(), {"top: 70 µm, copper", "core: 1.6 mm, FR-4, copper", "Layer bottom, from above", "Foil", "FR-4"}),
    ],
)
def test_the_svg_has_the_views_and_the_layers(qapp, drawing, expected):
    root = ElementTree.fromstring(svg_text(drawing, {}, "A part"))
    assert expected <= set(words(root))
    names = [element.get("id") for element in root.iter() if element.get("id")]
    assert len(names) == len(set(names))
    assert_text_is_clear(root)

import math

import pytest
from ezdxf.math import Matrix44
from hypothesis import given, settings
from hypothesis import strategies as st

from core.errors import InputError
from core.parts.loops import loops_circles, loops_shape
from core.readers.conductor import read_conductor
from tests.core.readers.dxf.sheets import PLATE, Sheet, summary

WHOLE, HOLED = (800, 1, 0), (800 - 25 * math.pi, 1, 1)


@pytest.mark.parametrize(
    ("name", "pattern", "expected"),
    [
        ("Штриховая", [3, 2, -1], WHOLE),
        ("SLD-7", [1, 0, -1], WHOLE),
        ("ISO-K", [9, 6, -1, 0, -1, 0, -1], WHOLE),
        ("CENTERPIECE", [0], HOLED),
        ("Volllinie", [5, 5], HOLED),
        ("HIDDEN2", None, WHOLE),
        ("ACAD_ISO04W100", None, WHOLE),
        ("Visible", None, HOLED),
    ],
)
@pytest.mark.parametrize("by_layer", [False, True])
def test_a_linetype_is_judged_by_its_pattern_and_failing_that_by_its_name(sheet, name, pattern, expected, by_layer):
    if pattern:
        sheet.doc.linetypes.add(name, pattern)
    sheet.closed(PLATE)
    sheet.doc.layers.add("marks", linetype=name)
    sheet.space.add_circle((20, 10), 5, dxfattribs={"layer": "marks"} if by_layer else {"linetype": name.lower()})
    outline = sheet.read()
    assert summary(outline) == expected
    assert (name.lower() in " ".join(outline.warnings).lower()) == (expected == WHOLE)


@pytest.mark.parametrize(
    ("outer", "inner", "circle", "expected"),
    [
        ({"linetype": "gaps"}, {"linetype": "ByBlock"}, {"linetype": "ByBlock"}, WHOLE),
        ({"linetype": "gaps"}, {}, {"linetype": "ByBlock"}, HOLED),
        ({"linetype": "gaps"}, {"linetype": "ByBlock"}, {}, HOLED),
        ({"layer": "dashed"}, {}, {}, WHOLE),
        ({"layer": "dashed"}, {"linetype": "ByBlock"}, {"linetype": "ByBlock", "layer": "plain"}, WHOLE),
        ({"layer": "dashed"}, {}, {"linetype": "Continuous"}, HOLED),
        ({"layer": "dashed"}, {}, {"layer": "plain"}, HOLED),
        ({"layer": "frozen"}, {"layer": "plain"}, {"layer": "plain"}, WHOLE),
        ({}, {"layer": "frozen"}, {"layer": "plain"}, WHOLE),
        ({}, {}, {"layer": "frozen"}, WHOLE),
        ({"layer": "off"}, {}, {}, WHOLE),
        ({"layer": "off"}, {}, {"layer": "plain"}, HOLED),
    ],
)
def test_what_nested_blocks_pass_down(sheet, outer, inner, circle, expected):
    sheet.doc.linetypes.add("gaps", [3, 2, -1])
    sheet.doc.layers.add("dashed", linetype="gaps")
    sheet.doc.layers.add("frozen").freeze()
    sheet.doc.layers.add("off").off()
    sheet.closed(PLATE)
    sheet.doc.blocks.new("ring").add_circle((0, 0), 5, dxfattribs=circle)
    sheet.doc.blocks.new("mark").add_blockref("ring", (20, 0), inner)
    sheet.space.add_blockref("mark", (0, 10), outer)
    outline = sheet.read()
    assert summary(outline) == expected
    assert sum(note.startswith("Left out: 1 entity") for note in outline.warnings) == (expected == WHOLE)


def test_one_block_both_dashed_and_solid(sheet):
    sheet.closed(PLATE)
    sheet.doc.blocks.new("ring").add_circle((0, 0), 5, dxfattribs={"linetype": "BYBLOCK"})
    sheet.space.add_blockref("ring", (10, 10), {"linetype": "HIDDEN"})
    sheet.space.add_blockref("ring", (30, 10))
    assert loops_circles(sheet.read().loops) == ((30, 10, 5),)


def test_broken_lines_are_read_only_from_a_named_layer_that_has_no_others(sheet):
    sheet.doc.layers.add("pocket", linetype="HIDDEN")
    sheet.closed(PLATE, "pocket")
    with pytest.raises(InputError, match=r"no closed outline.*broken linetype 'HIDDEN'.*'pocket'"):
        sheet.read()
    outline = sheet.read("pocket")
    assert outline.area == 800
    assert "only broken lines" in outline.warnings[0]


def every_curve(space):
    """Draw a plate with a round end and four holes, and return its area."""
    space.add_lwpolyline([(40, 0), (0, 0), (0, 20)])
    space.add_line((0, 20), (40, 20))
    space.add_arc((40, 10), 10, 270, 90)
    space.add_circle((6, 10), 3)
    space.add_ellipse((16, 10), (0, 5), 0.4)
    space.add_polyline2d([(22, 5, 0), (26, 5, 1), (26, 9, 0), (22, 9, 0)], "xyb", close=True)
    space.add_open_spline([(33, 5), (36, 13), (39, 5)], degree=2)
    space.add_polyline3d([(33, 5, 0), (39, 5, 0)])
    return 800 + 50 * math.pi - 9 * math.pi - 10 * math.pi - (16 + 2 * math.pi) - 16


ANGLES = st.one_of(st.integers(-2, 2).map(lambda n: n * math.pi / 2), st.floats(-3, 3))


@settings(max_examples=25)
@given(ANGLES, ANGLES, ANGLES, st.booleans())
def test_a_face_in_any_plane_keeps_its_size(tmp_path_factory, a, b, c, as_block):
    sheet = Sheet(tmp_path_factory.getbasetemp())
    area = every_curve(sheet.doc.blocks.new("face") if as_block else sheet.space)
    if as_block:
        sheet.space.add_blockref("face", (0, 0))
    for entity in sheet.space:
        entity.transform(Matrix44.xyz_rotate(a, b, c) @ Matrix44.translate(7, -300, 55))
    assert summary(sheet.read()) == (area, 1, 4)


@pytest.mark.parametrize(("name", "place"), [("XZ", lambda x, y: (x, 3, y)), ("YZ", lambda x, y: (3, x, y))])
def test_an_upright_face_keeps_its_coordinates(sheet, name, place):
    sheet.lines([place(x + 1, y + 2) for x, y in [*PLATE, PLATE[0]]])
    outline = sheet.read()
    assert loops_shape(outline.loops).bounds == pytest.approx((1, 2, 41, 22))
    assert name in outline.warnings[0]


def test_curves_at_several_heights_are_seen_from_above_and_a_solid_is_refused(sheet):
    sheet.closed(PLATE)
    sheet.space.add_circle((20, 10, 4), 5)
    outline = sheet.read()
    assert summary(outline) == HOLED
    assert "not all in one plane" in outline.warnings[0]
    sheet.space.add_circle((10, 2, 0), 1, dxfattribs={"extrusion": (0, -1, 0)})
    with pytest.raises(InputError, match="one flat face"):
        sheet.read()


@pytest.mark.parametrize("anticlockwise", [True, False])
@pytest.mark.parametrize("tilt", [0, 1, math.pi])
def test_a_hatch_alone_with_every_kind_of_edge(sheet, anticlockwise, tilt):
    hatch = sheet.space.add_hatch()
    hatch.set_pattern_fill("ANSI31")
    edges = hatch.paths.add_edge_path()
    edges.add_line((0, 0), (40, 0))
    edges.add_arc((40, 10), 10, -90, 90, ccw=anticlockwise)
    edges.add_spline(control_points=[(40, 20), (20, 26), (0, 20)], knot_values=[0, 0, 0, 1, 1, 1], degree=2)
    edges.add_line((0, 20), (0, 0))
    # An eighth of a turn of an ellipse's parameter, closed through its centre.
    sector = hatch.paths.add_edge_path(0)
    sector.add_ellipse((4, 4), (8, 0), 0.5, 0, math.degrees(math.atan(0.5)), ccw=anticlockwise)
    sector.add_line((4 + 8 * 0.5**0.5, 4 + 4 * 0.5**0.5), (4, 4))
    sector.add_line((4, 4), (12, 4))
    hatch.paths.add_polyline_path([(25, 10, 1), (35, 10, 1)], flags=16)
    hatch.paths.add_polyline_path([(2, 14), (9, 14), (9, 17), (2, 17)], flags=8)
    hatch.transform(Matrix44.x_rotate(tilt))
    assert summary(sheet.read()) == (880 + (50 - 4 - 25) * math.pi, 1, 2)


def test_a_hatch_gives_way_to_its_outline_but_not_to_a_hole_or_a_leader(sheet):
    sheet.space.add_hatch().paths.add_polyline_path(PLATE)
    sheet.lines([(45, 5), (60, 9)])
    assert summary(sheet.read()) == WHOLE
    sheet.space.add_circle((20, 10), 5)
    assert summary(sheet.read()) == HOLED
    sheet.closed([(-5, -5), (42, -5), (42, 25), (-5, 25)])
    assert summary(sheet.read()) == (47 * 30 - 25 * math.pi, 1, 1)


def test_an_arrowhead_is_not_taken_for_a_part_that_was_left_open(sheet):
    sheet.lines(PLATE)
    sheet.space.add_hatch().paths.add_polyline_path([(50, 0), (53, 1), (53, -1)])
    with pytest.raises(InputError, match="open"):
        sheet.read()


def test_a_conductor_is_its_own_layer_or_else_every_outline(sheet):
    sheet.closed([(x + 100, y - 50) for x, y in PLATE], "BODY")
    sheet.read()
    assert read_conductor(sheet.path).shape.bounds == pytest.approx((0.1, -0.05, 0.14, -0.03))
    for radius in (3, 6):
        sheet.space.add_circle((110, -40), radius, dxfattribs={"layer": "Conductor"})
    sheet.doc.units = 0
    sheet.read()
    with pytest.raises(InputError, match=r"part\.dxf states no unit"):
        read_conductor(sheet.path)
    sheet.doc.units = 1
    sheet.read()
    (ring,) = read_conductor(sheet.path).shape.geoms
    assert (ring.area, len(ring.interiors)) == (pytest.approx(27 * math.pi * 0.0254**2, rel=1e-3), 1)

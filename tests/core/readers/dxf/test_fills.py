import math

import pytest

from core.errors import InputError
from core.readers.drawings import open_drawing
from tests.core.readers.dxf.sheets import PLATE, summary


def copper(sheet, layer=None):
    sheet.doc.saveas(sheet.path)
    outline = open_drawing(sheet.path).conductor(layer)
    return pytest.approx(outline.area, rel=3e-3), outline.bodies, outline.holes


TRACKS = {
    "straight": ([(0, 0, 4, 4, 0), (0, 26, 4, 4, 0)], False, (104, 1, 0)),
    "bent": ([(0, 0, 2, 2, 0), (10, 0, 2, 2, 0), (10, 10, 2, 2, 0)], False, (40, 1, 0)),
    "tapered": ([(0, 0, 1, 5, 0), (10, 0, 0, 0, 0)], False, (30, 1, 0)),
    "closed": ([(x, y, 4, 4, 0) for x, y in PLATE], True, (480, 1, 1)),
    "with an arc": (
        [(0, 0, 2, 2, 0), (10, 0, 2, 2, 1), (10, 10, 2, 2, 0), (0, 10, 2, 2, 0)],
        False,
        (40 + 10 * math.pi, 1, 0),
    ),
    "a ring": ([(-5, 0, 2, 2, 1), (5, 0, 2, 2, 1)], True, (20 * math.pi, 1, 1)),
    "a round pad": ([(-1, 0, 2, 2, 1), (1, 0, 2, 2, 1)], True, (4 * math.pi, 1, 0)),
}


@pytest.mark.parametrize("kind", ["add_lwpolyline", "add_polyline2d"])
@pytest.mark.parametrize("name", TRACKS)
def test_a_polyline_covers_its_width(sheet, kind, name):
    points, closed, expected = TRACKS[name]
    getattr(sheet.space, kind)(points, "xyseb", close=closed)
    assert copper(sheet) == expected


@pytest.mark.parametrize("kind", ["add_solid", "add_trace"])
def test_filled_shapes_join_outlines_and_follow_their_block(sheet, kind):
    sheet.closed(PLATE)
    block = sheet.doc.blocks.new("lead")
    getattr(block, kind)([(0, 0), (5, 0), (0, 2), (5, 2)])
    block.add_solid([(5, 0), (5, 2), (8, 1)])
    sheet.space.add_blockref("lead", (2, 5), {"xscale": -2})
    assert copper(sheet) == (800 + 16 + 6, 1, 0)


def test_a_hairline_round_an_area_is_refused_until_its_layer_is_named(sheet):
    sheet.closed(PLATE, "top").dxf.const_width = 0.1
    with pytest.raises(InputError, match=r"small width.*'top'"):
        copper(sheet)
    assert copper(sheet, "top") == (12, 1, 1)


def test_a_boards_edge_is_not_added_to_its_tracks(sheet):
    sheet.closed(PLATE, "edge")
    sheet.space.add_lwpolyline([(5, 5), (15, 5)], dxfattribs={"const_width": 2, "layer": "top"})
    with pytest.raises(InputError, match="'edge', 'top'"):
        copper(sheet)
    assert copper(sheet, "top") == (20, 1, 0)


def test_a_part_follows_the_middle_of_a_wide_outline_and_says_so(sheet):
    sheet.closed(PLATE).dxf.const_width = 0.2
    outline = sheet.read()
    assert summary(outline) == (800, 1, 0)
    assert "width" in outline.warnings[0]


def test_a_region_with_no_outline_is_what_is_filled(sheet):
    sheet.space.add_lwpolyline([(5, 5), (15, 5)], dxfattribs={"const_width": 2})
    assert summary(sheet.read()) == (20, 1, 0)

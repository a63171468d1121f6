"""What is drawn on a part and is no cut in it: keep-outs, silkscreens and scoring lines."""

import math

import pytest

from core.errors import InputError
from tests.core.readers.dxf.sheets import PLATE, summary

WINDOW = [(5, 5), (15, 5), (15, 10), (5, 10)]


@pytest.mark.parametrize("layer", ["KeepOutLayer", "F.SilkS", "Bestückung", "Mechanical 13", "V-CUT"])
@pytest.mark.parametrize(
    "marks", [WINDOW, [(1, 1), (39, 1), (39, 19), (1, 19)], [(-2, -2), (42, -2), (42, 22), (-2, 22)]]
)
def test_outlines_on_another_layer_are_refused_with_the_layers(sheet, layer, marks):
    sheet.closed(PLATE, "Board")
    sheet.closed(marks, layer)
    with pytest.raises(InputError, match=r"Name the layer.*'Board'"):
        sheet.read()
    assert summary(sheet.read("Board")) == (800, 1, 0)


def test_several_layers_can_be_named(sheet):
    sheet.closed(PLATE, "Board")
    sheet.closed(WINDOW, "Ausschnitt")
    sheet.space.add_circle((30, 10), 2, dxfattribs={"layer": "Top Overlay"})
    assert summary(sheet.read("board, Ausschnitt")) == (750, 1, 1)


def test_a_keep_out_that_repeats_the_edge_is_not_the_boards_layer(sheet):
    for layer in ("KeepOut", "Outline"):
        sheet.closed(PLATE, layer)
    assert summary(sheet.read()) == (800, 1, 0)
    sheet.space.add_circle((30, 10), 2, dxfattribs={"layer": "KeepOut"})
    with pytest.raises(InputError, match="outlines on 'KeepOut'"):
        sheet.read()


def test_cuts_and_drilled_holes_on_their_own_layers_are_read(sheet):
    sheet.closed(PLATE, "Board")
    sheet.closed(WINDOW, "Cutouts")
    assert (summary(sheet.read()), sheet.read().warnings) == ((750, 1, 1), ())
    sheet.space.add_circle((30, 10), 2, dxfattribs={"layer": "Bohrungen"})
    outline = sheet.read()
    assert summary(outline) == (750 - 4 * math.pi, 1, 2)
    assert "'Bohrungen'" in outline.warnings[0]


def test_a_body_on_another_layer_has_its_own_holes(sheet):
    sheet.closed([(x + 50, 2 * y) for x, y in PLATE], "first")
    sheet.closed(PLATE, "second")
    sheet.closed(WINDOW, "second")
    assert summary(sheet.read()) == (2350, 2, 1)


@pytest.mark.parametrize(("columns", "rows", "overrun"), [([20], [10], 0), ([20], [10], 2), ([10, 20, 30], [6, 14], 0)])
def test_scoring_lines_take_nothing_from_a_panel(sheet, columns, rows, overrun):
    sheet.closed(PLATE)
    sheet.space.add_circle((3, 3), 1)
    for x in columns:
        sheet.lines([(x, -overrun), (x, 20 + overrun)])
    for y in rows:
        sheet.lines([(-overrun, y), (40 + overrun, y)])
    outline = sheet.read()
    assert summary(outline) == (800 - math.pi, 1, 1)
    assert "left out" in outline.warnings[0].lower()


def test_close_scoring_lines_that_run_past_the_edge_are_read_once_they_have_a_layer(sheet):
    sheet.closed(PLATE, "panel")
    for y in (8, 12):
        sheet.lines([(-2, y), (42, y)])
    with pytest.raises(InputError, match=r"Name the layer.*'panel'"):
        sheet.read()
    assert summary(sheet.read("panel")) == (800, 1, 0)


def test_the_middle_cell_of_a_grid_is_not_taken_for_a_hole(sheet):
    sheet.closed(PLATE)
    for x in (10, 30):
        sheet.lines([(x, y) for y in (0, 6, 14, 20)])
    for y in (6, 14):
        sheet.lines([(x, y) for x in (0, 10, 30, 40)])
    with pytest.raises(InputError, match=r"grid of lines.*layer"):
        sheet.read()

"""A board's edge with both sides of each line plotted. The lines' middles are what the board's author drew."""

import itertools
import math

import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from core.errors import InputError
from core.readers.drawings import read_outline
from tests.core.readers.dxf.sheets import summary

BOARD = shapely.box(100, -95, 170, -50)
ROUNDED = BOARD.buffer(-5).buffer(5)
BOARDS = {
    "plain": BOARD,
    "notched": BOARD - shapely.box(150, -70, 180, -40),
    "rounded": ROUNDED,
    "disc": shapely.Point(0, 0).buffer(8),
    "cut out": ROUNDED - shapely.Point(110, -60).buffer(1.6) - shapely.box(130, -80, 150, -70),
    "two boards": BOARD | shapely.box(175, -95, 200, -50),
}


def contours(board, width, *, merged=True):
    lines = [
        shapely.LineString(ends)
        for ring in shapely.get_rings(shapely.get_parts(board))
        for ends in itertools.pairwise(ring.coords)
    ]
    stadiums = shapely.buffer(lines, width / 2, quad_segs=2)
    return list(shapely.get_rings(shapely.get_parts(shapely.union_all(stadiums) if merged else stadiums)))


def plot(folder, rings, *, by_kicad=True, unit="mm", layer=None):
    scale, style = {"mm": 1, "in": 25.4}[unit], "KICAD" if by_kicad else "STANDARD"
    tags = ["0\nSECTION\n2\nHEADER\n9\n$MEASUREMENT\n70", str(int(unit == "mm")), "0\nENDSEC"]
    tags += [f"0\nSECTION\n2\nTABLES\n0\nTABLE\n2\nSTYLE\n0\nSTYLE\n2\n{style}\n0\nENDTAB\n0\nENDSEC"]
    tags += ["0\nSECTION\n2\nENTITIES"]
    for ring in rings:
        for start, end in itertools.pairwise(ring.coords):
            values = zip((10, 20, 11, 21), (*start, *end), strict=True)
            tags += ["0\nLINE\n8\nBLACK", *(f"{code}\n{value / scale:.6g}" for code, value in values)]
    (folder / "edge.dxf").write_text("\n".join([*tags, "0\nENDSEC\n0\nEOF\n"]))
    return read_outline(folder / "edge.dxf", layer)


@settings(max_examples=30)
@given(st.sampled_from(list(BOARDS)), st.floats(0.05, 0.4), st.booleans(), st.sampled_from(["mm", "in"]))
def test_kicads_contours_are_read_along_their_middle(tmp_path_factory, name, width, merged, unit):
    board = BOARDS[name]
    outline = plot(tmp_path_factory.getbasetemp(), contours(board, width, merged=merged), unit=unit)
    bodies = shapely.get_parts(board)
    assert (outline.unit, outline.bodies, outline.holes) == (unit, len(bodies), sum(len(b.interiors) for b in bodies))
    assert outline.area * {"mm": 1, "in": 25.4**2}[unit] == pytest.approx(board.area, rel=5e-3)
    assert "both sides" in outline.warnings[0]


def test_a_drill_mark_among_contours_keeps_its_size(tmp_path):
    marks = [shapely.Point(x, -60).buffer(radius, 64).exterior for x, radius in [(110, 0.15), (120, 5)]]
    assert summary(plot(tmp_path, contours(BOARD, 0.4) + marks)) == (3150 - 25.0225 * math.pi, 1, 2)


def test_lettering_among_contours_is_refused(tmp_path):
    letter = shapely.LineString([(110, -60), (110, -62), (111, -62)]).buffer(0.075)
    with pytest.raises(InputError, match="edge layer alone"):
        plot(tmp_path, [*contours(BOARD, 0.1), letter.exterior])


def test_kicads_single_lines_are_read_as_they_are(tmp_path):
    outline = plot(tmp_path, [BOARD.exterior, shapely.box(110, -60, 110.5, -59.5).exterior])
    assert (summary(outline), outline.warnings) == ((3149.75, 1, 1), ())


def test_the_contour_of_an_edge_with_a_gap_is_refused(tmp_path):
    line = shapely.LineString([*BOARD.exterior.coords[:-1], (168, -95)])
    with pytest.raises(InputError, match="does not close"):
        plot(tmp_path, [line.buffer(0.05).exterior])


@pytest.mark.parametrize("merged", [True, False])
@pytest.mark.parametrize("name", ["plain", "cut out"])
def test_contours_from_another_program_are_refused(tmp_path, name, merged):
    with pytest.raises(InputError, match="both sides of each line"):
        plot(tmp_path, contours(BOARDS[name], 0.15, merged=merged), by_kicad=False)


def test_a_thin_wall_is_read_once_its_layer_is_named(tmp_path):
    rings = [BOARD.exterior, BOARD.buffer(-0.2).exterior]
    outline = plot(tmp_path, rings, by_kicad=False, layer="BLACK")
    assert summary(outline) == (3150 - 69.6 * 44.6, 1, 1)
    assert "0.2 thick" in outline.warnings[0]


def test_a_tube_is_a_tube_and_measurement_alone_is_no_unit(tmp_path):
    outline = plot(tmp_path, [BOARD.exterior, BOARD.buffer(-0.5).exterior], by_kicad=False)
    assert (summary(outline), outline.unit, outline.warnings) == ((3150 - 69 * 44, 1, 1), None, ())

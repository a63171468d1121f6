import csv
import math
import random
from pathlib import Path

import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from core.errors import InputError, LimitError
from core.parts.loops import loops_circles, loops_shape
from core.readers.drawings import read_outline
from tests.core.readers.dxf.sheets import PLATE, Sheet, summary

REAL_DRAWINGS = Path(__file__).parents[5] / "shared" / "dxf"


@pytest.mark.skipif(not REAL_DRAWINGS.is_dir(), reason="the drawings from CAD programs are not here")
def test_drawings_from_cad_programs():
    rows = list(csv.DictReader((REAL_DRAWINGS / "index.tsv").read_text().splitlines(), delimiter="\t"))
    assert rows
    for row in rows:
        if not row["area_net"]:
            with pytest.raises(InputError, match="open"):
                read_outline(REAL_DRAWINGS / row["file"])
            continue
        outline = read_outline(REAL_DRAWINGS / row["file"])
        assert summary(outline) == (float(row["area_net"]), int(row["bodies"]), int(row["holes"])), row["file"]
        assert outline.unit == {"absent": None, "1": "in", "4": "mm"}[row["INSUNITS"]]


@pytest.mark.parametrize("form", ["asc", "bin"])
def test_loose_lines_and_arcs_keep_their_arcs(sheet, form):
    sheet.lines([(0, -5), (30, -5)])
    sheet.lines([(0, 5), (30, 5)])
    sheet.space.add_arc((30, 0), 5, 270, 90)
    sheet.space.add_arc((0, 0), 5, 90, 270)
    sheet.space.add_circle((15, 0), 2)
    sheet.space.add_text("A")
    sheet.space.add_linear_dim(base=(0, 9), p1=(0, 5), p2=(30, 5)).render()
    outline = sheet.read(fmt=form)
    assert (outline.area, outline.bodies, outline.holes) == (pytest.approx(300 + 21 * math.pi, rel=1e-12), 1, 1)
    assert sorted(loops_circles(outline.loops)) == [
        pytest.approx(c, abs=1e-9) for c in [(0, 0, 5), (15, 0, 2), (30, 0, 5)]
    ]
    assert (outline.unit, outline.warnings) == ("mm", ())


@pytest.mark.parametrize("bulge", [1, -1])
def test_bulges_of_either_sign(sheet, bulge):
    sheet.closed([(0, 0), (40, 0, bulge), (40, 20), (0, 20)])
    assert sheet.read().area == pytest.approx(800 + bulge * 50 * math.pi)


def test_an_old_drawing_states_no_unit(tmp_path):
    sheet = Sheet(tmp_path, "R12")
    sheet.space.add_polyline2d([(0, 0, 0), (40, 0, 1), (40, 20, 0), (0, 20, 0)], "xyb", close=True)
    outline = sheet.read()
    assert outline.unit is None
    assert loops_shape(outline.in_millimetres("in")).area == pytest.approx((800 + 50 * math.pi) * 25.4**2, rel=1e-5)
    with pytest.raises(InputError, match="no unit"):
        outline.in_millimetres()


@pytest.mark.parametrize("facing", [1, -1])
def test_half_an_ellipse(sheet, facing):
    sheet.space.add_ellipse((0, 0), (10, 0), 0.4, 0, math.pi, dxfattribs={"extrusion": (0, 0, facing)})
    sheet.lines([(-10, 0), (10, 0)])
    outline = sheet.read()
    assert summary(outline) == (20 * math.pi, 1, 0)
    assert loops_shape(outline.loops).centroid.y * facing > 0


def test_splines(sheet):
    # A parabola cuts off two thirds of its box, and a weight of √½ makes a quarter circle.
    sheet.space.add_open_spline([(0, 0), (3, 8), (6, 0)], degree=2)
    sheet.lines([(0, 0), (6, 0)])
    sheet.space.add_rational_spline([(12, 0), (12, 2), (10, 2)], [1, 0.5**0.5, 1], degree=2)
    sheet.lines([(10, 2), (10, 0), (12, 0)])
    assert summary(sheet.read()) == (16 + math.pi, 2, 0)


def test_a_closed_spline_through_fit_points(sheet):
    sheet.space.add_spline(
        [(math.cos(n * math.tau / 24), math.sin(n * math.tau / 24)) for n in range(24)]
    ).closed = True
    assert summary(sheet.read()) == (math.pi, 1, 0)


@pytest.mark.parametrize("closed", [False, True])
def test_a_spline_through_one_place_draws_nothing(sheet, closed):
    sheet.closed(PLATE)
    sheet.space.add_spline([(5, 5)] * 3).closed = closed
    assert summary(sheet.read()) == (800, 1, 0)


def test_a_block_squashed_flat_has_no_outline(sheet):
    block = sheet.doc.blocks.new("lid")
    block.add_lwpolyline([(0, 40.000000001, 0.4142), (1e-9, 30, 1e6)], "xyb", close=True)
    block.add_arc((0, 0), 20, 359.9999, 270)
    block.add_lwpolyline([(40.00004, 20), (-0.01, 20), (-0.01, 10), (40.00004, 10)], close=True)
    sheet.space.add_blockref("lid", (0, 0), {"yscale": 0.125, "rotation": 1e-9}).grid((1, 3), (0, 20))
    sheet.doc.saveas(sheet.path)
    # ezdxf will not write a scale of zero.
    sheet.path.write_text(sheet.path.read_text().replace(" 42\n0.125\n", " 42\n0\n"))
    with pytest.raises(InputError, match="no closed outline"):
        read_outline(sheet.path)


def test_flipped_extrusion(sheet):
    sheet.lines([(40, 20), (0, 20), (0, 0), (40, 0)])
    sheet.space.add_arc((-40, 10), 10, 90, 270, dxfattribs={"extrusion": (0, 0, -1)})
    assert summary(sheet.read()) == (800 + 50 * math.pi, 1, 0)


@pytest.mark.parametrize("facing", [1, -1])
@pytest.mark.parametrize("scale", [(1, 1), (-2, 2), (-1, -1), (2, -0.5)])
def test_nested_blocks_land_where_ezdxf_puts_them(sheet, scale, facing):
    sheet.doc.blocks.new("lug", base_point=(1, 1)).add_lwpolyline(
        [(0, 0), (4, 0, 1), (4, 2), (0, 2)], "xyb", close=True
    )
    inner = sheet.doc.blocks.new("pair").add_blockref("lug", (3, 7), {"rotation": 90})
    placing = {"xscale": scale[0], "yscale": scale[1], "rotation": 30, "extrusion": (0, 0, facing)}
    outer = sheet.space.add_blockref("pair", (50, 5), placing)
    outline = sheet.read()
    assert summary(outline) == ((8 + math.pi / 2) * abs(math.prod(scale)), 1, 0)
    tip = outer.matrix44().transform(inner.matrix44().transform((4.9, 1)))
    assert shapely.contains_xy(loops_shape(outline.loops), tip.x, tip.y)


def test_an_array_of_holes(sheet):
    sheet.closed(PLATE)
    sheet.doc.blocks.new("via").add_circle((0, 0), 1)
    sheet.space.add_blockref("via", (5, 5)).grid(size=(2, 7), spacing=(10, 5))
    assert summary(sheet.read()) == (800 - 14 * math.pi, 1, 14)


def test_repeated_and_overlapping_curves_count_once(sheet):
    sheet.closed(PLATE)
    sheet.closed(PLATE[::-1], "copy")
    sheet.lines([(10, 0), (25, 0)])
    sheet.space.add_circle((10, 10), 3)
    sheet.space.add_arc((10, 10), 3, 20, 300)
    assert summary(sheet.read()) == (800 - 9 * math.pi, 1, 1)


def test_islands_dividing_lines_and_tangent_holes(sheet):
    sheet.closed(PLATE)
    sheet.lines([(30, 0.001), (30, 20)])
    sheet.space.add_circle((6, 10), 6)
    sheet.space.add_circle((6, 10), 2)
    outline = sheet.read()
    assert outline.area == pytest.approx(800 - 32 * math.pi, rel=1e-4)
    assert loops_shape(outline.loops).area == pytest.approx(outline.area, rel=1e-4)


@given(st.integers(3, 30), st.integers(0, 1000), st.sampled_from([0, 1e-7, 1e-5, 1e-4]))
def test_shuffled_sides_with_tiny_gaps_close(tmp_path_factory, sides, seed, gap):
    chance = random.Random(seed)
    corners = [(math.cos(n * math.tau / sides), math.sin(n * math.tau / sides)) for n in range(sides)]
    tags = []
    for index in chance.sample(range(sides), sides):
        ends = chance.sample([corners[index - 1], corners[index]], 2)
        values = [value + chance.uniform(-gap, gap) for end in ends for value in end]
        tags += ["0", "LINE", *(str(item) for pair in zip((10, 20, 11, 21), values, strict=True) for item in pair)]
    path = tmp_path_factory.getbasetemp() / "sides.dxf"
    path.write_text("\n".join(["0", "SECTION", "2", "ENTITIES", *tags, "0", "ENDSEC", "0", "EOF"]))
    outline = read_outline(path)
    assert outline.area == pytest.approx(sides * math.sin(math.tau / sides) / 2, rel=1e-3)
    assert len(outline.loops[0]) == sides


@pytest.mark.parametrize(
    ("points", "where"),
    [
        ([(0, 0), (40, 0), (40, 20), (0, 20), (0, 1)], r"\(0, 0\) and \(0, 1\)"),
        ([(0, 0), (40, 0), (40, 20)], r"\(0, 0\) and \(40, 20\)"),
        ([(50, 0), (60, 0), (60, 10), (50, 10)], r"\(50, 0\) and \(50, 10\)"),
    ],
)
def test_an_open_outline_is_not_mistaken_for_its_hole(sheet, points, where):
    sheet.lines(points)
    sheet.space.add_circle((30, 6), 2)
    with pytest.raises(InputError, match=f"part.dxf .*open.*{where}"):
        sheet.read()


def test_a_line_that_nearly_reaches_two_corners(sheet):
    sheet.closed(PLATE)
    sheet.lines([(0.002, 0.003), (39.997, 19.998)])
    outline = sheet.read()
    assert (outline.area, outline.bodies, outline.warnings) == (800, 1, ())


def test_a_stray_line_is_left_out_with_a_warning(sheet):
    sheet.closed(PLATE)
    sheet.lines([(20, 10), (50, 30), (60, 30)])
    outline = sheet.read()
    assert outline.area == 800
    assert "(20, 10)" in outline.warnings[0]


def test_centre_lines_hidden_layers_and_paper_are_not_the_part(sheet):
    sheet.closed(PLATE)
    sheet.doc.layers.add("old").off()
    sheet.closed([(1, 1), (5, 1), (5, 5)], "old")
    sheet.space.add_circle((20, 10), 8, dxfattribs={"linetype": "CENTER"})
    sheet.doc.layout().add_circle((20, 10), 100)
    assert (sheet.read().area, sheet.read("OLD").area) == (800, 8)


def test_crossing_outlines_name_the_place_and_the_layers(sheet):
    sheet.closed(PLATE, "plate")
    sheet.closed([(30, 5), (50, 5), (50, 15), (30, 15)], "tab")
    with pytest.raises(InputError, match=r"cross at \(40, 1?5\).*'plate', 'tab'"):
        sheet.read()
    with pytest.raises(InputError, match="Did you mean plate"):
        sheet.read("plates")


def test_an_export_reads_by_layer_or_whole(sheet):
    sheet.closed([(0, 0), (18, 0), (18, 9), (22, 9), (22, 0), *PLATE[1:]], "BODY")
    sheet.closed([(18, 0), (22, 0), (22, 9), (18, 9)], "CONDUCTOR")
    for layer, centre in [("BODY", (5, 5)), ("CHANNEL", (5, 5)), ("BODY", (30, 10))]:
        sheet.space.add_circle(centre, 2, dxfattribs={"layer": layer})
    sheet.space.add_lwpolyline([(19, 0), (21, 0)], dxfattribs={"layer": "SINK"})
    assert summary(sheet.read()) == (800 - 4 * math.pi, 1, 1)
    assert summary(sheet.read("BODY")) == (764 - 8 * math.pi, 1, 2)
    assert summary(sheet.read("CONDUCTOR")) == (36, 1, 0)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_any_encoding(sheet, encoding):
    sheet.closed(PLATE, "Деталь")
    sheet.read()
    text = sheet.path.read_text("utf-8").replace("ANSI_1252", "ANSI_1251").replace("\n", "\r\n")
    sheet.path.write_bytes(text.encode(encoding))
    assert read_outline(sheet.path, "деталь").area == 800


def test_blocks_are_counted_before_they_are_expanded(sheet):
    sheet.doc.blocks.new("b0").add_circle((0, 0), 1)
    for level in range(1, 12):
        block = sheet.doc.blocks.new(f"b{level}")
        for index in range(10):
            block.add_blockref(f"b{level - 1}", (index, 0))
    sheet.space.add_blockref("b11", (0, 0))
    with pytest.raises(LimitError, match="500,000"):
        sheet.read()


def test_a_block_that_contains_itself(sheet):
    sheet.doc.blocks.new("a").add_blockref("b", (0, 0))
    sheet.doc.blocks.new("b").add_blockref("a", (0, 0))
    sheet.space.add_blockref("a", (0, 0))
    with pytest.raises(LimitError, match="contains itself"):
        sheet.read()


def test_a_scribble_is_refused_before_it_fills_the_memory(tmp_path):
    chance = random.Random(1)
    lines = ("0\nLINE\n" + "".join(f"{code}\n{chance.random()}\n" for code in (10, 20, 11, 21)) for _ in range(20_000))
    (tmp_path / "scribble.dxf").write_text(f"0\nSECTION\n2\nENTITIES\n{''.join(lines)}0\nENDSEC\n0\nEOF\n")
    with pytest.raises(LimitError, match="tangled"):
        read_outline(tmp_path / "scribble.dxf")


def test_a_drawing_past_the_size_limit(tmp_path):
    with (tmp_path / "big.dxf").open("wb") as file:
        file.truncate(50_100_000)
    with pytest.raises(LimitError, match="50 MB"):
        read_outline(tmp_path / "big.dxf")


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda data: b"", "not a DXF"),
        (lambda data: b"AC1032\0\0\0", "DWG"),
        (lambda data: data[: data.index(b"LWPOLYLINE", data.index(b"ENTITIES")) + 90], "cut short|damaged"),
        (lambda data: data.replace(b"\n40.0\n", b"\nnan\n"), "'nan' where a number belongs"),
    ],
)
def test_damaged_files(sheet, damage, message):
    sheet.closed(PLATE)
    sheet.read()
    sheet.path.write_bytes(damage(sheet.path.read_bytes().replace(b"\r\n", b"\n")))
    with pytest.raises(InputError, match=message):
        read_outline(sheet.path)

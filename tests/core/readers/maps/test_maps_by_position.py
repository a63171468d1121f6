"""Each map heats a 40 × 20 mm plate, so the watts in any window follow from the areas by hand."""

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from core.errors import InputError
from core.readers.power_maps import read_power_map

PLATE = shapely.box(0, 0, 40, 20)
# The top row first.
QUARTERS = [[0.25, 0.75], [0.5, 1.5]]


def read(folder, text, over=PLATE, unit="mm"):
    (folder / "map.csv").write_text(text, encoding="utf-8")
    return read_power_map(folder / "map.csv", over, unit)


def watts_in(power_map, x0, y0, x1, y1):
    halves = np.array([[(x0, y0), (x1, y0), (x1, y1)], [(x0, y0), (x1, y1), (x0, y1)]], float)
    return power_map.profile(PLATE.bounds).in_triangles(halves).sum()


@pytest.mark.parametrize(
    "text",
    [
        "x_mm,y_mm,power_W\n10,5,0.5\n30,5,1.5\n10,15,0.25\n30,15,0.75\n",
        "Power [mW];Y [cm];X [cm]\n750;1,5;3\n500;0,5;1\n1500;0,5;3\n250;1,5;1\n",
        "# x y P\n10 5 0.5\n30 5 1.5\n10 15 0.25\n30 15 0.75\n",
        "Rev. B\nx (m) y (m) q (W/cm^2)\n.01 .005 .25\n.03 .005 .75\n.01 .015 .125\n.03 .015 .375\n",
        "x,y,heat\nmm,mm,mW\n10,5,500\n30,5,1500\n10,15,250\n30,15,750\nTotal,,3000\n",
        "% Length unit: m\n% x y W\n.01 .005 .5\n.03 .005 1.5\n.01 .015 .25\n.03 .015 .75\n",
        "x,y,W/m2\n0,0,2500\n40,0,7500\n0,20,1250\n40,20,3750\n",
        "row,col,power\n1,1,0.25\n1,2,0.75\n2,1,0.5\n2,2,1.5\n",
        "# W/cm2\n0.125,0.375\n0.25,0.75\n",
        "Heat flux [W m-2]\n1250;3750\n2500;7500\n",
        "Wcm-2\n0.125,0.375\n0.25,0.75\n",
        "High-density board, h in W/m2K\n0.25,0.75\n0.5,1.5\n",
        "PosX,PosY,Watts\n10,5,0.5\n30,5,1.5\n10,15,0.25\n30,15,0.75\n",
        "milliwatts per square mm\n1.25 3.75\n2.5 7.5\n",
        "power_density_W_per_mm2\n0.00125,0.00375\n0.0025,0.0075\n",
        "y\\x,10,30\n5,0.5,1.5\n15,0.25,0.75\n",
        "y/x (mm),30,10\n15,0.75,0.25\n5,1.5,0.5\n",
        "x\\y,5,15\n10,0.5,0.25\n30,1.5,0.75\n",
        ",x=10,x=30\ny=5,0.5,1.5\ny=15,0.25,0.75\n",
        ",10 mm,30 mm\n5 mm,0.5,1.5\n15 mm,0.25,0.75\n",
        "y,a,b\n5,0.5,1.5\n15,0.25,0.75\n",
    ],
)
def test_one_map_in_many_forms(tmp_path, text):
    assert read(tmp_path, text).grid == pytest.approx(np.array(QUARTERS))


@pytest.mark.parametrize("corner", [",", "NaN,", ""])
def test_coordinates_round_a_grid_say_which_way_is_up(tmp_path, corner):
    power_map = read(tmp_path, f"{corner}5,15,25,35\n5,1,0,0,2\n15,0,3,0,0\n")
    assert power_map.grid.tolist() == [[0, 3, 0, 0], [1, 0, 0, 2]]
    assert power_map.warnings == ("map.csv: its first row has the lowest y, so it is at the bottom.",)


@pytest.mark.parametrize(
    "text",
    [
        "ref,centre x,centre y,width,height,power\nU1,8,8,8,8,2.5\nQ1,34.5,13,3,2,0.4\n",
        "name\tw\th\tleft\tbottom\tP (mW)\nMain CPU\t8\t8\t4\t4\t2500\nQ1\t3\t2\t33\t12\t400\n",
        "# x and y are the lower left corner\nx;y;dx;dy;W;Notes\n4;4;8;8;2,5;hot\n33;12;3;2;0,4;\n",
        "x1,y1,x2,y2,power\n4,4,12,12,2.5\n33,12,36,14,0.4\n",
        "xmin,xmax,ymin,ymax,W/mm2\n4,12,4,12,0.0390625\n33,36,12,14,0.06666666667\n",
        "Designator,Mid X,Mid Y,Width,Length,Rotation,Power\nU1,8mm,8mm,8,8,0,2.5W\nQ1,34.5mm,13mm,2,3,90,400 mW\n",
    ],
)
def test_components_heat_their_own_rectangles(tmp_path, text):
    power_map = read(tmp_path, text)
    found = power_map.total, watts_in(power_map, 4, 4, 12, 12), watts_in(power_map, 33, 12, 34.5, 14)
    assert found == pytest.approx((2.9, 2.5, 0.2))


@settings(max_examples=20)
@given(st.lists(st.tuples(*[st.floats(3, 15)] * 2, *[st.floats(0.01, 5)] * 3), min_size=1, max_size=4))
def test_a_list_keeps_its_heat_and_where_it_is(tmp_path_factory, components):
    text = "left,bottom,width,height,power\n" + "\n".join(",".join(map(repr, row)) for row in components)
    grid = read(tmp_path_factory.mktemp("list"), text).grid
    x, _, width, _, power = np.transpose(components)
    centres = 40 * (np.arange(grid.shape[1]) + 0.5) / grid.shape[1]
    assert grid.sum() == pytest.approx(power.sum())
    assert grid.sum(axis=0) @ centres / grid.sum() == pytest.approx(power @ (x + width / 2) / power.sum(), abs=0.021)


def test_lengths_with_no_unit_are_in_the_parts_and_it_is_said(tmp_path):
    power_map = read(tmp_path, "left,bottom,size,power\n1,0,2,6\n", unit="cm")
    assert watts_in(power_map, 10, 0, 20, 20) == pytest.approx(3)
    assert "read in cm" in power_map.warnings[0]


def test_a_list_may_be_measured_from_its_regions_corner(tmp_path):
    power_map = read(tmp_path, "left (mm),bottom,w,h,power\n0,0,20,20,6\n", shapely.box(100, 50, 140, 70))
    assert power_map.grid.tolist() == [[6, 0]]
    assert "lower left corner" in power_map.warnings[0]


def test_a_list_may_be_longer_than_a_grid(tmp_path):
    text = "x,y,power\n" + "".join(f"{x / 2 + 0.25},{y / 2 + 0.25},{x}\n" for x in range(80) for y in range(40))
    assert read(tmp_path, text).grid == pytest.approx(np.tile(np.arange(80), (40, 1)))


def test_a_density_heats_only_where_there_is_a_region(tmp_path):
    triangle = shapely.Polygon([(0, 0), (40, 0), (0, 20)])
    power_map = read(tmp_path, "# W/cm2\n1,9\n2,3\n".replace(",", ";"), triangle)
    assert power_map.total == pytest.approx(1 * 1 + 2 * 2 + 3 * 1)
    assert watts_in(power_map, 0, 0, 20, 10) == pytest.approx(4, rel=0.003)


TRACE = "".join(f"{4.5 + row % 3},{3 + row % 7 / 10},1.25\n" for row in range(12))


@pytest.mark.parametrize(
    ("text", "seems"),
    [
        ("core0,core1,cache\n" + TRACE, "time trace"),
        ("core0,core1,cache\nW,W,W\n" + TRACE, "time trace"),
        ("X Mm,Y Mm,Power M W\n10,5,1\n30,5,2\n10,15,1\n30,15,2\n", "Its heading says"),
        ("y\\x,10,30\nlow,1,2\n15,2,1\n", "Line 2 has 'low'"),
        ("P1,P2,P3\n" + TRACE, "time trace"),
        ("a,b,c\n10,5,1\n30,5,2\n10,15,1\n30,15,3\n", "x and y of a list"),
        ("1,0.5,1.5\n2,0.25,0.75\n", "an index"),
        ("alpha,beta,gamma\n4.5,3,1\n", "time trace"),
        ("# core0 core1 io\n" + TRACE.replace(",", " "), "time trace"),
        ("IntReg FPAdd Bpred\n" + TRACE.replace(",", " "), "time trace"),
        ("time (s),power (W)\n0,4.5\n0.1,3.5\n0.2,4\n", "time trace"),
        ("t,a,b\n0,4.5,1\n1,3.5,2\n", "time trace"),
        ("0.1,4.5,1\n0.2,3,2\n0.3,4,1\n0.4,4,2\n0.5,3,1\n0.6,5,1\n0.7,3,2\n0.8,4,1\n", "times or coordinates"),
        ("core0 0.02 0.01 0 0\ncache 0.04 0.01 0 0.01\n", "floorplan"),
        ("# name width height left bottom\ncore0\t0.02\t0.01\t0\t0\n", "floorplan"),
        ("U1,4,4,8,8,2.5\nU2,24,6,5,5,0.75\n", "list of components"),
        ("component,power\nregulator,2.5\nflash,0.75\n", "list of components"),
        ("10,5,0.5\n30,5,1.5\n10,15,0.25\n30,15,0.75\n", "x and y of a list"),
        ("4,4,8,8,2.5\n24,6,5,5,0.75\n33,12,3,3,0.4\n", "x and y of a list"),
        ("5,15,25,35\n0.5,1.5,1,2\n0.25,0.75,3,1\n", "header of coordinates"),
        ("0,10,30\n5,0.5,1.5\n15,0.25,0.75\n", "coordinates"),
        ("y\\x,5,10,30\n5,1,2,1\n15,2,1,3\n", "step unevenly"),
        ("ref,x,y,width,height,power\nU1,4,4,8,8,2.5\n", "centre or its lower left"),
        ("ref,x,y,power\nU1,4,4,2.5\nU2,24,6,1\n", "no size"),
        ("x,y,power\n4,4,2.5\n24,6,1\n33,12,1\n", "do not fill rows and columns"),
        ("x,y,power\n0,0,1\n0,1,2\n1,0,1\n1,1,2\n", "cells' numbers"),
        ("x,y,power\n.01,.005,1\n.03,.005,2\n.01,.015,1\n.03,.015,2\n", "state its unit"),
        ("left,bottom,w,h,power\n35,4,8,8,2.5\n", r"from \(35, 4\) to \(43, 12\)"),
        ("left,bottom,w,h,power\n5,4,0,8,2.5\n", "Line 2 of the list has no area"),
        ("left,bottom,w,h,typical power,max power\n5,4,8,8,2,3\n", "both 'typical power' and 'max power'"),
        ("left,bottom,w,h,power\n5,4,8,8,2,5\n", "more values than"),
        ("x,y,power density\n10,5,1\n30,5,2\n10,15,1\n30,15,2\n", "no unit per area"),
        ("x,y,T (°C)\n10,5,41\n30,5,42\n10,15,41\n30,15,42\n", "no column holds a power"),
    ],
)
def test_what_is_no_grid_is_named(tmp_path, text, seems):
    with pytest.raises(InputError, match=seems):
        read(tmp_path, text)


@pytest.mark.parametrize("shape", [(1, 1), (3, 3), (12, 3), (4, 5), (9, 9), (1, 6), (6, 1)])
def test_ordinary_grids_are_not_suspected(tmp_path, shape):
    row, column = np.indices(shape)
    random = [np.random.default_rng(seed).random(shape).round(3) * 2 for seed in range(20)]
    for grid in (np.ones(shape), 1.0 + row + column, np.exp(-((row - 2) ** 2) - (column - 1) ** 2), *random):
        assert (read(tmp_path, "\n".join(";".join(map(repr, row)) for row in grid.tolist())).grid == grid).all()


@given(
    st.text("xyWmp01.5,; \n#\\(", max_size=40),
    st.sampled_from(["", "x,y,power\n", "left,bottom,w,h,p\n", "y\\x,1,2\n"]),
)
def test_any_text_gives_a_map_or_a_message(tmp_path_factory, text, header):
    try:
        assert read(tmp_path_factory.getbasetemp(), header + text).total >= 0
    except InputError as error:
        assert "map.csv" in str(error)

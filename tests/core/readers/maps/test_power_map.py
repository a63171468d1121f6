import pickle

import numpy as np
import openpyxl
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from core.errors import InputError, LimitError
from core.parts.power_map import PowerMap
from core.readers.power_maps import read_power_map

GRID = [[0.5, 1.25, 0], [2, 0.125, 3]]


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "map.csv").write_bytes(text.encode(encoding))
    return read_power_map(tmp_path / "map.csv").grid.tolist()


@pytest.mark.parametrize(
    "text",
    [
        "0.5,1.25,0\n2,0.125,3",
        "0,5;1,25;0\r\n2;0,125;3\r\n",
        "0,5\t1,25\t0\r2\t0,125\t3\r",
        "  0.5   1.25  0\n  2   0.125  3  \n",
        "0,5 1,25 0\n2 0,125 3\n",
        "0.5, 1.25, 0,\n\n,,,\n2, 0.125, 3,\n",
        '"0,5","1,25","0"\n"2","0,125","3"\n',
        "sep=;\n0.5;1.25;0\n2;0.125;3\n",
        "Die 7, rev. B; 2024\n\nleft,middle,right\n0.5,1.25,0\n2,0.125,3\n",
        "# made by a script\n5e-1 1.25E0 0\n2 .125 +3\n",
        ",0,1,2\n0,0.5,1.25,0\n1,2,0.125,3\n",
        "y\\x;0,5;1,5;2,5\n1,5;0,5;1,25;0\n0,5;2;0,125;3\n",
        "row,a,b,c\n1,0.5,1.25,0\n2,2,0.125,3\n",
        "top,0.5,1.25,0\nbottom,2,0.125,3\n",
        "=====\ntop 0,5 1,25 0\nbottom 2 0,125 3\n",
        "--|--\ntop,0.5,1.25,0\nbottom,2,0.125,3\n",
        ",,\n,0.5,1.25,0\n,2,0.125,3\n",
        "500 mW,1.25 W,0\n2,0.125,3\n",
        "Power (mW)\n500,1250,0\n2000,125,3000\n",
        "# power per cell in mW\n500,1250,0\n2000,125,3000\n",
        "% Units: mW\n500 1250 0\n2000 125 3000\n",
        "500,1250,0\n2000,125,3000\nAll values in mW\n",
        "500,1250,0 # milliwatts\n2000,125,3000\n",
        "A;B;C;Unit\n500;1250;0;mW\n2000;125;3000;mW\n",
        "500 mW 1.25 W 0 W\n2 W 125 mW 3 W\n",
        "A 500 mW chip\n0.5 1.25 0\n2 0.125 3\n",
        "Board rev B, full load\n0.5 1.25 0\n2 0.125 3\n",
        "Board rev B\n0.5 1.25 0\n2 0.125 3\n",
        "Board 7, rev B, full load, 25 C\n0.5,1.25,0\n2,0.125,3\n",
        "A;B;C;Notes\n0.5;1.25;0;estimated\n2;0.125;3;\n",
        "A;B;C;Notes\n0.5;1.25;0;\n2;0.125;3;2nd pass\n",
        "A;B;C;Notes\n0.5;1.25;0;\n2;0.125;3;\n",
        "0.5 1.25 0 rough guess for the core only\n2 0.125 3\n",
        "top,0.5,1.25,0\nbottom,2,0.125,3,measured\n",
        "```\nA,B,C\n-,-,-\n0.5,1.25,0\n2,0.125,3\n```\n",
        "Col 1,Col 2,Col 3\n0.5,1.25,0\n2,0.125,3\n",
        "V1 V2 V3\nr1 0.5 1.25 0\nr2 2 0.125 3\n",
        "# grid\ncore0,core1,io\n0.5,1.25,0\n2,0.125,3\n",
    ],
)
def test_grids_as_people_save_them(tmp_path, text):
    assert read(tmp_path, text) == GRID


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_encodings(tmp_path, encoding):
    assert read(tmp_path, "Wärme\n0,5;1,25;0\n2;0,125;3\n", encoding) == GRID


@pytest.mark.parametrize(
    "text",
    [
        "1,5",
        "1,5\n2,25\n",
        "2\n1,5\n",
        "Power\n1,5\n",
        "Power, W\n1,5\n",
        "P,mW\n1,5\n",
        "1,5 W\n2,5 W\n",
        "1,5E-3\n2,5E-3\n",
        "1.234,5\n2,5\n",
        "1,234.5\n2,345.5\n",
        ",5\n,25\n",
    ],
)
def test_a_lone_comma_on_each_line_is_never_guessed(tmp_path, text):
    with pytest.raises(InputError, match=r"Line \d has .* one number or two"):
        read(tmp_path, text)


@pytest.mark.parametrize(
    ("text", "grid"),
    [
        ("1,5;\n2,25;\n", [[1.5], [2.25]]),
        ("sep=;\n1,5\n2,25\n", [[1.5], [2.25]]),
        ('"1,5"\n"2,25"\n', [[1.5], [2.25]]),
        ("1.5\n2.25\n", [[1.5], [2.25]]),
        ("1;5\n2;25\n", [[1, 5], [2, 25]]),
        ("sep=,\n1,5\n2,25\n", [[1, 5], [2, 25]]),
        ("1, 5\n2, 25\n", [[1, 5], [2, 25]]),
        ("left,right\n1,5\n2,25\n", [[1, 5], [2, 25]]),
        ("1,5\n2.5,25\n", [[1, 5], [2.5, 25]]),
        ("2.5,25\n1,5\n", [[2.5, 25], [1, 5]]),
    ],
)
def test_what_settles_one_column_or_two(tmp_path, text, grid):
    assert read(tmp_path, text) == grid


@pytest.mark.parametrize(
    ("heading", "watts"),
    [(text, 0.002) for text in ("mW", "Power, mW", "P/mW", "power_mW", "Milliwatts", "(mw)", "Мощность (мВт)")]
    + [(text, 2) for text in ("A 500 mW chip", "Flow (new view)", "NW;W", "Watts in each cell", "k = 150 W/mK")]
    + [("Heat in µW per cell", 2e-6), ("[KW]", 2000)],
)
def test_a_heading_sets_the_unit(tmp_path, heading, watts):
    assert read(tmp_path, f"{heading}\n2;2\n") == [[pytest.approx(watts)] * 2]


@pytest.mark.parametrize(
    "heading",
    [
        "P (nW)",
        "MW",
        "P (æW)",
        "W/m3",
        "(W/m)",
        "MW/m2",
        "Power density",
        "T (°C)",
        "[dBm]",
        "Temperature",
        "a (W);b (mW)",
    ],
)
def test_a_unit_that_cannot_be_used_is_not_taken_for_watts(tmp_path, heading):
    with pytest.raises(InputError, match="Its heading says"):
        read(tmp_path, f"{heading}\n2;2\n")


def test_other_cells_settle_what_a_comma_means(tmp_path):
    assert read(tmp_path, "1,500;0,25") == [[1.5, 0.25]]
    assert read(tmp_path, '"1,500",0.25') == [[1500, 0.25]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no grid"),
        ("1;2\n1,500;3\n", "Line 2, column 1: '1,500' is ambiguous"),
        ("0,5;2\n1.500;3\n", "Line 2 has '1.500'"),
        ("0,05\n1,25\n", "Line 1 has '0,05'"),
        ("1,2,3\n\n4,5\n", "Line 3, '4 5', has 2 values"),
        ("1,2,3\n4,,6\n", "Line 2, column 2: the cell is empty"),
        ("1,2,x\n4,5,6\n", "Line 1, column 3: 'x'"),
        ("x,7,2,5\n4,5,6,1\n9,9,9,9\n", "Line 1, column 1: 'x'"),
        (",1.25,0\n2,0.1,5\n1,1,7\n", "Line 1, column 1: the cell is empty"),
        ("a,b,c\n1,2,\n3,4,\n", "Line 1 has a column 'c' with no values"),
        (",0,1,2\n0,0.5,1\n1,2,3\n", "Line 1 has a column '2' with no values"),
        ("a,1,2\nb\n", "Line 2 has a label and no values"),
        ("0.5,TBD,TBD\n1,2,3\n", "Line 1, column 2: 'TBD'"),
        ("nan,nan\n1,2\n", "Line 1, column 1: 'nan'"),
        ("#N/A,1\n1,2\n", "Line 1, column 1: '#N/A'"),
        ("1,2\n3,-4\n", "Line 2, column 2: '-4'"),
        ("1;2\n3;1e999\n", "Line 2, column 2: '1e999'"),
        ("0,1,2\n0.5,0.2,0.1\n", "Line 1 counts.*a header"),
        ("a,b\n1,0.5\n2,0.2\n3,0.1\n", "first column.*an index"),
        ("a,1,2\nb,3,4\nTotal,4,6\n", "Line 3, 'Total'"),
        ("Flux [W/cm²]\n1;2\n", "a density"),
        ("1;2\n3;12/31\n", "a date or a fraction"),
    ],
)
def test_doubtful_grids_get_a_message(tmp_path, text, message):
    with pytest.raises(InputError, match=f"map.csv.*{message}"):
        read(tmp_path, text)


@pytest.mark.parametrize("text", ["1\n" * 2001, "1," * 2001, "1\n" * 300_001], ids=["rows", "columns", "far past"])
def test_size_limit(tmp_path, text):
    with pytest.raises(LimitError, match="2,000 × 2,000"):
        read(tmp_path, text)


def test_workbook(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "map.xlsx"
    book.active.append(["Notes only"])
    sheet = book.create_sheet("Map")
    for row in (["Power"], [], [None, *GRID[0]], [None, 2, "0,125", 3]):
        sheet.append(row)
    book.save(path)
    assert read_power_map(path).grid.tolist() == GRID
    book.create_sheet("Other").append([1, 2])
    book.save(path)
    with pytest.raises(InputError, match="'Map' and 'Other'"):
        read_power_map(path)
    path.write_bytes(path.read_bytes()[:900])
    with pytest.raises(InputError, match="damaged"):
        read_power_map(path)


def test_a_map_is_a_value():
    power_map = PowerMap("a", GRID)
    assert {power_map, pickle.loads(pickle.dumps(power_map)), PowerMap("b", GRID)} == {power_map}
    assert power_map != PowerMap("a", np.reshape(GRID, (3, 2)))
    with pytest.raises(ValueError, match="read-only"):
        power_map.grid[0, 0] = 1


def test_the_first_row_is_at_the_top():
    heat = PowerMap("", GRID).profile((10, 0, 16, 2))
    assert heat(np.array([11.0, 15.0]), np.array([1.5, 0.5]), np.array([0.1, 0.1])) == pytest.approx([0.25, 1.5])


@given(st.integers(1, 40), st.integers(1, 40), st.integers(1, 9))
def test_boxes_that_tile_a_map_hold_all_its_heat(rows, columns, boxes):
    power_map = PowerMap("", np.random.default_rng(rows).random((rows, columns)) ** 8)
    x, y = (np.indices((boxes, boxes)) + 0.5) / boxes
    heat = power_map.profile((0, 0, 1, 1))(x, y, np.full(x.shape, 1 / boxes))
    assert heat.mean() == pytest.approx(power_map.total)


@given(st.integers(1, 12), st.integers(1, 12), st.lists(st.integers(0, 24), min_size=6, max_size=6))
def test_a_triangle_holds_exactly_the_heat_of_the_cells_that_it_covers(rows, columns, coordinates):
    grid, corners = np.random.default_rng(rows).random((rows, columns)), np.reshape(coordinates, (1, 3, 2)) / 24
    row, column = np.indices(grid.shape)
    cells = shapely.box(column / columns, 1 - (row + 1) / rows, (column + 1) / columns, 1 - row / rows)
    covered = shapely.area(shapely.intersection(cells, shapely.multipoints(corners[0]).convex_hull)) * grid.size
    heat = PowerMap("", grid).profile((0, 0, 1, 1)).in_triangles(corners)
    assert heat == pytest.approx([(covered * grid).sum()], abs=1e-10)

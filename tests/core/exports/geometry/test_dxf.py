import math
from dataclasses import replace

import numpy as np
import pytest
import shapely

from core.exports.geometry.dxf import write_dxf
from core.geometry.drawing import Drawing
from core.geometry.shapes import disc
from tests.core.exports.geometry.cases import NAMES, PLATE_AREA, areas, drawing_named, subject_of


class Dxf:
    """A reader of group codes that shares nothing with the writer."""

    def __init__(self, path):
        lines = path.read_text(encoding="utf-8").split("\n")
        self.pairs = [(int(code), value) for code, value in zip(lines[:-1:2], lines[1::2], strict=True)]
        self.entities = []
        for code, value in self.pairs[self.pairs.index((2, "ENTITIES")) + 1 :]:
            if (code, value) == (0, "ENDSEC"):
                break
            if code == 0:
                self.entities.append({0: value, "rows": []})
            elif code == 10:
                self.entities[-1]["rows"].append([float(value), 0.0, 0.0])
            elif code in (20, 42):
                self.entities[-1]["rows"][-1][1 if code == 20 else 2] = float(value)
            else:
                self.entities[-1][code] = value

    def header(self, name):
        return self.pairs[self.pairs.index((9, name)) + 1][1]

    def curves(self, layer, closed=True):
        found = [e for e in self.entities if e[8] == layer]
        assert all(e[0] == "LWPOLYLINE" and int(e.get(70, 0)) & 1 == closed for e in found)
        return [np.array(e["rows"]) for e in found]

    def area(self, layer):
        return sum(map(signed_area, self.curves(layer)))


def arcs_of(curve):
    """Return the start, centre and sweep of each arc, with points as complex numbers."""
    starts, bulges = curve[:, 0] + 1j * curve[:, 1], curve[:, 2]
    ends, curved = np.roll(starts, -1), bulges != 0
    turn = np.exp(4j * np.arctan(bulges[curved]))
    return starts[curved], (ends[curved] - turn * starts[curved]) / (1 - turn), 4 * np.arctan(bulges[curved])


def signed_area(curve):
    starts, centres, sweeps = arcs_of(curve)
    (x, y), caps = curve[:, :2].T, abs(starts - centres) ** 2 * (sweeps - np.sin(sweeps))
    return (x @ np.roll(y, -1) - y @ np.roll(x, -1) + caps.sum()) / 2


def polygon(curve):
    arcs, points = zip(*arcs_of(curve), strict=True), []
    for x, y, bulge in curve:
        start, centre, sweep = next(arcs) if bulge else (0, complex(x, y), 0)
        turns = np.linspace(0, sweep, 1 + int(abs(sweep) * 2000), endpoint=False)
        points += list(centre + (start - centre) * np.exp(1j * turns) if bulge else [centre])
    return shapely.Polygon(np.column_stack([np.real(points), np.imag(points)]))


def written(tmp_path, drawing, note=""):
    write_dxf(tmp_path / "part.dxf", subject_of(drawing, note=note))
    return Dxf(tmp_path / "part.dxf")


@pytest.mark.parametrize("name", NAMES)
def test_layers_are_the_drawing_and_ready_to_machine(tmp_path, name):
    drawing = drawing_named(name)
    dxf = written(tmp_path, drawing)
    assert dxf.header("$INSUNITS") == "4"
    assert {e[8] for e in dxf.entities} - {"SINK"} == {kind.upper() for kind in areas(drawing)}
    assert len(dxf.curves("SINK", closed=False)) == len(drawing.sinks)
    for kind, area in areas(drawing).items():
        assert dxf.area(kind.upper()) == pytest.approx(area, rel=2e-5)

    curves = [curve for kind in areas(drawing) for curve in dxf.curves(kind.upper())]
    shapes = list(map(polygon, curves))
    assert shapely.total_bounds(shapes) == pytest.approx(drawing.outline.bounds, abs=1e-5 * drawing.across)
    assert shapely.is_valid(shapes).all()
    assert (shapely.area(shapes) / shapely.length(shapes)).min() > 1e-5 * drawing.across
    for curve in curves:
        assert np.hypot(*(np.roll(curve, -1, axis=0) - curve)[:, :2].T).min() > 4e-7 * drawing.across
        for start, centre, _ in zip(*arcs_of(curve), strict=True):
            circle = (centre.real, centre.imag, abs(start - centre))
            assert abs(np.array(drawing.circles) - circle).max(axis=1).min() < 1e-8


@pytest.mark.parametrize(
    ("name", "area"),
    [
        *((name, math.pi * 20**2) for name in ("rim", "rim-tapered", "channel-tree", "channel-radial")),
        *((name, math.pi * (20**2 - 2**2)) for name in ("centre-tree", "centre-radial")),
        ("rim-wedge", 6 * 20**2 * math.tan(math.pi / 6)),
        ("plate", PLATE_AREA),
    ],
)
def test_layers_add_up_to_the_exact_area(tmp_path, name, area):
    dxf = written(tmp_path, drawing_named(name))
    assert sum(map(dxf.area, ("BODY", "CONDUCTOR", "CHANNEL"))) == pytest.approx(area, rel=1e-10)


def test_an_insert_is_three_lines_and_an_arc_whose_corners_the_body_shares(tmp_path):
    dxf = written(tmp_path, drawing_named("rim"))
    (body,), inserts = dxf.curves("BODY"), dxf.curves("CONDUCTOR")
    assert [(len(insert), np.count_nonzero(insert[:, 2])) for insert in inserts] == [(4, 1)] * 16
    assert sorted(map(tuple, body[:, :2])) == sorted(map(tuple, np.concatenate(inserts)[:, :2]))
    assert [(len(sink), np.count_nonzero(sink[:, 2])) for sink in dxf.curves("SINK", closed=False)] == [(2, 1)] * 16


def test_shapes_that_follow_a_circle_with_different_chords_leave_no_slivers(tmp_path):
    half = disc(10, step=math.radians(0.23)) & shapely.box(1, -20, 20, 20)
    dxf = written(tmp_path, Drawing(disc(10), half, circles=((0, 0, 10),)))
    assert [len(curve) for curve in dxf.curves("CONDUCTOR") + dxf.curves("BODY")] == [2, 3]
    assert dxf.area("CONDUCTOR") == pytest.approx(100 * math.acos(0.1) - math.sqrt(99), rel=1e-9)
    assert dxf.curves("CONDUCTOR")[0][:, 0] == pytest.approx([1, 1], abs=1e-12)


def test_a_round_hole_is_two_clockwise_halves_however_coarse_its_chords(tmp_path):
    outline = shapely.box(0, 0, 30, 20).segmentize(1) - disc(4, step=0.1, centre=(10, 10))
    outer, hole = written(tmp_path, Drawing(outline, circles=((10, 10, 4),))).curves("BODY")
    assert len(outer) == 4
    assert hole == pytest.approx(np.array([(14, 10, -1), (6, 10, -1)]))


def test_a_flat_on_a_disc_stays_straight(tmp_path):
    flat = shapely.Polygon(shapely.get_coordinates(disc(10))[20:-20])
    (curve,) = written(tmp_path, Drawing(flat, circles=((0, 0, 10),))).curves("BODY")
    assert signed_area(curve) == pytest.approx(100 * math.pi - 50 * (math.radians(10) - math.sin(math.radians(10))))


def test_sinks_are_open_and_a_sink_round_a_hole_returns_to_its_start(tmp_path):
    line, ring = written(tmp_path, drawing_named("plate")).curves("SINK", closed=False)
    assert line.tolist() == [[0, 10, 0], [0, 30, 0]]
    assert ring[:, :2] == pytest.approx(np.array([(25, 22), (15, 22), (25, 22)]))
    assert abs(ring[:, 2]) == pytest.approx([1, 1, 0])


@pytest.mark.parametrize("factor", [5e-5, 50])
def test_size_changes_nothing_but_the_numbers(tmp_path, factor):
    usual, other = (written(tmp_path, drawing_named("centre-tree").scaled(f)) for f in (1, factor))
    assert sorted(map(len, other.curves("BODY"))) == sorted(map(len, usual.curves("BODY")))
    assert other.area("BODY") == pytest.approx(usual.area("BODY") * factor**2, rel=1e-9)


def test_the_note_is_one_line_of_text(tmp_path):
    dxf = written(tmp_path, replace(drawing_named("fin"), sinks=()), "2 µm\n  0\nEOF\x00")
    assert [(e[0], e[1]) for e in dxf.entities if e[8] == "NOTE"] == [("TEXT", "2 µm 0 EOF")]

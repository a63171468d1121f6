"""A grown conductor's edges as arcs and splines, and as Gerber."""

import math
from dataclasses import replace

import numpy as np
import pytest
import shapely
from gerbonara import GerberFile
from OCP.BRepCheck import BRepCheck_Analyzer

from core.errors import InputError
from core.exports.geometry.fitting import fitted_arcs, fitted_spline
from core.exports.geometry.gerber import write_gerber
from core.geometry.drawing import Drawing, Growth
from core.geometry.shapes import arc, disc
from tests.core.exports.geometry.cases import board, drawing_named, grown, subject_of
from tests.core.exports.geometry.solid_readers import THICKNESS, step_shapes, volume
from tests.core.exports.geometry.test_dxf import polygon, written

TOLERANCE = 0.02 * 1.5


def area_of(curves):
    shape = shapely.Polygon()
    for curve in curves:
        shape ^= polygon(curve)
    return shape


def farthest(a, b):
    points = shapely.points(shapely.get_coordinates(a.boundary.simplify(1e-4).segmentize(0.1)))
    return shapely.distance(points, b.boundary.simplify(1e-4)).max()


def test_chords_of_a_circle_become_one_arc_and_those_of_a_wave_one_spline():
    (first, _) = fitted_arcs(arc(10, 0, math.pi / 2, 0.01), 0.001)
    assert first[2] == pytest.approx(math.tan(math.pi / 8), rel=1e-4)
    x = np.linspace(0, math.pi, 200)
    spline = fitted_spline(np.column_stack([x, np.sin(x)]), 0.001)
    points = spline(np.linspace(0, 1, 2000))
    assert len(spline.c) < len(x) / 10
    assert points[:, 1] == pytest.approx(np.sin(points[:, 0]), abs=0.0015)
    assert shapely.Polygon(points).area == pytest.approx(2, rel=1e-4)


@pytest.mark.parametrize("seed", range(3))
def test_arcs_keep_the_area_the_domain_and_the_fit_of_the_pocket(tmp_path, seed):
    drawing = grown(seed)
    dxf = written(tmp_path, drawing)
    curves = dxf.curves("CONDUCTOR")
    conductor, chords = area_of(curves), written(tmp_path, replace(drawing, growth=None)).curves("CONDUCTOR")
    assert sum(map(len, curves)) < 0.5 * sum(map(len, chords))
    assert dxf.area("CONDUCTOR") == pytest.approx(drawing.conductor.area, rel=1e-4)
    assert dxf.area("CONDUCTOR") + dxf.area("BODY") == pytest.approx(4000 - 9 * math.pi, rel=1e-10)
    assert max(farthest(conductor, drawing.conductor), farthest(drawing.conductor, conductor)) < TOLERANCE
    assert (conductor - drawing.growth.domain).area < 1e-3
    assert all(polygon(curve).is_valid for curve in curves + dxf.curves("BODY"))


@pytest.mark.parametrize("seed", range(3))
def test_splines_make_few_faces_of_the_same_volume(tmp_path, seed):
    drawing = grown(seed)
    shapes = step_shapes(tmp_path, drawing)
    faces = (tmp_path / "part.step").read_text().count("ADVANCED_FACE")
    assert faces < 0.5 * len(shapely.get_coordinates(drawing.conductor.simplify(0.001)))
    assert all(BRepCheck_Analyzer(shape).IsValid() for shape in shapes.values())
    assert volume(shapes["Conductor"]) == pytest.approx(drawing.conductor.area * THICKNESS, rel=2e-4)
    assert sum(map(volume, shapes.values())) == pytest.approx((4000 - 9 * math.pi) * THICKNESS, rel=1e-4)


def test_a_fit_does_not_close_a_hairline_gap_or_round_a_drawn_corner(tmp_path):
    outline, ring = shapely.box(0, 0, 40, 20), shapely.Point(10, 10).buffer(3, quad_segs=5)
    near = shapely.box(4, 4, 16, 16) - ring.buffer(0.002, join_style="mitre")
    octagon = shapely.Point(30, 10).buffer(4, quad_segs=2)
    curves = written(tmp_path, Drawing(outline, ring | near | octagon, growth=Growth(2, outline))).curves("CONDUCTOR")
    assert len(area_of(curves).geoms) == 3
    assert [(len(curve), curve[:, 2].any()) for curve in curves if curve[0, 0] > 20] == [(8, False)]


def test_a_winding_track_at_the_least_width_keeps_its_feature(tmp_path):
    def lost(shape):
        return 1 - shape.buffer(-0.45).buffer(0.45).area / shape.area

    x, outline = np.linspace(2, 28, 100), shapely.box(0, 0, 30, 20)
    track = shapely.LineString(np.column_stack([x, 10 + 3 * np.sin(x / 2) + 0.3 * np.sin(2 * x)])).buffer(0.456)
    curves = written(tmp_path, Drawing(outline, track, growth=Growth(1, outline))).curves("CONDUCTOR")
    assert lost(track) < 0.01
    assert lost(area_of(curves).simplify(1e-4)) < 0.02
    assert len(curves[0]) < len(track.exterior.coords) / 2


def gerber(tmp_path, drawing):
    """Write Gerber, and return the file as gerbonara reads it, the copper that it paints, and the remark."""
    remark = write_gerber(tmp_path / "top.gbr", subject_of(drawing))
    file, copper = GerberFile.open(tmp_path / "top.gbr"), shapely.Polygon()
    for region in file.objects:
        painted = shapely.Polygon(region.outline)
        copper = copper | painted if region.polarity_dark else copper - painted
    return file, copper, remark


@pytest.mark.filterwarnings("error")
def test_gerber_holds_the_conductor_and_its_pads(tmp_path):
    drawing = board()
    file, copper, remark = gerber(tmp_path, drawing)
    expected = drawing.conductor | drawing.growth.pads
    assert copper.area == pytest.approx(expected.area, rel=1e-5)
    assert np.ravel(file.bounding_box("mm")) == pytest.approx(expected.bounds, abs=1e-5)
    assert file.file_attrs[".FileFunction"] == ("Copper", "L1", "Top")
    assert "electrical nets" in remark
    assert any("electrical nets" in comment for comment in file.comments)


def test_gerber_takes_a_pad_that_is_not_a_foil(tmp_path):
    drawing = board()
    drawing = replace(drawing, solids=(replace(drawing.solids[0], kind="body"), *drawing.solids[1:]))
    assert gerber(tmp_path, drawing)[1].area == pytest.approx(drawing.conductor.area + 120, rel=1e-5)


def test_gerber_keeps_an_island_in_a_hole_and_negative_coordinates(tmp_path):
    circles = tuple((0, 0, radius) for radius in (20, 9, 6, 3))
    _, copper, _ = gerber(tmp_path, Drawing(disc(20), disc(3) | (disc(9) - disc(6)), circles=circles))
    assert copper.area == pytest.approx(math.pi * (81 - 36 + 9), rel=1e-4)
    assert copper.bounds == pytest.approx((-9, -9, 9, 9), abs=1e-3)


def test_gerber_of_a_bare_stack_is_its_first_foil_and_of_a_fin_is_refused(tmp_path):
    drawing = board()
    file, copper, remark = gerber(tmp_path, replace(drawing, solids=drawing.solids[2:]))
    assert copper.area == pytest.approx(4000 - 4 * math.pi - 80, rel=1e-5)
    assert (file.file_attrs[".FileFunction"], "'bottom'" in remark) == (("Copper", "L2", "Bot"), True)
    with pytest.raises(InputError, match="has none"):
        gerber(tmp_path, drawing_named("fin"))

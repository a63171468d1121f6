import math
import re

import numpy as np
import pytest
import shapely
from OCP.BRepAlgoAPI import BRepAlgoAPI_Common
from OCP.BRepCheck import BRepCheck_Analyzer

from core.errors import LimitError
from core.exports.geometry.step import write_step
from core.exports.subject import Subject
from core.geometry.drawing import Drawing
from core.geometry.shapes import disc
from core.monitor import Monitor
from core.studies.run import run
from core.studies.study import Study
from tests.core.exports.geometry.cases import NAMES, PLATE_AREA, areas, drawing_named, subject_of
from tests.core.exports.geometry.solid_readers import (
    THICKNESS,
    exact_volume,
    solid_count,
    step_shapes,
    stl_shells,
    volume,
)


def with_holes(outline, *holes, rim=()):
    cut = shapely.union_all([disc(radius, centre=(x, y)) for x, y, radius in holes])
    return Drawing(outline - cut, circles=(*holes, *rim))


# Materials that touch themselves at points.
PINCHED = {
    "hole": Drawing(shapely.box(0, 0, 9, 9) - shapely.Polygon([(0, 4), (3, 3), (3, 5)])),
    "round hole": with_holes(shapely.box(0, 0, 9, 9), (2, 4, 2)),
    "tangent holes": with_holes(shapely.box(0, 0, 20, 20), (5, 5, 2.5), (9, 8, 2.5)),
    "hole on a slope": with_holes(shapely.Polygon([(0, 0), (12, 0), (0, 9)]), (5.4, 3.7, 1)),
    "hole on a rim": with_holes(disc(10), (3, 4, 5), rim=((0, 0, 10),)),
    "hole on a rim's axis": with_holes(disc(10), (8, 0, 2), rim=((0, 0, 10),)),
    "chequer": Drawing(shapely.box(0, 0, 9, 9), shapely.box(2, 2, 4, 4) | shapely.box(4, 4, 6, 6)),
}


def any_drawing(name):
    return PINCHED[name] if name in PINCHED else drawing_named(name)


@pytest.mark.parametrize("name", [*NAMES, *PINCHED])
def test_step_has_a_valid_shape_of_the_right_volume_for_each_material(tmp_path, name):
    drawing = any_drawing(name)
    bodies = drawing.bodies()
    expected = {f"Body {n}" if len(bodies) > 1 else "Body": body.area for n, body in enumerate(bodies, 1)}
    if not drawing.conductor.is_empty:
        expected["Conductor"] = drawing.conductor.area
    shapes = step_shapes(tmp_path, drawing)
    assert {key: volume(shape) / THICKNESS for key, shape in shapes.items()} == pytest.approx(expected, rel=2e-5)
    assert all(BRepCheck_Analyzer(shape).IsValid() and solid_count(shape) for shape in shapes.values())


@pytest.mark.parametrize(("name", "area"), [("rim-tapered", math.pi * 20**2), ("plate", PLATE_AREA)])
def test_step_materials_fill_the_part_exactly(tmp_path, name, area):
    shapes = step_shapes(tmp_path, drawing_named(name))
    assert sum(map(volume, shapes.values())) == pytest.approx(area * THICKNESS, rel=1e-9)


def test_step_conductor_has_no_volume_in_common_with_the_body(tmp_path):
    body, conductor = step_shapes(tmp_path, drawing_named("rim-tapered")).values()
    common = BRepAlgoAPI_Common(body, conductor)
    assert common.IsDone()
    assert (solid_count(body), solid_count(conductor), solid_count(common.Shape())) == (1, 7, 0)


def test_step_is_in_millimetres_with_true_cylinders_and_prints_nothing(tmp_path, capfd):
    path = tmp_path / "Kühlkörper 熱.step"
    write_step(path, subject_of(drawing_named("rim"), THICKNESS, "It's drawn\n100 mm across"))
    text = path.read_text()
    assert capfd.readouterr() == ("", "")
    assert set(re.findall(r"LENGTH_UNIT\(\).*SI_UNIT\((.*?)\)", text)) == {".MILLI.,.METRE."}
    assert [float(r) for r in re.findall(r"CYLINDRICAL_SURFACE\('',#\d+,(.*?)\)", text)] == pytest.approx([20] * 32)
    assert "FILE_DESCRIPTION(('It''s drawn 100 mm across')" in text


@pytest.mark.parametrize("name", ["rim", "centre-tree", "tree-3"])
def test_a_part_two_micrometres_across_is_still_solid(tmp_path, name):
    drawing = drawing_named(name).scaled(0.002 / drawing_named(name).across)
    shapes, whole = step_shapes(tmp_path, drawing, 1e-4), drawing.outline.area * 1e-4
    assert all(BRepCheck_Analyzer(shape).IsValid() for shape in shapes.values())
    assert volume(shapes["Conductor"]) / (drawing.conductor.area * 1e-4) == pytest.approx(1, rel=1e-3)
    assert sum(map(volume, shapes.values())) / whole == pytest.approx(1, rel=1e-3)
    assert np.linalg.det(np.concatenate(stl_shells(tmp_path, drawing, 1e-4))).sum() / 6 / whole == pytest.approx(
        1, 1e-5
    )


def test_step_refuses_features_finer_than_it_can_hold(tmp_path):
    with pytest.raises(LimitError, match="limit for STEP is 2 nm"):
        write_step(tmp_path / "part.step", subject_of(drawing_named("rim").scaled(1e-6), THICKNESS))


@pytest.mark.parametrize("name", [*NAMES, *PINCHED])
def test_stl_shells_are_watertight_and_add_up_to_the_part(tmp_path, name):
    drawing = any_drawing(name)
    shells = stl_shells(tmp_path, drawing)
    volumes, corners = [np.linalg.det(shell).sum() / 6 for shell in shells], np.concatenate(shells).reshape(-1, 3)
    assert min(volumes) > 0
    assert np.cumsum(volumes)[-1] / THICKNESS == pytest.approx(drawing.outline.area - drawing.channel.area, rel=1e-5)
    assert abs(np.cumsum(volumes) / THICKNESS / areas(drawing)["body"] - 1).min() < 1e-5
    left, bottom, right, top = (drawing.outline - drawing.channel).bounds
    box = [*corners.min(axis=0), *corners.max(axis=0)]
    assert box == pytest.approx([left, bottom, 0, right, top, THICKNESS], abs=1e-4 * drawing.across)


def test_a_grown_layout_fits_its_pocket(tmp_path):
    values = {"part": "example:square", "conductor": "500", "fraction": "0.15", "feature": "3"}
    drawing = Subject(run(Study("optimize", "plate", values, objective="entransy"), Monitor())).drawing
    shapes = step_shapes(tmp_path, drawing)
    assert all(BRepCheck_Analyzer(shape).IsValid() for shape in shapes.values())
    assert volume(shapes["Conductor"]) == pytest.approx(0.15 * drawing.across**2 * THICKNESS, rel=2e-3)
    assert sum(map(exact_volume, shapes.values())) == pytest.approx(drawing.across**2 * THICKNESS, rel=1e-7)

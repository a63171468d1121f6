import base64
import math
import zlib
from dataclasses import replace
from xml.etree import ElementTree

import meshio
import numpy as np
import pytest

from core.errors import LimitError
from core.exports.geometry.vtu import write_field, write_vtu
from core.exports.subject import Subject
from core.geometry.field import Field
from core.geometry.shapes import triangle_areas
from core.geometry.symmetry import ACROSS_X_AXIS, Symmetry
from core.monitor import Monitor
from core.studies.run import run
from core.studies.study import Study
from tests.core.exports.geometry.cases import MODEL_CASES, drawing_named, evaluated

NAMES = ("temperature_C", "heat_flux_W_per_m2")


def written(tmp_path, field, millimetres=1.0):
    """Write VTU, and return its points, triangles, temperatures and fluxes as VTK's format describes them."""
    write_field(tmp_path / "part.vtu", field, millimetres, 25 + field.rise, field.flux, NAMES)
    root, arrays = ElementTree.parse(tmp_path / "part.vtu").getroot(), {}
    for element in root.iter("DataArray"):
        text = element.text.strip()
        blocks = int(np.frombuffer(base64.b64decode(text[:8])[:4], "<u4")[0])
        split = 4 * math.ceil(4 * (3 + blocks) / 3)
        ends, data = np.frombuffer(base64.b64decode(text[:split]), "<u4")[3:].cumsum(), base64.b64decode(text[split:])
        raw = b"".join(zlib.decompress(data[a:b]) for a, b in zip([0, *ends], ends, strict=False))
        arrays[element.get("Name")] = np.frombuffer(raw, element.get("type").lower())
    assert set(arrays["types"]) == {5}
    points, flux = arrays["Points"].reshape(-1, 3), arrays[NAMES[1]].reshape(-1, 3)
    assert not points[:, 2].any()
    return points[:, :2], arrays["connectivity"].reshape(-1, 3), arrays[NAMES[0]], flux[:, :2]


def wedge(symmetry, angle):
    """Return one triangle of a field whose flux points away from the origin."""
    points = np.array([(0, 0), (1, 0), (math.cos(angle), math.sin(angle))])
    return Field(points, np.array([[0, 1, 2]]), np.array([1.0, 0, 0]), points, symmetry, (0, 0), 1.0)


@pytest.mark.parametrize("name", [name for name in MODEL_CASES if name != "tree-4"])
def test_the_whole_part_is_there(tmp_path, name):
    evaluator, design = evaluated(name)
    field, millimetres = evaluator.field(design), 1000 * evaluator.case.scale.metres
    points, triangles, temperature, _ = written(tmp_path, field, millimetres)
    areas, piece = triangle_areas(points[triangles]), triangle_areas(field.points[field.triangles])
    assert areas.min() > 0
    assert areas.sum() == pytest.approx(piece.sum() * field.symmetry.count * field.symmetry.stretch * millimetres**2)
    assert temperature.max() == 25 + field.rise[field.triangles].max()
    if evaluator.case.method == "fem":
        drawing = drawing_named(name)
        assert areas.sum() == pytest.approx(drawing.outline.area, rel=0.01)
        assert [*points.min(axis=0), *points.max(axis=0)] == pytest.approx(drawing.outline.bounds, abs=0.1)


@pytest.mark.parametrize("name", ["rim-disc", "centre-disc", "channel-disc", "tau-fin", "triangle-tree"])
def test_a_theorys_file_covers_the_whole_part(tmp_path, name):
    subject = Subject(run(Study("evaluate", name, method="theory", tolerance=0.02), Monitor()))
    assert "by finite elements" in write_vtu(tmp_path / "part.vtu", subject)
    mesh = meshio.read(tmp_path / "part.vtu")
    area = triangle_areas(mesh.points[:, :2][mesh.cells_dict["triangle"]]).sum()
    assert area == pytest.approx(subject.drawing.outline.area, rel=0.01)
    assert np.isfinite(mesh.point_data["temperature_dimensionless"]).all()


@pytest.mark.parametrize("symmetry", [Symmetry(8), Symmetry(4, ACROSS_X_AXIS)])
def test_seams_are_welded_and_the_flux_turns_with_each_copy(tmp_path, symmetry):
    points, triangles, temperature, flux = written(tmp_path, wedge(symmetry, math.pi / 4), 10)
    assert (len(points), len(triangles)) == (9, 8)
    assert flux == pytest.approx(points / 10)
    assert temperature == pytest.approx(26 - np.hypot(*flux.T))


def test_a_seam_whose_sides_disagree_stays_open(tmp_path):
    field = replace(wedge(Symmetry(8), math.pi / 4), rise=np.array([1.0, 0, 0.5]))
    assert len(written(tmp_path, field)[0]) == 17


def test_materials_keep_their_own_flux_where_they_meet_on_a_seam(tmp_path):
    points = np.array([(0, 0), (1, 0), (1, 1), (1, 0), (2, 0), (1, 1)], float)
    flux = np.repeat([(1.0, 0), (400.0, 0)], 3, axis=0)
    field = Field(points, np.arange(6).reshape(2, 3), np.zeros(6), flux, Symmetry(mirror=ACROSS_X_AXIS), (0, 0), 0.0)
    assert sorted(written(tmp_path, field)[3][:, 0]) == [1] * 4 + [400] * 4


def test_too_many_triangles_are_refused(tmp_path):
    field = replace(wedge(Symmetry(2000, ACROSS_X_AXIS), 0.001), triangles=np.tile([0, 1, 2], (5001, 1)))
    with pytest.raises(LimitError, match="20,004,000 triangles, and the limit for VTU is 20,000,000"):
        written(tmp_path, field)

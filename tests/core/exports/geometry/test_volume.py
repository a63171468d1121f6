import meshio
import numpy as np
import pytest

from core.conduction.fields.volume import SolidField
from core.exports.geometry.volume import write_volume
from core.exports.geometry.vtu import write_vtu
from core.exports.subject import Subject
from core.geometry.shapes import triangle_areas
from core.geometry.symmetry import ACROSS_X_AXIS, Symmetry
from core.monitor import Monitor
from core.studies.run import run
from core.studies.study import Study

SLAB = """
unit = "mm"
stack = [{name = "lid", thickness = 1, contact = 1e-4}, {name = "base", thickness = 3}]
face = [{side = "top", power = 2}, {side = "bottom", temperature = 20}]
[[region]]
outline = [[0, 0], [20, 0], [20, 10], [0, 10]]
in = "base"
conductivity = 10
[[region]]
in = "lid"
conductivity = 10
"""


def volumes(mesh):
    corners = mesh.points[mesh.cells_dict["wedge"]]
    return triangle_areas(corners[:, :3, :2]) * (corners[:, 3, 2] - corners[:, 0, 2])


def test_a_stack_is_a_volume_with_the_field_of_resistances_in_series(tmp_path):
    (tmp_path / "slab.toml").write_text(SLAB)
    study = Study("evaluate", "plate", {"part": str(tmp_path / "slab.toml")})
    write_vtu(tmp_path / "slab.vtu", Subject(run(study, Monitor())))
    mesh = meshio.read(tmp_path / "slab.vtu")
    (layer,), (flux,) = mesh.cell_data["layer"], mesh.cell_data["heat_flux_W_per_m2"]
    assert np.bincount(layer, volumes(mesh)) == pytest.approx([0, 200, 600])
    assert flux == pytest.approx(np.tile([0, 0, -1e4], (len(flux), 1)), abs=10)
    # 10 kW/m² drops 1 K in each millimetre, and 1 K across the contact.
    wedges = mesh.cells_dict["wedge"]
    expected = 20 + mesh.points[wedges, 2] + (layer == 1)[:, None]
    assert mesh.point_data["temperature_C"][wedges] == pytest.approx(expected, abs=1e-3)


def test_copies_are_joined_the_right_way_out_with_their_flux_turned(tmp_path):
    points = np.array([(x, y, z) for z in (0.0, 2.0) for x, y in [(0, 0), (1, 0), (1, 1)]])
    flux, one = np.array([[2.0, 1, 5]]), np.zeros(1, int)
    field = SolidField(points, points[:, 2], np.arange(6)[None], one, one, Symmetry(4, ACROSS_X_AXIS), flux)
    write_volume(tmp_path / "cube.vtu", field, 10, field.rise, flux, ("t", "q"))
    mesh = meshio.read(tmp_path / "cube.vtu")
    assert (len(mesh.points), volumes(mesh)) == (18, pytest.approx([1000] * 8))
    middles = mesh.points[mesh.cells_dict["wedge"]].mean(axis=1)
    assert mesh.cell_data["q"][0] == pytest.approx(middles * [0.3, 0.3, 0.5])

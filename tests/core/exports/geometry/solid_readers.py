import re
import struct

import numpy as np
from OCP.Bnd import Bnd_Box
from OCP.BRepBndLib import BRepBndLib
from OCP.BRepGProp import BRepGProp
from OCP.GProp import GProp_GProps
from OCP.STEPControl import STEPControl_Reader
from OCP.TopAbs import TopAbs_SOLID
from OCP.TopExp import TopExp_Explorer

from core.exports.geometry.step import write_step
from core.exports.geometry.stl import write_stl
from tests.core.exports.geometry.cases import subject_of

THICKNESS = 2.5


def step_shapes(tmp_path, drawing, thickness=THICKNESS):
    """Write STEP, and return what a reader finds in it by name."""
    path = tmp_path / "part.step"
    write_step(path, subject_of(drawing, thickness))
    reader = STEPControl_Reader()
    reader.ReadFile(str(path))
    reader.TransferRoots()
    names = re.findall(r"PRODUCT\('([^']*)'", path.read_text())
    return dict(zip(names, (reader.Shape(n + 1) for n in range(reader.NbShapes())), strict=True))


def volume(shape):
    properties = GProp_GProps()
    BRepGProp.VolumeProperties_s(shape, properties)
    return properties.Mass()


def exact_volume(shape):
    """Integrate span by span. The usual measure, with one rule for a whole face, is good to 1e-4 along splines."""
    properties = GProp_GProps()
    BRepGProp.VolumePropertiesGK_s(shape, properties, 1e-9, False, True)
    return properties.Mass()


def bounds(shape):
    box = Bnd_Box()
    BRepBndLib.Add_s(shape, box)
    return np.array([box.CornerMin().Coord(), box.CornerMax().Coord()])


def solid_count(shape):
    explorer, count = TopExp_Explorer(shape, TopAbs_SOLID), 0
    while explorer.More():
        explorer.Next()
        count += 1
    return count


def stl_shells(tmp_path, drawing, thickness=THICKNESS):
    """Write STL, and return the corners of each run of facets that closes, having checked that it is a manifold."""
    write_stl(tmp_path / "part.stl", subject_of(drawing, thickness))
    data = (tmp_path / "part.stl").read_bytes()
    assert not data.startswith(b"solid")
    assert len(data) == 84 + 50 * struct.unpack_from("<I", data, 80)[0]
    facets = np.array(list(struct.iter_unpack("<12fH", data[84:])))
    normals, corners = facets[:, :3], facets[:, 3:12].reshape(-1, 3, 3)
    assert (np.sum(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) * normals, axis=1) > 0).all()
    shells, start, seen, unmatched = [], 0, set(), 0
    vertices = np.unique(corners.reshape(-1, 3), axis=0, return_inverse=True)[1].reshape(-1, 3)
    for end, (a, b, c) in enumerate(vertices.tolist(), 1):
        for edge in ((a, b), (b, c), (c, a)):
            assert edge not in seen
            unmatched += -1 if edge[::-1] in seen else 1
            seen.add(edge)
        if not unmatched:
            shells.append(corners[start:end])
            start, seen = end, set()
    assert start == len(corners)
    return shells

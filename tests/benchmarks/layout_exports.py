"""What fitting does to a layout's STEP and DXF. Give a saved project whose first study is a layout."""

import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[2]))
import ezdxf
import shapely

from core.exports.export import export
from core.exports.subject import Subject
from core.geometry.shapes import rings
from core.geometry.widths import keeps_feature
from core.projects.file import load_project
from core.readers.conductor import read_conductor
from core.readers.drawings import read_outline


def main(project, folder):
    subject = Subject(load_project(project).studies[0])
    conductor, growth = subject.drawing.conductor, subject.drawing.growth
    for name in ("part.step", "part.dxf"):
        export(folder / name, subject)
    segments = sum(map(len, ezdxf.readfile(folder / "part.dxf").modelspace().query("*[layer=='CONDUCTOR']")))
    back = shapely.transform(read_conductor(folder / "part.dxf").shape, lambda points: points * 1000)
    print(f"{project.name}: {sum(len(ring) - 1 for ring in rings(conductor))} chords, {segments} segments in DXF")
    print(f"  faces in STEP: {(folder / 'part.step').read_text().count('ADVANCED_FACE')}")
    print(f"  area in DXF off by {read_outline(folder / 'part.dxf', 'CONDUCTOR').area / conductor.area - 1:.1e}")
    print(f"  edge moved by {back.hausdorff_distance(conductor) / growth.feature:.1%} of the feature")
    print(f"  keeps the feature: {keeps_feature(back | growth.pads.buffer(1e-4), growth.feature)}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for given in sys.argv[1:]:
            main(Path(given), Path(scratch))

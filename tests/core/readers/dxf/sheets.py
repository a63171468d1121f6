import itertools

import ezdxf
import pytest

from core.readers.drawings import read_outline

PLATE = [(0, 0), (40, 0), (40, 20), (0, 20)]


class Sheet:
    """A new drawing to add to and then read."""

    def __init__(self, folder, version="R2010"):
        self.doc = ezdxf.new(version, units=4)
        self.space, self.path = self.doc.modelspace(), folder / "part.dxf"

    def closed(self, points, layer="0"):
        return self.space.add_lwpolyline(points, "xyb", close=True, dxfattribs={"layer": layer})

    def lines(self, points):
        for start, end in itertools.pairwise(points):
            self.space.add_line(start, end)

    def read(self, layer=None, **options):
        self.doc.saveas(self.path, **options)
        return read_outline(self.path, layer)


def summary(outline):
    return pytest.approx(outline.area, rel=2e-4), outline.bodies, outline.holes

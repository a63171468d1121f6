from functools import partial

import pytest

import core.layout
from core.geometry.shapes import polygons
from core.layout.settings import LEAST_EFFORT


@pytest.fixture
def assert_can_be_made():
    def check(problem, conductor):
        whole, feature = problem.with_pads(conductor), problem.feature
        assert conductor.geom_type == "MultiPolygon"
        assert conductor.is_valid
        assert conductor.area == pytest.approx(problem.area, rel=1e-3)
        assert (conductor - problem.allowed).area < 1e-9 * problem.area
        assert whole.buffer(-0.45 * feature).buffer(0.45 * feature).area > 0.98 * whole.area
        assert all(len(polygons(piece.buffer(-0.4 * feature))) == 1 for piece in polygons(whole))

    return check


@pytest.fixture
def brief(monkeypatch):
    """Have studies search for their layouts with the least effort."""
    monkeypatch.setattr(core.layout, "find_layout", partial(core.layout.find_layout, effort=LEAST_EFFORT))

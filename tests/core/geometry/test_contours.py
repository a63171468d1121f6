import math

import numpy as np
import pytest
from scipy.spatial import Delaunay

from core.geometry.contours import loops_above
from core.geometry.shapes import cross

POINTS = np.stack(np.meshgrid(*[np.linspace(-1, 1, 61)] * 2), axis=-1).reshape(-1, 2)
RADII = POINTS, Delaunay(POINTS).simplices, np.hypot(*POINTS.T)


@pytest.mark.parametrize("radius", [0.5, 0.9, 1.2])
def test_the_area_above_a_level_is_a_square_less_a_circle(radius):
    cut_off = math.acos(min(1, 1 / radius))
    arc = 2 * math.pi - 8 * cut_off
    circle = radius**2 * (arc / 2 + 2 * math.sin(2 * cut_off))
    points, goes_on, on_level = loops_above(*RADII, [0.1, radius, 1.3])[1]
    assert cross(points[:-1], points[1:]) @ goes_on[:-1] / 2 == pytest.approx(4 - circle, abs=2e-3)
    assert np.hypot(*np.diff(points, axis=0).T) @ on_level[:-1] == pytest.approx(radius * arc, rel=2e-3)


def test_nothing_lies_above_the_top():
    assert not len(loops_above(*RADII, [2])[0].points)


def test_triangles_that_meet_only_at_corners_each_keep_their_area():
    points, triangles, values = RADII
    some = triangles[np.random.default_rng(0).random(len(triangles)) < 0.5]
    [(loop, goes_on, _)] = loops_above(points, some, values, [-np.inf])
    assert cross(loop[:-1], loop[1:]) @ goes_on[:-1] / 2 == pytest.approx(4 * len(some) / len(triangles))

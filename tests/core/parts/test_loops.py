import math

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from core.parts.loops import (
    circle_loop,
    fitted_shapes,
    loops_circles,
    loops_shape,
    polygon_loop,
    rectangle_loop,
)
from core.parts.segments import Segments


def test_area_inside_an_odd_number_of_loops():
    loops = [rectangle_loop(10, 10, -10, -10), circle_loop(0, 0, 6), circle_loop(1, 0, 2)]
    assert loops_shape(loops).area == pytest.approx(400 - 36 * math.pi + 4 * math.pi, rel=1e-5)


def test_repeating_the_first_point_changes_nothing():
    assert polygon_loop([(0, 0), (1, 0), (1, 1), (0, 0)]) == polygon_loop([(0, 0), (1, 0), (1, 1)])


@given(st.floats(0.01, 6), st.sampled_from([-1, 1]))
def test_a_bulge_gives_the_circular_segment(angle, way):
    half = math.sin(angle / 2)
    loop = ((-half, 0.0, way * math.tan(angle / 4)), (half, 0.0, 0.0))
    exact = (angle - math.sin(angle)) / 2
    shape = loops_shape([loop], angle / 100)
    assert Segments.of_loops([loop]).areas().sum() == pytest.approx(way * exact)
    assert shape.area == pytest.approx(exact, rel=2e-3)
    assert way * shape.centroid.y < 0
    assert loops_circles([loop]) == (pytest.approx((0, way * math.cos(angle / 2), 1), abs=1e-9),)


def test_a_circle_has_the_same_points_however_it_is_written():
    quarter = math.tan(math.pi / 8)
    clockwise = ((3.0, 6.0, -quarter), (5.0, 4.0, -quarter), (3.0, 2.0, -1.0))
    one, other = loops_shape([circle_loop(3, 4, 2)], 0.07), loops_shape([clockwise], 0.07)
    assert one.symmetric_difference(other).area < 1e-12
    assert len(loops_circles([circle_loop(3, 4, 2), clockwise])) == 1


def test_a_symmetric_outline_stays_symmetric():
    shape = loops_shape([((-3.0, 0.0, 0.0), (3.0, 0.0, 0.3), (2.0, 5.0, -0.7), (-2.0, 5.0, 0.3))], 0.047)
    assert shape.symmetric_difference(shapely.transform(shape, lambda p: p * [-1, 1])).area < 1e-12


def test_an_arc_that_lies_on_part_of_a_circle_leaves_no_crack():
    ends = [(math.cos(angle), math.sin(angle)) for angle in (0.123, 1.01)]
    tab = ((*ends[1], -math.tan((1.01 - 0.123) / 4)), (*ends[0], 0.0), (*np.multiply(ends[0], 3), 0.0))
    disc, lug = fitted_shapes([[circle_loop(0, 0, 1)], [(*tab, (*np.multiply(ends[1], 3), 0.0))]], 0.05)
    assert disc.intersection(lug).length == pytest.approx(1.01 - 0.123, rel=1e-3)
    assert disc.intersection(lug).area == 0

"""In mm, W and K."""

import pickle
from dataclasses import replace

import numpy as np
import pytest
from shapely import box

from core.conduction.elements.prisms.solver import PrismSolver
from core.conduction.fields.sections import section_of
from core.conduction.fields.skin import skin_of
from core.conduction.problem import (
    Boundary,
    Layer,
    Neumann,
    Problem,
    Region,
    Robin,
)
from core.geometry.shapes import triangle_areas
from core.geometry.symmetry import ACROSS_Y_AXIS, Symmetry
from core.monitor import Monitor

PLATE, CHIP = box(0, 0, 20, 10), box(5, 2, 9, 6)
# 10 W cross 200 mm²: 5 K in the film, 3 K in the lower layer, 2 K in the contact and 1 K in the upper layer.
SERIES = Problem(
    [Region([PLATE], (7, 3, 0.1), layers=[0]), Region([PLATE], (1, 1, 0.05), layers=[1])],
    [Boundary(Neumann(power=10), "top"), Boundary(Robin(0.01), "bottom")],
    stack=[Layer(2, contact=40, name="lid"), Layer(3, name="base")],
)


def solid_of(problem):
    return pickle.loads(pickle.dumps(PrismSolver(0.02).solve(problem, Monitor()).solution.layered_field()))


@pytest.fixture(scope="module")
def mirrored():
    return solid_of(replace(SERIES, symmetry=Symmetry(mirror=ACROSS_Y_AXIS)))


@pytest.fixture(scope="module")
def stepped():
    blocks = [Region([CHIP], (0.4,) * 3, layers=[0]), SERIES.regions[1]]
    return solid_of(
        replace(SERIES, regions=blocks, boundaries=[replace(SERIES.boundaries[0], layers=[0]), SERIES.boundaries[1]])
    )


def area_of(field):
    return triangle_areas(field.points[field.triangles]).sum()


def volume_inside(skin):
    a, b, c = (skin.corners + 1).transpose(1, 0, 2)
    return (a * np.cross(b, c)).sum() / 6


def test_each_layer_is_shown_on_its_hottest_level(mirrored):
    assert mirrored.heights == {0: (3, 5), 1: (0, 3)}
    assert [mirrored.in_layer(layer).at((-3, 4))[0] for layer in (0, 1)] == pytest.approx([11, 8], rel=1e-4)


def test_the_hottest_level_goes_on_over_the_layer_below(stepped):
    whole, top = stepped.through_hot_spot(), stepped.in_layer(0)
    assert (area_of(whole), area_of(top)) == pytest.approx((200, 16))
    assert whole.at((7, 4)) == pytest.approx(top.at((7, 4))) and top.at((15, 4)) is None
    assert whole.at((15, 4))[0] == pytest.approx(section_of(stepped, (0, 4), (20, 4)).field.at((15, 3))[0], rel=5e-3)


def test_a_section_crosses_every_copy(mirrored):
    section = section_of(mirrored, (-30, 0), (30, 0))
    assert area_of(section.field) == pytest.approx(40 * 5)
    assert section.field.at((15, 1.5)) == pytest.approx((6.5, 0.05), rel=1e-3)
    assert [body.area for body in section.bodies] == pytest.approx([80, 120], rel=1e-5)
    assert section_of(mirrored, (0, 20), (5, 30)) is None and section_of(mirrored, (1, 1), (1, 1)) is None


def test_the_skin_closes_round_the_solid(stepped):
    together, apart = skin_of(stepped), skin_of(stepped, gap=4)
    assert (volume_inside(together), volume_inside(apart)) == pytest.approx((632, 632))
    assert (together.corners[..., 2].max(), apart.corners[..., 2].max()) == pytest.approx((5, 9))
    assert np.linalg.norm(np.diff(together.rims, axis=1), axis=2).sum() == pytest.approx(2 * 60 + 2 * 16)


def test_the_skin_has_no_rim_along_a_cut_of_symmetry(mirrored):
    skin = skin_of(mirrored)
    assert np.linalg.norm(np.diff(skin.rims, axis=1), axis=2).sum() == pytest.approx(2 * 100)
    assert (skin.rises.min(), skin.rises.max()) == pytest.approx((5, 11), rel=1e-4)

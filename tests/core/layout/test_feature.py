"""Every layout keeps its feature: opening removes under 2% of it, and shrinking parts no piece."""

import numpy as np
import pytest
import shapely

from core.conduction.layout_problem import LayoutProblem
from core.conduction.problem import Boundary, Dirichlet, Problem, Region, isotropic
from core.conduction.solver import Solver
from core.geometry.shapes import polygons
from core.layout import find_layout, plain_pour
from core.layout.cleanup.finish import finished, mended
from core.layout.domain import symmetric_domain
from core.layout.request import checked
from core.layout.settings import LEAST_EFFORT
from core.layout.skeleton import Skeleton, joined, moved_into
from core.monitor import Monitor

SQUARE = shapely.box(0, 0, 30, 30)
RAIL = Boundary(Dirichlet(0), paths=[np.array([(0.0, 0), (30, 0)])])


def part(outline, area, feature, chips=()):
    regions = [
        Region([outline], isotropic(15), 0 if chips else 1),
        *(Region([chip], None, 1, power=1) for chip in chips),
    ]
    return checked(LayoutProblem(Problem(regions, [RAIL]), outline, outline, 400, area, feature, False))


def random_part(random):
    """A square with holes, which leave passages of every width between them."""
    places, sizes = random.uniform((3, 5), 27, (6, 2)), random.uniform(1, 4.5, 6)
    holes = shapely.buffer(shapely.points(places), sizes, quad_segs=int(random.integers(1, 5)))
    outline = max(polygons(SQUARE - shapely.union_all(holes)), key=lambda piece: piece.area)
    chips = [shapely.box(x, y, x + 4, y + 4) & outline for x, y in random.uniform(0, 26, (random.integers(3), 2))]
    return part(
        outline, random.uniform(0.05, 0.6) * outline.area, random.uniform(1, 3), [c for c in chips if c.area > 1]
    )


@pytest.mark.parametrize(("fraction", "weight"), [(0.15, 1), (0.25, 0)])
def test_conductor_keeps_its_width_round_a_window(fraction, weight, assert_can_be_made):
    frame = SQUARE - shapely.box(3, 3, 27, 24)
    problem = part(frame, fraction * frame.area, 1.5, [shapely.box(8, 25, 12, 29), shapely.box(20, 25, 24, 29)])
    conductor = find_layout(problem, weight, Monitor(), effort=LEAST_EFFORT)
    assert_can_be_made(problem, conductor)
    one_path = shapely.LineString([(2.25, 0), (2.25, 24.75), (17, 24.75)]).buffer(0.75, cap_style="flat")
    ours, by_hand = (Solver(0.01).solve(problem.with_conductor(s), Monitor()).solution for s in (conductor, one_path))
    assert ours.hottest < 1.1 * by_hand.hottest


@pytest.mark.parametrize("seed", range(12))
def test_any_skeleton_and_the_pour_of_any_part_can_be_made(seed, assert_can_be_made):
    random = np.random.default_rng(seed)
    problem = random_part(random)
    starts = random.uniform(0, 30, (10, 2))
    centres = moved_into(np.concatenate([starts, starts + random.normal(0, 4, (10, 2))]), problem.centre_region)
    skeleton = joined(centres, problem.feature * random.uniform(0.5, 1, 20), np.arange(20).reshape(2, -1).T)
    assert_can_be_made(problem, finished(skeleton, symmetric_domain(problem), 0.5, Monitor()))
    assert_can_be_made(problem, plain_pour(problem, Monitor()))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("weight", [0, 1])
def test_the_layout_of_any_part_can_be_made(seed, weight, assert_can_be_made):
    problem = random_part(np.random.default_rng(seed))
    assert_can_be_made(problem, find_layout(problem, weight, Monitor(), effort=LEAST_EFFORT))


def test_tips_that_only_just_touch_are_joined_at_full_width(assert_can_be_made):
    problem = part(SQUARE - shapely.box(0, 28, 2, 30), 48, 2)
    centres = np.array([(10.0, 3), (10, 12), (10, 13.9), (10, 24)])
    conductor = finished(
        Skeleton(centres, np.ones(4), np.array([(0, 1), (2, 3)])), symmetric_domain(problem), 0, Monitor()
    )
    assert_can_be_made(problem, conductor)
    assert (conductor & shapely.LineString([(0, 12.95), (30, 12.95)])).length > 1.9


def test_conductor_is_parted_at_a_throat_too_narrow_for_it(assert_can_be_made):
    outline = (
        SQUARE - shapely.Polygon([(0, 10), (14.5, 15), (0, 20)]) - shapely.Polygon([(30, 10), (15.5, 15), (30, 20)])
    )
    through = shapely.box(12, 0, 18, 25) & outline
    problem = part(outline, through.area, 2)
    conductor = mended(through, problem, Monitor())
    assert_can_be_made(problem, conductor)
    assert len(conductor.geoms) == 2

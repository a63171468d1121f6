"""What a comparison says of its two optima."""

from dataclasses import replace

import pytest

from core.models.catalogue import MODELS
from core.monitor import Monitor
from core.studies.commands import compare as comparison
from core.studies.evaluator import Evaluator
from core.studies.kinds.base import Optimum
from core.studies.kinds.selection import kind_of
from core.studies.result import Result
from core.studies.run import run_on
from core.studies.study import Study

PLATE = Study("evaluate", "plate", {"part": "example:square"})
LEFT, RIGHT = ({"layout": [[[(x, 0.0), (x + 1, 0.0), (x, 1.0)]]]} for x in (0.0, 5.0))


@pytest.mark.parametrize(
    ("first", "second", "figures", "are_one"),
    [
        (LEFT, LEFT, (1.0, 1.0), True),
        (LEFT, RIGHT, (1.00001, 0.99999), False),
        (LEFT, RIGHT, (1.2, 0.99999), False),
        ({"inserts": 16, "slenderness": 50.0}, {"inserts": 16, "slenderness": 50.01}, (1.00001, 0.99999), True),
        ({"inserts": 16, "slenderness": 50.0}, {"inserts": 18, "slenderness": 50.0}, (1.00001, 0.99999), False),
        ({"pattern": "tree"}, {"pattern": "radial"}, (1.00001, 0.99999), False),
    ],
)
def test_only_one_and_the_same_design_is_said_to_coincide(first, second, figures, are_one):
    found = Result("plate", "fem", "mtd", design=first, mtd=1.0, entransy=1.0)
    other = replace(found, objective="entransy", design=second, mtd=figures[0], entransy=figures[1])
    said = comparison.summary(PLATE.case(), Optimum(found), Optimum(other))
    assert ("coincide" in said) == are_one and ("Choose" in said) != are_one


@pytest.mark.parametrize(("by_recipe", "cause"), [(True, "a recipe"), (False, "a local optimum")])
def test_an_optimum_that_loses_at_its_own_objective_is_explained(by_recipe, cause):
    found = Result("plate", "fem", "mtd", design=LEFT, mtd=1.0, entransy=1.0)
    other = replace(found, objective="entransy", design=RIGHT, mtd=1.2, entransy=1.1)
    said = comparison.summary(PLATE.case(), Optimum(found), Optimum(other, by_recipe))
    assert "hottest point is better at both" in said and cause in said


@pytest.mark.parametrize(
    ("values", "by_recipe"),
    [({}, True), ({"assembly": "free"}, True), ({"assembly": "free", "count1": "2..20"}, False)],
)
def test_a_search_says_whether_a_recipe_set_some_of_its_design(values, by_recipe):
    evaluator = Evaluator(Study("optimize", "triangle-tree", {"order": "1"} | values, "theory"), Monitor())
    assert kind_of(evaluator).optimize("mtd").by_recipe == by_recipe


def test_both_designs_of_a_theory_are_checked_by_finite_elements():
    values = MODELS["rim-disc"].example | {"limit": "80"}
    evaluator = Evaluator(Study("optimize", "rim-disc", values, "theory", objective="mtd"), Monitor())
    both = comparison.beside_the_other(evaluator, run_on(evaluator))
    assert [result.other_method.method for result in (both.mtd, both.entransy)] == ["fem", "fem"]

"""What a comparison says of its two optima."""

from dataclasses import replace

import pytest

from core.models.catalogue import MODELS
from core.monitor import Monitor
from core.studies.commands import compare as comparison
from core.studies.evaluator import Evaluator
from core.studies.result import Result
from core.studies.run import run_on
from core.studies.study import Study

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
def test_only_one_and_the_same_design_is_said_to_coincide(monkeypatch, first, second, figures, are_one):
    found = Result("plate", "fem", "mtd", design=first, mtd=1.0, entransy=1.0)
    other = replace(found, objective="entransy", design=second, mtd=figures[0], entransy=figures[1])
    monkeypatch.setattr(comparison, "optimize", lambda *_: other)
    evaluator = Evaluator(Study("evaluate", "plate", {"part": "example:square"}), Monitor())
    both = comparison.beside_the_other(evaluator, found)
    assert both.coincide and ("coincide" in both.summary) == are_one


def test_both_designs_of_a_theory_are_checked_by_finite_elements():
    values = MODELS["rim-disc"].example | {"limit": "80"}
    evaluator = Evaluator(Study("optimize", "rim-disc", values, "theory", objective="mtd"), Monitor())
    both = comparison.beside_the_other(evaluator, run_on(evaluator))
    assert [result.other_method.method for result in (both.mtd, both.entransy)] == ["fem", "fem"]

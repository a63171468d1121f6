"""Crediting a component for being cooler than the hottest."""

import pytest
import shapely

from core.geometry.shapes import to_lists
from core.layout import rebalanced
from core.monitor import Monitor
from core.studies.evaluator import Evaluator
from core.studies.study import Study

# Two like heaters on a thick, cold plate, so each junction is above its face by power times resistance alone.
BOARD = """
unit = "mm"
stack = [{name = "top", thickness = 0.1}, {name = "plate", thickness = 2}]
region = [{in = "plate", outline = [[0, 0], [20, 0], [20, 10], [0, 10]], conductivity = 100000}]
face = [
  {side = "bottom", temperature = 0},
  {side = "top", outline = [[2, 3], [6, 3], [6, 7], [2, 7]], power = 1, junction = 10},
  {side = "top", outline = [[14, 3], [18, 3], [18, 7], [14, 7]], power = 1, junction = 6},
]
"""


def test_only_conductor_beside_the_cooler_component_calls_for_another_search(tmp_path):
    (path := tmp_path / "board.toml").write_text(BOARD)
    values = {"part": str(path), "conductor": "400", "conductor_in": "top", "fraction": "5%", "feature": "1"}
    evaluator = Evaluator(Study("optimize", "plate", values, tolerance=0.05), Monitor())
    problem = evaluator.case.model.layout_problem(evaluator.case.inputs, 0.05)

    def corrected(conductor):
        return rebalanced(problem, conductor, evaluator.solve({"layout": to_lists(conductor)}).solution)

    assert corrected(shapely.box(7, 3, 9, 7)) is None
    assert list(corrected(shapely.box(11, 3, 13, 7)).junctions.values()) == pytest.approx([10, 6 - 4], abs=0.02)

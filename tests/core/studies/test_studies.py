import itertools
import math
from dataclasses import replace

import numpy as np
import pytest

import core
from core.errors import InfeasibleError
from core.models.catalogue import MODELS
from core.monitor import Monitor
from core.numerics import line_minimum, nelder_mead, root
from core.search.design_space import span
from core.search.tolerances import off_by
from core.studies.examples import examples
from core.studies.run import run
from core.studies.study import Study

DISC = MODELS["rim-disc"].example


def test_minimisers_find_kinks_and_roots():
    assert line_minimum(lambda x: max(math.exp(-3 * x), x), [0, 0.5, 1], 1e-12, 1e-14) == pytest.approx(0.3499696)
    ridge = nelder_mead(lambda p: abs(p[0] - p[1]) + (p[0] - 2) ** 2, np.zeros(2), np.eye(2), 1e-10, 0)
    assert ridge == pytest.approx([2, 2], abs=1e-3)
    assert root(math.cos, 0, 3) == pytest.approx(math.pi / 2)


@pytest.mark.parametrize(
    ("name", "inputs"),
    [
        ("rim-disc", {}),
        ("tau-fin", {}),
        ("tau-fin", {"convection": 0.25}),
        ("channel-disc", {"branches": 3}),
        ("centre-disc", {"size": 6}),
        ("triangle-tree", {"order": 1, "count1": 10}),
    ],
)
def test_no_point_of_a_dense_grid_dominates_the_front(name, inputs):
    found = core.compare(name, inputs, method="theory")
    front = np.array([point.objectives for point in found.front])
    case = Study("compare", name, {key: str(value) for key, value in inputs.items()}, "theory").case()
    free = [v for v in case.model.active(case.groups) if not v.step and v.name not in case.fixed]
    grid = []
    for values in itertools.product(
        *(np.geomspace(*span(case, v, case.fixed), 3000 if len(free) == 1 else 150) for v in free)
    ):
        design = found.mtd.design | {v.name: value for v, value in zip(free, values, strict=True)}
        try:
            case.model.check(case.inputs, design, "theory")
            grid.append(case.model.theory(case.inputs, design)[:2])
        except InfeasibleError:
            continue
    assert len(front) >= 15
    assert not (np.array(grid)[:, None] < front * (1 - 1e-7)).all(axis=2).any()
    steps = abs(np.diff(front / np.ptp(front, axis=0), axis=0)).sum(axis=1)
    assert np.median(steps) > 0.03


def test_coinciding_optima_are_said_to():
    found = core.compare("centre-disc", {"pattern": "radial"}, method="theory")
    assert found.coincide and "coincide" in found.summary and len(found.front) == 1


def test_an_export_needs_the_inputs_of_its_result(tmp_path):
    result = core.evaluate("rim-disc", DISC, method="theory")
    with pytest.raises(core.InputError, match="inputs"):
        core.export(tmp_path / "a.svg", result)
    core.export(tmp_path / "a.svg", result, DISC)
    assert "40 mm" in (tmp_path / "a.svg").read_text("utf-8")


def test_a_search_is_deterministic_and_reports_its_steps():
    steps = []
    first, second = (
        run(Study("optimize", "rim-disc", DISC, objective="mtd"), Monitor(lambda *s: steps.append(s))) for _ in "12"
    )
    assert replace(first.outcome, seconds=0) == replace(second.outcome, seconds=0)
    assert len(steps) >= 2 * len(first.outcome.steps) > 4


@pytest.mark.parametrize("method", ["theory", "fem"])
def test_a_ranged_count_is_the_best_of_its_range(method):
    inputs = {"size": 4, "pattern": "tree"}
    each = core.sweep("channel-disc", inputs, vary=["branches=2..6:5"], objective="entransy", method=method)
    best = core.optimize("channel-disc", inputs | {"branches": "2..6"}, objective="entransy", method=method)
    assert best.entransy == pytest.approx(min(point.entransy for point in each), rel=1e-3)


@pytest.mark.parametrize("method", ["theory", "fem"])
@pytest.mark.parametrize(
    ("name", "mm"),
    [("rim-disc", 0.45), ("tau-fin", 0.4), ("centre-disc", 0.28), ("channel-disc", 0.17), ("triangle-tree", 0.4)],
)
def test_the_narrowest_feature_constrains_every_search(name, mm, method):
    inputs = {key: text for key, text in MODELS[name].example.items() if key != "trunks"}
    result = core.optimize(name, inputs | {"feature": mm}, objective="mtd", method=method, tolerance=0.01)
    widths = [v for key, v in result.physical["dimensions_mm"].items() if key.endswith(("width", "thickness"))]
    assert min(widths) >= mm * (1 - 1e-9)


@pytest.mark.parametrize("name", [name for name, model in MODELS.items() if "theory" in model.methods])
def test_a_tolerance_moves_only_the_dimension_that_it_names(name):
    case = Study("evaluate", name, MODELS[name].example).case()
    design = core.evaluate(name, MODELS[name].example, tolerance=0.1).design
    before = {d.name: d.value for d in case.model.dimensions(case.inputs, design)}
    names = list(case.model.machined(case.inputs, design))
    other, changed = off_by(case, design, {names[-1]: 1e-4})
    after = {d.name: d.value for d in case.model.dimensions(other.inputs, changed)}
    assert [after[n] - before[n] for n in names] == pytest.approx([1e-4 * (n == names[-1]) for n in names], abs=1e-8)


def test_the_worst_rise_and_the_limit():
    result = core.optimize("rim-disc", DISC | {"machining": "0.05 mm", "limit": "35 °C"}, objective="mtd")
    effects = {effect.name: effect for effect in result.robustness.effects}
    assert (effects["power"].lower, effects["power"].higher) == pytest.approx((-0.05, 0.05), abs=1e-3)
    # On a kink, any change of length is for the worse.
    assert effects["length"].lower > 0.005 and effects["length"].higher > -0.001
    assert result.physical["worst_rise_K"] > 1.04 * result.physical["max_rise_K"]
    at_most = core.evaluate(
        "rim-disc", DISC | result.design | {"power": result.physical["max_power_W"], "limit": 35.02}
    )
    assert at_most.physical["max_temperature_C"] == pytest.approx(35, abs=0.02)
    assert at_most.physical["area_above_limit"] == 0 < result.physical["area_above_limit"] < 1


def test_a_sweep_marks_failures_and_is_the_same_in_processes():
    here, there = (
        core.sweep("rim-disc", vary=["slenderness=50..200:4", "inserts=20..30:2"], jobs=jobs) for jobs in (1, 2)
    )
    assert [replace(point, seconds=0) for point in here] == [replace(point, seconds=0) for point in there]
    assert [point.failure is not None for point in here] == [False] * 4 + [True, False, True, True]
    assert here[-1].failure.startswith("slenderness")


@pytest.mark.parametrize(
    ("model", "axis"),
    [
        ("rim-disc", "nonuniformity=-10..20:8"),
        ("rim-disc", "fraction=0.01..0.3:8"),
        ("tau-fin", "convection=0.01..1:8:log"),
    ],
)
def test_a_sweeps_optima_are_those_of_separate_searches(model, axis):
    values = {"thickness_ratio": "5"} if model == "tau-fin" else {}
    for point in core.sweep(model, values, vary=[axis], objective="mtd", jobs=1)[1::2]:
        assert point.mtd == pytest.approx(core.optimize(model, values | point.varied, objective="mtd").mtd, rel=1e-3)


def test_a_cancelled_sweep_keeps_its_finished_points():
    monitor = Monitor(on_preview=lambda _: monitor.cancel())
    outcome = run(
        Study("sweep", "tau-fin", {}, "theory", objective="mtd", vary=("convection=0.01..1:400:log",)), monitor, 2
    ).outcome
    assert not outcome.complete and 0 < len(outcome.points) < 400


@pytest.mark.parametrize(
    "study", [s for _, s in examples() if s.model != "plate"], ids=[t for t, s in examples() if s.model != "plate"]
)
def test_every_example_solves(study):
    fewer = tuple(":".join([axis.split(":")[0], "2", *axis.split(":")[2:]]) for axis in study.vary)
    outcome = run(replace(study, vary=fewer), Monitor()).outcome
    assert all(point.mtd > 0 for point in getattr(outcome, "points", None) or getattr(outcome, "front", [outcome]))

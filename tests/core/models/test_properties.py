"""What must hold for every published model, over its whole range of inputs."""

import math
import random

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from core.errors import InfeasibleError, LimitError
from core.geometry.shapes import triangle_areas
from core.models.catalogue import MODELS
from core.models.inputs import Choice, Number
from core.monitor import Monitor
from core.search.design_space import span
from core.studies.commands import designs
from core.studies.evaluator import Evaluator
from core.studies.study import Study

PUBLISHED = [name for name, model in MODELS.items() if not model.always_physical]


def any_value(entry):
    if isinstance(entry, Choice):
        return st.sampled_from(list(entry.options))
    if entry.step:
        return st.integers(int(entry.low), int(entry.high))
    if entry.low <= 0:
        return st.floats(entry.low, entry.high).map(lambda value: round(value, 4))
    return st.floats(0, 1).map(lambda power: min(entry.high, entry.low * (entry.high / entry.low) ** power))


def any_inputs(name):
    entries = [
        e
        for e in MODELS[name].inputs
        if isinstance(e, Number | Choice) and not e.name.startswith(("feature", "machining"))
    ]
    counts = {"inserts": st.integers(3, 3000), "branches": st.integers(1, 12), "taper": st.floats(0.2, 20)}
    counts = {key: values for key, values in counts.items() if key in MODELS[name].declared()}
    needed = {entry.name: any_value(entry) for entry in entries if not entry.optional}
    return st.fixed_dictionaries(needed | counts, optional={e.name: any_value(e) for e in entries if e.optional})


def evaluator_of(name, values, method="theory", tolerance=1e-3):
    return Evaluator(
        Study("evaluate", name, {key: str(value) for key, value in values.items()}, method, tolerance), Monitor()
    )


@pytest.mark.parametrize("name", PUBLISHED)
@given(data=st.data(), objective=st.sampled_from(["mtd", "entransy"]), seed=st.integers(0, 2**32))
def test_no_design_beats_a_theory_optimum(name, data, objective, seed):
    values = data.draw(any_inputs(name))
    evaluator = evaluator_of(name, values | ({"assembly": "free"} if "assembly" in values else {}))
    case, chance = evaluator.case, random.Random(seed)
    try:
        best = designs.optimize(evaluator, objective)
    except InfeasibleError:
        assume(False)
    assert best.mtd > 0 and best.entransy > 0
    assert all(math.isfinite(v) for v in (best.mtd, best.entransy, *best.derived.values()) if isinstance(v, float))
    free = [v for v in case.model.active(case.groups) if not v.step and v.name not in case.fixed]
    for trial in range(0 if values.get("pattern") == "radial" else 300):
        design = {key: value for key, value in best.design.items() if key not in {v.name for v in free}}
        try:
            for variable in free:
                low, high = span(case, variable, design)
                near = best.design[variable.name] * math.exp(chance.gauss(0, 0.05))
                design[variable.name] = (
                    min(max(near, low), high) if trial % 2 else low * (high / low) ** chance.random()
                )
            case.model.check(case.inputs, design, "theory")
        except InfeasibleError:
            continue
        assert getattr(case.model.theory(case.inputs, design), objective) >= getattr(best, objective) * (1 - 1e-5)


@pytest.mark.parametrize("name", PUBLISHED)
@settings(max_examples=10)
@given(data=st.data())
def test_the_drawing_holds_the_fraction_that_is_reported(name, data):
    values = {"fraction": data.draw(st.floats(0.02, 0.2))} | (
        {"conductivity_ratio": 300} if name == "triangle-tree" else {}
    )
    evaluator = evaluator_of(name, values)
    result = designs.evaluate(evaluator)
    drawing = evaluator.drawing(result.design)
    paths = drawing.conductor.area + drawing.channel.area
    drawn = paths / drawing.outline.area if paths else drawing.outline.area
    assert drawn == pytest.approx(result.derived["built_fraction"], rel=0.004)
    assert drawn == pytest.approx(values["fraction"], rel=0.16)


@pytest.mark.parametrize("name", PUBLISHED)
def test_the_narrowest_feature_bounds_every_width_and_thickness_and_no_length(name):
    evaluator = evaluator_of(name, {})
    case, design = evaluator.case, designs.evaluate(evaluator).design
    widths = [d.value for d in case.model.dimensions(case.inputs, design) if d.name.endswith(("width", "thickness"))]
    assert widths
    assert sorted(case.model.limited(case.inputs, design)["feature_ratio"]) == sorted(widths)


def test_the_rim_discs_theory_gives_the_centres_rise_and_warns_of_a_hotter_place():
    evaluator = evaluator_of("rim-disc", {})
    result = designs.evaluate(evaluator)
    field = evaluator.field(result.design)
    assert field.at((0, 0))[0] == pytest.approx(result.mtd, rel=1e-6)
    assert any(f"{field.rise.max() / result.mtd - 1:.1%} more" in warning for warning in result.warnings)


@pytest.mark.parametrize("name", [name for name in PUBLISHED if name != "rim-disc"])
def test_the_theorys_field_peaks_at_its_mtd(name):
    evaluator = evaluator_of(name, {})
    result = designs.evaluate(evaluator)
    assert evaluator.field(result.design).rise.max() == pytest.approx(result.mtd, rel=2e-3)


@pytest.mark.parametrize("order", [0, 1, 2, 3])
def test_the_trees_field_averages_to_its_entransy(order):
    evaluator = evaluator_of("triangle-tree", {"order": order})
    result = designs.evaluate(evaluator)
    field = evaluator.field(result.design)
    areas = triangle_areas(field.points[field.triangles])
    assert areas.sum() * field.symmetry.count == pytest.approx(1)
    assert np.average(field.rise[field.triangles].mean(axis=1), weights=areas) == pytest.approx(
        result.entransy, rel=5e-3
    )


@settings(max_examples=15)
@given(st.floats(2, 15), st.integers(1, 5), st.floats(4, 11), st.sampled_from([{}, {"coolant_ratio": 0.004}]))
def test_the_coolant_carries_off_all_the_heat(size, branches, decades, film):
    evaluator = evaluator_of(
        "channel-disc", {"size": size, "branches": branches, "pumping": 10**decades} | film, "fem", 0.02
    )
    solution = evaluator.solve(designs.evaluate(evaluator).design).solution
    channels = solution.problem.channels
    feeding = {channel.upstream for channel in channels}
    carried = [
        c.flow * s.rise[-1]
        for i, (c, s) in enumerate(zip(channels, solution.streams(), strict=True))
        if i not in feeding
    ]
    assert sum(carried) * solution.problem.symmetry.count == pytest.approx(1, rel=1e-5)


@pytest.mark.parametrize("outline", ["wedge", "disc"])
@pytest.mark.parametrize("taper", [1, 4])
def test_an_insert_on_its_limit_of_fit_is_like_one_just_inside(outline, taper):
    c = 0.05 / (taper + 1)
    limit = (0.5 + math.sqrt(0.25 - c)) ** 2 * 25 / (2 * math.pi * c)
    on, inside = (
        designs.evaluate(
            evaluator_of("rim-disc", {"outline": outline, "taper": taper, "slenderness": limit * f}, "fem")
        )
        for f in (1, 0.999)
    )
    assert on.objectives == pytest.approx(inside.objectives, rel=2e-3)


def test_a_tree_too_large_to_mesh_is_refused_with_its_size():
    with pytest.raises(LimitError, match=r"[\d,]+ triangles needs about [\d,]+ unknowns"):
        designs.evaluate(evaluator_of("triangle-tree", {"order": 6, "conductivity_ratio": 1e5}, "fem"))
    assert designs.evaluate(evaluator_of("triangle-tree", {"order": 6, "conductivity_ratio": 1e5})).mtd > 0


@pytest.mark.parametrize(
    ("change", "words"), [({"pump_power": "50 W"}, "not laminar"), ({"power": "2 kW"}, "would boil")]
)
def test_the_channel_disc_warns_of_its_coolant(change, words):
    result = designs.evaluate(evaluator_of("channel-disc", MODELS["channel-disc"].example | change, "fem"))
    assert any(words in warning for warning in result.warnings)
    flow, drop = result.physical["flow_rate_L_per_min"] / 60_000, result.physical["pressure_drop_Pa"]
    assert flow * drop == pytest.approx(result.inputs["pump_power"])
    assert flow * 997.05 * 4181.3 * (result.physical["outlet_temperature_C"] - 25) == pytest.approx(
        result.inputs["power"], rel=1e-3
    )

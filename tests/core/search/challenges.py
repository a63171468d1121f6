"""An attempt to beat a case's optima by brute force, and random cases in which `feature` is an active constraint."""

import itertools
import math
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import core
from core.conduction.solver import Solver
from core.errors import InfeasibleError, InputError, SolveError
from core.models.parametric import Strategy
from core.monitor import Monitor
from core.search.constraints import least_slacks
from core.search.design_space import rises_of, span
from core.studies.evaluator import Evaluator
from core.studies.kinds.selection import kind_of
from core.studies.study import Study

OBJECTIVES = ("mtd", "entransy")
# Grid points in all, over however many variables are free.
_GRID = {"theory": 6400, "fem": 144}


def _between(random, low, high):
    return f"{math.exp(random.uniform(math.log(low), math.log(high))):.3g}"


def _solid(random):
    return {
        "thickness": "2",
        "power": "5",
        "sink": "25",
        "base": _between(random, 0.3, 8),
        "fraction": _between(random, 0.05, 0.3),
    }


def _branched(random):
    sizes = {"radius": _between(random, 12, 30), "element_area": _between(random, 5, 30)}
    return _solid(random) | sizes | {"branches": str(random.integers(2, 5)), "pattern": random.choice(["tree", "best"])}


def _rim_disc(random):
    taper = random.choice(["1", "0.5..8"])
    shape = {"radius": _between(random, 10, 50), "inserts": str(random.integers(6, 40)), "taper": taper}
    return _solid(random) | shape | {"conductor": "copper"}


def _centre_disc(random):
    return _branched(random) | {"conductor": "copper", "hub": _between(random, 0.04, 0.15)}


def _channel_disc(random):
    coolant = {"coolant": "water", "pump_power": _between(random, 0.001, 0.05), "power": "200", "thickness": "4"}
    return _branched(random) | coolant | {"base": random.choice(["copper", "silicon"])}


def _tau_fin(random):
    air = {"frontal_area": _between(random, 400, 6000), "film": _between(random, 10, 150), "thickness": "100"}
    bend = {"bend_length": _between(random, 0.1, 0.8), "bend_thickness": _between(random, 0.3, 1.5)}
    return _solid(random) | air | bend | {"base": _between(random, 50, 400)}


def _triangle_tree(random):
    sizes = {"area": _between(random, 500, 5000), "order": str(random.integers(0, 3)), "base": _between(random, 1, 8)}
    return _solid(random) | sizes | {"conductor": "copper"}


def _heat_sink(random):
    sizes = {
        "width": _between(random, 30, 100),
        "length": _between(random, 30, 150),
        "height": _between(random, 12, 50),
    }
    air = random.choice(
        [{"air": "still"}, {"air": _between(random, 0.5, 5)}, {"fan": Path(__file__).with_name("fan.csv")}]
    )
    values = sizes | air | {"base": "6063", "sink": "25", "power": _between(random, 8, 40)}
    values |= {"emissivity": random.choice(["0.05", "0.85"]), "feature": _between(random, 0.8, 2.5)}
    if random.random() < 0.6:
        values["source"] = _between(random, 8, 30)
    if random.random() < 0.5:
        values["max_mass"] = f"{2.7e-3 * math.prod(map(float, sizes.values())) * random.uniform(0.1, 0.4):.3g}"
    return values


def _cold_plate(random):
    sizes = {"width": _between(random, 25, 70), "length": _between(random, 50, 150), "depth": _between(random, 2, 6)}
    metal = {
        "floor": _between(random, 1, 4),
        "lid": random.choice(["0", "2"]),
        "base": random.choice(["6061", "copper"]),
    }
    drive = random.choice([{"flow": _between(random, 0.5, 5)}, {"pump_power": _between(random, 0.005, 1)}])
    limits = {"feature": _between(random, 0.7, 2), "max_pressure": _between(random, 3, 60)}
    values = sizes | metal | drive | limits | {"coolant": "water", "sink": "25", "power": _between(random, 100, 800)}
    values["pattern"] = random.choice(["parallel", "parallel", "serpentine", "tree"])
    return values | ({"port": _between(random, 6, 9)} if random.random() < 0.5 else {})


CASES = {
    "cold-plate": _cold_plate,
    "rim-disc": _rim_disc,
    "centre-disc": _centre_disc,
    "channel-disc": _channel_disc,
    "tau-fin": _tau_fin,
    "triangle-tree": _triangle_tree,
    "heat-sink": _heat_sink,
}


@dataclass
class Outcome:
    """`beaten_by` is the most that any other design gains on either optimum, and `winner` says which that was."""

    command: str
    beaten_by: float
    winner: str
    refusal: str | None


def narrowest(result):
    sizes = result.physical["dimensions_mm"]
    return min(value for name, value in sizes.items() if name.endswith(("_width", "_thickness")))


def constrained_case(model, seed, method):
    """Return inputs whose feature is wider than that of the theory's plain optimum."""
    random = np.random.default_rng([seed, len(model)])
    while True:
        values = {name: str(text) for name, text in CASES[model](random).items()}
        if "feature" in values:
            return values
        try:
            plain = core.optimize(model, values, objective="mtd", method="theory")
            if method == "fem" and "branches" in values and random.random() < 0.6:
                values["trunks"] = str(random.integers(4, 20))
                plain = core.evaluate(model, values | plain.design, tolerance=0.05)
        except InputError:
            continue
        return values | {"feature": f"{narrowest(plain) * math.exp(random.uniform(0.03, 0.9)):.3g}"}


def challenge(model, values, method, offer=0):
    """Set both optima against the Pareto front and a grid.

    A request that is refused is asked again with the value at index `offer` among those that the refusal offers.
    """
    refusal = None
    try:
        *ends, front = _trade_off(model, values, method)
    except InfeasibleError as error:
        refusal = str(error)
        offers = re.findall(r"(\w+)=(\S+?)[.,]?(?= |$)", refusal)
        feasible = _grid(model, values, method, {})
        assert offers and not feasible, (values, refusal, feasible[:1])
        name, text = offers[offer % len(offers)]
        values = values | {name: text}
        *ends, front = _trade_off(model, values, method)
    # An optimum with no steps was taken from the trade-off, and it is the search alone that is on trial.
    optima = [
        found if found.steps else core.optimize(model, values, objective=found.objective, method=method)
        for found in ends
    ]
    feature = Study("evaluate", model, values, method).case().given["feature"] * 1000
    assert all(narrowest(result) >= feature * (1 - 1e-9) for result in (*optima, *front)), values

    contenders = [(f"front {r.design}", r.objectives) for r in (*optima, *front)]
    grid = _grid(model, values, method, ends[0].design)
    if grid:
        for objective in OBJECTIVES:
            design, _ = min(grid, key=lambda pair: getattr(pair[1], objective))
            contenders.append((f"grid {design}", core.evaluate(model, values | design, method=method).objectives))
    gain, winner = max(
        (1 - rises[index] / optima[index].objectives[index], f"{OBJECTIVES[index]} {optima[index].design} by {name}")
        for name, rises in contenders
        for index in range(2)
    )
    words = " ".join(f"{name}={text}" for name, text in values.items())
    return Outcome(f"{model} {words} --method {method}", gain, winner, refusal)


def _trade_off(model, values, method):
    found = kind_of(Evaluator(Study("compare", model, values, method).self_contained(), Monitor())).trade_off()
    return found.mtd.result, found.entransy.result, found.points


def _grid(model, values, method, found):
    """Return the designs of a grid that keep the feature, with their rises. Its counts are those `found`, or near."""
    case = Study("evaluate", model, values, method).case()
    variables = [v for v in case.model.active(case.groups) if v.name not in case.fixed and not v.fem_only]
    ratios, counts = [v for v in variables if not v.step], [v for v in variables if v.step]
    choices = [{max(v.low, found.get(v.name, v.low) + v.step * side) for side in (-1, 0, 1)} for v in counts]
    for variable, choice in zip(counts, choices, strict=True):
        if variable.always_searched and method == "theory":
            choice |= set(np.geomspace(*span(case, variable, case.fixed), 12).round().astype(int).tolist())
    each = math.prod(map(len, choices))
    coordinates = np.linspace(0, 1, max(4, round((_GRID["theory"] / each) ** (1 / len(ratios)))))
    if len(ratios) == 1:
        coordinates = np.linspace(0, 1, 24 if case.model.strategy is Strategy.SURROGATE else 400)
    designs = []
    for whole, point in itertools.product(
        itertools.product(*choices), itertools.product(coordinates, repeat=len(ratios))
    ):
        design = dict(case.fixed) | {v.name: count for v, count in zip(counts, whole, strict=True)}
        try:
            for variable, x in zip(ratios, point, strict=True):
                low, high = span(case, variable, design)
                design[variable.name] = float(min(high, low * (high / low) ** x))
            design = case.model.as_built(case.inputs, design) if method == "fem" else design
            case.model.check(case.inputs, design, method)
        except InputError:
            continue
        if min(least_slacks(case, design).values()) >= 0:
            designs.append(design)
    solver, solved = Solver(0.01).rough, []
    for design in designs[:: math.ceil(len(designs) / _GRID[method]) or 1]:
        try:
            solved.append((design, rises_of(case, design, solver, Monitor())))
        except (InputError, SolveError):
            continue
    return solved

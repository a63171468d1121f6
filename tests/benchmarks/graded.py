"""Try to beat the graded optimum on seeded random maps: by searches at other counts, and by random designs.

    python tests/benchmarks/graded.py [CASES [FIRST]]

Every fourth case is by finite elements, which solve the contenders that the theory likes best.
It fails if anything wins by over 0.3%.
"""

import contextlib
import sys
import tempfile
from pathlib import Path

import numpy as np
from timing import ROOT

sys.path.insert(0, str(ROOT))

from core.errors import InputError
from core.monitor import Monitor
from core.search.constraints import least_slacks
from core.search.design_space import span
from core.search.optimum import theory_design
from core.studies.commands.designs import optimize
from core.studies.evaluator import Evaluator
from core.studies.study import Study

PLATE = "floor=2 depth=4 lid=2 coolant=water sink=25 power=400 max_pressure=20 graded=true"
CONTENDERS_BY_FEM = 10
ALLOWED = 0.003


def random_study(random, folder, method):
    watts = np.full((8, 10), random.choice([0.02, 0.2]))
    for _ in range(random.integers(1, 4)):
        row, column, rows, columns = random.integers((0, 0, 1, 1), (7, 9, 4, 3))
        watts[row : row + rows, column : column + columns] = random.uniform(2, 9)
    np.savetxt(folder / "map.csv", watts, fmt="%.3f", delimiter=",")
    values = dict(pair.split("=") for pair in PLATE.split()) | {"power_map": folder / "map.csv"}
    values |= {name: f"{random.uniform(*ends):.2g}" for name, ends in (("width", (50, 90)), ("length", (60, 99)))}
    values |= {name: f"{random.uniform(*ends):.2g}" for name, ends in (("flow", (0.6, 3)), ("feature", (1, 2)))}
    values |= {"base": random.choice(["6061", "copper"])} | ({"port": 8} if random.random() < 0.5 else {})
    return Study("evaluate", "cold-plate", {name: str(text) for name, text in values.items()}, method)


def contenders(case, objective, random):
    variables = {variable.name: variable for variable in case.model.variables}
    _, most = span(case, variables.pop("channels"), {})
    for fraction in (0.3, 0.45, 0.6, 0.8):
        with contextlib.suppress(InputError):
            yield theory_design(case.fixing({"channels": round(fraction * most)}), objective, Monitor())
    for _ in range(200):
        design = {"channels": int(random.integers(3, most + 1))}
        with contextlib.suppress(InputError):
            for variable in variables.values():
                low, high = span(case, variable, design)
                design[variable.name] = low * (high / low) ** np.clip(random.uniform(-0.3, 1.3), 0, 1)
            case.model.check(case.inputs, design, "theory")
            if min(least_slacks(case, design).values()) >= 0:
                yield design


def beaten_by(seed):
    random = np.random.default_rng(seed)
    objective = "entransy" if seed % 3 == 2 else "mtd"
    method = "fem" if seed % 4 == 3 else "theory"
    with tempfile.TemporaryDirectory() as folder:
        evaluator = Evaluator(random_study(random, Path(folder), method), Monitor())
    case = evaluator.case.by_theory()

    def by_theory(design):
        return getattr(case.model.theory(case.inputs, design), objective)

    def rise(design):
        return getattr(evaluator.result(design, objective), objective) if method == "fem" else by_theory(design)

    best = theory_design(case, objective, Monitor())
    others = sorted(contenders(case, objective, random), key=by_theory)
    if method == "fem":
        best, others = optimize(evaluator, objective).design, [best, *others]
    contender = min(others[:CONTENDERS_BY_FEM], key=rise)
    gain = 1 - rise(contender) / rise(best)
    line = f"seed {seed}, {objective} by {method}: {gain:+.2%}"
    if gain > ALLOWED:
        line += f" {best} by {contender}"
    print(line, flush=True)
    return gain


if __name__ == "__main__":
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 20
    first = int(sys.argv[2]) if len(sys.argv) > 2 else 0
    sys.exit(max([beaten_by(seed) for seed in range(first, first + count)]) > ALLOWED)

"""Try to beat the graded optimum on seeded random maps: by searches at other counts, and by random designs.

    python tests/benchmarks/graded.py [CASES [FIRST]]

Every fourth case is by finite elements, which solve the rivals that the theory likes best.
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
from core.models.base import OBJECTIVES
from core.monitor import Monitor
from core.search.landscape import span
from core.search.limits import tightest
from core.search.optimum import theory_design
from core.studies.commands.designs import optimize
from core.studies.evaluator import Evaluator
from core.studies.study import Study

PLATE = "floor=2 depth=4 lid=2 coolant=water sink=25 power=400 max_pressure=20 graded=true"
RIVALS_BY_FEM = 10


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


def rivals(case, objective, random):
    most = span(case, case.model.variables[0], {})[1]
    for share in (0.3, 0.45, 0.6, 0.8):
        with contextlib.suppress(InputError):
            yield theory_design(case.fixing({"channels": round(share * most)}), objective, Monitor())
    for _ in range(200):
        design = {"channels": int(random.integers(3, most + 1))}
        with contextlib.suppress(InputError):
            for variable in case.model.variables[1:]:
                low, high = span(case, variable, design)
                design[variable.name] = low * (high / low) ** np.clip(random.uniform(-0.3, 1.3), 0, 1)
            case.model.check(case.inputs, design, "theory")
            if min(tightest(case, design).values()) >= 0:
                yield design


def beaten_by(seed):
    random, objective = np.random.default_rng(seed), OBJECTIVES[seed % 3 == 2]
    method = "fem" if seed % 4 == 3 else "theory"
    with tempfile.TemporaryDirectory() as folder:
        evaluator = Evaluator(random_study(random, Path(folder), method), Monitor())
    case = evaluator.case.by_theory()

    def by_theory(design):
        return getattr(case.model.theory(case.inputs, design), objective)

    def rise(design):
        return getattr(evaluator.result(design, objective), objective) if method == "fem" else by_theory(design)

    best, others = theory_design(case, objective, Monitor()), sorted(rivals(case, objective, random), key=by_theory)
    if method == "fem":
        best, others = optimize(evaluator, objective).design, [best, *others]
    rival = min(others[:RIVALS_BY_FEM], key=rise)
    gain = 1 - rise(rival) / rise(best)
    print(f"seed {seed}, {objective} by {method}: {gain:+.2%}" + f" {best} by {rival}" * int(gain > 0.003), flush=True)
    return gain


if __name__ == "__main__":
    count, first = map(int, [*sys.argv[1:], *("20", "0")[len(sys.argv) - 1 :]])
    sys.exit(max([beaten_by(seed) for seed in range(first, first + count)]) > 0.003)

"""Try to beat each model's optima where `feature` is an active constraint, on seeded random cases.

    python tests/benchmarks/limits.py [CASES [MODEL ...]]

Every fifth case is solved by finite elements, or every 25th of a solid part, and the rest by the theory.
It fails if anything wins by over 0.3%.
"""

import sys

from timing import ROOT

sys.path.insert(0, str(ROOT))

from core.models.catalogue import MODELS
from core.models.parametric import Strategy
from tests.core.search.challenges import CASES, challenge, constrained_case

ALLOWED = 0.003


def most_beaten(model, count):
    fem_interval = 25 if MODELS[model].strategy is Strategy.SURROGATE else 5
    most, refused = 0.0, 0
    for seed in range(count):
        method = "fem" if seed % fem_interval == 0 else "theory"
        outcome = challenge(model, constrained_case(model, seed, method), method, offer=seed)
        most = max(most, outcome.beaten_by)
        if outcome.refusal:
            refused += 1
        if outcome.beaten_by > ALLOWED:
            print(f"  seed {seed}: {outcome}", flush=True)
    print(f"{model}: {count} cases, {refused} at a suggested value; beaten by {most:.3%} at most", flush=True)
    return most


if __name__ == "__main__":
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 100
    sys.exit(max([most_beaten(model, count) for model in sys.argv[2:] or CASES]) > ALLOWED)

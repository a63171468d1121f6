"""Optima, growth with size, sweeps on two cores, and opening a large project."""

import resource
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from timing import ROOT, constructal, timed

from core.models.catalogue import MODELS
from core.projects.file import load_project, save_project
from core.projects.project import Project


def optima():
    for name in (name for name, model in MODELS.items() if not model.always_physical):
        runs = {
            method: [constructal(f"optimize {name} --method {method} --objective {o}") for o in ("mtd", "entransy")]
            for method in ("theory", "fem")
        }
        slowest = (
            f"{m} {max(r[2]['seconds'] for r in rs):.2f} s ({max(r[0] for r in rs):.2f} whole)"
            for m, rs in runs.items()
        )
        print(name, *slowest, sep=", ")


def one_solve(unknowns):
    """Solve a square with a conducting strip, from its outline to its field. Print the cost beyond that of imports."""
    import numpy as np
    import pyamg  # noqa: F401
    import shapely

    from core.conduction.elements.outlines import geometry_of
    from core.conduction.elements.plane.equations import PlaneEquations
    from core.conduction.elements.plane.solution import solve_on_mesh
    from core.conduction.mesh.plan import make_plan
    from core.conduction.mesh.refine import quartered
    from core.conduction.mesh.triangulate import triangulate
    from core.conduction.problem import (
        Boundary,
        Dirichlet,
        Problem,
        Region,
        isotropic,
    )
    from core.monitor import Monitor

    regions = [
        Region([shapely.box(0, 0, 1, 1)], isotropic(1), 1.0),
        Region([shapely.box(0.47, 0, 0.53, 0.8)], isotropic(500)),
    ]
    problem = Problem(regions, [Boundary(Dirichlet(0.0), paths=[np.array([(0.45, 0), (0.55, 0)])])])
    before, began = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, time.perf_counter()
    plan = make_plan(geometry_of(problem))
    mesh = quartered(quartered(triangulate(geometry_of(problem), plan, Monitor(), fewest_triangles=unknowns * 0.04)))
    count = solve_on_mesh(problem, PlaneEquations(problem, plan, mesh), mesh.points, Monitor()).equations.count
    print(count, time.perf_counter() - began, (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before) / 1024)


def growth():
    rows = []
    for unknowns in (100_000, 1_000_000):
        _, peak, printed = timed(__file__, unknowns)
        rows.append([float(word) for word in printed.split()])
        print("{:,.0f} unknowns: {:.2f} s, {:.0f} MB".format(*rows[-1]), f"({peak:.0f} MB whole)")
    print("ratios: unknowns {:.1f}, time {:.1f}, memory {:.1f}".format(*(b / a for a, b in zip(*rows, strict=True))))


def two_cores():
    sweep = "sweep rim-disc --vary nonuniformity=0..15:400 --objective mtd --jobs"
    one, two = (constructal(f"{sweep} {jobs}")[0] for jobs in (1, 2))
    print(f"400 optima: {one:.1f} s on one core, {two:.1f} s on two, {one / two:.2f} times")


def large_project():
    kept = load_project(ROOT / "tests" / "projects" / "format-1.json").kept[0]
    with tempfile.TemporaryDirectory() as folder:
        save_project(
            Project(kept=[replace(kept, name=str(n)) for n in range(1000)]), path := Path(folder) / "large.json"
        )
        print(f"1,000 kept designs: shown by the command line in {constructal(f'show {path}')[0]:.2f} s")


if __name__ == "__main__":
    if sys.argv[1:] and sys.argv[1].isdigit():
        one_solve(int(sys.argv[1]))
    for measure in (optima, growth, two_cores, large_project):
        if measure.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            measure()

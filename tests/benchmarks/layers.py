"""Layered parts: a package against NGSolve, a board, the cost of air, and time against size.

`python tests/benchmarks/layers.py [package] [board] [air] [size] [--floorplans FOLDER]`. The package needs the `peers`
group, and a folder with HotSpot's ev6.flp and gcc.ptrace.
"""

import argparse
import json
import resource
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
from timing import ROOT, constructal, timed

from core.conduction.elements.prisms.adapt import first_meshing
from core.conduction.elements.prisms.solver import PrismSolver
from core.conduction.mesh.refine import refined
from core.monitor import Monitor
from core.parts import physics
from core.readers.part_files.reading import read_part

REGULATOR = ROOT / "resources" / "parts" / "regulator.toml"
LAYERS = [("die", 0.15, 16, 130), ("paste", 0.02, 16, 4), ("spreader", 1, 30, 400), ("sink", 6.9, 60, 400)]


def fastest(run):
    return min((run() for _ in range(3)), key=lambda found: found[0])


def package(folder, floorplans):
    text = 'unit = "mm"\n' + "".join(f'[[stack]]\nname = "{name}"\nthickness = {t}\n' for name, t, *_ in LAYERS)
    for name, _, side, k in reversed(LAYERS):
        a, b = 30 - side / 2, 30 + side / 2
        text += f'[[region]]\nin = "{name}"\noutline = {[[a, a], [b, a], [b, b], [a, b]]}\nconductivity = {k}\n'
    text += '[[face]]\nside = "bottom"\nfilm = 2778\nambient = 45\n[[face]]\nside = "top"\nin = "die"\n'
    text += f"floorplan = '{floorplans / 'ev6.flp'}'\npower_map = '{floorplans / 'gcc.ptrace'}'\n"
    (folder / "package.toml").write_text(text)
    seconds, megabytes, result = fastest(lambda: constructal(f"evaluate plate part={folder / 'package.toml'}"))
    # The peer gets the blocks with their edges made to meet, since slivers would cost it dearly.
    surfaces = physics.conduction_problem(read_part(folder / "package.toml"), 0.005).boundaries
    bounds = [(s.shapes[0].bounds, s.neumann.power / 1000) for s in surfaces if s.origin.block]
    blocks = json.dumps([(a - 22, b - 22, c - a, d - b, watts) for (a, b, c, d), watts in bounds])
    peer_seconds, _, printed = fastest(lambda: timed(Path(__file__).with_name("package_ngsolve.py"), blocks))
    ours = [result["physical"][key] for key in ("max_rise_K", "mean_rise_K")]
    print(
        f"package: {seconds:.2f} s and {megabytes:.0f} MB, NGSolve {peer_seconds:.2f} s, {peer_seconds / seconds:.2f} "
        f"times as fast; hottest and mean rise {np.round(ours, 2)} against {np.round(json.loads(printed), 2)}"
    )


def board(*_):
    seconds, megabytes, result = fastest(lambda: constructal("evaluate plate part=example:regulator"))
    print(f"regulator: {seconds:.2f} s and {megabytes:.0f} MB; {result['physical']['max_rise_K']:.2f} K")


def air(folder, _):
    text = REGULATOR.read_text()
    for film in ("film = 14", "film = 10"):
        text = text.replace(film, 'air = "still"\nemissivity = "solder mask"')
    (folder / "air.toml").write_text(text)
    fixed, in_air = (
        fastest(lambda part=part: constructal(f"evaluate plate part={part} limit=125"))[0]
        for part in (REGULATOR, folder / "air.toml")
    )
    print(f"air, with its likely range and maximum power: {in_air:.2f} s, {in_air / fixed:.2f} times a fixed film")


def size(*_):
    """Time one round, which is both meshes and the estimate, on the regulator with ever more triangles."""
    problem = physics.conduction_problem(read_part(REGULATOR), 0.005)
    meshing, found = first_meshing(problem, Monitor()), []
    PrismSolver(0.1).solve(problem, Monitor())
    for unknowns in (100_000, 1_000_000):
        while len(meshing.base.triangles) < unknowns / 66:
            areas = meshing.base.areas
            base = refined(meshing.base, areas >= np.quantile(areas, 0.98))[0]
            meshing = replace(meshing, base=base, depths=np.zeros(len(base.points), int))
        began = time.process_time()
        count = PrismSolver(0.1).solve_from(meshing, problem, Monitor()).solution.prisms.count
        found.append((count, time.process_time() - began))
        megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        print(f"{count:,} unknowns: {found[-1][1]:.2f} s and {megabytes:.0f} MB")
    (few, quick), (many, slow) = found
    print(f"ten times the unknowns take {10 * slow / quick * few / many:.1f} times as long")


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("measures", nargs="*")
    parser.add_argument("--floorplans", type=Path, default=ROOT.parent / "shared" / "floorplans")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        # A child's peak memory counts its parent's, so the measure that solves in this process comes last.
        for measure in (package, board, air, size):
            if measure.__name__ in options.measures or not options.measures:
                measure(Path(scratch), options.floorplans.resolve())

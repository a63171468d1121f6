"""Coolants and their properties, from CoolProp."""

import functools
import importlib
import json
import os
import re
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from core.errors import InputError, SolveError
from core.termination import on_termination
from core.values.coolant_names import fluid_code
from core.values.numbers import rounded_down

COMMON = ("water", "air", "ethylene glycol 30%", "ethylene glycol 50%", "propylene glycol 30%", "propylene glycol 50%")
_MOST_SECONDS = 60
# What solves a cooled part takes about as long to import as CoolProp does, so the two are done side by side.
_NEEDED_NEXT = ("ht", "scipy.sparse", "scipy.sparse.linalg", "pyamg")


@dataclass(frozen=True)
class MassFlow:
    """A flow that was given by mass. Its volume depends on the coolant."""

    kg_per_s: float


@dataclass(frozen=True)
class Coolant:
    """Properties in SI units. A liquid boils near `boiling` °C at 1 atm; a gas has None."""

    density: float
    specific_heat: float
    viscosity: float
    conductivity: float
    boiling: float | None

    @property
    def prandtl(self) -> float:
        return self.viscosity * self.specific_heat / self.conductivity

    def volume_flow(self, flow: float | MassFlow) -> float:
        """Return a flow in m³/s, whichever way it was given."""
        return flow.kg_per_s / self.density if isinstance(flow, MassFlow) else flow


def coolant_at(name: str, celsius: float) -> Coolant:
    """Return the properties at an inlet temperature, which must be one at which the coolant keeps its phase."""
    low, high = temperature_range(name)
    if not low <= celsius <= high:
        raise InputError(
            f"sink: {name} at 1 atm freezes, boils or has no data at {celsius:g} °C. "
            f"Give an inlet from {low:.2f} to {rounded_down(high):g} °C.",
            "sink",
        )
    return coolant_near(name, celsius)


def coolant_near(name: str, celsius: float) -> Coolant:
    """Return the properties at a temperature, or at the nearer end of the coolant's range."""
    code = fluid_code(name)
    table = _table(code)
    last = table.shape[1] - 1
    position = min(max((celsius - table[0, 0]) / (table[0, -1] - table[0, 0]), 0), 1) * last
    below = min(int(position), last - 1)
    weights = below + 1 - position, position - below
    density, specific_heat, viscosity, conductivity = (table[1:, below : below + 2] @ weights).tolist()
    # Glycol raises the boiling point by a few kelvin, so water's errs on the safe side.
    return Coolant(density, specific_heat, viscosity, conductivity, None if code == "Air" else 100.0)


def temperature_range(name: str) -> tuple[float, float]:
    """Return the lowest and highest °C that there are properties for. A liquid freezes at the first."""
    temperatures = _table(fluid_code(name))[0]
    return float(temperatures[0]), float(temperatures[-1])


@functools.cache
def _table(code: str) -> np.ndarray:
    """Return rows of °C, density, specific heat, viscosity and conductivity, at evenly spaced temperatures."""
    import subprocess
    from concurrent.futures import ThreadPoolExecutor

    # Importing CoolProp holds the interpreter's lock for seconds, and its fast start prints to standard output.
    # A process of its own keeps both away from the window and from `--json`.
    try:
        process = subprocess.Popen(
            [sys.executable, "-P", str(Path(__file__).with_name("coolant_table.py")), code],
            env=os.environ | {"COOLPROP_DISABLE_SUPERANCILLARIES_ENTIRELY": "1"},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            errors="replace",
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        with process, on_termination(process.kill), ThreadPoolExecutor(1) as thread:
            try:
                asked = thread.submit(process.communicate, timeout=_MOST_SECONDS)
                for name in _NEEDED_NEXT:
                    if not asked.done():
                        importlib.import_module(name)
                printed, complaint = asked.result()
            finally:
                process.kill()
    except (subprocess.TimeoutExpired, OSError) as error:
        raise SolveError(f"CoolProp gave no properties for {code}: its process did not start or answer.") from error
    rows = re.search(r"\[\[.*\]\]", printed)
    if process.returncode or not rows:
        raise SolveError(
            f"CoolProp gave no properties for {code}: {complaint.strip()[-200:] or 'its process was ended.'}"
        )
    return np.array(json.loads(rows[0])).T

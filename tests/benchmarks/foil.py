"""A board's foil, against what a designer would draw. Prints the rise, the time and the memory of the whole process."""

import tempfile
from pathlib import Path

from timing import constructal

from core.geometry.shapes import from_lists

PADS = [[14, 30], [26, 30], [26, 42], [14, 42]], [[58, 26], [66, 26], [66, 34], [58, 34]]
PART = f"""
unit = "mm"
stack = [{{name = "top", thickness = 0.07}}, {{name = "core", thickness = 1.6}}]
region = [
  {{in = "core", outline = [[0, 0], [80, 0], [80, 50], [0, 50]], conductivity = [0.8, 0.8, 0.3]}},
  {{in = "top", outline = {PADS[0]}, conductivity = 390}},
  {{in = "top", outline = {PADS[1]}, conductivity = 390}},
]
face = [
  {{side = "top", film = 12, ambient = 25}},
  {{side = "bottom", film = 12, ambient = 25}},
  {{side = "top", outline = {PADS[0]}, power = 1.5}},
  {{side = "top", outline = {PADS[1]}, power = 1}},
]
edge = [{{path = [[30, 0], [50, 0]], temperature = 25}}]
"""
SEARCH = "conductor=390 conductor_in=top fraction=0.25 feature=0.5mm"

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "foil.toml"
        path.write_text(PART)
        for objective, figure in (("mtd", "max_rise_K"), ("entransy", "mean_rise_K")):
            seconds, megabytes, result = constructal(f"optimize plate part={path} {SEARCH} --objective {objective}")
            rise = result["physical"][figure]
            area = from_lists(result["design"]["layout"]).area
            poured = rise * result["derived"]["plain_pour"][objective] / result[objective]
            print(
                f"foil, {objective}: {rise:.1f} K from {area:.0f} mm², against {poured:.1f} K for a plain pour,"
                f" in {seconds:.1f} s and {megabytes:.0f} MB; warnings: {result['warnings']}"
            )

"""The cold plate's speed and memory, each as a whole process. It fails if a row is past its time or 1.5 GB."""

import random
import statistics
import sys

from timing import constructal

MAX_MEGABYTES = 1536
PLATE = "cold-plate width=60 length=100 floor=2 depth=4 lid=2 base=copper coolant=water sink=25 power=500 flow=2"
MAPPED = f"{PLATE} port=8 power_map=example:two-chips"
LIMITS = "max_pressure=20kPa --objective mtd"
ROWS = (
    ("theory optimum", f"optimize {PLATE} feature=1 {LIMITS} --method theory", 0.5),
    ("theory optimum, with ports", f"optimize {PLATE} port=8 feature=1 {LIMITS} --method theory", None),
    ("40 channels", f"evaluate {PLATE} channels=40 channel_width=0.75", 3),
    ("40 channels, with ports", f"evaluate {PLATE} port=8 channels=40 channel_width=0.75", 3),
    ("40 channels, with ports and a map", f"evaluate {MAPPED} channels=40 channel_width=0.75", 3),
    ("graded optimum", f"optimize {MAPPED} graded=true feature=1 {LIMITS}", 60),
)

CHOICES = {
    "length": (50, 100, 150),
    "floor": (1, 2, 3),
    "depth": (2, 4, 6),
    "lid": (0, 2),
    "base": ("copper", "6061"),
    "flow": (1, 2, 6),
    "channel_width": (0.5, 0.75, 1),
}


def mapped_plate(seed):
    """Return a random plate of 40 channels under a map. Many of these need a second, finer mesh."""
    values = " ".join(f"{name}={random.Random(f'{name}{seed}').choice(each)}" for name, each in CHOICES.items())
    given = "width=60 coolant=water sink=25 power=500 port=8 power_map=example:two-chips channels=40"
    return f"evaluate cold-plate {given} {values}"


if __name__ == "__main__":
    missed = False
    for name, command, allowed in ROWS:
        whole, megabytes, result = constructal(command)
        late = bool(allowed and result["seconds"] > allowed) or megabytes > MAX_MEGABYTES
        line = f"{name}: {result['seconds']:.2f} s solving, {whole:.2f} s in all, {megabytes:.0f} MB"
        print(f"{line}, missed" if late else line)
        missed |= late
    _, memory, results = zip(*(constructal(mapped_plate(seed)) for seed in range(15)), strict=True)
    times = sorted(result["seconds"] for result in results)
    print(
        f"15 random plates with ports and a map: {times[0]:.1f} to {times[-1]:.1f} s solving, a median of "
        f"{statistics.median(times):.1f} s, {max(memory):.0f} MB at most"
    )
    sys.exit(missed or max(memory) > MAX_MEGABYTES)

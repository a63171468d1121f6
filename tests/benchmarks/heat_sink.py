"""The heat sink's solves and optima, and what air costs the Tau fin over a fixed heat transfer coefficient."""

from timing import ROOT, constructal

STILL = "width=100 length=100 height=35 base=6063 power=25 sink=25 air=still emissivity=0.85 feature=1.2 limit=70"
DUCTED = "width=60 length=80 height=25 base=6063 power=60 sink=25 emissivity=0.05 feature=0.8 source=15"
SINKS = {
    "still air": STILL,
    "still air, small source": f"{STILL} source=20",
    "2 m/s": f"{DUCTED} air=2",
    "fan": f"{DUCTED} fan={(ROOT / 'tests/core/search/fan.csv').as_posix()}",
}
FIN = "tau-fin frontal_area=1500 thickness=80 power=8 base=6063 sink=25 fraction=18%"


def show(label, command):
    whole, megabytes, result = constructal(command)
    print(f"{label}: {result['seconds']:.2f} s ({whole:.2f} s whole), {megabytes:.0f} MB", flush=True)
    return result


if __name__ == "__main__":
    for name, inputs in SINKS.items():
        show(f"{name}, theory optimum", f"optimize heat-sink {inputs} --objective mtd --method theory")
        design = show(f"{name}, fem optimum", f"optimize heat-sink {inputs} --objective mtd")["design"]
        show(f"{name}, fem solve", f"evaluate heat-sink {inputs} " + " ".join(f"{k}={v}" for k, v in design.items()))
    for cooling in ("film=12", "air=still emissivity=0.85"):
        show(f"Tau fin's fem optimum, {cooling}", f"optimize {FIN} {cooling} --objective mtd")

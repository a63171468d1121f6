import subprocess
import sys

import main

CHECK = """
import gc, sys, main
sys.argv[1:] = ["evaluate", "rim-disc"]
assert main.main() == 0 and gc.isenabled()
heavy = {"PySide6", "pint", "pydantic", "ezdxf", "ht", "fluids", "pyamg", "scipy.optimize"}
assert not heavy & sys.modules.keys(), heavy & sys.modules.keys()
"""


def test_a_command_imports_only_what_it_uses():
    folder = main.__file__.removesuffix("main.py")
    done = subprocess.run([sys.executable, "-c", CHECK], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr

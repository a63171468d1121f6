"""Uses an installed copy from outside the checkout: opens the window, compares, exports and, if asked, verifies."""

import importlib
import os
import subprocess
import sys
import time
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ["CONSTRUCTAL_HOME"] = str(Path.cwd() / "home")


def constructal(*words):
    done = subprocess.run([Path(sys.executable).with_name("constructal"), *words], capture_output=True, text=True)
    assert done.returncode == 0, f"{words}\n{done.stdout}{done.stderr}"
    return done.stdout


def main():
    from PySide6.QtWidgets import QApplication

    from core.exports.export import FORMATS
    from core.models.catalogue import MODELS
    from gui.shell import window
    from gui.state import jobs

    importlib.import_module("OpenGL")
    assert Path(sys.prefix) in Path(window.__file__).parents, window.__file__
    application, shown = QApplication([]), window.MainWindow()
    shown.show()
    shown.show_tab("rim-disc")
    tab = shown.tab("rim-disc")

    def settle():
        deadline = time.monotonic() + 120
        while not jobs.all_idle():
            assert time.monotonic() < deadline
            application.processEvents()
            time.sleep(0.01)

    tab.compare()
    settle()
    for extension in FORMATS:
        shown.exporter.export(path := Path(f"part{extension}"), tab.session.exported())
        settle()
        assert path.stat().st_size > 1000, path
    shown.document.save_to(Path("project.json"))
    shown.close()
    for name, model in MODELS.items():
        exports = [f"--export={name}{extension}" for extension in (".dxf", ".step", ".vtu", ".pdf")]
        values = model.example | model.example_design
        constructal("evaluate", name, *(f"{key}={value}" for key, value in values.items()), *exports)
    print(f"On Python {sys.version.split()[0]}, the installed copy compares, and exports every model.")
    if "--verify" in sys.argv:
        print(constructal("verify").splitlines()[-1])


if __name__ == "__main__":
    main()

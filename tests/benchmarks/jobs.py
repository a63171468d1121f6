"""Four jobs of a new user, each from launch to its files. Run it on a display.

    python tests/benchmarks/jobs.py FOLDER [JOB]

It prints how long the program keeps the user waiting, and leaves in FOLDER the files and every step in both themes.
"""

import os
import sys
import time
from pathlib import Path

import ezdxf
import pytest
from PySide6.QtCore import Qt
from timing import ROOT

from gui.imports.table import TablePreview

FAN = "flow (CFM),pressure (Pa)\n0,50\n8,32\n14,18\n18,0\n"
MODULES = "ref,centre x (mm),centre y (mm),width (mm),height (mm),power (W)\nQ1,25,60,30,70,400\nQ2,80,70,12,30,240\n"
COMPONENTS = {"x": ("30", "70"), "y": ("30", "40"), "Power": ("2", "1"), "Junction": ("5", "10")}


class Job:
    def __init__(self, user, name):
        self.user, self.folder, self._name = user, Path(os.environ["JOBS_FOLDER"]), name
        self.waits, self._since = {}, time.perf_counter()

    def done(self, step):
        user = self.user
        user.wait()
        self.waits[step] = time.perf_counter() - self._since
        for theme in ("Dark", "Light"):
            user.window.preferences.choose_theme(theme)
            user.wait()
            user.window.grab().save(str(self.folder / f"{self._name}-{len(self.waits)}-{theme.lower()}.png"))
        assert not user.messages()
        self._since = time.perf_counter()

    def give(self, name, file, text):
        (self.folder / file).write_text(text)
        self.user.pick_file(self.folder / file)
        self.user.press(self.user.window.current_model_tab().form.reveal(name).button)
        self.user.press(self.user.window.findChildren(TablePreview)[-1].import_button)
        self.done(file)

    def export(self, *files):
        for file in files:
            self.user.pick_file(self.folder / file)
            self.user.use("export")
            assert (self.folder / file).stat().st_size
        self.done("export")


@pytest.fixture
def job(user, qapp, request):
    qapp.setStyle("Fusion")
    job = Job(user, request.node.name.removeprefix("test_"))
    yield job
    steps = ", ".join(f"{step} {seconds:.0f}" for step, seconds in job.waits.items())
    print(f"\n{request.node.name.removeprefix('test_')}: {sum(job.waits.values()):.0f} s ({steps})")


def test_board(user, job):
    drawing = ezdxf.new(units=ezdxf.units.MM)
    drawing.modelspace().add_lwpolyline([(0, 0), (100, 0), (100, 50), (90, 60), (0, 60)], close=True)
    drawing.modelspace().add_circle((8, 52), 1.6)
    drawing.saveas(job.folder / "board.dxf")
    job.done("start")
    user.pick_file(job.folder / "board.dxf")
    user.menu("File", "Import")
    job.done("import")
    view = user.window.current_model_tab().view("Part")
    user.press(view.layers.boards[0])
    job.done("layers")
    view.pages.setCurrentWidget(view.components)
    for row in range(2):
        user.press(view.components.add_button)
        for heading, texts in COMPONENTS.items():
            user.put_in_cell(view.components.table, row, heading, texts[row])
    job.done("components")
    user.use("optimize")
    job.done("optimize")
    job.export("board.gbr", "board.pdf")


def test_heat_sink(user, job):
    tab = user.go_to("heat-sink")
    job.done("open")
    job.give("fan", "fan.csv", FAN)
    user.fill(power="80", limit="65")
    job.done("power and limit")
    tab.show_view("Datasheet")
    job.done("datasheet")
    job.export("sink.step")


def test_cold_plate(user, job):
    user.go_to("cold-plate")
    job.done("open")
    job.give("power_map", "modules.csv", MODULES)
    user.use("compare")
    job.done("compare")
    job.export("plate.step")


def test_figure(user, job):
    user.menu("Examples", "Rim disc", "Rise against inserts")
    job.done("sweep")
    plot = user.window.current_model_tab().view("Sweep").plots[0]
    for key in (Qt.Key.Key_Right, Qt.Key.Key_Return):
        user.qtbot.keyClick(plot, key)
    job.done("open a point")


if __name__ == "__main__":
    sys.path.insert(0, str(ROOT))
    os.environ.setdefault("QT_QPA_PLATFORM", "xcb")
    os.environ["JOBS_FOLDER"] = sys.argv[1]
    Path(sys.argv[1]).mkdir(parents=True, exist_ok=True)
    sys.exit(pytest.main([__file__, "-qs", "--timeout=900", "-p", "tests.gui.conftest", "-k", " ".join(sys.argv[2:])]))

"""How quickly the window starts and follows a drag, and how long it ever stalls. Run it on a display."""

import itertools
import multiprocessing
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from functools import partial
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


class Rig:
    def __init__(self):
        from PySide6.QtWidgets import QApplication

        from gui.shell.launch import load_the_rest
        from gui.shell.window import MainWindow
        from gui.state import jobs

        jobs.solvers.get_ready()
        self.application = QApplication([])
        self.application.setStyle("Fusion")
        self.window = MainWindow()
        self.window.resize(1366, 740)
        self.window.show()
        self.application.processEvents()
        self.shown_at = time.time()
        load_the_rest()

    def run_until_idle(self, act=None):
        """Act, and run the window until its work is painted. Return the longest gap between ticks of a 1 ms timer."""
        from PySide6.QtCore import QEventLoop, Qt, QTimer

        from gui.shell.lazy import Lazy
        from gui.state import jobs

        loop, timer, ticks = (
            QEventLoop(),
            QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer),
            [time.perf_counter()],
        )

        def tick():
            ticks.append(time.perf_counter())
            if jobs.all_idle() and not any(page.is_building for page in self.window.findChildren(Lazy)):
                loop.quit()

        timer.timeout.connect(tick)
        timer.start()
        if act:
            act()
        loop.exec()
        timer.stop()
        self.application.processEvents()
        if not jobs.all_idle():
            return max(self.run_until_idle(), *(b - a for a, b in itertools.pairwise(ticks)))
        return max(b - a for a, b in zip(ticks, [*ticks[1:], time.perf_counter()], strict=True))

    def finish(self):
        """Run the window until its work is done and painted, with no timer to disturb it."""
        from PySide6.QtCore import QEventLoop

        from gui.state import jobs

        while not jobs.all_idle():
            self.application.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
        self.application.processEvents()

    def go_to(self, name):
        self.window.show_tab(name)
        self.run_until_idle()
        return self.window.tab(name)


def drags(rig):
    for name in [name for name, session in rig.window.workspace.sessions.items() if session.model.variables]:
        slider, seconds = rig.go_to(name).view("Field").slider, []
        slider.setSliderDown(True)
        for step in range(40):
            began = time.perf_counter()
            slider.setValue(slider.value() + slider.singleStep() * (-1 if step % 8 < 4 else 1))
            rig.finish()
            seconds.append(time.perf_counter() - began)
        slider.setSliderDown(False)
        print(f"drag, {name}: median {1000 * statistics.median(seconds):.0f} ms, worst {1000 * max(seconds):.0f} ms")
        rig.window.workspace.history.undo()
        rig.run_until_idle()


def stalls(rig):
    for name in rig.window.workspace.sessions:
        print(f"stall, opening {name}: {1000 * rig.run_until_idle(partial(rig.window.show_tab, name)):.0f} ms")
        tab = rig.window.tab(name)
        print(f"stall, optimizing {name}: {1000 * rig.run_until_idle(tab.optimize):.0f} ms")
    for name in ("rim-disc", "triangle-tree"):
        tab = rig.go_to(name)
        print(f"stall, comparing {name}: {1000 * rig.run_until_idle(tab.compare):.0f} ms")
        print(f"stall, curves of {name}: {1000 * rig.run_until_idle(partial(tab.show_view, 'Curves')):.0f} ms")
    for extension in ("dxf", "step", "pdf"):
        path = Path(os.environ["CONSTRUCTAL_HOME"]) / f"design.{extension}"
        stall = rig.run_until_idle(
            partial(rig.window.exporter.export, path, rig.window.tab("rim-disc").session.exported())
        )
        print(f"stall, exporting {extension}: {1000 * stall:.0f} ms")


def large_sweep(rig):
    tab = rig.go_to("tau-fin")
    vary = ("length_ratio=0.05..5:100:log", "thickness_ratio=1..50:100:log")
    tab.session.edit("sweep", method="theory", vary=vary, sweep_objective=None)
    tab.show_view("Sweep")
    rig.run_until_idle()
    workers = {}

    def note_workers(*_):
        for child in multiprocessing.active_children():
            workers[child.pid] = int(Path(f"/proc/{child.pid}/statm").read_text().split()[1]) * 4096 / 2**20

    tab.session.scheduler.sweeps.stepped.connect(note_workers)
    began = time.perf_counter()
    stall, points = rig.run_until_idle(tab.sweep), len(tab.session.sweep.outcome.points)
    own = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(
        f"{points:,}-point sweep: {time.perf_counter() - began:.1f} s, stall {1000 * stall:.0f} ms, {own:.0f} MB"
        f" and {sum(workers.values()):.0f} MB in workers"
    )


def large_project(rig):
    from timing import ROOT

    from core.projects.file import load_project, save_project
    from core.projects.project import Project

    kept, path = (
        load_project(ROOT / "tests" / "projects" / "format-1.json").kept[0],
        Path(os.environ["CONSTRUCTAL_HOME"]) / "large.json",
    )
    save_project(Project(kept=[replace(kept, name=str(n)) for n in range(1000)], current_tab="designs"), path)
    rig.run_until_idle()
    rig.window.document.unsaved, began = False, time.perf_counter()
    rig.window.document.open(path)
    rig.run_until_idle()
    print(f"1,000 kept designs: open and drawn in {time.perf_counter() - began:.2f} s")


def launch():
    from timing import timed

    runs = []
    for _ in range(3):
        began = time.time()
        runs.append([float(word) - began for word in timed(__file__, "started")[2].split()])
    print(
        "launch: window in {:.2f} s, first field in {:.2f} s".format(*map(statistics.median, zip(*runs, strict=True)))
    )


def started(rig):
    from PySide6.QtCore import QEventLoop

    print(rig.shown_at)
    rig.window.show_tab("rim-disc")
    while not rig.window.current_model_tab().view("Field").plot.artwork:
        rig.application.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
    rig.application.processEvents()
    print(time.time())


MEASURES = {measure.__name__: measure for measure in (drags, stalls, large_sweep, large_project)}

if __name__ == "__main__":
    if len(sys.argv) == 1:
        launch()
        for name in MEASURES:
            subprocess.run([sys.executable, __file__, name], check=True)
        sys.exit()
    with tempfile.TemporaryDirectory() as home:
        os.environ["CONSTRUCTAL_HOME"] = home
        rig = Rig()
        MEASURES.get(sys.argv[1], started)(rig)
        rig.window.document.unsaved = False
        rig.window.close()

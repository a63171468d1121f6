"""Starting the window, and catching what nothing else does."""

import contextlib
import gc
import importlib
import signal
import sys
import time
import traceback
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMessageBox

from core.errors import SolveError
from core.storage import user_folder
from core.values import unit_text
from gui import widgets
from gui.shell.window import MainWindow
from gui.state import jobs

_MILLISECONDS_TO_FIRST_PAINT = 100


def report_errors_in(window: MainWindow) -> None:
    """Have any unexpected error logged and shown, with the work backed up and left open."""

    def report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        details, log = "".join(traceback.format_exception(kind, error, trace)), user_folder() / "errors.log"
        with contextlib.suppress(OSError):
            log.parent.mkdir(parents=True, exist_ok=True)
            with log.open("a", encoding="utf-8", errors="replace") as file:
                file.write(f"{time.strftime('%Y-%m-%d %H:%M:%S')}\n{details}\n")
        # An error in painting comes again with every frame, and one dialog is enough.
        if not any(box.isVisible() for box in window.findChildren(QMessageBox)):
            words = (
                f"Something went wrong: {error or kind.__name__}\n\nYour work is still open. The details are in {log}."
            )
            widgets.tell(window, "Unexpected error", words, details)
            window.document.back_up()

    sys.excepthook = report


def load_the_rest() -> None:
    """Import the models' tabs while the start page is being read."""
    importlib.import_module("gui.shell.model_tab")
    unit_text.readings("mm")  # The first unit that is read compiles the patterns for all.
    # What is loaded by now lasts as long as the program, so no later collection need walk through it.
    gc.freeze()


def launch(project: Path | None) -> int:
    # If no process can be started, the first solve says so.
    with contextlib.suppress(SolveError):
        jobs.solvers.get_ready()
    application = QApplication(sys.argv[:1])
    application.setApplicationName("Constructal Studio")
    application.setStyle("Fusion")
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    window = MainWindow()
    report_errors_in(window)
    window.show()
    QTimer.singleShot(_MILLISECONDS_TO_FIRST_PAINT, load_the_rest)
    if project:
        QTimer.singleShot(0, lambda: window.document.open(project))
    else:
        QTimer.singleShot(0, window.document.offer_recovery)
    status = application.exec()
    jobs.stop_all()
    return status

"""Constructal Studio: opens the window, or carries out a command."""

import os
import sys
from pathlib import Path

from core.startup import importing, skip_last_collection
from core.termination import clean_up_on_signals
from core.version import VERSION
from gui.system_check import obstacle


def main() -> int:
    # The matrices are small and sparse. Extra threads only slow the start and fight a sweep's processes.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    with importing():
        from core.cli import console
        from core.cli.arguments import COMMANDS, overview
        from core.errors import near_matches, quoted

    # Without a console, the window must say what is wrong with a project's name.
    has_console = sys.stderr is not None
    console.prepare()
    clean_up_on_signals()
    first, *rest = sys.argv[1:] or [""]
    if first in COMMANDS:
        with importing():
            from core.cli.commands import run_command
            from gui.report import PAINTERS

        status = run_command(first, rest, PAINTERS)
        skip_last_collection()
        return status
    if first in ("-h", "--help", "help"):
        console.say(overview())
        return 0
    if first == "--version":
        console.say(VERSION)
        return 0
    if has_console and (rest or (first and not os.path.isfile(first))):
        advice = near_matches(first, COMMANDS)
        console.warn(f"constructal: {quoted(first)} is not a command, or a project on its own. {advice}")
        return 2
    if reason := obstacle(with_window=True):
        console.warn(f"constructal: {reason}")
        return 1
    with importing():
        from gui.shell.launch import launch

    return launch(Path(first) if first else None)


if __name__ == "__main__":
    sys.exit(main())

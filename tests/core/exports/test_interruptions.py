"""Exports that are terminated, or run out of disk."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import main
from core.exports.export import FORMATS

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX's signals and limits")
STUDY = ["evaluate", "rim-disc", "--method", "theory", "inserts=8", "--tolerance", "0.02"]
# Each stops where its files are on disk, until it is signalled.
STOPPING = {
    "before the rename": "import os; os.fsync = stop",
    "within openpyxl": "import openpyxl; openpyxl.Workbook.save = stop",
}
COMMAND = """
import sys, time, main
def stop(*_):
    print(flush=True)
    for _ in range(3000):
        time.sleep(0.01)
{}
main.main()
"""
IN_A_WORKER = """
import os, sys, threading, time
from functools import partial
from pathlib import Path
from core.monitor import Monitor
from core.storage import replacing
from core.studies.processes import in_process
from core.termination import clean_up_on_signals

def write(path, _):
    path.write_text("half")
    print(os.getpid(), flush=True)
    while True:
        sum(range(10**10))  # This holds the interpreter's lock, as a solid modeller does.

def export():
    with replacing(Path(sys.argv[1])) as scratch:
        in_process(partial(write, scratch), Monitor())

if __name__ == "__main__":
    clean_up_on_signals()
    threading.Thread(target=export).start()
    while True:
        time.sleep(0.01)
"""


def started(words, folder):
    folder.mkdir()
    environment = os.environ | {"TMPDIR": str(folder), "PYTHONPATH": str(Path(main.__file__).parent)}
    pipes = dict.fromkeys(("stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen([sys.executable, *words], cwd=folder, env=environment, text=True, **pipes)


@pytest.mark.parametrize(
    ("where", "option", "name"),
    [
        ("before the rename", "--export", "a.step"),
        ("before the rename", "--save", "p.json"),
        ("within openpyxl", "--export", "a.xlsx"),
    ],
)
def test_a_terminated_command_leaves_no_file(tmp_path, where, option, name):
    folder = tmp_path / "out"
    with started(["-c", COMMAND.format(STOPPING[where]), *STUDY, option, name], folder) as command:
        assert command.stdout.readline() and any(folder.iterdir())
        command.terminate()
        assert (command.wait(), command.stderr.read()) == (-signal.SIGTERM, "")
    assert not any(folder.iterdir())


def test_a_terminated_window_leaves_no_worker_and_no_file(tmp_path):
    (tmp_path / "window.py").write_text(IN_A_WORKER)
    with started([tmp_path / "window.py", "a.step"], tmp_path / "out") as window:
        worker = int(window.stdout.readline())
        window.terminate()
        assert window.wait() == -signal.SIGTERM
    assert not any((tmp_path / "out").iterdir())
    with pytest.raises(ProcessLookupError):
        os.kill(worker, signal.SIGKILL)


@pytest.mark.parametrize(("most_bytes", "extensions"), [(100, FORMATS), (4000, [".xlsx"])])
def test_a_full_disk_gives_one_message_for_each_export(tmp_path, most_bytes, extensions):
    full = f"import resource; resource.setrlimit(resource.RLIMIT_FSIZE, ({most_bytes}, {most_bytes}))"
    exports = [word for extension in extensions for word in ("--export", f"a{extension}")]
    with started(["-B", "-c", COMMAND.format(full), *STUDY, *exports], tmp_path / "out") as command:
        lines = [line for line in command.communicate()[1].splitlines() if not line.startswith("libpng")]
    assert [line.partition(" cannot be written")[0] for line in lines] == [f"constructal: a{e}" for e in extensions]
    assert not any((tmp_path / "out").iterdir())

"""Several programs that save to one project."""

import itertools
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import pytest

import main
from core.cli import commands
from core.errors import InputError
from core.models.catalogue import MODELS
from core.monitor import Monitor
from core.projects.file import load_project, save_project
from core.projects.project import Kept, Project, Tab
from core.projects.saving import WorkingCopy, update_project
from core.studies.form import Form
from core.studies.run import run
from core.studies.study import Study

ROOT = Path(main.__file__).parent
COUNTING = """
import sys, time
from pathlib import Path
from core.file_lock import locked
from core.storage import write_text
path = Path(sys.argv[1])
for _ in range(25):
    with locked(path):
        count = int(path.read_text())
        time.sleep(0.002)
        write_text(path, str(count + 1))
"""
HOLDING = """
import sys
from pathlib import Path
from core.file_lock import locked
with locked(Path(sys.argv[1])):
    print(flush=True)
    sys.stdin.read()
"""


def disc(inserts):
    return run(Study("evaluate", "rim-disc", {"inserts": str(inserts), "slenderness": "40"}, "theory"), Monitor())


def inserts_in(path):
    return [record.outcome.design["inserts"] for record in load_project(path).studies]


def test_overlapping_saves_keep_every_study(tmp_path):
    words = [sys.executable, main.__file__, "evaluate", "rim-disc", "--method", "theory", "--save", "p.json"]
    savers = [subprocess.Popen([*words, f"inserts={n}"], cwd=tmp_path, stdout=subprocess.DEVNULL) for n in (8, 12, 16)]
    assert [saver.wait() for saver in savers] == [0, 0, 0]
    assert sorted(inserts_in(tmp_path / "p.json")) == [8, 12, 16]
    assert [path.name for path in tmp_path.iterdir()] == ["p.json"]


def test_one_process_holds_the_lock_at_a_time(tmp_path):
    (path := tmp_path / "count").write_text("0")
    counters = [subprocess.Popen([sys.executable, "-c", COUNTING, path], cwd=ROOT) for _ in range(4)]
    assert [counter.wait() for counter in counters] == [0] * 4
    assert path.read_text() == "100"


def test_the_lock_goes_with_a_killed_process(tmp_path, monkeypatch):
    path, record, pipe = tmp_path / "p.json", disc(8), subprocess.PIPE
    with subprocess.Popen([sys.executable, "-c", HOLDING, path], cwd=ROOT, stdin=pipe, stdout=pipe) as holder:
        assert holder.stdout.readline()
        with monkeypatch.context() as patch, pytest.raises(InputError, match="still saving"):
            # A clock on which a minute passes at each look.
            patch.setattr(time, "monotonic", itertools.count(0, 60).__next__)
            update_project(path, lambda project: project.with_record(record))
        holder.kill()
    update_project(path, lambda project: project.with_record(record))
    assert inserts_in(path) == [8] and list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("evaluate rim-disc --method theory inserts=16 --save p.json", [8, 12, 16]),
        ("run p.json --save p.json", [8, 12]),
        ("run other.json --save p.json", [8, 12, 20]),
    ],
)
def test_a_study_that_is_saved_during_a_solve_is_kept(tmp_path, monkeypatch, words, expected):
    def run_while_another_saves(*arguments):
        update_project(Path("p.json"), lambda project: project.with_record(disc(12)))
        return run(*arguments)

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(commands, "run", run_while_another_saves)
    save_project(Project([disc(8)]), "p.json")
    save_project(Project([disc(20)]), "other.json")
    command, *rest = words.split()
    assert commands.run_command(command, rest, {}) == 0
    assert inserts_in("p.json") == expected


def test_both_sides_are_kept_through_later_saves_and_our_deletions_hold(tmp_path):
    path, (first, second, third, fourth) = tmp_path / "p.json", map(disc, (8, 12, 16, 20))
    old, mine, yours = (Kept(name, first.study, first.outcome) for name in ("old", "mine", "yours"))
    ours = WorkingCopy.create(path, Project([first], kept=[old]))
    assert not WorkingCopy.open(path).save(Project([first, second], kept=[old, yours], name="Lamp"))
    assert ours.save(Project([third], kept=[mine], author="Thermal group"))
    assert inserts_in(path) == [12, 16]
    assert not ours.save(Project([fourth], kept=[mine], author="Thermal group"))
    merged = load_project(path)
    assert inserts_in(path) == [12, 20] and [design.name for design in merged.kept] == ["mine", "yours"]
    assert (merged.name, merged.author) == ("Lamp", "Thermal group")


def test_a_file_that_was_deleted_or_replaced_takes_nothing_from_us(tmp_path):
    path, project = tmp_path / "p.json", Project([disc(8)], name="Lamp")
    ours = WorkingCopy.create(path, project)
    for change in (path.unlink, lambda: save_project(Project(), path)):
        change()
        assert not ours.save(project) and load_project(path) == project


def test_what_cannot_be_merged_is_refused_and_left_alone(tmp_path):
    def edited(power):
        form = Form.opening(MODELS["rim-disc"])
        return Project(tabs={"rim-disc": Tab(replace(form, texts=form.texts | {"power": power}), outdated=True)})

    path = tmp_path / "p.json"
    ours = WorkingCopy.create(path, edited("1"))
    save_project(edited("2"), path)
    assert ours.save(edited("1")) and load_project(path) == edited("2")
    with pytest.raises(InputError, match=r"changed on disk.*own edits"):
        ours.save(edited("3"))
    assert load_project(path) == edited("2")
    path.write_text("notes")
    with pytest.raises(InputError, match="changed on disk"):
        ours.save(edited("3"))
    assert path.read_text() == "notes"

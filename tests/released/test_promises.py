"""What a release saved still opens, and a program written against it still runs.

Both JSON files were written by release 1.0 itself.
"""

import json
from pathlib import Path

import pytest

from core.monitor import Monitor
from core.projects.file import load_project, save_project
from core.studies.reporting.quantities import quantities
from core.studies.reporting.verdict import verdict
from core.studies.result import results_in
from core.studies.run import run
from tests.released import script_of_1_0

HERE = Path(__file__).parent
EVERY_MODEL = HERE / "every-model-of-1.0.json"
MODELS_OF_1_0 = {"rim-disc", "centre-disc", "channel-disc", "tau-fin", "triangle-tree", "plate"}


def holds_all_of(new, old):
    if isinstance(old, dict):
        return all(key in new and holds_all_of(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds_all_of, new, old))
    return new == old


def test_a_project_with_every_model_opens_whole(tmp_path):
    project = load_project(EVERY_MODEL)
    assert {record.study.model for record in project.studies} == set(project.tabs) == MODELS_OF_1_0
    save_project(project, tmp_path / "again.json")
    saved, released = (json.loads(path.read_bytes()) for path in (tmp_path / "again.json", EVERY_MODEL))
    assert holds_all_of(saved, released | {"format": saved["format"]})


@pytest.mark.parametrize("record", load_project(EVERY_MODEL).studies[1:], ids=lambda record: record.study.model)
def test_its_studies_solve_again_to_the_same_figures(record):
    again = results_in(run(record.study, Monitor()).outcome)[0]
    stored = results_in(record.outcome)[0]
    figure = 1 if stored.objective == "entransy" else 0
    assert again.objectives[figure] == pytest.approx(stored.objectives[figure], rel=3e-3)
    assert again.design.keys() == stored.design.keys()
    assert again.derived.keys() >= stored.derived.keys()
    assert (again.physical or {}).keys() >= (stored.physical or {}).keys()


def test_its_results_show_although_they_lack_the_newer_keys():
    results = [result for record in load_project(EVERY_MODEL).studies for result in results_in(record.outcome)]
    in_units = [result for result in results if result.physical]
    assert in_units
    for result in in_units:
        hottest = result.physical["max_temperature_C"]
        assert "size_mm" not in result.physical
        assert verdict(result, "SI").figures[0].text == f"{hottest:.1f} °C"
        assert {q.name: q.value for q in quantities(result)}["max_temperature_C"] == pytest.approx(hottest)


def test_a_script_that_uses_every_public_name_gives_what_it_gave(tmp_path):
    now = script_of_1_0.main(EVERY_MODEL, tmp_path)
    then = json.loads((HERE / "script_of_1_0.json").read_bytes())
    fields = then.pop("fields")
    assert now["fields"][: len(fields)] == fields
    for name in ("best_C", "again_C", "optima", "swept"):
        assert now[name] == pytest.approx(then.pop(name), rel=1e-3), name
    assert holds_all_of(now, then)

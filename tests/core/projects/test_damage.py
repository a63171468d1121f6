import copy
import json
import re
from pathlib import Path

import pytest

from core.cli import text
from core.errors import InputError
from core.exports.subject import Subject
from core.exports.tables import results_table
from core.models.catalogue import MODELS
from core.monitor import Monitor
from core.projects.file import load_project, project_from_bytes, save_project
from core.projects.project import Project
from core.studies.result import Result
from core.studies.run import SolvedStudy, run
from core.studies.study import Study
from tests.core.projects.damage import WRONG, damaged, kind, places, value_at

TESTS = Path(__file__).parents[2]
FIRST, SECOND = (json.loads((TESTS / "projects" / f"format-{n}.json").read_bytes()) for n in (1, 2))
EVERY_MODEL = json.loads((TESTS / "released" / "every-model-of-1.0.json").read_bytes())


def opened(data):
    return project_from_bytes(json.dumps(data).encode(), "p.json")


def alone(data, study):
    """Return a project of one study, with its long lists cut to one item."""

    def cut(value):
        if not isinstance(value, dict):
            return value
        lists = ("steps", "points", "front", "against_cost", "other_minima")
        return {key: [cut(v) for v in item[:1]] if key in lists else cut(item) for key, item in value.items()}

    return {"format": data["format"], "studies": [cut(study)], "attachments": data["attachments"]}


@pytest.mark.parametrize(
    "data",
    [alone(data, study) for data in (SECOND, EVERY_MODEL) for study in data["studies"]],
    ids=lambda data: data["studies"][0]["study"]["model"],
)
def test_a_value_of_the_wrong_type_is_refused_by_its_place(data):
    for count, path in enumerate(places(data["studies"][0]["outcome"], ("studies", 0, "outcome"))):
        for wrong in WRONG[count % 3 :: 3]:
            sound = value_at(data, path)
            with damaged(data, path, wrong):
                try:
                    project = opened(data)
                except InputError as error:
                    place = re.search(r"opened: (.*?) is damaged", str(error))[1]
                    own = ".".join(map(str, path))
                    assert own.startswith(place) or place.startswith(own) or wrong is None, own
                    continue
            assert None in (wrong, sound) or kind(wrong) is kind(sound), path
            assert text.project_text(project, "US")
            assert results_table(Subject(project.studies[0]).named_results(), "US")


@pytest.mark.parametrize("name", ["likely_range_C", "junctions_C", "plain_design"])
def test_a_number_in_place_of_a_list_or_a_table(name):
    data, group = copy.deepcopy(SECOND), "derived" if name == "plain_design" else "physical"
    data["studies"][0]["outcome"][group][name] = 5
    with pytest.raises(InputError, match=f"p.json.*studies.0.outcome.{group}.{name} is damaged"):
        opened(data)


def test_a_new_key_needs_no_declaring_but_must_be_fit_to_show():
    data = copy.deepcopy(SECOND)
    physical = data["studies"][0]["outcome"]["physical"]
    physical |= {"new_table": {"a": 1.5}, "new_list": [1, 2.5], "new_number": 3}
    assert opened(data).studies[0].outcome.physical == physical
    physical["new_table"] = {"a": [1]}
    with pytest.raises(InputError, match=r"physical\.new_table\.a is damaged"):
        opened(data)


@pytest.mark.parametrize("model", [m for m in MODELS.values() if "theory" in m.methods], ids=lambda model: model.name)
def test_what_a_model_reports_today_opens_again(tmp_path, model):
    values = {name: text for name, text in model.example.items() if name != "trunks"}
    record = run(Study("optimize", model.name, values, "theory", objective="mtd"), Monitor())
    failed = Result(model.name, "theory", failure="It does not fit.")
    save_project(Project([record, SolvedStudy(record.study, failed)]), tmp_path / "p.json")
    assert load_project(tmp_path / "p.json").studies[0] == record


@pytest.mark.parametrize("sound", [FIRST, SECOND], ids=["format 1", "format 2"])
def test_a_stored_part_is_checked_against_its_hash(sound):
    data = copy.deepcopy(sound)
    ((key, part),) = data["attachments"].items()
    part["regions"][0]["name"] = "another"
    with pytest.raises(InputError, match=f"attachments.{key} is damaged.*does not match its hash") as refusal:
        opened(data)
    new_key = re.search(r"key with (\w+)", str(refusal.value))[1]
    assert opened(json.loads(json.dumps(data).replace(key, new_key))).studies
    del data["attachments"][key]
    with pytest.raises(InputError, match=r"carried\.part\.attachment is damaged"):
        opened(data)


@pytest.mark.parametrize("sound", [FIRST, SECOND], ids=["format 1", "format 2"])
def test_a_formatter_that_sorts_keys_and_shortens_numbers_does_no_damage(sound):
    formatted = json.loads(re.sub(r"(?<=\d)\.0(?=[,\]}])", "", json.dumps(sound, sort_keys=True)))
    assert opened(formatted) == opened(sound)

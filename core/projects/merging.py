"""A three-way merge of two sets of changes to one project, so that the work of neither is lost."""

from dataclasses import replace
from typing import Any

from core.errors import InputError
from core.models.catalogue import model_named
from core.projects.project import Project
from core.studies.result import to_json
from core.studies.run import SolvedStudy


def merge(base: Project, ours: Project, theirs: Project) -> Project:
    """Return `ours` with what `theirs` has added to `base`. What only they removed stays.

    A tab shows its model's last studies, so the side that keeps a tab has its studies last. If both changed the tab,
    that is ours.
    """
    models = {record.study.model for record in theirs.studies} | set(theirs.tabs)
    changed = {model for model in models if _has_changed(base, theirs, model)}
    taken = {model for model in changed if not _has_changed(base, ours, model)}
    for model in sorted(changed - taken):
        _check_no_form_is_lost(base, ours, theirs, model)

    known = _requests([*base.studies, *ours.studies])
    added = [record for record in theirs.studies if to_json(record.study) not in known]
    last = [record for record in theirs.studies if record.study.model in taken]
    moved = _requests(last)
    studies = [
        *(record for record in added if record.study.model not in taken),
        *(record for record in ours.studies if to_json(record.study) not in moved),
        *last,
    ]
    tabs = {model: tab for model, tab in ours.tabs.items() if model not in taken}
    tabs |= {model: tab for model, tab in theirs.tabs.items() if model in taken}
    known_designs = to_json([*base.kept, *ours.kept])
    return replace(
        ours,
        studies=_latest_runs(studies, base, ours, theirs),
        tabs=tabs,
        kept=[*ours.kept, *(design for design in theirs.kept if to_json(design) not in known_designs)],
        name=theirs.name if ours.name == base.name and theirs.name else ours.name,
        author=theirs.author if ours.author == base.author and theirs.author else ours.author,
    )


def _requests(records: list[SolvedStudy]) -> list[Any]:
    """Return the studies as JSON data, in which one from a file equals the one that was saved."""
    return [to_json(record.study) for record in records]


def _has_changed(base: Project, side: Project, model: str) -> bool:
    """Say whether a side has a new study of a model, or a new form for it."""
    before = _requests([record for record in base.studies if record.study.model == model])
    if any(to_json(record.study) not in before for record in side.studies if record.study.model == model):
        return True
    return _has_new_form(base, side, model)


def _has_new_form(base: Project, side: Project, model: str) -> bool:
    if model not in side.tabs:
        return False
    if model not in base.tabs:
        return side.tabs[model].outdated
    return to_json(side.tabs[model].form) != to_json(base.tabs[model].form)


def _check_no_form_is_lost(base: Project, ours: Project, theirs: Project, model: str) -> None:
    """A form that was solved lives on in its study. One that was not has no other place."""
    is_unsolved = model in theirs.tabs and theirs.tabs[model].outdated
    if is_unsolved and _has_new_form(base, theirs, model) and _has_new_form(ours, theirs, model):
        raise InputError(f"both it and this copy have their own edits in the {model_named(model).title} tab.")


def _latest_runs(studies: list[SolvedStudy], base: Project, ours: Project, theirs: Project) -> list[SolvedStudy]:
    """Return each study's run from the side that solved it again, or ours if both did."""
    before = to_json(base.studies)
    reruns = [record for record in (*ours.studies, *theirs.studies) if to_json(record) not in before]
    requests = _requests(reruns)
    return [
        reruns[requests.index(request)] if request in requests else record
        for record, request in zip(studies, _requests(studies), strict=True)
    ]

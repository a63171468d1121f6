"""The design that a tab shows, and what a tab takes from a project."""

from dataclasses import dataclass, replace
from typing import cast

from core.models.base import Model, Objective
from core.projects.project import Tab
from core.studies.evaluator import DesignPicture
from core.studies.form import Form
from core.studies.result import Comparison, Result, Sweep
from core.studies.run import SolvedStudy
from core.studies.study import Study

_VIEW_OF_COMMAND = {"compare": "Compare", "sweep": "Sweep"}


@dataclass(frozen=True)
class DesignOnShow:
    """The design on show. `picture` is None until it is drawn, and text if it cannot be."""

    study: Study
    result: Result
    picture: DesignPicture | str | None = None

    @property
    def record(self) -> SolvedStudy:
        return SolvedStudy(self.study, self.result)


def numbers_of(result: Result) -> dict[str, int | float]:
    return {name: value for name, value in result.design.items() if isinstance(value, int | float)}


def optimum_of(comparison: SolvedStudy, objective: Objective) -> DesignOnShow:
    study = replace(comparison.study, command="optimize", objective=objective)
    return DesignOnShow(study, getattr(comparison.outcome, objective))


@dataclass(frozen=True)
class TabContents:
    """What a project has for one model: the last record of each kind, and the `earlier` ones, which are only kept."""

    tab: Tab
    shown: DesignOnShow | None
    comparison: SolvedStudy | None
    sweep: SolvedStudy | None
    earlier: list[SolvedStudy]


def contents_of(model: Model, tab: Tab | None, records: list[SolvedStudy]) -> TabContents:
    """A project from the command line has records but no `tab`, so the last record gives the form."""
    last = {type(record.outcome): record for record in records}
    earlier = [record for record in records if record is not last[type(record.outcome)]]
    if tab:
        form = tab.form
    elif records:
        form = Form.of(records[-1].study)
    else:
        form = Form.opening(model)

    shown = None
    if Result in last:
        shown = DesignOnShow(last[Result].study, cast(Result, last[Result].outcome))
    elif Comparison in last:
        shown = optimum_of(last[Comparison], form.objective)

    if tab is None:
        tab = _tab_after(records[-1].study, form, shown) if records else Tab(form, [], "Field", True, None)
    if shown and not tab.outdated:
        tab = replace(tab, form=tab.form.keeping(shown.result))
    return TabContents(tab, shown, last.get(Comparison), last.get(Sweep), earlier)


def _tab_after(study: Study, form: Form, shown: DesignOnShow | None) -> Tab:
    """Return the tab as it would be if this study had just been carried out in it."""
    form = replace(form, held=numbers_of(shown.result) if shown else {})
    is_outdated = shown is None or shown.study.values != study.values
    return Tab(form, [], _VIEW_OF_COMMAND.get(study.command, "Field"), is_outdated, None)

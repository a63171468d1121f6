"""A project: its studies, its tabs and the designs that were kept."""

import functools
from dataclasses import dataclass, field, replace

from core.studies.analyses.curves import Curve
from core.studies.form import Form
from core.studies.result import Result
from core.studies.run import SolvedStudy
from core.studies.study import Study


@dataclass(frozen=True)
class Kept:
    name: str
    study: Study
    result: Result


@dataclass(frozen=True)
class Tab:
    """A model's form, the curves through its result, and any `baseline` design that a free shape is set against.

    The result is `outdated` if the form was changed after it.
    """

    form: Form
    curves: list[Curve] = field(default_factory=list)
    view: str = "Field"
    outdated: bool = False
    baseline: Kept | None = None


@dataclass(frozen=True)
class Project:
    """A tab shows the last of its model's `studies` of each kind."""

    studies: list[SolvedStudy] = field(default_factory=list)
    tabs: dict[str, Tab] = field(default_factory=dict)
    kept: list[Kept] = field(default_factory=list)
    current_tab: str = ""
    name: str = ""
    author: str = ""

    def with_record(self, record: SolvedStudy) -> "Project":
        """Return the project with a study added, in place of any earlier run of the very same one."""
        studies = [*(r for r in self.studies if r.study != record.study), record]
        tabs = {name: tab for name, tab in self.tabs.items() if name != record.study.model}
        return replace(self, studies=studies, tabs=tabs, current_tab=record.study.model)

    def with_all_of(self, other: "Project") -> "Project":
        """Return the project with another's work added. The other's tabs go with its results, and replace these."""
        merged = functools.reduce(Project.with_record, other.studies, self)
        kept = [*self.kept, *(design for design in other.kept if design not in self.kept)]
        name, author = self.name or other.name, self.author or other.author
        return Project(merged.studies, merged.tabs | other.tabs, kept, other.current_tab, name, author)

    def retitled(self, name: str | None, author: str | None) -> "Project":
        """Return the project with whichever of the two is given."""
        return replace(self, name=self.name if name is None else name, author=self.author if author is None else author)

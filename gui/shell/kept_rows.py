"""The table of kept designs. Each is ranked only against those that answer the same problem."""

from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QWidget

from core.models.catalogue import MODELS
from core.projects.project import Kept
from core.studies.reporting.quantities import DESIGN, objective_quantities, quantities
from core.studies.reporting.ranking import Ranking
from core.studies.reporting.verdict import BADGES, verdict
from core.studies.result import Result
from core.values.numbers import percent
from gui.markup import verdict_colours
from gui.rows import Index, Rows
from gui.state.preferences import Preferences
from gui.state.workspace import Workspace

_FIGURES = {"Hottest point": "max_temperature_C", "Margin": "margin_K", "Mass": "mass_g"}
_OBJECTIVES = ["Hottest rise (MTD)", "Mean rise (entransy)"]
_PROBLEM = "Problem"
_BEHIND = "Against the coolest"
_DIFFERS = "Inputs that differ"
_VERDICT = "Verdict"
_HEADINGS = ["Name", _PROBLEM, _VERDICT, *_FIGURES, *_OBJECTIVES, _BEHIND, _DIFFERS, "Found as", "Design"]


def _found_as(result: Result) -> str:
    aim = {"mtd": "best MTD", "entransy": "best entransy", None: "given"}[result.objective]
    return f"{aim}, by theory" if result.method == "theory" else aim


def _rank_text(behind: float | None) -> str:
    if behind is None:
        return "the only one"
    return percent(behind, signed=True) if behind else "coolest"


class KeptRows(Rows):
    """`order` gives the kept design in each row."""

    def __init__(self, workspace: Workspace, preferences: Preferences, parent: QWidget) -> None:
        super().__init__(parent)
        self._workspace, self._preferences = workspace, preferences
        self._sorted_by: tuple[int, Qt.SortOrder] = (-1, Qt.SortOrder.AscendingOrder)
        self.order: list[int] = []
        self.ranking = Ranking([])

    def refresh(self) -> None:
        kept, (column, direction) = self._workspace.kept, self._sorted_by
        self.ranking = Ranking([(one.study, one.result) for one in kept])
        self.order = order = list(range(len(kept)))
        heading = _HEADINGS[column] if column >= 0 else _PROBLEM
        order.sort(key=lambda index: self._key(index, heading), reverse=direction == Qt.SortOrder.DescendingOrder)
        if heading in (*_FIGURES, *_OBJECTIVES, _BEHIND):
            order.sort(key=self.ranking.problems.__getitem__)
        self.show_rows(_HEADINGS, len(kept), lambda row: self._cells(order[row], kept[order[row]]))

    def _cells(self, index: int, kept: Kept) -> dict[str, str]:
        found, system = quantities(kept.result), self._preferences.system
        texts = {quantity.name: quantity.text(system) for quantity in found}
        texts["max_temperature_C"] = texts.get("checked_temperature_C") or texts.get("max_temperature_C", "")
        differing, behind = self.ranking.differing(index), self.ranking.behind(index)
        objectives = (q.text(system) if q.value is not None else "" for q in objective_quantities(kept.result))
        badge = verdict(kept.result, system).badge
        return {
            "Name": kept.name,
            _PROBLEM: f"{self.ranking.problems[index] + 1}: {MODELS[kept.result.model].title}",
            _VERDICT: f"{badge.mark} {badge.word}".strip(),
            **{heading: texts.get(name, "") for heading, name in _FIGURES.items()},
            **dict(zip(_OBJECTIVES, objectives, strict=True)),
            _BEHIND: _rank_text(behind),
            _DIFFERS: "; ".join(f"{q.label}: {texts[q.name]}" for q in found if q.name in differing),
            "Found as": _found_as(kept.result),
            "Design": "; ".join(f"{q.label}: {texts[q.name]}" for q in found if q.section == DESIGN),
        }

    def _key(self, index: int, heading: str) -> Any:
        kept = self._workspace.kept[index]
        if heading == _PROBLEM:
            return self.ranking.problems[index]
        if heading == _VERDICT:
            return list(BADGES).index(verdict(kept.result, self._preferences.system).standing)
        if heading == _BEHIND:
            return self.ranking.behind(index) or 0.0
        if heading in _OBJECTIVES:
            value = objective_quantities(kept.result)[_OBJECTIVES.index(heading)].value
        elif heading in _FIGURES:
            physical = kept.result.physical or {}
            value = physical.get(_FIGURES[heading])
            if _FIGURES[heading] == "max_temperature_C":
                value = physical.get("checked_temperature_C", value)
        else:
            return (kept.name if heading == "Name" else self._cells(index, kept)[heading]).casefold()
        return np.inf if value is None else value

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        roles = (Qt.ItemDataRole.ForegroundRole, Qt.ItemDataRole.ToolTipRole)
        if _HEADINGS[index.column()] != _VERDICT or role not in roles:
            return super().data(index, role)
        judged = verdict(self._workspace.kept[self.order[index.row()]].result, self._preferences.system)
        if role == Qt.ItemDataRole.ToolTipRole:
            return judged.explanation
        return QColor(verdict_colours(judged.standing, self._preferences.colours)[0])

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorted_by = column, order
        self.refresh()

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        return flags | Qt.ItemFlag.ItemIsEditable if index.column() == 0 else flags

    def setData(self, index: Index, value: Any, role: int = Qt.ItemDataRole.EditRole) -> bool:
        kept, place, name = list(self._workspace.kept), self.order[index.row()], str(value).strip()
        if name and name != kept[place].name:
            kept[place] = replace(kept[place], name=name)
            self._workspace.change_kept("renaming a design", kept)
        return bool(name)

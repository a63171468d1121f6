"""A table whose rows are worked out only when they are scrolled into view."""

import functools
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QAbstractItemModel, QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtWidgets import QTableView

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()


class Rows(QAbstractTableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.headings: list[str] = []
        self._count = 0
        self._row: Callable[[int], dict[str, str]] = lambda _: {}

    def show_rows(self, headings: list[str], count: int, row: Callable[[int], dict[str, str]]) -> None:
        """`row` returns a row's texts by heading."""
        self.beginResetModel()
        self.headings = headings
        self._count = count
        self._row = functools.lru_cache(200)(row)
        self.endResetModel()

    def fit_columns(self, view: QTableView) -> None:
        """Size the columns for the first few rows and the last. Qt's own way would work out a thousand of them."""
        sample = [self._row(index) for index in {*range(min(self._count, 13)), self._count - 1} - {-1}]
        for column, heading in enumerate(self.headings):
            longest = max([f"{heading}   ", *(row.get(heading, "") for row in sample)], key=len)
            view.setColumnWidth(column, view.fontMetrics().horizontalAdvance(longest[:60]) + 24)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self._count

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.headings)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.EditRole):
            return self._row(index.row()).get(self.headings[index.column()], "")
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        is_heading = role == Qt.ItemDataRole.DisplayRole and orientation == Qt.Orientation.Horizontal
        return self.headings[section] if is_heading and section < len(self.headings) else None


def table_view(model: QAbstractItemModel, name: str) -> QTableView:
    view = QTableView()
    view.setModel(model)
    view.setAccessibleName(name)
    view.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
    view.setAlternatingRowColors(True)
    view.setTabKeyNavigation(False)
    view.setWordWrap(False)
    view.verticalHeader().hide()
    view.verticalHeader().setDefaultSectionSize(view.fontMetrics().height() + 6)
    view.horizontalHeader().setStretchLastSection(True)
    view.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
    return view

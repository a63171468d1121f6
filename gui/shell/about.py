"""About: the models' sources, and the notices and licences of the libraries."""

import re
from collections.abc import Callable
from functools import partial
from importlib import metadata

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QListWidget, QPlainTextEdit, QWidget

from core.models.catalogue import MODELS
from gui import widgets
from resources import FOLDER

_LICENCE_FILE = re.compile(r"\.dist-info/.*(licen[cs]e|copying|notice)", re.IGNORECASE)


class AboutDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("About Constructal Studio")
        pages = _pages()
        self.topics = QListWidget()
        self.text = QPlainTextEdit(readOnly=True)
        self.topics.setAccessibleName("Topics")
        self.topics.addItems(list(pages))
        self.topics.currentTextChanged.connect(lambda topic: self.text.setPlainText(pages[topic]()))
        self.topics.setCurrentRow(0)
        close = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        close.rejected.connect(self.reject)
        heading = widgets.label("Constructal Studio, under the MIT licence", bold=True)
        self.setLayout(widgets.column(heading, widgets.row((self.topics, 1), (self.text, 4)), close, margin=10))
        self.resize(920, 600)


def _pages() -> dict[str, Callable[[], str]]:
    """Return how to read each topic's text, with the notices first."""
    texts: dict[str, Callable[[], str]] = {
        path.stem: partial(path.read_text, "utf-8") for path in sorted((FOLDER / "licences").glob("*.txt"))
    }
    packages = {name: partial(_licences_of, name) for name in _dependencies()}
    return {"Notices": texts.pop("Notices"), "Sources of the models": _sources, **texts, **packages}


def _sources() -> str:
    return "\n\n".join(f"{model.title}: {model.source}." for model in MODELS.values())


def _dependencies() -> list[str]:
    try:
        return [re.split(r"[^\w.-]", line)[0] for line in metadata.requires("constructal-studio") or []]
    except metadata.PackageNotFoundError:  # A checkout that was never installed.
        return []


def _licences_of(name: str) -> str:
    """Return what an installed package says of its own licence."""
    package = metadata.distribution(name)
    declared = package.metadata.get_all("License-Expression") or package.metadata.get_all("License") or []
    files = [file for file in package.files or [] if _LICENCE_FILE.search(str(file))]
    texts = [file.read_binary().decode("utf-8", "replace") for file in files]
    return "\n\n".join([f"{name} {package.version}", *declared, *texts])

"""Saving to a project's file, which a command or another window may be saving to as well."""

import hashlib
from collections.abc import Callable
from pathlib import Path

from core.errors import InputError
from core.file_lock import locked
from core.projects.file import MOST_MEGABYTES, project_from_bytes, save_project
from core.projects.merging import merge
from core.projects.project import Project
from core.storage import read_bytes


def project_to_add_to(path: Path) -> Project:
    """Return the project in a file, or a new one if there is none. A file that is something else is refused."""
    content = _content(path)
    return project_from_bytes(content, path.name) if content else Project()


def update_project(path: Path, change: Callable[[Project], Project]) -> None:
    """Change the project as it is on disk now, with no other save between the reading and the writing."""
    with locked(path):
        save_project(change(project_to_add_to(path)), path)


class WorkingCopy:
    """A project's file while it is worked on. `base` is the project as it was opened, or last saved from here."""

    def __init__(self, path: Path, base: Project, content: bytes) -> None:
        self.path, self.base = path, base
        self._digest = _digest(content)
        self._file_has_more = False

    @classmethod
    def open(cls, path: Path) -> "WorkingCopy":
        content = read_bytes(path, MOST_MEGABYTES)
        return cls(path, project_from_bytes(content, path.name), content)

    @classmethod
    def create(cls, path: Path, project: Project) -> "WorkingCopy":
        """Write the project in place of whatever is there."""
        with locked(path):
            return cls(path, project, save_project(project, path))

    def save(self, project: Project) -> bool:
        """Write the project along with what others have saved, and say whether any of that is new."""
        with locked(self.path):
            content = _content(self.path)
            has_changed = _digest(content) != self._digest
            merged = project
            if content and (has_changed or self._file_has_more):
                try:
                    merged = merge(self.base, project, project_from_bytes(content, self.path.name))
                except InputError as error:
                    raise InputError(
                        f"{self.path.name} has changed on disk, and was not saved over: {error}"
                    ) from error
            self._digest = _digest(save_project(merged, self.path))
        self.base, self._file_has_more = project, merged != project
        return has_changed and self._file_has_more


def _content(path: Path) -> bytes:
    return read_bytes(path, MOST_MEGABYTES) if path.exists() else b""


def _digest(content: bytes) -> bytes:
    return hashlib.sha256(content).digest()

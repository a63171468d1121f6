"""The parts in a project's file, each stored once under a hash of its content."""

import contextlib
import hashlib
import json
from collections.abc import Iterator
from typing import Any

from core.errors import InputError, quoted


def detach(data: dict[str, Any]) -> dict[str, Any]:
    """Put a key in place of each part, and return the parts by their keys."""
    attachments = {}
    for _, entry in _carried(data):
        if isinstance(entry["value"], dict):
            entry["attachment"] = _key_of(entry["value"])
            attachments[entry["attachment"]] = entry.pop("value")
    return attachments


def attach(data: dict[str, Any]) -> None:
    """Put each part back in place of its key, having checked that it is the part that was saved."""
    stored, checked = data.get("attachments"), {}
    for place, entry in _carried(data):
        if "attachment" not in entry:
            continue
        key = entry["attachment"]
        if not (isinstance(key, str) and isinstance(stored, dict) and key in stored):
            raise InputError(f"{place}.attachment is damaged (attachments has no part {quoted(key)}).")
        if key not in checked:
            checked[key] = _as_saved(stored[key], key, entry.get("text"))
        entry["value"] = checked[key]


def _key_of(part: object) -> str:
    return hashlib.sha256(json.dumps(part).encode()).hexdigest()[:16]


def _as_saved(part: object, key: str, name: object) -> object:
    if _key_of(part) == key:
        return part
    from core.readers.part_files.stored import part_from_json, part_to_json

    # A tool that formats JSON may sort the keys, or write 1.0 as 1.
    with contextlib.suppress(InputError):
        if _key_of(tidied := part_to_json(part_from_json(part))) == key:
            return tidied
    raise InputError(
        f"attachments.{key[:40]} is damaged (the stored copy of {quoted(name)} does not match its hash). If you "
        f"changed it on purpose, replace that key with {_key_of(part)} throughout the file, and solve again."
    )


def _carried(data: dict[str, Any]) -> Iterator[tuple[str, dict[str, Any]]]:
    """Yield each carried value with its place. What has the wrong shape is left for the check of the whole project."""
    studies = [
        (f"{group}.{index}.study", _at(holder, "study"))
        for group in ("studies", "kept")
        if isinstance(data.get(group), list)
        for index, holder in enumerate(data[group])
    ]
    tabs = _at(data, "tabs")
    studies += [(f"tabs.{name}.baseline.study", _at(tabs, name, "baseline", "study")) for name in tabs]
    studies += [(f"tabs.{name}.form", _at(tabs, name, "form")) for name in tabs]
    for place, study in studies:
        for name in _at(study, "carried"):
            yield f"{place}.carried.{name[:40]}", _at(study, "carried", name)


def _at(data: Any, *keys: str) -> dict[str, Any]:
    """Return the table under these keys, or an empty one."""
    for key in keys:
        data = data.get(key) if isinstance(data, dict) else None
    return data if isinstance(data, dict) else {}

"""The library of materials: those that ship, and those that the user adds."""

import contextlib
import functools
import re
import tomllib
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from core.errors import InputError, near_matches, quoted
from core.storage import decode, read_bytes, user_folder, write_text
from core.values.units import CONDUCTIVITY, DENSITY, TEMPERATURE
from resources import FOLDER

# The conductivities that are accepted, in W/(m·K).
LOWEST = 1e-6
HIGHEST = 1e9
_GRADE = re.compile(r"[0-9]{3,4}L?[ -]?(?:[TH][0-9]+|O|SS|(?:alumin|stainless).*)", re.IGNORECASE)
_ALUMINIUM = re.compile(r"^(?:aluminium(?:alloy)?|al|aa?|enaw)(?=[0-9]{4})|(?<=[0-9])aluminium$")


@dataclass(frozen=True)
class Material:
    """`conductivity` is in the plane and `through_plane` across it, in W/(m·K). `density` is in kg/m³.

    `also` has its other names. `max_temperature`, in °C, is where it softens, melts or leaves its rating.
    """

    name: str
    conductivity: float
    source: str = ""
    density: float | None = None
    through_plane: float | None = None
    also: tuple[str, ...] = ()
    max_temperature: float | None = None


def _british(name: str) -> str:
    return name.casefold().replace("aluminum", "aluminium").replace("mold", "mould")


@functools.lru_cache(maxsize=1024)
def _key(name: str) -> str:
    return _ALUMINIUM.sub("", re.sub(r"[\s_-]", "", _british(name)))


def _user_file() -> Path:
    return user_folder() / "materials.toml"


def _material(name: str, entry: dict[str, Any]) -> Material:
    conductivity = read_value(str(entry["conductivity"]))
    density = DENSITY.read(str(entry["density"])) if "density" in entry else None
    if density is not None and density <= 0:
        raise InputError(f"the density of {quoted(name)} must be more than 0")
    through_plane = read_value(str(entry["through_plane"])) if "through_plane" in entry else None
    also = tuple(map(str, entry.get("also", ())))
    highest = TEMPERATURE.read(str(entry["max_temperature"])) if "max_temperature" in entry else None
    return Material(name, conductivity, str(entry.get("source", "")), density, through_plane, also, highest)


def _read(path: Path) -> list[Material]:
    text = decode(read_bytes(path, 10), path.name)
    try:
        return [_material(name, entry) for name, entry in tomllib.loads(text).items()]
    except (ValueError, KeyError, TypeError) as error:
        raise InputError(f"{path} is not a list of materials, each with a conductivity ({error})") from error


@functools.cache
def built_in() -> list[Material]:
    return _read(FOLDER / "materials.toml")


def added() -> list[Material]:
    return _read(_user_file()) if _user_file().exists() else []


def library() -> list[Material]:
    return built_in() + added()


def is_name(text: str) -> bool:
    """Say whether `text` names a material, as opposed to giving a conductivity."""
    if not re.match(r"\s*[-+−]?[.,]?[0-9]", text) or _GRADE.fullmatch(text.strip()):
        return True
    return any(text.strip() in material.also for material in built_in())


def _named(name: str, group: list[Material]) -> Material | None:
    key = _key(name)
    return next((material for material in group if key in map(_key, (material.name, *material.also))), None)


def find(name: str) -> Material:
    # The user's own comes first, since it may be older than the built-in material of that name.
    with contextlib.suppress(InputError):
        if own := _named(name, added()):
            return own
    if material := _named(name, built_in()):
        return material
    near = near_matches(_british(name), (material.name for material in library()))
    raise InputError(f"{quoted(name)} is not a known material. {near}")


def read_value(text: str) -> float:
    value = CONDUCTIVITY.read(text)
    if not LOWEST <= value <= HIGHEST:
        raise InputError(f"{quoted(text)} is not a conductivity from {LOWEST:g} to {HIGHEST:g} W/(m·K)")
    return value


def conductivity(text: str) -> float:
    """Return the conductivity that `text` gives, by name or by value."""
    return find(text).conductivity if is_name(text) else read_value(text)


def add(material: Material) -> None:
    """Add a material to the user's library, in place of any of theirs with that name."""
    if not material.name.strip() or not is_name(material.name):
        raise InputError("A material's name must start with a letter.")
    if _named(material.name, built_in()):
        raise InputError(f"{quoted(material.name)} is built in. Give yours another name.")
    _store([*_others(material.name), material])


def remove(name: str) -> None:
    _store(_others(name))


def _others(name: str) -> list[Material]:
    return [m for m in added() if _key(m.name) != _key(name)]


def _store(materials: list[Material]) -> None:
    import tomli_w

    user_folder().mkdir(parents=True, exist_ok=True)
    entries = {m.name: {key: value for key, value in asdict(m).items() if value and key != "name"} for m in materials}
    write_text(_user_file(), tomli_w.dumps(entries))

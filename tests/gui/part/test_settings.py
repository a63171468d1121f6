from dataclasses import replace

import pytest

from core.errors import InputError
from core.parts.editing.shapes import changed
from core.readers.part_files.reading import read_part
from gui.part.settings.items import settings_of
from resources import FOLDER

PARTS = sorted((FOLDER / "parts").glob("*.toml"))


def all_settings(part):
    groups = ("stack", "regions", "faces", "edges", "probes")
    return [s for group in groups for i in range(len(getattr(part, group))) for s in settings_of(part, (group, i))]


def setting(part, place, name):
    return next(found for found in settings_of(part, place) if found.entry.name == name)


@pytest.mark.parametrize("path", PARTS, ids=lambda path: path.stem)
def test_a_setting_given_its_own_text_loses_nothing(path):
    part = read_part(path)
    for found in all_settings(part):
        # Neither a table of conductivities nor an empty layer has a material that could be typed.
        if found.entry.name != "material" or found.text not in ("", "by a table"):
            assert found.given(found.text) == part, found.entry.name


def test_one_value_changes_and_its_neighbours_stay():
    part = replace(read_part(FOLDER / "parts" / "regulator.toml"), probes=((20, 20, 0.8),))
    part = changed(part, ("regions", 0), density=1900.0)
    assert setting(part, ("probes", 0), "x").given("21").probes == ((21, 20, 0.8),)
    board = setting(part, ("stack", 1), "material").given("0.9").regions[0]
    assert (board.conductivities, board.density) == ((0.9, 0.9, 0.3), 1900)
    assert setting(part, ("stack", 0), "Thickness").given("2 oz").stack[0].thickness == 0.07


@pytest.mark.parametrize(
    ("place", "name", "text", "words"),
    [
        (("stack", 0), "name", "core", "no other layer has"),
        (("stack", 0), "Thickness", "0", "more than zero"),
        (("stack", 1), "material", "FR5", "FR-4"),
        (("faces", 2), "power", "", "empty"),
        (("faces", 2), "x", "300", "off the part"),
        (("faces", 0), "emissivity", "1.2", "from 0 to 1"),
    ],
)
def test_a_bad_value_is_explained(place, name, text, words):
    with pytest.raises(InputError, match=words):
        setting(read_part(FOLDER / "parts" / "regulator.toml"), place, name).given(text)

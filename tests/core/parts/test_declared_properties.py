"""Whatever is declared as a property of a part is read, checked, written, stored and reported."""

from dataclasses import replace

import pytest

from core.errors import InputError
from core.parts.conditions import check_properties
from core.parts.loops import rectangle_loop
from core.parts.part import Part, PartEdge, PartFace, PartRegion, StackLayer
from core.parts.properties import PROPERTIES, given_properties, properties_of
from core.parts.summary import part_summary
from core.readers.part_files.reading import read_part
from core.readers.part_files.stored import part_from_json, part_to_json
from core.readers.part_files.writing import write_part

PART = Part(
    0.0,
    (PartRegion((rectangle_loop(0, 0, 9, 9),), conductivity=(5.0, 5.0), power=2.0, contact=1e-4),),
    edges=(
        PartEdge(((0.0, 0.0), (9.0, 0.0)), temperature=20.0),
        PartEdge(((0.0, 9.0), (9.0, 9.0)), film=8.0, ambient=0.0),
    ),
    stack=(StackLayer("a", 1.0, contact=2e-4), StackLayer("b", 1.0)),
    faces=(PartFace("top", power=1.0, junction=0.0), PartFace("bottom", air=0.0, emissivity=0.9, ambient=25.0)),
)
ITEMS = (*PART.stack, *PART.regions, *PART.edges, *PART.faces)


def test_every_property_survives_a_file_and_a_project_and_is_reported(tmp_path):
    assert {name for item in ITEMS for name in given_properties(item)} == set(PROPERTIES)
    write_part(PART, tmp_path / "part.toml")
    assert read_part(tmp_path / "part.toml") == PART == part_from_json(part_to_json(PART))
    summary = " ".join(part_summary(PART, "SI"))
    assert all(declared.label.lower() in summary for declared in PROPERTIES.values())


@pytest.mark.parametrize("item", ITEMS, ids=lambda item: type(item).__name__)
def test_every_property_is_held_to_its_range(item):
    for name, declared in properties_of(type(item)).items():
        with pytest.raises(InputError, match=f"{name} must be from"):
            check_properties(replace(item, **{name: 2 * declared.high}))

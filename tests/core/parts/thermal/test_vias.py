import math

import pytest

from core.errors import InputError
from core.parts.areas import part_areas
from core.parts.editing import layers
from core.parts.vias import with_clearances
from core.readers.part_files.reading import read_part
from core.readers.part_files.stored import part_from_json, part_to_json
from core.readers.part_files.writing import write_part
from tests.core.parts.thermal.texts import box, tables

PAD = box(12, 12, 18, 18)
SIZES = "drill = 0.3, plating = 0.025, pitch = 1.2"
THICKNESSES = {"top": 0.035, "prepreg": 0.7, "plane": 0.035, "core": 0.7, "bottom": 0.035}


def board(joins="", cut_out=()):
    return (
        tables("stack", *(f"name = '{name}'; thickness = {size}" for name, size in THICKNESSES.items()))
        + tables(
            "region",
            f"in = ['prepreg', 'core']; {box(0, 0, 30, 30)}; material = 'FR-4'",
            "in = 'plane'; material = 'copper'",
            f"in = ['top', 'bottom']; {PAD}; material = 'copper'",
            *cut_out,
            f"name = 'array'; {PAD}; vias = {{{SIZES}{joins}}}",
        )
        + tables("face", "side = 'bottom'; film = 20; ambient = 25", f"side = 'top'; {PAD}; power = 0.5")
    )


def test_a_plane_that_is_not_joined_is_as_if_it_had_been_cut_away(evaluate):
    joined, cleared = evaluate(board(), 0.03), evaluate(board(", joins = ['top', 'bottom']"), 0.03)
    drawn = evaluate(board(cut_out=[f"in = 'plane'; {box(11.75, 11.75, 18.25, 18.25)}; material = 'FR-4'"]), 0.03)
    for key in ("max_rise_K", "mass_g"):
        assert cleared.physical[key] == pytest.approx(drawn.physical[key], rel=1e-3)
    assert cleared.physical["max_rise_K"] > 1.1 * joined.physical["max_rise_K"]
    assert any("joined to the metal in 'top', 'plane', 'bottom'" in warning for warning in joined.warnings)
    assert any("joined to the metal in 'top', 'bottom'. In 'plane'" in note for note in cleared.notes)
    assert not cleared.warnings


def test_naming_every_plane_changes_nothing_but_the_warning(evaluate):
    named, unnamed = evaluate(board(", joins = ['top', 'plane', 'bottom']"), 0.05), evaluate(board(), 0.05)
    assert named.mtd == unnamed.mtd and unnamed.warnings and not named.warnings


@pytest.mark.parametrize(
    ("joins", "message"),
    [(", joins = 'plain'", "joins: 'plain' is not a layer. Did you mean plane"), (", joins = []", "names no layer")],
)
def test_a_bad_list_of_layers_is_refused(evaluate, joins, message):
    with pytest.raises(InputError, match=message):
        evaluate(board(joins))


def test_the_joined_layers_are_saved_and_follow_a_new_name(tmp_path):
    (tmp_path / "board.toml").write_text("unit = 'mm'\n" + board(", joins = ['top', 'bottom']"))
    part = layers.with_layer(read_part(tmp_path / "board.toml"), 4, name="back")
    assert part.regions[-1].vias.joins == ("top", "back")
    write_part(part, tmp_path / "again.toml")
    assert read_part(tmp_path / "again.toml") == part == part_from_json(part_to_json(part))


def cleared(tmp_path, *regions):
    """Return a board as it is given and as it is solved, with these further regions."""
    (tmp_path / "board.toml").write_text("unit = 'mm'\n" + board(cut_out=regions))
    part = read_part(tmp_path / "board.toml")
    return part, with_clearances(part)


def array(*corners):
    return f"{box(*corners)}; vias = {{{SIZES}, joins = ['top']}}"


def test_a_clearance_adds_nothing_beyond_the_edge_and_reopens_no_filled_hole(tmp_path):
    coin = box(3.1, 2, 6, 5)
    part, solved = cleared(tmp_path, f"{coin}; hole = true", f"{coin}; material = 'copper'", array(0.1, 2, 3, 5))
    assert len(solved.regions) > len(part.regions)
    for layer in range(len(part.stack)):
        before, after = (part_areas(own, layer=layer).outline for own in (part, solved))
        assert before.symmetric_difference(after).area < 1e-9


def test_a_clearance_leaves_a_neighbours_vias_as_they_were(tmp_path):
    def drilled(part):
        shown = part_areas(part, layer=2).shown
        return sum(shape.area for region, shape in zip(part.regions, shown, strict=True) if region.vias)

    part, solved = cleared(tmp_path, array(2, 2, 3, 3), array(3, 2, 4, 3), array(10, 12, 11.9, 14))
    assert drilled(solved) == pytest.approx(drilled(part)) == 1 + 1 + 3.8 + 36


@pytest.mark.parametrize(
    "table", ["[[0, 0.3], [200, 0.3]]", "[[0, 150], [200, 150]]", "[[25, 9], [25.001, 0.3], [200, 0.3]]"]
)
def test_vias_add_their_copper_whatever_the_materials_table(evaluate, table):
    regions = f"{box(0, 0, 10, 10)}; conductivity_table = {table}", "vias = {drill = 0.3, plating = 0.025, pitch = 1}"
    faces = "side = 'bottom'; temperature = 30", "side = 'top'; power = 5"
    text = tables("stack", "name = 'core'; thickness = 2") + tables("region", *regions) + tables("face", *faces)
    through = float(table.rpartition(",")[2].strip(" ]")) + 401 * math.pi * 0.025 * 0.275
    assert evaluate(text).physical["max_rise_K"] == pytest.approx(5 * 2e-3 / (through * 1e-4), rel=2e-3)

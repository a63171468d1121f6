from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core import evaluate
from core.errors import InputError
from core.parts.editing import components, layers
from core.parts.editing.boards import BOARDS, as_board, as_stack
from core.parts.editing.shapes import bounds_of, refitted
from core.parts.loops import circle_loop, rectangle_loop
from core.parts.part import Part, PartRegion, made_of
from core.parts.solids import part_grams
from core.parts.solvable import check_part
from core.parts.value_checks import check_values
from core.readers.part_files.reading import read_part
from core.readers.part_files.stored import part_from_json, part_to_json
from core.readers.part_files.writing import write_part
from core.values import materials
from resources import FOLDER

TWO, FOUR = BOARDS
BLANK = Part(2, (PartRegion((rectangle_loop(0, 0, 60, 40),), "body", conductivity=(1, 1)),))
COPPER, FR4 = (materials.find(name).density * 1e-6 for name in ("copper", "FR-4"))


def example(name):
    return read_part(FOLDER / "parts" / f"{name}.toml")


def test_a_board_weighs_what_its_laminate_and_planes_do():
    assert part_grams(as_board(BLANK, TWO)) == pytest.approx(2400 * (1.53 * FR4 + 0.035 * COPPER))
    assert part_grams(as_board(BLANK, FOUR)) == pytest.approx(2400 * (1.46 * FR4 + 0.07 * COPPER))
    assert [as_board(BLANK, board).thickness for board in BOARDS] == pytest.approx([1.6, 1.6])


def test_a_flat_part_keeps_its_heat_cooling_and_holes_as_a_board():
    flat = example("board")
    board = as_board(flat, TWO)
    check_part(board)
    assert [(f.side, f.film, f.power) for f in board.faces] == [
        *[("top", 8, None), ("bottom", 8, None)],
        *[("top", None, 0.7), ("top", None, 0.4)],
    ]
    assert (board.regions[0].power, board.edges, board.probes) == (1.5, flat.edges, flat.probes)
    assert [len(components.pads_of(board, face)) for face in board.faces[2:]] == [1, 1]
    assert board.regions[-1] == flat.regions[-1]


def test_a_stack_of_one_good_conductor_gives_the_flat_answer(tmp_path):
    body = replace(BLANK.regions[0], conductivity=(200, 100), power=6, film=10, ambient=25, faces=2)
    write_part(as_stack(Part(2, (body,))), tmp_path / "stack.toml")
    result = evaluate("plate", {"part": str(tmp_path / "stack.toml")})
    assert result.physical["max_rise_K"] == pytest.approx(6 / (2 * 10 * 2400e-6), rel=1e-3)


def test_a_board_keeps_its_outer_copper_through_the_presets():
    board = example("regulator")
    back = as_board(as_board(board, FOUR), TWO)
    assert (back.regions, back.faces) == (board.regions, board.faces)


def test_a_component_takes_its_pad_and_vias_wherever_it_goes():
    bare = as_board(BLANK, FOUR)
    part = components.with_vias(components.with_component(bare), 2, True)
    part = components.renamed(components.on_side(components.placed(part, 2, (5, 6, 9, 12)), 2, "bottom"), 2, "Q7")
    assert [(r.name, r.layers, bounds_of(r)) for r in part.regions[3:]] == [
        ("Q7's pad", ("bottom",), (5, 6, 9, 12)),
        ("Q7's vias", (), (5, 6, 9, 12)),
    ]
    assert components.without_face(part, 2) == bare
    with pytest.raises(InputError, match=r"off the part.*0 to 60 mm in x"):
        components.placed(part, 2, (70, 6, 74, 12))


def test_new_components_keep_apart_and_fill_no_hole():
    hole = PartRegion((circle_loop(30, 20, 6),), hole=True)
    part = as_board(replace(BLANK, regions=(*BLANK.regions, hole)), TWO)
    before = part_grams(part)
    for _ in range(4):
        part = components.with_component(part)
    sides = [right - left for left, _, right, _ in map(bounds_of, part.faces[2:])]
    assert part_grams(part) - before == pytest.approx(sum(side**2 for side in sides) * 0.035 * COPPER)


def test_cooling_that_is_added_never_hides_what_was_there():
    part = components.with_component(as_board(BLANK, TWO))
    for add in (components.with_cold_patch, components.with_cold_patch, components.with_cooled_side):
        part = add(part)
    check_part(part)
    assert [face.name for face in part.faces] == ["top", "bottom", "walls", "patch 1", "patch 2", "U1"]


def test_planes_follow_the_outline():
    part = refitted(as_board(BLANK, FOUR), ("regions", 0), (0, 0, 30, 20))
    assert {bounds_of(region) for region in part.regions} == {(0, 0, 30, 20)}


def test_a_material_changes_one_layer_alone():
    part = layers.with_material(as_board(BLANK, FOUR), 3, made_of(materials.find("polyimide")))
    made = [layers.main_region(part, layer).material for layer in range(1, 6)]
    assert made == ["FR-4", "copper", "polyimide", "copper", "FR-4"]


def test_regions_and_probes_follow_their_layer():
    part = replace(example("spreader"), probes=((1, 2, 1.5), (1, 2, 3.25), (1, 2)))
    assert layers.with_layer(part, 2, thickness=5).probes == ((1, 2, 2.5), (1, 2, 5.25), (1, 2))
    assert layers.moved(part, 2, 0).probes[:2] == ((1, 2, 3), (1, 2, 0.25))
    assert layers.with_layer(part, 1, name="graphite").regions[1].layers == ("graphite",)
    rest = layers.removed(part, 0)
    assert (rest.regions, rest.probes) == (part.regions[1:], part.probes)


def test_the_layer_that_has_the_outline_stays():
    part = layers.emptied(as_board(BLANK, TWO), 2)
    for edit in (layers.removed, layers.emptied):
        with pytest.raises(InputError, match="Only 'core' has"):
            edit(part, 1)


EDITS = [
    lambda part, n: layers.added(part, n % (len(part.stack) + 1)),
    lambda part, n: layers.removed(part, n % len(part.stack)),
    lambda part, n: layers.moved(part, n % len(part.stack), n // 7 % len(part.stack)),
    lambda part, n: layers.filled(part, n % len(part.stack)),
    lambda part, n: layers.emptied(part, n % len(part.stack)),
    lambda part, n: layers.with_material(part, n % len(part.stack), layers.copper()),
    lambda part, n: as_board(part, BOARDS[n % 2]),
    lambda part, n: components.with_component(part),
    lambda part, n: components.with_cold_patch(part),
    lambda part, n: components.with_cooled_side(part),
    lambda part, n: components.without_face(part, n % len(part.faces)) if part.faces else part,
]


@given(
    st.sampled_from(["board", "chip", "regulator", "spreader", "iso-10211-4", "still-air"]),
    st.lists(st.tuples(st.sampled_from(EDITS), st.integers(0, 60)), max_size=8),
)
def test_any_run_of_edits_leaves_a_part_that_can_be_stored(name, edits):
    part = as_stack(example(name))
    for edit, number in edits:
        try:
            part = edit(part, number)
        except InputError:
            continue
        check_values(part)
    assert part_from_json(part_to_json(part)) == part

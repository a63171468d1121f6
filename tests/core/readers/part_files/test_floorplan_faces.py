import pytest

from core.errors import InputError
from core.readers.part_files.reading import read_part

DIE = """
unit = "mm"
stack = [{name = "die", thickness = 0.5}]
region = [{outline = [[20, 20], [32, 20], [32, 26], [20, 26]], conductivity = 120}]
"""


def faces(folder, trace, *plans):
    (folder / "run.ptrace").write_text(trace)
    text = DIE
    for number, plan in enumerate(plans):
        (folder / f"{number}.flp").write_text(f"# dimensions in mm\n{plan}")
        text += f'[[face]]\nside = "top"\nfloorplan = "{number}.flp"\npower_map = "{"./" * number}run.ptrace"\n'
    (folder / "part.toml").write_text(text)
    return read_part(folder / "part.toml").faces


@pytest.mark.parametrize(
    ("plan", "corner"),
    [
        ("alu 2 1 7 3", (7, 3)),
        ("alu 2 1 10 5", (10, 5)),
        ("alu 2 1 -0.0001 3", (0, 3)),
        ("alu 12 6 -6 -3", (0, 0)),
        ("alu 12 6 20 20", (0, 0)),
    ],
)
def test_blocks_stay_where_they_are_drawn_unless_they_have_only_one_place(tmp_path, plan, corner):
    ((block,),) = (face.floorplan for face in faces(tmp_path, "alu\n3", plan))
    assert (block.x, block.y, block.watts) == (*corner, 3)


@pytest.mark.parametrize("plan", ["alu 2 1 -1 -0.5", "alu 2 1 11 0", "alu 12 1 22 22"])
def test_blocks_that_are_off_the_face_are_not_slid_onto_it(tmp_path, plan):
    with pytest.raises(InputError, match=r"0\.flp run from .* 12 × 6 mm.*origin is the lower left corner"):
        faces(tmp_path, "alu\n3", plan)


def test_floorplans_share_a_trace_and_none_of_its_power_is_dropped(tmp_path):
    trace, logic, memory = "ram alu fpu\n1 4 2\n3 6 2", "alu 2 2 0 0\nfpu 2 2 2 0", "ram 3 3 6 0"
    found = faces(tmp_path, trace, logic, memory)
    assert [(face.watts, face.warnings) for face in found] == [(7, ()), (2, ())]
    with pytest.raises(InputError, match="names 'ram', which no floorplan that uses it has"):
        faces(tmp_path, trace, logic)
    with pytest.raises(InputError, match="no power for 'rom'"):
        faces(tmp_path, trace, logic, f"{memory}\nrom 1 1 10 0")
    assert "both have a block 'alu'" in faces(tmp_path, trace, logic, f"{memory}\nalu 1 1 10 0")[1].warnings[0]


def test_a_blocks_own_material_is_not_dropped_in_silence(tmp_path):
    (face,) = faces(tmp_path, "alu gap\n3 0", "alu 2 2 0 0\ngap 2 2 2 0 4e6 0.25")
    assert "resistivity for 'gap', which is not used" in face.warnings[0]

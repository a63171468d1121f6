from dataclasses import replace
from pathlib import Path

import pytest

from core.errors import InputError
from core.parts.floorplan import FloorplanBlock
from core.readers.floorplans import placed_blocks, read_floorplan, read_trace

PLAN = "# two cores\ncore\t0.002\t0.001\t0.001\t0.001\ncache  0.003 0.0005\t0.001 0.0025 1.75e6 0.01 # after a gap\n"
TRACE = "cache\tcore\n0.5\t2\n\n1.5\t4\n"
BLOCKS = (FloorplanBlock("core", 0, 0, 2, 1, 3), FloorplanBlock("cache", 0, 1.5, 3, 0.5, 1))
PUBLIC = Path(__file__).parents[4] / "shared" / "floorplans"


def read(tmp_path, plan=PLAN, trace=TRACE, encoding="utf-8"):
    (tmp_path / "chip.flp").write_bytes(plan.encode(encoding))
    (tmp_path / "run.ptrace").write_bytes(trace.encode(encoding))
    return powered(tmp_path / "chip.flp", tmp_path / "run.ptrace", 3, 2)


def powered(plan, trace, width, height):
    floorplan = read_floorplan(plan)
    watts = read_trace(trace, [floorplan])
    return tuple(replace(block, watts=watts[block.name]) for block in placed_blocks(floorplan, width, height))


@pytest.mark.parametrize(
    "files",
    [
        {},
        {"plan": PLAN.replace("\n", "\r\n"), "encoding": "utf-16"},
        {"plan": PLAN.replace(".", ","), "trace": TRACE.replace(".", ",")},
        {"plan": "# Dimensions in mm\nname,width,height,x,y\ncore,2,1,0,0\ncache,3,.5,0,1.5"},
        {"trace": '"core";"cache";\n3,0;1;\n'},
        {"trace": "# power in mW\ncore cache\n3000 1000\n"},
    ],
)
def test_files_as_people_save_them(tmp_path, files):
    assert read(tmp_path, **files) == BLOCKS


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"plan": PLAN + "io 0.001 0.001 0.0025 0.001"}, "chip.flp.*'core' and 'io' overlap by 0.5 × 1 mm"),
        ({"plan": PLAN + "core 0.001 0.001 0.009 0"}, "named 'core'"),
        ({"plan": PLAN + "io 0.001 0.001 0"}, "Line 4, 'io'.*four numbers"),
        ({"plan": PLAN + "io 0 0.001 0 0"}, "Line 4, 'io'.*more than 0"),
        ({"plan": "core 2 1 0 0"}, "2 m across"),
        ({"plan": "# empty"}, "no blocks"),
        ({"trace": "core l2\n1 2"}, "run.ptrace.*no power for 'cache', and names 'l2'"),
        ({"trace": TRACE + "1"}, "Line 5 has 1 values for 2 blocks"),
        ({"trace": TRACE + "1 -2"}, "Line 5, column 2: '-2'"),
        ({"trace": "core cache"}, "line of watts"),
    ],
)
def test_faults_are_named(tmp_path, files, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, **files)


@pytest.mark.skipif(not PUBLIC.exists(), reason="needs HotSpot's example")
def test_hotspots_own_example():
    blocks = powered(PUBLIC / "ev6.flp", PUBLIC / "gcc.ptrace", 16, 16)
    assert len(blocks) == 30
    assert sum(block.watts for block in blocks) == pytest.approx(40.21, abs=0.01)
    assert sum(block.width * block.height for block in blocks) == pytest.approx(16 * 16, rel=1e-4)

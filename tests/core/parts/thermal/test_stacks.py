import math
import random
from dataclasses import replace

import pytest
import shapely

from core.conduction.elements.prisms.solver import PrismSolver
from core.conduction.solver import Solver
from core.errors import InputError
from core.geometry.shapes import to_lists
from core.monitor import Monitor
from core.parts import physics
from core.parts.areas import part_areas
from core.readers.part_files.reading import read_part
from core.readers.part_files.stored import part_from_json, part_to_json
from core.readers.part_files.writing import write_part
from core.studies.evaluator import Evaluator
from core.studies.study import Study
from resources import FOLDER
from tests.core.parts.thermal.texts import box, tables

PLATE = box(0, 0, 20, 10)
TWO = tables("stack", "name = 'a'; thickness = 1", "name = 'b'; thickness = 2")
SOLID = TWO + tables("region", f"{PLATE}; conductivity = 10")
COOLED = tables("face", "side = 'bottom'; film = 1000; ambient = 20")
HEATED = tables("face", "name = 'U1'; side = 'top'; power = 2")


def test_a_junction_lies_in_series_with_layers_and_their_contact(evaluate):
    stack = TWO.replace("thickness = 1", "thickness = 1\ncontact = 1e-4")
    regions = tables("region", f"in = 'a'; {PLATE}; conductivity = 10; density = 2000", "in = 'b'; material = 'copper'")
    result = evaluate("probes = [[5, 5], [5, 5, 0]]\n" + stack + regions + COOLED + HEATED + "junction = 3", limit=70)
    face = 10 + 1e4 * (1e-4 + 1e-3 / 10 + 2e-3 / 401)
    assert result.physical["junctions_C"] == pytest.approx({"U1": 26 + face}, rel=1e-4)
    assert result.physical["max_rise_K"] == result.physical["mean_rise_K"] == pytest.approx(6 + face, rel=1e-4)
    assert result.physical["probes_C"] == pytest.approx([20 + face, 30], rel=1e-4)
    assert result.physical["face_heat_W"] == pytest.approx([2, -2])
    assert result.physical["max_power_W"] == pytest.approx(2 * 50 / (6 + face), rel=1e-4)
    assert result.physical["mass_g"] == pytest.approx(0.2 * 2 + 0.4 * 8.92)
    assert result.mtd == pytest.approx((6 + face) * 10 * 3e-3 / 2, rel=1e-4)


def test_vias_add_their_copper_through_the_thickness(evaluate):
    vias = tables("region", "vias = {drill = 0.3, plating = 0.025, pitch = 1.2}")
    through = 10 + 401 * math.pi * (0.15**2 - 0.125**2) / 1.2**2
    assert evaluate(SOLID + vias + COOLED + HEATED).physical["max_rise_K"] == pytest.approx(10 + 30 / through, rel=1e-4)


def test_one_material_with_insulated_faces_gives_the_flat_answer(evaluate):
    regions = [f"{PLATE}; conductivity = 10", "circle = [14, 5, 3]; power = 1", "circle = [5, 4, 2]; hole = true"]
    rest = tables("region", *regions) + tables("edge", "path = [[0, 0], [0, 10]]; film = 5000; ambient = 0")
    flat, layered = evaluate("thickness = 3\n" + rest), evaluate(TWO + rest)
    assert layered.objectives == pytest.approx(flat.objectives, rel=max(layered.error.values()))


def test_a_pin_is_the_fin_of_the_textbook(evaluate):
    pin = tables("stack", "name = 'pin'; thickness = 40") + tables("region", "circle = [0, 0, 1]; conductivity = 200")
    faces = tables("face", "side = 'walls'; film = 50; ambient = 0", "side = 'bottom'; temperature = 1")
    m = math.sqrt(2 * 50 / (200 * 1e-3))
    heat = 200 * math.pi * 1e-6 * m * math.tanh(m * 0.04)
    assert evaluate(pin + faces).physical["face_heat_W"] == pytest.approx([heat, -heat], rel=0.002)


@pytest.mark.parametrize("seed", range(5))
def test_heat_balances_on_random_stacks(evaluate, seed):
    chance = random.Random(seed)

    def somewhere():
        x, y = chance.randrange(0, 14, 2), chance.randrange(0, 6, 2)
        return box(x, y, x + 6, y + 4)

    def spread(low, high):
        return low * (high / low) ** chance.random()

    layers = [f"name = '{n}'; thickness = {spread(0.03, 3)}; contact = {chance.choice([0, 1e-4])}" for n in "abc"]
    regions = [f"in = ['b', 'c']; {PLATE}; conductivity = [{spread(1, 400)}, {spread(1, 400)}, {spread(0.3, 40)}]"]
    regions += [f"in = '{n}'; {somewhere()}; conductivity = {spread(0.3, 400)}; power = 1" for n in "ab"]
    regions[-1] += "; contact = 1e-5"
    faces = ["side = 'top'; film = 30; ambient = 40", f"side = 'bottom'; {somewhere()}; temperature = 10"]
    faces += [f"side = 'top'; {somewhere()}; power = 3", "side = 'walls'; emissivity = 0.8; ambient = 0"]
    edge = tables("edge", "path = [[0, 0], [20, 0]]; in = 'c'; film = 500; ambient = 25")
    found = evaluate(tables("stack", *layers) + tables("region", *regions) + tables("face", *faces) + edge, 0.1)
    assert found.physical["face_heat_W"][2] == pytest.approx(-3)
    assert sum(found.physical["face_heat_W"] + found.physical["edge_heat_W"]) == pytest.approx(2, rel=1e-6)


def test_a_floorplan_may_have_gaps_and_rounded_edges(evaluate, tmp_path):
    (tmp_path / "a.flp").write_text("left 0.006667 0.01 0 0\nmid 0.006667 0.01 0.006666 0\nfar 0.002 0.002 0.018 0\n")
    (tmp_path / "a.ptrace").write_text("far mid left\n0 1 2\n0 1 4\n")
    found = evaluate(SOLID + COOLED + tables("face", "side = 'top'; floorplan = 'a.flp'; power_map = 'a.ptrace'"), 0.02)
    junctions = found.physical["junctions_C"]
    assert junctions["left"] > junctions["mid"] > junctions["far"] > 20
    assert found.physical["face_heat_W"] == pytest.approx([4, -4])
    assert found.physical["mean_rise_K"] == pytest.approx((3 * junctions["left"] + junctions["mid"]) / 4 - 20)


def test_a_result_shows_its_power_map(evaluate, tmp_path):
    (tmp_path / "map.csv").write_text("0.5,0.5,0.5\n0.5,0.5,0.5\n")
    found = evaluate(SOLID + COOLED + HEATED + "power_map = 'map.csv'")
    assert found.physical["max_rise_K"] == pytest.approx(13, rel=1e-3)
    assert "map.csv has 2 × 3 cells and 3 W, scaled to 2 W." in found.notes


FLAT = "thickness = 1\n" + tables("region", f"{PLATE}; conductivity = 200; film = 50; ambient = 30; faces = 2")
FLAT += tables("face", f"side = 'bottom'; {box(0, 0, 12, 10)}; film = 900; ambient = 20")
FLAT += tables("face", f"side = 'top'; {box(8, 2, 16, 8)}; power = 2", "side = 'walls'; film = 70; ambient = 25")


def test_faces_of_a_flat_part_mean_the_same_to_both_solvers(evaluate, tmp_path):
    in_the_plane = evaluate(FLAT).physical["max_rise_K"]
    problem = physics.conduction_problem(read_part(tmp_path / "part.toml"), 1e-3)
    assert PrismSolver(1e-3).solve(problem, Monitor()).solution.hottest == pytest.approx(in_the_plane, rel=1e-3)


def test_a_conductor_fills_what_is_empty_or_worse_but_no_hole(evaluate, tmp_path):
    regions = [f"in = 'b'; {PLATE}; conductivity = 1", f"in = 'a'; {box(0, 0, 5, 10)}; conductivity = 900"]
    regions += [f"in = 'a'; {box(5, 0, 10, 10)}; conductivity = 2", f"{box(18, 0, 20, 10)}; hole = true"]
    evaluate(TWO + tables("region", *regions) + COOLED + HEATED, 0.1)
    bare = physics.conduction_problem(read_part(tmp_path / "part.toml"), 0.1)
    problem = bare.with_inlay([shapely.box(0, 0, 20, 10)], 400, 0, displaces=False)
    sheet = Solver(math.inf).solve_quickly(problem, Monitor()).prisms.sheets[0]
    assert sheet.areas @ sheet.conductivity[:, 0] == pytest.approx(50 * 900 + 130 * 400)


def test_a_conductor_weighs_what_it_adds_less_what_it_replaces(evaluate, tmp_path):
    evaluate(SOLID + "density = 2000\n" + COOLED + HEATED, 0.1)
    study = Study(
        "evaluate",
        "plate",
        {"part": str(tmp_path / "part.toml"), "conductor": "copper", "conductor_in": "b", "fraction": "0.5"},
    )
    layout = {"layout": to_lists(shapely.box(0, 0, 10, 10))}
    assert Evaluator(replace(study, tolerance=0.1), Monitor()).result(layout, None).physical["mass_g"] == pytest.approx(
        0.4 * 2 + 0.2 * 8.92
    )


def test_few_chords_keep_the_area_of_a_via_and_of_its_barrel():
    part = read_part(FOLDER / "parts" / "regulator.toml")
    barrel = replace(part.regions[3], loops=tuple(((18 + r, 20, 1), (18 - r, 20, 1)) for r in (0.15, 0.149)))
    shape = part_areas(replace(part, regions=(part.regions[0], barrel)), physics.part_arc_step(part, 0.005)[0]).whole[1]
    assert (len(shape.exterior.coords), shape.area) == (13, pytest.approx(math.pi * (0.15**2 - 0.149**2)))


@pytest.mark.parametrize("name", ["regulator", "chip", "spreader", "iso-10211-4", "hot-bar", "still-air", "nafems-t2"])
def test_a_part_is_written_and_stored_whole(tmp_path, name):
    part = read_part(FOLDER / "parts" / f"{name}.toml")
    write_part(part, tmp_path / "again.toml")
    assert read_part(tmp_path / "again.toml") == part_from_json(part_to_json(part)) == part


BASE = TWO + tables("region", f"in = 'b'; {PLATE}; conductivity = 10") + COOLED + "in = 'b'\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (BASE + tables("region", "in = 'c'; conductivity = 1"), "Region 2: in: 'c' is not a layer"),
        (BASE + tables("region", f"in = 'a'; {box(20, 0, 25, 5)}; conductivity = 1"), "no way out .* in layer 'a'"),
        (BASE + tables("face", "side = 'top'; in = 'a'; power = 1"), "Face 2 touches nothing.* layer 'a'"),
        (BASE + tables("face", "side = 'top'; circle = [50, 5, 1]; power = 1"), "Face 2 touches nothing"),
        (BASE + tables("region", "in = 'a'; power = 1"), "off the solid of layer 'a'"),
        (BASE + tables("region", "conductivity = [0.8, 0.3]"), r"give \[x, y, z\]"),
        (BASE + tables("region", "film = 5; ambient = 20"), r"Give it to a \[\[face\]\]"),
        (BASE + tables("region", "vias = {drill = 0.3, plating = 25, pitch = 1}"), "half the drill"),
        (BASE + tables("face", "side = 'up'; power = 1"), "'up' is not a side"),
        (BASE + tables("face", "side = 'top'; air = 'still'; ambient = 20"), "air needs an emissivity"),
        (BASE + tables("face", "side = 'top'; power = 1; film = 5; ambient = 1"), "film and power conflict"),
        (BASE + tables("face", "side = 'top'; blocks = [['a', 0, 0, 30, 5, 1]]"), "does not fit"),
        (BASE + tables("face", "side = 'top'; temperature = 1", "side = 'walls'; temperature = 2"), "infinite"),
        ("probes = [[5, 5, 2.5]]\n" + BASE, "Probe 1.* not on the part"),
        ("thickness = 3\n" + BASE, "thickness and stack conflict"),
        (BASE + TWO, "Layer 3 .* no other layer has"),
        (BASE + TWO * 16, "34 layers, and the limit is 32"),
    ],
    ids=lambda text: text[:30] if "\n" not in text else "",
)
def test_a_bad_stack_gets_a_message(evaluate, text, message):
    with pytest.raises(InputError, match=message):
        evaluate(text)


THREE = (
    TWO + tables("stack", "name = 'c'; thickness = 1") + tables("region", f"in = ['a', 'c']; {PLATE}; conductivity = 9")
)
BOARD = "thickness = 1.6\n" + tables("region", f"{PLATE}; conductivity = 0.3")


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (THREE + tables("region", f"in = 'b'; {box(0, 0, 9, 10)}; conductivity = 9"), "where layer 'b' is empty"),
        (SOLID.replace("thickness = 1", "thickness = 1\ncontact = 1e-4"), "its contact does nothing"),
        (BOARD + tables("region", "circle = [5, 5, 2]; material = 'copper'"), "give the foil a layer"),
        (BOARD, "must cross the thickness"),
        (BOARD, "replace thickness with a [[stack]]"),
    ],
    ids=["gap", "contact", "foil", "source", "film"],
)
def test_a_doubtful_part_says_so(evaluate, text, warning):
    assert any(warning in found for found in evaluate(text + COOLED + HEATED, 0.1).warnings)

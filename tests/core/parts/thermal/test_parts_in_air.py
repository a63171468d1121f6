import pytest
from ht.conv_free_immersed import Nu_horizontal_plate_VDI, Nu_vertical_plate_Churchill

from core.correlations.air import air_at
from core.monitor import Monitor
from core.parts import physics
from core.readers.part_files.reading import read_part

SIGMA = 5.670374419e-8
BLOCK = "[[region]]\noutline = [[0, 0], [200, 0], [200, 100], [0, 100]]\nconductivity = {k}\npower = {power}\n"
FLAT, STACK = "thickness = 20\n", "[[stack]]\nname = 'a'\nthickness = 20\n"


def in_air(*sides, emissivity=0):
    return "".join(f"[[face]]\nside = '{s}'\nair = 'still'\nemissivity = {emissivity!r}\nambient = 20\n" for s in sides)


def shed(rise, area, length, facing_up=None):
    air = air_at(20 + rise / 2)
    groups = air.prandtl, air.rayleigh(rise, length) / air.prandtl
    nusselt = Nu_vertical_plate_Churchill(*groups) if facing_up is None else Nu_horizontal_plate_VDI(*groups, facing_up)
    return nusselt * air.conductivity / length * area * rise


@pytest.mark.parametrize("body", [FLAT, STACK], ids=["flat", "stack"])
def test_a_level_block_sheds_what_the_correlations_give(evaluate, body):
    heats = [shed(40, 0.02, 0.02 / 0.6, True), shed(40, 0.02, 0.02 / 0.6, False), shed(40, 0.012, 0.02)]
    found = evaluate(body + BLOCK.format(k=1e5, power=sum(heats)) + in_air("top", "bottom", "walls")).physical
    assert found["max_rise_K"] == pytest.approx(40, rel=1e-3)
    assert found["face_heat_W"] == pytest.approx(heats, rel=1e-3)
    assert found["films_W_per_m2K"]["face 3"] == pytest.approx(heats[2] / 0.012 / 40, rel=1e-3)


def test_the_walls_of_an_upright_block_face_three_ways(evaluate):
    level = 0.004 / 0.44
    heat = shed(40, 0.004, 0.1) + shed(40, 0.004, level, True) + shed(40, 0.004, level, False)
    found = evaluate("mounting = 'vertical'\n" + STACK + BLOCK.format(k=1e5, power=heat) + in_air("walls"))
    assert found.physical["max_rise_K"] == pytest.approx(40, rel=2e-3)


def test_radiation_adds_to_a_film(evaluate):
    power = 0.02 * (7 * 300 + 0.9 * SIGMA * (593.15**4 - 293.15**4))
    face = "[[face]]\nside = 'top'\nfilm = 7\nemissivity = 'painted'\nambient = 20"
    found = evaluate(FLAT + BLOCK.format(k=200, power=power) + face).physical
    assert found["max_rise_K"] == pytest.approx(300, rel=1e-4)
    assert "likely_range_C" not in found


def test_the_likely_range_is_that_of_films_a_fifth_higher_and_lower(evaluate):
    found = evaluate(FLAT + BLOCK.format(k=1e5, power=3) + in_air("bottom")).physical
    heats = [shed(temperature - 20, 0.02, 0.02 / 0.6, False) for temperature in found["likely_range_C"]]
    assert heats == pytest.approx([3 / 1.2, 3 / 0.8], rel=1e-3)


@pytest.mark.parametrize("limit", [45, 300])
def test_the_most_power_brings_the_part_to_its_limit(evaluate, limit):
    def text(power):
        rail = "[[edge]]\npath = [[0, 0], [0, 100]]\nfilm = 100\nambient = 35\n"
        return FLAT + BLOCK.format(k=2, power=power) + in_air("top", emissivity=0.9) + rail

    most = evaluate(text(10), limit=limit).physical["max_power_W"]
    assert evaluate(text(most)).physical["max_rise_K"] == pytest.approx(limit - 20, rel=2e-3)


def test_a_frozen_part_is_linear_and_as_hot(evaluate, tmp_path):
    found = evaluate(STACK + BLOCK.format(k=200, power=10) + in_air("top", "walls", emissivity=0.5)).physical
    part = physics.linear_part(read_part(tmp_path / "part.toml"), Monitor())
    assert part.is_linear
    assert 10 / (0.02 * part.faces[0].film + 0.012 * part.faces[1].film) == pytest.approx(
        found["mean_rise_K"], rel=3e-3
    )


def test_beyond_their_ranges_a_table_and_a_correlation_warn(evaluate):
    region = "[[region]]\ncircle = [0, 0, 2]\nconductivity_table = [[0, 20], [30, 10]]\npower = 0.01\n"
    warnings = " ".join(evaluate("thickness = 1\n" + region + in_air("bottom")).warnings)
    assert "Face 1: the Rayleigh number" in warnings and "taken as constant" in warnings


def test_a_sharp_bend_of_a_table_is_not_stepped_over(evaluate):
    table = "conductivity_table = [[20, 100], [40, 100], [45, 20], [500, 20]]"
    region = f"[[region]]\noutline = [[0, 0], [20, 0], [20, 1], [0, 1]]\n{table}\npower = 0.6\n"
    found = evaluate(f"thickness = 1\n{region}[[edge]]\npath = [[0, 0], [0, 1]]\ntemperature = 20", 0.005)
    # By Kirchhoff's transform the table's integral is 6,000 W/m at the hot end, and 2,300 of that lies below 45 °C.
    assert found.physical["max_rise_K"] == pytest.approx(25 + 3700 / 20, rel=0.005)

import math

import numpy as np
import pytest

from core.correlations import plates
from core.correlations.air import air_at
from core.correlations.radiation import STEFAN_BOLTZMANN, gap_emissivity, radiative_film
from core.correlations.surface import surface_film
from core.errors import InputError
from core.values.air_speed import air_speed
from core.values.coolants import coolant_at
from core.values.finishes import emissivity

PRANDTL = 0.705


@pytest.mark.parametrize("temperature", [-95, -10, 37, 62, 125, 350, 480])
def test_air_is_coolprops(temperature):
    ours, theirs = air_at(temperature), coolant_at("air", temperature)
    for name in ("density", "specific_heat", "viscosity", "conductivity"):
        assert getattr(ours, name) == pytest.approx(getattr(theirs, name), rel=0.005)


@pytest.mark.parametrize("rayleigh", [10, 1e3, 2e4, 1e5, 1e7, 1e10])
def test_plates_in_still_air_follow_their_published_forms(rayleigh):
    def prandtl_term(constant, exponent):
        return 1 + (constant / PRANDTL) ** exponent

    vertical = (0.825 + 0.387 * rayleigh ** (1 / 6) / prandtl_term(0.492, 9 / 16) ** (8 / 27)) ** 2
    up, down = rayleigh * prandtl_term(0.322, 11 / 20) ** (20 / 11), rayleigh / prandtl_term(0.492, 9 / 16) ** (16 / 9)
    assert plates.vertical_plate(rayleigh, PRANDTL) == pytest.approx(vertical)
    assert plates.plate_facing_up(rayleigh, PRANDTL) == pytest.approx(
        0.766 * up**0.2 if up < 7e4 else 0.15 * up ** (1 / 3)
    )
    assert plates.plate_facing_down(rayleigh, PRANDTL) == pytest.approx(0.6 * down**0.2)


@pytest.mark.parametrize("temperature", [-100, 25, 200, 600])
def test_a_plate_facing_up_has_no_step_in_any_air(temperature):
    rayleighs = np.geomspace(1e4, 1e5, 500)
    nusselts = [plates.plate_facing_up(rayleigh, air_at(temperature).prandtl) for rayleigh in rayleighs]
    assert abs(np.diff(np.log(nusselts)) / np.diff(np.log(rayleighs))).max() < 0.4


@pytest.mark.parametrize("rayleigh", [1.1e3, 1e4, 5e4, 1e5, 1e6])
def test_a_plate_facing_up_is_near_mcadams(rayleigh):
    assert plates.plate_facing_up(rayleigh, PRANDTL) == pytest.approx(0.54 * rayleigh**0.25, rel=0.2)


def test_a_plate_in_a_stream_has_no_step_at_transition():
    assert plates.plate_in_stream(1e5, PRANDTL) == pytest.approx(0.664 * 1e5**0.5 * PRANDTL ** (1 / 3))
    assert plates.plate_in_stream(500_001, PRANDTL) == pytest.approx(plates.plate_in_stream(5e5, PRANDTL), rel=1e-3)


def test_the_reference_plate_sheds_its_power():
    """A black plate, 100 mm square and vertical in air at 25 °C, sheds 8 W from both faces at a rise of 32.881 K."""
    film = surface_film("sideways", 0.1, 57.881, 25).film + radiative_film(0.9, 57.881, 25)
    assert film * 0.02 * 32.881 == pytest.approx(8, rel=0.005)


def test_a_faint_stream_cools_as_still_air_does_and_a_cold_plate_as_a_warm_one_upside_down():
    assert surface_film("up", 0.025, 60, 20, speed=0.001, run=0.1) == surface_film("up", 0.025, 60, 20)
    assert surface_film("up", 0.025, 20, 60) == surface_film("down", 0.025, 60, 20)


def test_leaving_a_range_is_reported():
    assert not surface_film("sideways", 0.1, 60, 20).warnings
    assert "Rayleigh" in surface_film("sideways", 20, 60, 20).warnings[0]
    assert "Reynolds" in surface_film("up", 1, 60, 20, speed=90, run=50).warnings[0]
    assert "properties" in surface_film("sideways", 0.1, 1500, 20).warnings[0]


def test_radiation_follows_the_fourth_power():
    assert 300 * radiative_film(0.5, 326.85, 26.85) == pytest.approx(0.5 * STEFAN_BOLTZMANN * (600**4 - 300**4))


def test_a_gap_radiates_as_its_openings_let_it():
    # In a cube each face sees each other with a view factor of 0.2, and three of the five are open.
    assert gap_emissivity(1, 1, 1, 1) == pytest.approx(0.6, rel=1e-3)
    assert gap_emissivity(1, 1, 4, 1e5) == pytest.approx(1 / 9, rel=1e-3)
    assert gap_emissivity(0.3, 1, 1e-4, 1) == pytest.approx(0.3, rel=1e-3)
    assert gap_emissivity(0, 1, 1, 1) == 0


def test_air_and_finishes_are_read_as_typed():
    assert air_speed(" Still") == 0
    assert math.isclose(air_speed("400 ft/min"), 2.032)
    assert emissivity("Black-Anodized") == emissivity("black anodised") == emissivity("85%")
    for read, text in ((air_speed, "calm"), (air_speed, "-1"), (emissivity, "1.2"), (emissivity, "blak anodised")):
        with pytest.raises(InputError):
            read(text)

import ht
import pytest

import core
from core.correlations.air import air_at
from core.errors import InputError

FIN = {"frontal_area": 1500, "thickness": 80, "power": 8, "base": "6063", "sink": 25, "fraction": 0.18}
SHAPE, STILL = {"length_ratio": 1, "thickness_ratio": 2}, {"air": "still", "emissivity": "black anodised"}


def test_a_bright_perfect_conductor_is_churchill_and_chus_plate():
    values = FIN | SHAPE | {"air": "still", "emissivity": 0, "base": 1e6, "bend_length": 0}
    physical = core.evaluate("tau-fin", values).physical
    rise, sizes = physical["max_rise_K"], physical["dimensions_mm"]
    air, faces = air_at(25 + rise / 2), 4 * sizes["arm_length"] + 2 * sizes["stem_length"] - sizes["stem_thickness"]
    nusselt = ht.Nu_vertical_plate_Churchill(air.prandtl, air.rayleigh(rise, 0.08) / air.prandtl)
    assert nusselt * air.conductivity * faces / 1000 * rise == pytest.approx(8, rel=1e-3)


@pytest.mark.parametrize("method", ["theory", "fem"])
def test_air_cools_as_its_own_coefficient_does_and_the_maximum_power_reaches_the_limit(method):
    values = FIN | SHAPE | STILL | {"limit": 140}
    result = core.evaluate("tau-fin", values, method=method)
    film = sum(result.physical["films_W_per_m2K"].values())
    assert core.evaluate("tau-fin", FIN | SHAPE | {"film": film}, method=method).mtd == pytest.approx(result.mtd)
    there = core.evaluate("tau-fin", values | {"power": result.physical["max_power_W"]}, method=method)
    assert there.physical["max_rise_K"] == pytest.approx(115, rel=2e-3)
    assert result.physical["mass_g"] == pytest.approx(2.7e-3 * 1500 * 80 * result.derived["built_fraction"], rel=0.005)


@pytest.mark.parametrize(("span", "height"), [(60, 100), (60, 25), (2000, 4)])
def test_no_search_leaves_the_envelope(span, height):
    values = FIN | STILL | {"max_span": span, "max_height": height}
    sizes = core.optimize("tau-fin", values, objective="mtd", method="theory").physical["dimensions_mm"]
    assert 2 * sizes["arm_length"] <= span * (1 + 1e-9) and sizes["stem_length"] <= height * (1 + 1e-9)


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ({}, "film, air: give one"),
        (STILL | {"film": 10}, "not both"),
        ({"air": 2}, "emissivity: air needs it"),
        (STILL | {"max_span": 30, "max_height": 30}, "900 mm²"),
    ],
)
def test_what_cannot_be_done_is_named(more, words):
    with pytest.raises(InputError, match=words):
        core.evaluate("tau-fin", FIN | more, method="theory")


def test_a_bent_end_that_nearly_touches_the_stem_sheds_nothing_inside():
    values = FIN | {"air": "still", "emissivity": 0, "bend_length": 0.9, "bend_thickness": 1, "base": 1e6}
    physical = core.evaluate("tau-fin", values | {"length_ratio": 250, "thickness_ratio": 2}).physical
    rise, sizes = physical["max_rise_K"], physical["dimensions_mm"]
    air, outside = air_at(25 + rise / 2), 2 * sizes["stem_length"] + 4 * sizes["arm_length"]
    nusselt = ht.Nu_vertical_plate_Churchill(air.prandtl, air.rayleigh(rise, 0.08) / air.prandtl)
    assert nusselt * air.conductivity * outside / 1000 * rise == pytest.approx(8, rel=0.03)

"""Expected sizes follow from the definitions of the inch, the pound, the Btu and standard gravity."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.errors import InputError
from core.models.inputs import FlowInput
from core.values import units
from core.values.coolants import Coolant

KINDS = [kind for kind in vars(units).values() if isinstance(kind, units.Kind)]
SPELLINGS = [
    (units.CONDUCTIVITY, 1, "W/m-C|W/mk|W/m•K|w/m-k|W/M-K|W/m°C|W/m/K|W/(K·m)|W m-1 K-1|W·m⁻¹·K⁻¹|W/m.K|W/m*K"),
    (units.CONDUCTIVITY, 1, "W/m x K|W/m ºC|W/m-oC|W/m℃|watts per meter kelvin|W/m degC|J/s-m-K|mW/mm-K|W / m K"),
    (units.CONDUCTIVITY, 1e3, "kW/mC|W/mmK|KW/MK"),
    (units.CONDUCTIVITY, 1e-3, "mW/mK|mW/mk"),
    (units.CONDUCTIVITY, 1.730735, "Btu/hr-ft-F|BTU/hr·ft·°F|Btu/ft-h-R|Btu-ft/hr-ft²-°F|btu/(h ft degF)"),
    (units.CONDUCTIVITY, 0.1442279, "BTU-in/hr-ft²-°F|Btu in/h ft2 F|Btu.in./hr.sq.ft.F"),
    (units.CONDUCTIVITY, 418.4, "cal/cm-s-C|cal/sec/cm/°C"),
    (units.FILM, 1, "W/m2K|W/m^2-K|W/m²°C|W/m**2/K|W m-2 K-1|w/m2c|W/sq m K"),
    (units.FILM, 5.678263, "Btu/hr-ft2-F|BTU/h·ft²·°R"),
    (units.CONTACT, 6.4516e-4, "°C-in²/W|C in2/W|K·in^2/W|in2K/W|°C-in.2/W|C-sq in/watt"),
    (units.CONTACT, 1e-4, "K·cm²/W|°C cm2/W|Kcm2/W|cm2C/W"),
    (units.CONTACT, 0.1761102, "hr-ft2-F/Btu"),
    (units.RESISTANCE, 1, "C/W|°C/W|k/w|degC/Watt"),
    (units.LENGTH, 0.0254, "\"|''|″|”|in.|IN|Inch|inches"),
    (units.LENGTH, 1e-6, "um|µm|μm|microns|micrometre"),
    (units.LENGTH, 35e-6, "oz|OZ|oz.|oz Cu|oz/ft²|ounce"),
    (units.POWER, 1, "w|Watts"),
    (units.POWER, 1e6, "MW"),
    (units.POWER, 0.2930711, "Btu/h|BTU/hr"),
    (units.SPEED, 5.08e-3, "ft/min|LFM|lfm|fpm|feet per minute"),
    (units.FLOW, 1.666667e-5, "L/min|l/min|LPM|litres/min"),
    (units.FLOW, 1e-6, "mL/s|ml/sec|cc/s|cm³/s"),
    (units.FLOW, 6.309020e-5, "gpm|GPM|gal/min"),
    (units.AIR_FLOW, 2.777778e-4, "m³/h|m3/hr|M^3/H|CMH"),
    (units.AIR_FLOW, 4.719474e-4, "CFM|cfm|ft³/min|cu ft/min"),
    (units.PRESSURE, 9.80665, "mmH2O|mm H₂O|mmAq|mm-H2O|mm of water|mmWC|mmWS|mm w.g."),
    (units.PRESSURE, 249.0889, 'inH2O|in. H2O|inch-H2O|inAq|in. w.g.|inWC|"H2O|inches of water|INH2O'),
    (units.PRESSURE, 6894.757, "psi|PSI"),
    (units.PRESSURE, 1e3, "kPa|KPA"),
    (units.PRESSURE, 1e5, "bar|Bar"),
    (units.MASS, 0.4535924, "lb|lbs"),
    (units.MASS, 0.02834952, "oz"),
    (units.MASS, 1e-3, "|g|grams"),
    (units.DENSITY, 1e3, "g/cm³|g/cc|kg/L"),
]


@pytest.mark.parametrize(("kind", "size", "spellings"), SPELLINGS)
def test_units_as_datasheets_print_them(kind, size, spellings):
    found = {unit: kind.read(f"1 {unit}") for unit in spellings.split("|")}
    assert found == pytest.approx(dict.fromkeys(found, size), rel=1e-6)


@pytest.mark.parametrize(
    ("text", "inches"), [('1/8"', 0.125), ("1 1/2 in", 1.5), ('1-1/4"', 1.25), ("¾ in", 0.75), ("2½″", 2.5), ("1'", 12)]
)
def test_fractions(text, inches):
    assert units.LENGTH.read(text) == pytest.approx(0.0254 * inches)


@pytest.mark.parametrize("text", ["2×10⁻⁵", "2 x 10^-5 m2K/W", "2·10-5", "0.2 K cm2/W"])
def test_powers_of_ten(text):
    assert units.CONTACT.read(text) == 2e-5


@pytest.mark.parametrize("text", ["25 c", "25 deg C", "25℃", "77 f", "77 degrees Fahrenheit", "536.67 °R", "298.15 k"])
def test_a_temperature_keeps_its_zero_in_any_spelling(text):
    assert units.TEMPERATURE.read(text) == pytest.approx(25)


@pytest.mark.parametrize(
    ("kind", "text"), [(units.POWER, "5 mw"), (units.POWER, "5 Mw"), (units.CONDUCTIVITY, "26 MW/MK")]
)
def test_milli_or_mega_is_never_guessed(kind, text):
    with pytest.raises(InputError, match="ambiguous"):
        kind.read(text)


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        *[(units.FILM, "5 W/mmK"), (units.FILM, "5 W/mK"), (units.CONDUCTIVITY, "5 W/cm"), (units.POWER, "5 Btu")],
        *[(units.CONTACT, "1 °C/W"), (units.LENGTH, "1/0 in"), (units.LENGTH, "1 m/"), (units.PRESSURE, "5 mm")],
        *[(units.TEMPERATURE, "25 deg"), (units.RATIO, "5°"), (units.LENGTH, "5'6\""), (units.RATIO, "5 *")],
    ],
)
def test_a_unit_of_another_kind_is_refused(kind, text):
    with pytest.raises(InputError, match="is not"):
        kind.read(text)


@given(st.sampled_from(KINDS), st.sampled_from(["SI", "US"]), st.floats(1e-3, 1e3))
def test_what_is_shown_reads_back(kind, system, value):
    assert kind.read(kind.show(value, system, digits=15)) == pytest.approx(value, rel=1e-9)


def test_a_flow_by_mass_takes_the_coolants_density():
    flow, glycol = FlowInput("flow", "Flow", "", high=1e-2), Coolant(1050, 3600, 2e-3, 0.45, 100)
    assert glycol.volume_flow(flow.read("63 kg/h")) == pytest.approx(1e-3 / 60)
    assert glycol.volume_flow(flow.read("1")) == pytest.approx(1e-3 / 60)
    with pytest.raises(InputError, match="10 kg/s"):
        flow.read("20 kg/s")


@pytest.mark.parametrize("mark", ["˝", "ʺ", "〃", "＂", "“", "‶", "´´", "``", "’’", "‘‘", "′′"])
def test_an_inch_mark_as_web_pages_print_it(mark):
    assert units.LENGTH.read(f"2{mark}") == 0.0508


def test_gr_is_grams():
    assert units.MASS.read("300 gr") == units.MASS.read("300 gm") == 0.3


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        *[(units.MASS, unit) for unit in ("mt", "ton", "ct", "dr", "u", "grain")],
        *[(units.LENGTH, unit) for unit in ("pc", "rd", "am", "pm", "li")],
        *[(units.PRESSURE, "mPa"), (units.PRESSURE, "Ba"), (units.SPEED, "c"), (units.POWER, "PW")],
    ],
)
def test_an_obscure_unit_is_more_likely_a_slip(kind, text):
    with pytest.raises(InputError, match="is not"):
        kind.read(f"3 {text}")


def test_rare_units_that_engineers_use_are_read():
    assert units.POWER.read("1 hp") == pytest.approx(745.7, rel=1e-5)
    assert units.PRESSURE.read("760 torr") == pytest.approx(101325)
    assert units.MASS.read("2 kilograms") == 2

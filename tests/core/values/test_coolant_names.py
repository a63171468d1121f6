import pytest

from core.errors import InputError
from core.values.coolants import coolant_at, fluid_code

NAMES = {
    "Water": "water|DI water|DI-water|D.I. Water|deionised water|de-ionized water|DIW|distilled water|H2O|water (DI)|"
    "pure water|100% water|tap water",
    "Air": "air|Dry air",
    "INCOMP::MEG[0.3]": "ethylene glycol 30%|30% ethylene glycol|ethyleneglycol30|EG30|meg-30%|Ethylene_Glycol_30|"
    "30 % EG|30% EGW|30 wt% ethylene glycol in water|30% ethylene glycol / 70% water|70% water, 30% MEG|"
    "water + 30% monoethylene glycol|water/ethylene glycol 70/30 by mass|EGW 30:70 w/w|ethylene glycol (30%)|"
    "30% water/EG|ethylene glycol 30% in DI water|30 percent aqueous ethylene glycol solution|30% WEG|EG/W 30%",
    "INCOMP::MEG[0.275]": "ethylene glycol 27.5%|27,5 % ethylene glycol",
    "INCOMP::MPG[0.25]": "PG25|PG-25|25% propylene glycol|PGW 25%|propylene glycol:water 1:3 by weight",
    # 556.7 kg of glycol and 499.1 kg of water.
    "INCOMP::MEG[0.5273]": "50/50 EGW by volume|50% v/v EG|ethylene glycol 50 vol%|WEG 50-50 (vol.)|"
    "1:1 EG/water by volume",
    "INCOMP::AEG[0.6]": "60/40 EGW by volume",
}


@pytest.mark.parametrize("code", NAMES)
def test_coolants_as_people_name_them(code):
    names = NAMES[code].split("|")
    assert {name: fluid_code(name) for name in names} == dict.fromkeys(names, code)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("50/50 EGW", "'ethylene glycol 50% by volume' or 'ethylene glycol 50% by mass'"),
        ("water/propylene glycol 70/30", "'propylene glycol 30% by volume'"),
        ("60/40 WEG by volume", "how much"),
        ("30/70 ethylene glycol by mass", "how much"),
        ("30/60 EGW by mass", "how much"),
        ("ethylene glycol 40% water", "how much"),
        ("ethylene glycol 0.3", "how much"),
        ("ethylene glycol", "how much"),
        ("EG 30% by mass by volume", "how much"),
        ("30% glycol", "which glycol"),
        ("ethylene glycol 70%", "up to 60%"),
        ("polyethylene glycol 30%", "not a known"),
        ("diethylene glycol 30%", "not a known"),
        ("ethylene glycol -30%", "not a known"),
        ("sea water", "not a known"),
        ("water 30%", "not a known"),
        ("10% EG 20% PG", "not a known"),
    ],
)
def test_what_is_in_doubt_is_refused(name, message):
    with pytest.raises(InputError, match=message):
        fluid_code(name)


def test_the_two_tables_meet_where_one_takes_over():
    """Melinder's goes by mass and ASHRAE's by volume, so this also checks the conversion between the two."""
    below, above = (coolant_at(f"ethylene glycol {percent}% by volume", 20) for percent in (57.3, 57.4))
    assert above.specific_heat == pytest.approx(below.specific_heat, rel=0.02)
    assert above.viscosity == pytest.approx(below.viscosity, rel=0.03)

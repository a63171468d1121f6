"""Which column is the heat, and in what unit. Each map heats a plate of 40 × 20 mm, or 8 cm²."""

import json

import pytest
import shapely

from core.errors import InputError
from core.models.file_inputs import MapInput
from core.readers.power_maps import read_power_map
from core.readers.tables.choices import split_choices

PLATE = shapely.box(0, 0, 40, 20)
PLACES = "centre x (mm),centre y,width,height"
LEFT, RIGHT = "10,10,20,20", "30,10,20,20"


def read(text, choices="", scaled=False):
    choices = split_choices(f"map.csv{choices}")[1]
    return read_power_map("map.csv", PLATE, data=text.encode(), choices=choices, scaled=scaled)


def listed(names, first, second):
    return f"ref,{PLACES},{names}\nU1,{LEFT},{first}\nU2,{RIGHT},{second}\n"


@pytest.mark.parametrize(
    ("heading", "watts"),
    [
        *[(f"Heat flux ({power} W/m²)", 16) for power in ("×10⁴", "10^4", "x10^4", "1e4", "x 10000")],
        *[(text, 0.004) for text in ("P (10^-3 W)", "P / 10⁻³ W", "# in units of 1e-3 W", "功率（mW）", "P (×10³ µW)")],
        *[
            (text, 4)
            for text in ("10x10 mm die", "Board 60 mm x 100 mm", "Step 1e-3 s", "At 50% load", "Saved 2024-10-3")
        ],
        *[(text, 4) for text in ("Total power (10 W)", "Power [W] (1e-3 s)", "Rev A/10", "E-10 (W)", "Duty in %: 80")],
        *[(text, 4) for text in ("Board (10 W)", "Die 100 x 100", "Rev 3/10", "Power (W) ±5%", "Run 10-2 (W)")],
    ],
)
def test_a_power_of_ten_in_the_unit_counts(heading, watts):
    assert read(f"{heading}\n2;2\n").total == pytest.approx(watts)


@pytest.mark.parametrize(
    "heading",
    [
        *["P×10³ (W)", "Power (W) x 1000", "Power (W x 10^-3)", "Power (x1000)", "Power (10^-3)", "Power (0.1 W)"],
        *["# multiply by 0.5", "Flux (100 W/m2)", "# scale factor: 20", "Power in thousands of W", "Flux 10^4 W/m2"],
    ],
)
def test_any_other_multiplier_is_refused_until_the_unit_is_chosen(heading):
    with pytest.raises(InputError, match="multiply"):
        read(f"{heading}\n2;2\n")
    assert read(f"{heading}\n2;2\n", "#power_unit=mW").total == pytest.approx(0.004)


@pytest.mark.parametrize(
    "text",
    [
        listed("power,unit", "1500,mW", "500,mW"),
        listed("power,Units", "1.5,W", "500,mW"),
        listed("power unit,power", "mW,1500", "W,0.5"),
        listed("power,", "1500,mW", "500,mW"),
        listed("value,unit", "1500,mW", "500,mW"),
        listed("power,unit", "0.375,W/cm2", "0.125,W/cm2"),
        listed("power,unit", "1.5,ALU", "0.5,FPU"),
        listed("P (10^-3 W)", "1500", "500"),
        listed("Value,Power (W)", "100,1.5", "47,0.5"),
        listed("Value (W)", "1.5", "0.5"),
        listed("Rth (K/W),Power", "30,1.5", "40,0.5"),
        listed("Theta JA °C/W,P,k (W/mK),Rjc_K_per_W", "30,1.5,3,1", "40,0.5,3,1"),
        listed("Heatsink,Power net,Load (A),Power (%),Power (W)", "yes,VCC,3,75,1.5", "no,VDD,1,25,0.5"),
        "ref,left,bottom,w,h,unit,power,unit\nU1,0,0,2,2,cm,1.5,W\nU2,2,0,2,2,cm,500,mW\n",
        "Designator,Ref X,Ref Y,Mid X,Mid Y,Pad X,Pad Y,Width,Height,Power\n"
        "U1,1,1,10,10,2,2,20,20,1.5\nU2,21,1,30,10,22,2,20,20,0.5\n",
        "ref,U1,U2\nleft,0,20\nbottom,0,0\nwidth,20,20\nheight,20,20\npower (mW),1500,500\n",
        "left,bottom,w,h,power (mW)\n0;0;20;20;1500\n20;0;20;20;500\n",
    ],
)
def test_the_heat_of_a_list(text):
    assert read(text).grid.tolist() == [pytest.approx([1.5, 0.5])]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (listed("Value", "100", "47"), "no column holds a power"),
        (listed("Rth (K/W)", "30", "40"), "no column holds a power"),
        (listed("Heat sink (°C/W)", "30", "40"), "no column holds a power"),
        (listed("power,unit", "15,dBm", "5,dBm"), "not to hold watts"),
        (listed("power,unit", "15,mW", "5,"), "Line 3 has no unit"),
        (listed("power,unit", "15,mW", "5,mA"), "Line 3"),
        (listed("power (W),unit", "15,mW", "5,mW"), "Line 2 has the unit mW"),
        (listed("Power W (Btu/h)", "15", "5"), "two units"),
        ("Name,Power\nCell_0_0,1\nCell_0_1,2\nCell_1_0,1\nCell_1_1,3\n", "list of components"),
        ("Cell_0_0,1,85\nCell_0_1,2,90\n", "list of components"),
        ("A1,1\nA2,2\nB1,1\nB2,3\n", "list of components"),
        ("zone 1,1\nzone 2,2\nzone 3,1\n", "list of components"),
        ("R1,1\nR2,2\nR3,1\n", "list of components"),
        ("id,power\n1,0.5\n2,0.25\n3,1\n", "list of components"),
    ],
)
def test_what_is_not_certainly_heat_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        *[f"{heading}\n75;25\n" for heading in ("Power (% of total)", "[%]", "Percent", "Share", "Relative power")],
        "75%;25%\n",
        listed("Power (%)", "75", "25"),
        listed("Power", "75 %", "25 %"),
        listed("power,unit", "75,%", "25,%"),
    ],
)
def test_shares_need_a_power(text):
    with pytest.raises(InputError, match="shares"):
        read(text)
    shares = read(text, scaled=True)
    assert (shares.grid / shares.total).tolist() == [pytest.approx([0.75, 0.25])]


@pytest.mark.parametrize(
    ("text", "choices"),
    [
        (listed("typical power,max power", "1,1.5", "0.2,0.5"), "#power=max power"),
        (listed("Value", "1500", "500"), "#power=6#power_unit=mW"),
        (f"{LEFT},1.5\n{RIGHT},0.5\n", "#x=1#y=2#width=3#height=4#power=5#anchor=centre"),
        ("x,y,width,length,height,power\n0,0,2,2,0.1,1.5\n2,0,2,2,0.1,0.5\n", "#height=4#anchor=corner#length_unit=cm"),
        ("core0,core1\n1.5,0.5\n", "#form=grid"),
        ("1,500;500\n", "#decimal=point#power_unit=mW"),
    ],
)
def test_choices_settle_a_refusal(text, choices):
    with pytest.raises(InputError):
        read(text)
    assert read(text, choices).grid.tolist() == [pytest.approx([1.5, 0.5])]


def test_the_separator_is_chosen():
    assert read("1,5\n2,5\n", "#separator=comma").total == 13
    assert read("1,5\n2,5\n", "#separator=semicolon").total == 4


def test_a_project_carries_the_choices(tmp_path):
    entry = MapInput("power_map", "Power map", "")
    (tmp_path / "map.csv").write_text("1;3\n")
    stored = json.dumps(entry.to_carry(f"{tmp_path}/map.csv#power_unit=W/cm2"))
    assert entry.from_carried(json.loads(stored)).over(40, 20).total == pytest.approx(16)

"""Each file holds one curve: 3, 2.5 and 0 units of pressure at 0, 10 and 20 units of flow."""

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.errors import InputError
from core.models.file_inputs import FanInput
from core.readers.traced_curves import tidied

CFM, MM_OF_WATER = 0.3048**3 / 60, 9.80665
POINTS = "0,3\n10,2.5\n20,0\n"
FAN = FanInput("fan", "Fan", "")


def read(folder, text, choices=""):
    (folder / "fan.csv").write_text(text, encoding="utf-8")
    return FAN.read(f"{folder / 'fan.csv'}{choices}")


def check(curve, flow, pressure):
    assert curve.flows == pytest.approx([0, 10 * flow, 20 * flow])
    assert curve.pressures == pytest.approx([3 * pressure, 2.5 * pressure, 0])


@pytest.mark.parametrize(
    ("name", "size"),
    [
        *[(f"Q ({power} m3/s)", 1e-3) for power in ("10^-3", "×10⁻³", "x10^-3", "1e-3", "10-3", "x 0.001", "10**-3")],
        *[(name, 1e-3) for name in ("Q / 10⁻³ m³/s", "Q [10^(-3) m^3/s]", "Q in 1E-03 m3/s", "Q (×10⁻³m³/s)", "dm³/s")],
        ("Flow (x100 CFM)", 100 * CFM),
        *[
            (name, CFM)
            for name in ("Q (ACFM)", "scfm", "C.F.M.", "風量【CFM】", "风量（CFM）", "风量CFM", "Q <CFM>", "Q {cfm}")
        ],
        *[(name, CFM) for name in ("Flow CFM (ft³/min)", "cu.ft./min", "120x100 fan (CFM)", "At 1000 rpm (CFM)")],
        *[(name, 1 / 60) for name in ("風量［㎥／min］", "풍량(CMM)", "Q〔m³/min〕")],
        ("Расход (м³/ч)", 1 / 3600),
    ],
)
def test_units_of_flow_as_makers_print_them(tmp_path, name, size):
    check(read(tmp_path, f"{name},Pa\n{POINTS}"), size, 1)


@pytest.mark.parametrize(
    ("name", "size"),
    [
        *[(name, MM_OF_WATER) for name in ("静圧（mmH₂O）", "mmCE", "p (mm c.a.)", "kgf/m²", "мм вод. ст.", "mmAq")],
        *[(name, 25.4 * MM_OF_WATER) for name in ("SP (iwg)", "IWC", "in. w. g.", "P (˝H2O)", "Pressure in in H2O")],
        *[("N/m²", 1), ("Па", 1), ("daPa", 10), ("p (10² Pa)", 100)],
    ],
)
def test_units_of_pressure_as_makers_print_them(tmp_path, name, size):
    check(read(tmp_path, f"CFM,{name}\n{POINTS}"), CFM, size)


@pytest.mark.parametrize(
    "text",
    [
        "flow (CFM), pressure (Pa)\n0,0; 3,0\n10,0; 2,5\n20,0; 0,0\n",
        "flow (CFM),pressure (Pa)\n0\t3\n10\t2.5\n20\t0\n",
        "flow(CFM),pressure(Pa)\n0 3\n10 2.5\n20 0\n",
        "# flow(CFM),pressure(Pa)\n0;3\n10;2.5\n20;0\n",
        "Air flow (CFM) Static pressure (Pa)\n0;3\n10;2.5\n20;0\n",
        "flow (CFM);pressure (Pa)\n" + POINTS,
        "flow, CFM;pressure, Pa\n" + POINTS,
        "flow (CFM)\tpressure (Pa)\n" + POINTS,
        "风量（CFM），风压（Pa）\n" + POINTS,
        "flow,pressure\nCFM,Pa\n0;3\n10;2.5\n20;0\n",
        "Flow (CFM),0,10,20\nPressure (Pa),3,2.5,0\n",
        "Model 7, 12 V\nPoint;1;2;3\nPa;3;2,5;0\nCFM;0;10;20\nrpm;3100;3000;3200\n",
        "Flow\tCFM\t0\t10\t20\nPressure\tPa\t3\t2.5\t0\n",
        "Flow (CFM) 0 10 20\nPressure (Pa) 3 2.5 0\n",
        "flow,unit,pressure,unit\n0,CFM,3,Pa\n10,CFM,2.5,Pa\n20,CFM,0,kPa\n",
    ],
)
def test_layouts(tmp_path, text):
    check(read(tmp_path, text), CFM, 1)


@pytest.mark.parametrize(
    ("header", "message"),
    [
        ("Airflow m3/min (CFM),Pa", "two units, m3/min and CFM.*#flow_unit="),
        ("CFM,Pa [inH2O]", "two units.*#pressure_unit="),
        ("CFM / CMH,Pa", "two units"),
        *[(f"{name},Pa", "multiply") for name in ("Q×10³ (m³/s)", "Q (m3/s x 10^-3)", "Q x1000 m3/s", "Q (100 CFM)")],
        *[(f"{name},Pa", "multiply") for name in ("CFM/100", "thousands of CFM", "Q (CFM) (10^2)", "Q 10-3 m3/s")],
        ("All flows x 1000\nCFM,Pa", "multiply"),
    ],
)
def test_a_doubtful_unit_is_refused_until_it_is_chosen(tmp_path, header, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, f"{header}\n{POINTS}")
    check(read(tmp_path, f"{header}\n{POINTS}", "#flow_unit=1e-3 m3/s#pressure_unit=Pa"), 1e-3, 1)


def test_columns_are_chosen_by_number_or_by_name(tmp_path):
    check(read(tmp_path, POINTS, "#flow=1#pressure=2#flow_unit=CFM#pressure_unit=Pa"), CFM, 1)
    check(read(tmp_path, "CFM,7 V (Pa),12 V (Pa)\n0,1,3\n10,0.5,2.5\n20,0,0\n", "#pressure=12 v"), CFM, 1)


@pytest.mark.parametrize(
    ("choices", "message"),
    [
        ("#flo=1", "Did you mean flow"),
        ("#flow=9", "no column '9'"),
        ("#flow=1#pressure=1", "one column"),
        ("#flow=1#flow=2", "twice"),
        ("#flow_unit=Pa", "not the unit of a flow"),
        ("#sheet=A", "Only a workbook"),
        ("#decimal=dot", "point or comma"),
    ],
)
def test_a_wrong_choice_gets_a_message(tmp_path, choices, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, f"CFM,Pa\n{POINTS}", choices)


def test_a_files_own_name_may_look_like_a_choice(tmp_path):
    (tmp_path / "fan#v=12.csv").write_text(f"CFM,Pa\n{POINTS}")
    check(FAN.read(str(tmp_path / "fan#v=12.csv")), CFM, 1)


def test_a_sheet_is_chosen(tmp_path):
    book = openpyxl.Workbook()
    for title, unit in (("7 V", "Pa"), ("12 V", "kPa")):
        sheet = book.create_sheet(title)
        for row in (["CFM", unit], [0, 3], [10, 2.5], [20, 0]):
            sheet.append(row)
    book.save(tmp_path / "fans.xlsx")
    with pytest.raises(InputError, match="#sheet=7 V"):
        FAN.read(f"{tmp_path}/fans.xlsx")
    check(FAN.read(f"{tmp_path}/fans.xlsx#sheet=12 V"), CFM, 1000)


@pytest.mark.parametrize(
    ("points", "flows", "pressures"),
    [
        ("-0.1,61\n-0.02,60\n10,36\n20,0", [0, 10, 20], [60.5, 36, 0]),
        ("0,60\n10,36.5\n10,35.5\n20,0", [0, 10, 20], [60, 36, 0]),
        ("0,60\n10,36\n9.9,33\n20,0", [0, 9.9, 10, 20], [60, 36, 33, 0]),
        ("20,0\n9.9,30\n10,31\n6,25\n0,60", [0, 6, 9.9, 10, 20], [60, 25, 31, 30, 0]),
    ],
)
def test_a_traced_curve_is_tidied_and_says_so(tmp_path, points, flows, pressures):
    curve = read(tmp_path, f"L/s,Pa\n{points}\n")
    assert 1000 * np.array(curve.flows) == pytest.approx(flows) and curve.pressures == pytest.approx(pressures)
    assert "tidied" in curve.warnings[0] and FAN.from_carried(curve.to_json()).warnings == curve.warnings


@given(st.integers(0, 1000))
def test_tidying_keeps_a_shaky_trace_on_its_line(seed):
    random, along = np.random.default_rng(seed), np.linspace(0, 1, 150)
    flows, pressures = ((line + random.uniform(-0.005, 0.005, 150)).round(3) for line in (along, 1 - along))
    points, _ = tidied(flows, pressures, list(range(150)))
    assert (np.diff(points[:, 0]) > 0).all() and abs(points.sum(axis=1) - 1).max() < 0.02


@given(st.text("CFMPa01.5,; \n#(x^-", max_size=40), st.sampled_from(["", "CFM,Pa\n", "CFM,0,1\n", "q,unit,Pa\n"]))
def test_any_text_gives_a_curve_or_a_message(tmp_path_factory, text, header):
    try:
        assert len(read(tmp_path_factory.getbasetemp(), header + text).flows) > 1
    except InputError as error:
        assert "fan.csv" in str(error)

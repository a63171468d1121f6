import json

import openpyxl
import pytest

from core.errors import InputError
from core.readers.fan_curves import read_fan_curve
from core.values.fans import FanCurve

CFM, INCH_OF_WATER = 0.3048**3 / 60, 0.0254 * 9806.65


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "fan.csv").write_bytes(text.encode(encoding))
    return read_fan_curve(tmp_path / "fan.csv")


@pytest.mark.parametrize(
    ("text", "flow", "pressure"),
    [
        ("Flow (CFM),Pressure (inH2O)\n0,3\n10,2.5\n20,0\n", CFM, INCH_OF_WATER),
        ("Static pressure [Pa];Airflow [m³/h]\n0;20\n2,5;10\n3;0\n", 1 / 3600, 1),
        ("Model 4412, 12 V, 3000 rpm\n\nQ\tdp\nL/s\tmm H2O\n0\t3\n10\t2.5\n20\t0\nSource: datasheet\n", 1e-3, 9.80665),
        ("# flow_m3h dp_Pa\n0 3\n10 2.5\n20 0\n", 1 / 3600, 1),
        ("Air flow (m3/min) Static pressure (mmAq)\n0 3\n10 2.5\n20 0\n", 1 / 60, 9.80665),
        ("# Flow in CFM, pressure in inches of water\nflow,pressure\n0,3\n10,2.5\n20,0\n", CFM, INCH_OF_WATER),
        ("0 CFM,3 Pa\n10 CFM,2.5 Pa\n20 CFM,0 Pa\n", CFM, 1),
        (
            "Point,cfm,m3/h,in. w.g.,Pa,rpm\nA,0,0,3,747,3100\nB,10,17,2.5,623,3000\nC,20,34,0,0,3200\n",
            CFM,
            INCH_OF_WATER,
        ),
        (",Q/(l/s),total (Pa),static (Pa)\n,10,4,2.5\n,0,3,3\n,20,5,0\n,20,5,0\n", 1e-3, 1),
        ('CFM,"P (""H2O)"\n0,3\n10,2.5\n20,0\n', CFM, INCH_OF_WATER),
    ],
)
@pytest.mark.parametrize("encoding", ["cp1252", "utf-16"])
def test_curves_as_people_save_them(tmp_path, text, flow, pressure, encoding):
    curve = read(tmp_path, text, encoding)
    assert curve.flows == pytest.approx([0, 10 * flow, 20 * flow])
    assert curve.pressures == pytest.approx([3 * pressure, 2.5 * pressure, 0])


def test_a_workbook_with_a_stall(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Fan"], [], ["Pa", "L/s"], [40, 0], [22, 4], [24, 6], [0, 10]):
        book.active.append(row)
    book.save(tmp_path / "fan.xlsx")
    curve = read_fan_curve(tmp_path / "fan.xlsx")
    assert curve.flows == pytest.approx((0, 0.004, 0.006, 0.01)) and curve.pressures == (40, 22, 24, 0)
    assert FanCurve.from_json(json.loads(json.dumps(curve.to_json()))) == curve


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no table"),
        ("0,30\n10,25\n20,0\n", "no unit for its flows or its pressures"),
        ("flow,pressure\n0,30\n10,25\n", "no unit"),
        ("CFM,pressure (mm)\n0,30\n10,25\n", "no unit for its pressures"),
        ("CFM,Pa\n0,30\n", "at least two points"),
        ("CFM,Pa\n0,30\n10,\n20,0\n", "Line 3, column 2"),
        ("CFM,Pa\nshut,30\n10,20\n20,0\n", "Line 2, column 1: 'shut'"),
        ("CFM,Pa\n0,30\n10,-2\n", "Line 3, column 2: '-2' is negative"),
        ("CFM,Pa\n0,30\n10,2,5\n", "Line 3.*more values"),
        ("CFM,Pa\n0,0\n10,25\n", "must fall"),
        ("CFM,12 V (Pa),7 V (Pa)\n0,30,12\n10,20,0\n", "more than one curve"),
        ("CFM,Pa\n0,30\n20,0\n0,12\n10,0\n", "Lines 2 and 4"),
        ("CFM,Pa\n0,30\n12,20\n20,0\n1,12\n10,0\n", "more than one curve"),
    ],
)
def test_doubtful_curves_get_a_message(tmp_path, text, message):
    with pytest.raises(InputError, match=f"fan.csv.*{message}"):
        read(tmp_path, text)


@pytest.mark.parametrize("data", [None, {}, {"name": "", "flows_m3_per_s": [0, "x"], "pressures_Pa": [1, 0]}])
def test_a_damaged_stored_curve_gets_a_message(data):
    with pytest.raises(InputError, match="damaged"):
        FanCurve.from_json(data)


def test_a_traced_curve_may_overshoot_its_axes(tmp_path):
    (tmp_path / "fan.csv").write_text("L/s,Pa\n-0.02,60\n10,36\n20,-0.1\n")
    curve = read_fan_curve(tmp_path / "fan.csv")
    assert (curve.flows, curve.pressures) == ((0, 0.01, 0.02), (60, 36, 0))

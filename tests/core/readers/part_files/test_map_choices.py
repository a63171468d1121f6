import pytest

from core.errors import InputError
from core.readers.part_files.reading import read_part
from core.studies.study import Study

PART = 'unit = "mm"\nthickness = 1\n[[region]]\noutline = [[0, 0], [40, 0], [40, 20], [0, 20]]\nconductivity = 50\n'
EDGE = "[[edge]]\npath = [[0, 0], [0, 20]]\ntemperature = 25\n"


def watts(folder, lines):
    (folder / "map.csv").write_text("Power (%)\n75;25\n")
    (folder / "part.toml").write_text(f"{PART}{lines}\n{EDGE}")
    return read_part(folder / "part.toml").regions[0].watts


def test_a_part_file_gives_choices_after_the_maps_name(tmp_path):
    assert watts(tmp_path, 'power_map = "map.csv#power_unit=W/cm2"') == pytest.approx(400)


def test_shares_need_a_power(tmp_path):
    assert watts(tmp_path, 'power_map = "map.csv"\npower = 3') == pytest.approx(3)
    with pytest.raises(InputError, match="shares"):
        watts(tmp_path, 'power_map = "map.csv"')
    values = {"width": "40", "length": "60", "height": "30", "base": "209", "sink": "25", "air": "2"}
    values |= {"emissivity": "0.1", "power_map": str(tmp_path / "map.csv")}
    assert Study("optimize", "heat-sink", values | {"power": "3"}).case()
    with pytest.raises(InputError, match="shares"):
        Study("optimize", "heat-sink", values).case()

import pytest

from core.errors import InputError
from core.readers.part_files.syntax import parse_toml


@pytest.mark.parametrize("key", ["dxf", "power_map", "floorplan"])
@pytest.mark.parametrize(
    ("typed", "path"),
    [
        (r'"maps\top.csv"', "maps/top.csv"),
        (r'"..\new\rev\board\fan.csv" # a\b', "../new/rev/board/fan.csv"),
        (r'"C:\Users\me\die.csv"', "C:/Users/me/die.csv"),
        (r'"\\server\temp\a.csv"', "//server/temp/a.csv"),
        (r'"""maps\top.csv"""', "maps/top.csv"),
        (r'"maps\\top.csv"', "maps/top.csv"),
        (r"'maps\top.csv'", "maps/top.csv"),
        (r'"caf\u00e9.csv"', "café.csv"),
    ],
)
def test_a_path_as_windows_writes_it(key, typed, path):
    read = parse_toml(f'name = "a\\tb"\n{key} = {typed}\n')
    assert (read["name"], read[key].replace("\\", "/")) == ("a\tb", path)


@pytest.mark.parametrize(
    ("slip", "line", "advice"),
    [
        ("power = 1\npower = 2", 3, "'power' is given twice"),
        ("path = [1]\npath = [\n 2,\n]", 3, "'path' is given twice"),
        ("[edge]\n[edge]", 3, "double brackets"),
        ("[edge]\n[[edge]]", 3, "double brackets"),
        ("[[edge]", 2, "Close a heading"),
        ("[[edge]] power = 1", 2, "line to itself"),
        ("power = 1,5", 2, "Decimals take a point"),
        ("power = 1,5 W", 2, "Decimals take a point.*in quotes"),
        ("power = 5 W", 2, "unit goes in quotes"),
        ("ambient = 25°C", 2, "unit goes in quotes"),
        ("circle = [0, 0, 5mm]", 2, "unit goes in quotes"),
        ("power = .5", 2, "digit on each side"),
        ("circle = [0, 05, 5.]", 2, "digit on each side"),
        ("material = copper", 2, "Text goes in quotes"),
        ("material = Al 6061", 2, "Text goes in quotes"),
        ("in = [top, core]", 2, "Text goes in quotes"),
        ("material = “copper”", 2, "straight quotes"),
        ('material = "copper', 2, "quote is not closed"),
        ('thickness = 0.1"', 2, "For inches"),
        ("hole = True", 2, "true or false"),
        ("power: 5", 2, "a key, = and its value"),
        ("power 5", 2, "a key, = and its value"),
        ("power map = 5", 2, "no spaces"),
        ("power =", 2, "value is missing"),
        ("power = 5,", 2, "no comma or semicolon"),
        ("power = 5;", 2, "no comma or semicolon"),
        ("power = 5 // watts", 2, "comment starts with #"),
        ("film = 5, ambient = 25", 2, "line of its own"),
        ("power = 2*3", 2, "Arithmetic"),
        ("ambient = −5", 2, "minus sign"),
        ("circle = 0, 0, 5", 2, "square brackets"),
        ("path = [(0, 0), (1, 0)]", 2, "square brackets"),
        ("path = [[0, 0] [1, 0]]", 2, "comma between"),
        ("circle = [0 0 5]", 2, "comma between"),
        ("path = [\n [0, 0]\n [1, 0],\n]", 4, "line before"),
        ("path = [[0, 0], [1, 0]", 2, "not closed"),
        ("path = [[0, 0], [1, 0]]]", 2, "too many"),
        (r'name = "a\q"', 2, "backslash"),
        ("<<<<<<< HEAD", 2, "merge conflict"),
    ],
)
@pytest.mark.parametrize("rest", ["", "\n\nfilm2 = 1\n"], ids=["last", "followed"])
def test_a_slip_gets_its_line_and_advice_that_fits(slip, line, advice, rest):
    with pytest.raises(InputError, match=f"at line {line}: .*{advice}") as refusal:
        parse_toml(f'unit = "mm" # it\'s [x\n{slip}{rest}')
    assert ("Decimals" in str(refusal.value)) == ("Decimals" in advice)

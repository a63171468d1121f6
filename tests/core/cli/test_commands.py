import json
import subprocess
import sys
from pathlib import Path

import ezdxf
import pytest

from core.cli.commands import run_command
from core.models.catalogue import MODELS

MAIN = Path(__file__).parents[3] / "main.py"
DISC = [
    "radius=20mm",
    "thickness=2mm",
    "power=5W",
    "base=0.96",
    "conductor=copper",
    "sink=25",
    "inserts=16",
    "fraction=8%",
]


@pytest.fixture
def cli(capsys):
    def call(command, *words):
        status = run_command(command, list(map(str, words)), {})
        return status, *capsys.readouterr()

    return call


def test_an_export_never_takes_the_place_of_the_project(cli, tmp_path):
    status, _, message = cli("evaluate", "rim-disc", "--save", tmp_path / "a.csv", "--export", tmp_path / "a.csv")
    assert status == 2 and "project's own file" in message and not (tmp_path / "a.csv").exists()


def test_a_result_has_the_contracts_keys(cli):
    result = json.loads(cli("evaluate", "rim-disc", *DISC, "slenderness=50", "--json")[1])
    keys = "model method objective inputs design mtd entransy error derived physical warnings seconds".split()  # noqa: SIM905
    assert list(result)[:12] == keys
    assert result["derived"]["length"] == pytest.approx(0.8862, abs=1e-4)
    assert result["physical"]["resistance_K_per_W"] == pytest.approx(2.956, rel=2e-3)
    theory = json.loads(cli("evaluate", "rim-disc", "--method", "theory", "--json")[1])
    assert (theory["error"], theory["physical"], theory["objective"]) == (None, None, None)


@pytest.mark.parametrize(
    ("words", "named"),
    [
        ([*DISC[1:], "radius=5kg"], ["radius", "length"]),
        ([*DISC[1:], "radius=-5mm"], ["radius"]),
        ([*DISC[1:], "radius=1,500"], ["radius", "ambiguous"]),
        (["fraction=nan"], ["fraction"]),
        (["fracton=0.1"], ["fracton", "fraction"]),
        (["slenderness=900"], ["slenderness", "do not fit"]),
        (["inserts=2.5"], ["inserts", "whole"]),
        (["inserts=2001"], ["inserts", "2,000"]),
        (["slenderness=9..3"], ["slenderness", "backwards"]),
        ([*DISC, "conductivity_ratio=5"], ["conductivity_ratio", "conductor", "base"]),
        (["radius=20mm"], ["thickness", "power", "base", "conductor", "sink"]),
        ([*DISC, "limit=20"], ["limit"]),
        ([*DISC, "feature=9mm"], ["feature"]),
        (["--tolerance", "0"], ["tolerance"]),
        (["--export", "a.doc"], ["a.doc", ".dxf"]),
        (["--method", "guess"], ["method", "theory"]),
    ],
)
def test_bad_input_gets_one_message_that_names_it(cli, words, named):
    status, printed, message = cli("evaluate", "rim-disc", *words)
    assert (status, printed, message.count("\n")) == (2, "", 1)
    assert [word for word in named if word not in message] == []


def test_a_theory_only_choice_is_refused_by_finite_elements(cli):
    status, _, message = cli("evaluate", "channel-disc", "hot_spot=rim")
    assert status == 2 and "hot_spot" in message


def test_too_large_a_sweep_is_refused(cli):
    status, _, message = cli("sweep", "tau-fin", "--vary", "fraction=0.1..0.2:400", "--vary", "convection=0.1..1:400")
    assert status == 2 and "100,000" in message


@pytest.mark.parametrize("name", MODELS)
def test_models_lists_every_input(cli, name):
    printed = cli("models", name)[1]
    assert all(f"  {entry}" in printed for entry in MODELS[name].declared())


def test_show_and_run_print_what_each_command_printed(cli, tmp_path):
    project, options = tmp_path / "p.json", ("--method", "theory", "--json", "--save", tmp_path / "p.json")
    printed = [
        json.loads(cli(*words, *options)[1])
        for words in (
            ("optimize", "rim-disc", *DISC, "--objective", "mtd"),
            ("compare", "rim-disc"),
            ("sweep", "tau-fin", "--vary", "fraction=5%..10%:3", "--jobs", "1"),
        )
    ]
    assert json.loads(cli("show", project, "--json")[1]) == {"studies": printed}
    again = json.loads(cli("run", project, "--json", "--jobs", "1")[1])["studies"]
    assert again[0]["mtd"] == printed[0]["mtd"] and len(again[2]["points"]) == 3
    assert "Trade-off" in cli("show", project)[1]


def test_saving_one_project_into_another_adds_to_it(cli, tmp_path):
    for name in ("rim-disc", "tau-fin"):
        cli("evaluate", name, "--method", "theory", "--save", tmp_path / f"{name}.json")
    for source in ("rim-disc", "tau-fin"):
        assert cli("run", tmp_path / f"{source}.json", "--save", tmp_path / "tau-fin.json")[0] == 0
    studies = json.loads(cli("show", tmp_path / "tau-fin.json", "--json")[1])["studies"]
    assert [study["model"] for study in studies] == ["tau-fin", "rim-disc"]


def test_saving_never_writes_over_another_kind_of_file(cli, tmp_path):
    (notes := tmp_path / "notes.json").write_text('{"mine": 1}')
    assert cli("evaluate", "rim-disc", "--save", notes)[0] == 2
    assert notes.read_text() == '{"mine": 1}'


def test_our_own_drawing_reads_back(cli, tmp_path):
    drawing = tmp_path / "disc.dxf"
    assert cli("evaluate", "rim-disc", *DISC, "--export", drawing)[0] == 0
    areas = [
        json.loads(cli("outline", drawing, "--layer", layer, "--json")[1])["area"] for layer in ("BODY", "CONDUCTOR")
    ]
    assert areas == pytest.approx([0.92 * 1256.637, 0.08 * 1256.637], rel=1e-3)
    assert ezdxf.readfile(drawing).header["$INSUNITS"] == 4


def test_the_program_paints_without_a_display(tmp_path):
    files = [tmp_path / name for name in ("a.png", "a.pdf", "a.step")]
    words = ["evaluate", "tau-fin", "--json", *(f"--export={path}" for path in files)]
    done = subprocess.run([sys.executable, MAIN, *words], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    assert json.loads(done.stdout)["model"] == "tau-fin"
    assert [path.read_bytes()[1:4] for path in files] == [b"PNG", b"PDF", b"SO-"]


def test_a_project_keeps_its_name_and_author_until_they_are_given_again(cli, tmp_path):
    options = ("--method", "theory", "--save", project := tmp_path / "p.json")
    cli("evaluate", "rim-disc", *options, "--name", "Kühler <A>", "--author", "Thermal group")
    cli("evaluate", "tau-fin", *options, "--author", "Power group")
    saved = json.loads(project.read_bytes())
    assert (saved["name"], saved["author"], len(saved["studies"])) == ("Kühler <A>", "Power group", 2)


def test_the_least_material_just_keeps_the_limit(cli):
    words = ("rim-disc", *DISC, "--objective", "mtd", "--method", "theory", "--least-material", "--json")
    result = json.loads(cli("optimize", *words, "limit=50")[1])
    assert 0 <= 50 - result["physical"]["max_temperature_C"] < 0.01 * 25 and "fraction=" in result["notes"][0]
    status, _, message = cli("optimize", *words)
    assert status == 2 and "limit" in message


def test_a_sweep_in_air_gives_its_likely_ranges_and_warnings(cli):
    sink = "sink=30 width=80 length=120 height=40 base=6061 emissivity=0.8 power=30 fins=12 fin_thickness=1.5"
    words = [*sink.split(), "base_thickness=4", "--vary=air=0.02..0.1:3", "--method=theory", "--jobs=1"]
    text = cli("sweep", "heat-sink", *words)[1]
    assert "Likely range" in text and "of 3 points: The air is so slow" in text

import json

import pytest

import core
from core.cli.commands import run_command
from core.monitor import Monitor
from core.studies import verification
from core.studies.verification import reference_cases, verify_case


@pytest.mark.parametrize("entry", reference_cases(), ids=lambda entry: f"{entry['model']}-{entry['method']}")
def test_reference_case(entry):
    assert [check for check in verify_case(entry, Monitor()).checks if not check.holds] == []


def test_every_case_has_a_source_which_locates_any_published_value():
    for entry in reference_cases():
        assert entry["source"].strip(), entry["values"]
        if any(len(check) == 3 for check in entry["checks"].values()):
            assert any(word in entry["source"] for word in ("Published", "NAFEMS", "ISO")), entry["values"]


def test_verify_prints_the_source_in_text_and_in_json(monkeypatch, capsys):
    entry = next(entry for entry in reference_cases() if entry["method"] == "theory")
    monkeypatch.setattr(verification, "reference_cases", lambda: [entry])
    assert run_command("verify", [], {}) == 0
    assert f"Source: {entry['source']}" in capsys.readouterr().out
    assert run_command("verify", ["--json"], {}) == 0
    assert json.loads(capsys.readouterr().out)["cases"][0]["source"] == entry["source"]


def test_25_inserts_are_cooler_than_10_by_the_published_percentage():
    """You et al. (2018), section 3.1."""
    inputs = {"outline": "wedge", "nonuniformity": 10}
    ten, twenty_five = core.sweep("rim-disc", inputs, vary=["inserts=10..25:2"], objective="mtd")
    assert round(100 * (1 - twenty_five.mtd / ten.mtd), 1) == 48.8


def test_the_fins_second_minimum_is_listed_and_then_wins():
    below, above = (
        core.optimize("tau-fin", {"convection": a}, objective="entransy", method="theory") for a in (0.2, 0.201)
    )
    assert below.design["thickness_ratio"] < 10
    assert below.other_minima[0].design["thickness_ratio"] == above.design["thickness_ratio"] == 50


def test_the_size_at_which_a_stepwise_tree_wins():
    def best(size):
        return core.optimize("centre-disc", {"size": size}, objective="mtd", method="theory")

    assert best(4).derived["switch_size"] == pytest.approx(3.71, abs=0.005)
    assert [best(size).derived["pattern"] for size in (3.70, 3.72)] == ["radial", "tree"]

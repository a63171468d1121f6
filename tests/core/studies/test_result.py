"""A result's JSON keys, and its typed figures."""

from dataclasses import replace

import pytest

import core
from core.models.catalogue import MODELS
from core.studies.physical import physical_figures, with_physical_figures
from core.studies.result import Result, to_json

PROMISED = "model method objective inputs design mtd entransy error derived physical warnings seconds"


def test_the_promised_keys_are_written_even_when_empty_and_the_others_only_when_filled():
    assert " ".join(to_json(Result("plate", "fem"))) == PROMISED
    assert " ".join(to_json(Result("plate", "fem", notes=["a"]))) == f"{PROMISED} notes"


@pytest.mark.parametrize("limit", [{}, {"limit": "80"}])
def test_figures_that_are_read_and_written_back_change_nothing_else(limit):
    result = core.evaluate("rim-disc", MODELS["rim-disc"].example | limit, method="theory")
    figures = physical_figures(result)
    assert figures.has_limit == bool(limit)
    changed = with_physical_figures(result, replace(figures, worst_rise_K=7.0))
    assert list(changed.physical.items()) == [*result.physical.items(), ("worst_rise_K", 7.0)]

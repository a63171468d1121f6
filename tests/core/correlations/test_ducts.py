import math

import fluids
import ht
import numpy as np
import pytest

from core.correlations import ducts


@pytest.mark.parametrize("roughness", [0, 1e-3, 0.05])
@pytest.mark.parametrize("reynolds", [1e4, 3e5, 5e6])
def test_turbulent_flow_agrees_with_ht_and_fluids(reynolds, roughness):
    friction = fluids.Colebrook(reynolds, roughness)
    for given in (reynolds, np.array([reynolds])):
        assert ducts.friction_heads(given, 50, 0.3, float(roughness)) == pytest.approx(50 * friction, rel=1e-9)
    nusselt = ht.turbulent_Gnielinski(reynolds, 6, friction)
    assert ducts.local_nusselt(reynolds, 6, 50, 0.3, roughness) == pytest.approx(nusselt, rel=1e-9)


@pytest.mark.parametrize("aspect", [0.01, 0.25, 0.7, 1])
def test_a_long_laminar_duct_is_developed(aspect):
    series = sum(math.tanh(n * math.pi / 2 / aspect) / n**5 for n in range(1, 99, 2))
    exact = 96 / (1 + aspect) ** 2 / (1 - 192 * aspect / math.pi**5 * series)
    assert ducts.friction_heads(100, 1e7, aspect) * 100 / 1e7 == pytest.approx(exact, rel=1e-3)
    assert ducts.local_nusselt(100, 6, 1e9, aspect) == pytest.approx(ht.Nu_laminar_rectangular_Shan_London(aspect))


@pytest.mark.parametrize("length", [1, 10, 1000])
def test_film_and_pressure_rise_with_the_flow_without_a_jump(length):
    reynolds = np.geomspace(100, 20_000, 4000)
    step = math.log(reynolds[1] / reynolds[0])
    pressure = ducts.friction_heads(reynolds, length, 0.25) * reynolds**2
    for values, steepest in ((pressure, 3), (ducts.local_nusselt(reynolds, 6, length, 0.25), 6)):
        slopes = np.diff(np.log(values)) / step
        assert slopes.min() > 0
        assert slopes.max() < steepest


def test_bends_and_steps_agree_with_fluids():
    assert ducts.bend_heads(math.radians(70)) == pytest.approx(fluids.bend_miter(70))
    # fluids counts the heads before the step, where the flow is four times as fast.
    assert ducts.step_heads(4.0) == pytest.approx(16 * fluids.diffuser_sharp(1, 2))
    assert ducts.step_heads(0.0) == ducts.ENTRY

import pytest

import core
from tests.core.parts.thermal.texts import box, tables

STACK = tables("stack", "name = 'core'; thickness = 1.6")
COOLED = "side = 'bottom'; temperature = 25"


def warned(result, *words):
    return any(all(word in warning for word in words) for warning in result.warnings)


def board(*faces, material="material = 'FR-4'"):
    return STACK + tables("region", f"{box(0, 0, 20, 10)}; {material}") + tables("face", COOLED, *faces)


@pytest.mark.parametrize(("watts", "is_warned"), [(4, False), (5, True), (100, True)])
def test_a_laminate_past_its_glass_transition_is_named(evaluate, watts, is_warned):
    # 1.6 mm at 0.343 W/(m·K) over 200 mm² is 23.3 K/W, so 130 °C is passed at 4.5 W.
    assert warned(evaluate(board(f"side = 'top'; power = {watts}")), "FR-4", "130 °C") == is_warned


def test_a_hot_junction_is_not_held_against_the_laminate(evaluate):
    assert not evaluate(board("side = 'top'; power = 1; junction = 150")).warnings


def test_a_flat_part_and_a_published_model_name_their_materials_too(evaluate):
    region = tables("region", f"{box(0, 0, 20, 10)}; material = 'FR-4'; power = 1")
    assert warned(
        evaluate(f"thickness = 1\n{region}" + tables("edge", "path = [[0, 0], [0, 10]]; temperature = 25")), "FR-4"
    )
    disc = {"radius": 20, "thickness": 1, "power": 50, "base": "fr4", "conductor": "copper", "sink": 25}
    assert warned(core.evaluate("rim-disc", disc, method="theory"), "FR-4")


def test_a_material_with_no_name_is_still_doubted_when_it_glows(evaluate):
    assert warned(evaluate(board("side = 'top'; power = 100", material="conductivity = 0.3")), "may soften or melt")


@pytest.mark.parametrize(
    ("side", "left", "share"),
    [("top", 5, "covers 50"), ("top", 8, None), ("bottom", 5, None)],
    ids=["over", "beside", "under"],
)
def test_a_component_that_lies_over_another(evaluate, side, left, share):
    first = f"name = 'U1'; side = 'top'; {box(2, 2, 8, 8)}; power = 0.1"
    second = f"name = 'U2'; side = '{side}'; {box(left, 2, left + 6, 8)}; power = 0.1"
    text = board(first, second).replace(COOLED.replace("; ", "\n"), "side = 'bottom'\nfilm = 1e4\nambient = 25")
    result = evaluate(text, tolerance=0.05)
    assert warned(result, "U1", "U2", "overlaps", share) if share else not warned(result, "overlaps")


@pytest.mark.parametrize(("second", "is_warned"), [((5, 2, 11, 8), True), ((2, 2, 8, 8), True), ((3, 3, 4, 4), False)])
def test_heated_regions_that_overlap_but_for_a_hot_spot(evaluate, second, is_warned):
    regions = [f"{box(0, 0, 20, 10)}; conductivity = 50", f"{box(2, 2, 8, 8)}; power = 1", f"{box(*second)}; power = 1"]
    edge = tables("edge", "path = [[0, 0], [0, 10]]; temperature = 25")
    assert warned(evaluate(f"thickness = 1\n{tables('region', *regions)}{edge}"), "overlaps") == is_warned

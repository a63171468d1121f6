import json
from dataclasses import replace

import pytest

from core.errors import InputError
from core.studies.study import Carried, Study


def study_of(sheet, **values):
    sheet.doc.saveas(sheet.path)
    return Study(
        "evaluate", "plate", {"part": "example:square", "conductor": "400", "layout": str(sheet.path)} | values
    )


def layout_of(study):
    return study.case().inputs.layout


def test_a_layout_takes_the_unit_that_is_given(sheet):
    sheet.closed([(0, 0), (2, 0), (2, 1), (0, 1)])
    sheet.doc.units = 0
    with pytest.raises(InputError, match=r"layout: part\.dxf states no unit, and is 2 × 1 .*layout_unit=mm"):
        study_of(sheet).case()
    layout = layout_of(study_of(sheet, layout_unit="inches"))
    assert (layout.shape.bounds, layout.source) == ((0, 0, 50.8, 25.4), "part.dxf was read as 2 × 1 in.")


def test_an_unlikely_size_is_doubted_until_a_unit_is_given(sheet):
    sheet.closed([(0, 0), (20, 0), (20, 10), (0, 10)])
    sheet.doc.units = 6
    (warning,) = layout_of(study_of(sheet)).warnings
    assert "20 × 10 m across" in warning and "layout_unit" in warning
    layout = layout_of(study_of(sheet, layout_unit="mm"))
    assert (layout.shape.area, layout.warnings) == (200, ())


def test_a_carried_layout_keeps_every_layer_without_its_file(sheet):
    sheet.closed([(0, 0), (20, 0), (20, 10), (0, 10)], "Top")
    sheet.closed([(15, 5), (25, 5), (25, 15), (15, 15)], "Bottom")
    study = study_of(sheet).self_contained()
    stored = json.loads(json.dumps(study.carried["layout"].value))
    study = replace(study, carried={"layout": Carried(str(sheet.path), stored)})
    sheet.path.unlink()
    for layer, area in {"top": 200, "Bottom": 100, "Top, Bottom": 275}.items():
        assert layout_of(replace(study, values=study.values | {"layout_layer": layer})).shape.area == area
    with pytest.raises(InputError, match=r"cross.*'Bottom', 'Top'"):
        study.case()
    with pytest.raises(InputError, match="Known: Bottom, Top"):
        replace(study, values=study.values | {"layout_layer": "Tops"}).case()


@pytest.mark.parametrize("stored", [3, [], ["a.dxf", "mm", None, []], ["a.dxf", "cubit", None, [["", "no"]]], [1, 2]])
def test_a_damaged_stored_layout(sheet, stored):
    study = replace(study_of(sheet), carried={"layout": Carried(str(sheet.path), stored)})
    with pytest.raises(InputError, match="stored layout is damaged"):
        study.case()

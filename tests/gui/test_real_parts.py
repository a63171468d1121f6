"""An engineer's jobs on the real parts, done through the widgets."""

import pytest

from gui.imports.table import TablePreview

FAN = "flow (CFM),pressure (Pa)\n0,60\n15,35\n30,0\n"


def give_file(user, name, path, text):
    path.write_text(text)
    user.pick_file(path)
    user.press(user.window.current_model_tab().form.reveal(name).button)
    user.press(next(each for each in user.window.findChildren(TablePreview) if each.isVisible()).import_button)


def exported_step(user, path):
    user.pick_file(path)
    user.use("export")
    return path.read_text()


def test_a_heat_sink_for_a_given_fan(user, tmp_path):
    tab = user.go_to("heat-sink")
    in_still_air = tab.session.shown.result
    give_file(user, "fan", tmp_path / "fan.csv", FAN)
    blown, air = tab.session.shown.result, tab.form.fields["air"]
    assert air.line.text() == "" and "fan" in air.line.placeholderText() and "Passes" in tab.result.toPlainText()
    assert blown.design["fins"] > in_still_air.design["fins"] and 0 < blown.physical["pressure_drop_Pa"] < 60
    assert "MANIFOLD_SOLID_BREP" in exported_step(user, tmp_path / "sink.step")

    tab.session.edit("method", method="theory")
    give_file(user, "fan", tmp_path / "fan.csv", FAN.replace("60", "6").replace("35", "3.5"))
    assert tab.session.shown.result.physical["pressure_drop_Pa"] < 6, "a file that is chosen again is read again"
    user.menu("View", "US units")
    user.fill(air="400")
    assert "fan" not in tab.session.shown.result.inputs and not tab.form.fields["fan"].remove.isEnabled()
    assert tab.session.shown.result.inputs["air"] == pytest.approx(400 * 0.3048 / 60)


def test_a_cold_plate_under_a_power_map(user, tmp_path):
    tab = user.go_to("cold-plate")
    assert not tab.view("Field").plot.artwork.lettering
    tab.session.edit("method", method="theory", texts=tab.session.form.texts | {"graded": "false"})
    give_file(user, "power_map", tmp_path / "map.csv", "10;200\n10;20\n")
    user.use("compare")
    found = tab.session.comparison.outcome
    assert found.mtd.mtd <= found.entransy.mtd and all(plot.artwork for plot in tab.view("Compare").fields)
    # 240 W into a litre a minute of water, at 4.17 kJ/(L·K).
    assert found.mtd.physical["outlet_temperature_C"] == pytest.approx(25 + 240 * 60 / 4170, abs=0.03)
    assert "MANIFOLD_SOLID_BREP" in exported_step(user, tmp_path / "plate.step")
    user.use("least")
    assert "does not apply" in tab.status.text()

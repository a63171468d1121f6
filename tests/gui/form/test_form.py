import pytest


@pytest.mark.parametrize(
    ("name", "text", "reason"),
    [("radius", "5 kg", "not a length"), ("base", "coper", "copper"), ("slenderness", "900", "do not fit")],
)
def test_a_wrong_entry_is_marked_and_the_result_stays(user, name, text, reason):
    tab = user.go_to("rim-disc")
    good, field = tab.session.shown.result, tab.form.reveal(name)
    user.fill(**{name: text})
    assert field.fault.isVisible() and reason in field.fault.text()
    assert tab.session.shown.result == good and "Out of date" in tab.result.toPlainText()
    user.menu("Edit", "Undo")
    assert not field.fault.isVisible() and not tab.session.is_stale and tab.session.shown.result == good


def test_units_change_what_is_shown_and_nothing_else(user):
    tab = user.go_to("rim-disc")
    result = tab.session.shown.result
    user.menu("View", "US units")
    assert [tab.form.fields[name].line.text() for name in ("radius", "sink")] == ["0.787402", "77"]
    assert "103.2 °F" in tab.result.toPlainText() and tab.session.shown.result is result
    user.fill(radius="1")
    assert tab.session.shown.result.inputs["radius"] == pytest.approx(0.0254)
    tab.form.dimensionless.click()
    user.wait()
    assert tab.session.shown.result.physical is None and tab.session.shown.result.mtd == pytest.approx(
        result.mtd, rel=1e-3
    )


def test_a_stored_conductivity_shows_its_unit(user):
    user.menu("View", "US units")
    user.menu("Examples", "Centre disc", "A nanoscale")
    assert user.window.current_model_tab().form.fields["base"].line.text() == "1.34 W/(m·K)"


def test_folds_open_one_at_a_time_and_say_what_they_hide(user):
    form = user.go_to("rim-disc").form
    shown = {name for name, field in form.fields.items() if field.editor.isVisible()}
    assert shown == {"radius", "thickness", "power", "base", "conductor", "sink", "fraction", "limit"}
    user.press(form.folds["Design"])
    assert form.fields["taper"].editor.isVisible() and form.fields["taper"].label.text() == "Taper"
    user.fill(nonuniformity="10")
    assert not form.fields["taper"].editor.isVisible() and form.folds["More inputs"].hint == "heat concentration 10"
    form.dimensionless.click()
    assert form.reveal("taper").label.text() == "Taper, m"


def test_the_input_with_the_focus_is_explained(user, qtbot):
    form = user.go_to("rim-disc").form
    user.window.activateWindow()
    form.fields["radius"].editor.setFocus()
    qtbot.waitUntil(lambda: "half of its diameter" in form.guide.words)

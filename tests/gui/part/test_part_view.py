import ezdxf
import pytest
from PySide6.QtCore import QPointF, Qt

from core.parts.editing.shapes import bounds_of
from gui.imports.drawing import DrawingPreview
from gui.imports.table import TablePreview
from gui.state.scheduler import Scheduler


def test_the_part_menu_adds_regions_apart_and_reorders_them(user):
    view = user.go_to("plate").view("Part")
    user.window.current_model_tab().show_view("Part")
    actions = {action.text(): action for action in view.file_button.menu().actions()}
    actions["New rectangle"].trigger()
    for tool in ("Heat", "Sink"):
        next(action for action in actions["Add in the middle"].menu().actions() if action.text() == tool).trigger()
    user.wait()
    assert bounds_of(view.part.regions[1]) == (46.25, 26.25, 53.75, 33.75) and not view.session.faults
    view.pages.setCurrentWidget(view.list)
    view.list.setCurrentRow(1)
    actions["Bring the selection to the front"].trigger()
    assert [region.name for region in view.part.regions] == ["body", "sink 1", "heat 1"]


@pytest.fixture
def view(user, monkeypatch):
    """The Part view on a two-layer board, with nothing being solved."""
    monkeypatch.setattr(Scheduler, "solve", lambda *_, **__: None)
    tab = user.go_to("plate")
    tab.session.set_text("part", "example:regulator")
    tab.show_view("Part")
    user.wait()
    return tab.view("Part")


def test_each_edit_of_the_tables_is_one_step_to_undo(user, view):
    parts = [view.part]
    for page, *cell in (
        (view.components, 0, "Power", "750 mW"),
        (view.components, 0, "Vias", "yes"),
        (view.layers, 0, "Thickness", "2 oz"),
        (view.layers, 1, "Material", "polyimide"),
        (view.layers, 2, "Covers", "drawn"),
        (view.cooling, 0, "Condition", "air"),
        (view.cooling, 0, "Air", "2"),
        (view.cooling, 0, "Emissivity", "painted"),
    ):
        view.pages.setCurrentWidget(page)
        user.put_in_cell(page.table, *cell)
        parts.append(view.part)
    part = view.part
    assert (part.faces[2].power, part.stack[0].thickness, part.regions[0].material) == (0.75, 0.07, "polyimide")
    assert (part.faces[0].air, part.faces[0].emissivity, part.faces[0].film) == (2, 0.9, None)
    assert [region.name for region in part.regions] == ["board", "pour", "vias", "screw", "U1's vias"]
    for before in reversed(parts[:-1]):
        user.window.workspace.history.undo()
        assert view.part == before


def test_a_bad_value_is_marked_at_its_cell_until_it_is_mended(user, view):
    table, before = view.layers.table, view.part
    view.pages.setCurrentWidget(view.layers)
    user.put_in_cell(table, 1, "Thickness", "5 kg")
    table.selectRow(0)
    assert view.part == before and table.bad_cell == (1, 1) and table.item(1, 1).text() == "5 kg"
    assert table.fault.isVisible() and table.fault.text().startswith("Thickness: '5 kg' is not a length")
    user.put_in_cell(table, 1, "Thickness", "0.8")
    assert view.part.thickness == pytest.approx(0.87) and not table.fault.isVisible()


def test_the_tab_key_fills_a_row_in_the_units_on_show(user, qtbot, view):
    user.window.preferences.choose_units("US")
    table = view.components.table
    view.pages.setCurrentWidget(view.components)
    table.setCurrentCell(0, 2)
    qtbot.keyClick(table, Qt.Key.Key_F2)
    for text in ("1", "0.5", "0.25", "0.2"):
        for key in text:
            qtbot.keyClicks(table.field.editor, key)
            view.session.form_changed.emit()  # As when a result arrives in the middle of the typing.
        qtbot.keyClick(table.field.editor, Qt.Key.Key_Tab)
    assert bounds_of(view.part.faces[2]) == pytest.approx((25.4 - 3.175, 12.7 - 2.54, 25.4 + 3.175, 12.7 + 2.54))


def test_a_component_is_drawn_dragged_and_deleted_with_its_pad(user, qtbot, view):
    def drag(start, end):
        start, end = (view.canvas.mapFromScene(view.canvas.box.mapViewToScene(QPointF(*at))) for at in (start, end))
        qtbot.mousePress(view.canvas.viewport(), Qt.MouseButton.LeftButton, pos=start)
        qtbot.mouseRelease(view.canvas.viewport(), Qt.MouseButton.LeftButton, pos=end)
        user.wait()

    before = view.part
    user.press(view.tools.buttons["Heat"])
    drag((40, 5), (48, 13))
    user.press(view.tools.buttons["Select"])
    drag((44, 9), (44, 19))
    (pad,) = (region for region in view.part.regions if region.name == "U2's pad")
    assert bounds_of(pad) == bounds_of(view.part.faces[3]) == pytest.approx((40, 15, 48, 23), abs=0.6)
    assert view.pages.currentWidget() is view.components
    user.press(view.components.remove_button)
    assert view.part == before


def test_a_region_is_put_in_layers_by_ticking_them(view):
    view.pages.setCurrentWidget(view.list)
    view.list.setCurrentRow(2)
    actions = view.inspector.fields["layers"].menu.actions()
    actions[3].trigger()
    assert view.part.regions[2].layers == ("top", "bottom")
    actions[0].trigger()
    assert view.part.regions[2].layers == ()


def test_no_setting_is_clipped_beside_the_drawing(user, view):
    view.pages.setCurrentWidget(view.list)
    for row in range(view.list.count()):
        view.list.setCurrentRow(row)
        user.wait()
        assert view.inspector.widget().width() <= view.inspector.viewport().width(), view.list.item(row).text()


def test_the_conductor_follows_its_layer(user, view):
    view.session.set_text("conductor_in", "bottom")
    view.pages.setCurrentWidget(view.layers)
    user.put_in_cell(view.layers.table, 2, "Name", "back")
    assert view.session.form.texts["conductor_in"] == "back"
    user.press(view.layers.remove_button)
    assert view.session.form.texts["conductor_in"] == "top"
    next(action for action in view.file_button.menu().actions() if action.text() == "New disc").trigger()
    assert view.session.form.texts["conductor_in"] == ""


def test_a_board_from_a_drawing_is_saved_opened_and_solved_alike(user, tmp_path):
    drawing = ezdxf.new(units=ezdxf.units.MM)
    drawing.modelspace().add_lwpolyline([(100, 50), (140, 50), (140, 80), (100, 80)], close=True)
    drawing.saveas(tmp_path / "board.dxf")
    user.pick_file(tmp_path / "board.dxf")
    user.menu("File", "Import")
    user.press(user.window.findChild(DrawingPreview).import_button)
    tab = user.window.current_model_tab()
    view = tab.view("Part")
    user.fill(tolerance="5%")
    user.press(view.layers.boards[0])
    assert [warning[:13] for warning in tab.session.shown.result.warnings] == ["Nothing heats"]
    view.pages.setCurrentWidget(view.components)
    for _ in range(2):
        user.press(view.components.add_button)
    user.put_in_cell(view.components.table, 1, "Junction", "20")
    part, first = view.part, tab.session.shown.result
    assert sum(first.physical["face_heat_W"][:2]) == pytest.approx(2, rel=1e-3)
    assert first.physical["junctions_C"]["U2"] == pytest.approx(first.physical["max_temperature_C"])
    user.pick_file(tmp_path / "board.gbr")
    user.use("export")
    assert (tmp_path / "board.gbr").read_text().count("G36*") == 2
    user.pick_file(tmp_path / "board.json")
    user.menu("File", "Save")

    user.launch().document.open(tmp_path / "board.json")
    user.wait()
    tab = user.go_to("plate")
    assert tab.view("Part").part == part and tab.session.shown.result == first
    user.fill(fraction="10%")
    assert tab.session.shown.result is not first and tab.session.shown.result.mtd == pytest.approx(first.mtd, rel=1e-9)


def test_a_power_map_is_previewed_before_a_region_takes_it(user, tmp_path):
    view = user.go_to("plate").view("Part")
    user.window.current_model_tab().show_view("Part")
    next(action for action in view.file_button.menu().actions() if action.text() == "New rectangle").trigger()
    (tmp_path / "heat.csv").write_text("1,2,3\n4,5,6\n")
    user.pick_file(tmp_path / "heat.csv")
    view.map_button.click()
    user.wait()
    preview = user.window.findChild(TablePreview)
    assert "21 W" in preview.message.text() and not view.part.regions[0].power_map
    user.press(preview.import_button)
    assert view.part.regions[0].watts == pytest.approx(21)

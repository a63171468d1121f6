"""Checking a stored result's loosely typed tables: its inputs, design, `derived` and `physical`.

A new key of `derived` or `physical` needs no declaring. It may hold a number, text or null, or a list or a table of
them, and passes if the result can be shown. A key that is in `_SHAPES` must have the shape that it has there.
"""

import sys
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NoReturn

from core.errors import InputError
from core.models.base import Model
from core.models.inputs import Choice, CoolantInput, Flag, Input, MaterialInput, Number, PartInput, Variable
from core.models.parametric import ParametricModel
from core.studies.reporting.quantities import objective_quantities, point_row, quantities, remarks
from core.studies.reporting.verdict import verdict
from core.studies.result import Result

Check = Callable[[Any, str], None]
"""Takes a value and its place in the file."""


def damaged(place: str, reason: str) -> NoReturn:
    raise InputError(f"{place} is damaged ({reason}).")


def _number(value: Any, place: str) -> None:
    if type(value) not in (int, float) or abs(value) > sys.float_info.max:
        damaged(place, "it should be a number")


def _text(value: Any, place: str) -> None:
    if not isinstance(value, str):
        damaged(place, "it should be text")


def _optional(check: Check) -> Check:
    def check_unless_null(value: Any, place: str) -> None:
        if value is not None:
            check(value, place)

    return check_unless_null


def _list_of(check: Check, least: int = 0, most: int = sys.maxsize) -> Check:
    def check_list(value: Any, place: str) -> None:
        if not isinstance(value, list):
            damaged(place, "it should be a list")
        if len(value) < least:
            damaged(place, "it has too few items")
        if len(value) > most:
            damaged(place, "it has too many items")
        for index, item in enumerate(value):
            check(item, f"{place}.{index}")

    return check_list


def _table_of(check: Check) -> Check:
    def check_table(value: Any, place: str) -> None:
        if not isinstance(value, dict):
            damaged(place, "it should be a table of names and values")
        for name, item in value.items():
            check(item, f"{place}.{name[:40]}")

    return check_table


def _scalar(value: Any, place: str) -> None:
    if not (value is None or isinstance(value, str | bool)):
        _number(value, place)


def _any_figure(value: Any, place: str) -> None:
    if isinstance(value, list):
        _list_of(_scalar)(value, place)
    elif isinstance(value, dict):
        _table_of(_scalar)(value, place)
    else:
        _scalar(value, place)


# Polygons, of rings, of points.
_LAYOUT = _list_of(_list_of(_list_of(_list_of(_number, 2, 2), least=3), least=1))
_NEEDED = ("max_temperature_C", "max_rise_K", "mean_rise_K", "entransy_K")
_NUMBERS = """
    air_flow_m3_per_h air_speed_m_per_s area_above_limit arm_length arm_thickness base_thickness biot branch_length
    branch_width branch_width_nm built_fraction channel_width channels critical_size element_fraction end_length
    end_thickness entransy_floor fin_efficiency fin_height fin_thickness flow flow_rate_L_per_min fork_radius
    gap_width greatest_flow_share heat_covered hub_radius least_flow_share length margin_K mass_g max_power_W
    outlet_temperature_C path0_width path1_width path2_width path3_width path4_width path5_width path6_width pitch
    pressure_drop_Pa pump_power_W resistance_K_per_W reynolds rim_width side_wall stem_length stem_thickness
    switch_size tip_thickness tip_width triangle_base triangle_length triangles trunk_width trunk_width_nm
    wall_thickness widest_channel widest_pitch worst_rise_K
"""
_SHAPES: dict[str, Check] = {
    **dict.fromkeys(_NEEDED, _number),
    **dict.fromkeys(_NUMBERS.split(), _optional(_number)),
    **dict.fromkeys(["pattern", "regime"], _optional(_text)),
    **dict.fromkeys(["probes_C", "face_heat_W", "edge_heat_W"], _list_of(_optional(_number))),
    **dict.fromkeys(["dimensions_mm", "junctions_C"], _table_of(_number)),
    **dict.fromkeys(["sources_C", "films_W_per_m2K", "region_heat_W"], _table_of(_optional(_number))),
    **dict.fromkeys(["plain_design", "plain_pour"], _optional(_table_of(_optional(_number)))),
    "likely_range_C": _optional(_list_of(_number, 2, 2)),
    **dict.fromkeys(
        ["checked_temperature_C", "power_W", "heat_in_W", "heat_out_W", "heat_balance"], _optional(_number)
    ),
    "resistances_K_per_W": _table_of(_optional(_number)),
    "size_mm": _list_of(_number, most=3),
    "face_names": _list_of(_text),
}


def check_result(result: Result, model: Model, place: str) -> None:
    if result.model != model.name:
        damaged(f"{place}.model", f"its study is of {model.name}")
    entries = model.declared()
    for name, value in result.inputs.items():
        _check_input(entries.get(name), value, f"{place}.inputs.{name[:40]}")
    for group, figures in (("derived", result.derived), ("physical", result.physical or {})):
        for name, value in figures.items():
            _SHAPES.get(name, _any_figure)(value, f"{place}.{group}.{name[:40]}")
    _check_design(result.design, entries, f"{place}.design")
    for group, trials in (("other_minima", result.other_minima), ("steps", result.steps)):
        for index, trial in enumerate(trials):
            _check_design(trial.design, entries, f"{place}.{group}.{index}.design")
            if result.design and not trial.design:
                damaged(f"{place}.{group}.{index}.design", "it is empty")
    if result.error is not None and not {"mtd", "entransy"} <= result.error.keys():
        damaged(f"{place}.error", "it should have mtd and entransy")
    if result.failure is None:
        _check_complete(result, model, place)
    if error := _failure_to_show(result):
        damaged(place + _culprit(result), f"it cannot be shown: {error}")


def _check_input(entry: Input | None, value: Any, place: str) -> None:
    if isinstance(entry, Choice):
        if not (isinstance(value, str) and value in entry.options):
            damaged(place, f"it should be {' or '.join(entry.options)}")
    elif isinstance(entry, Flag):
        if not isinstance(value, bool):
            damaged(place, "it should be true or false")
    elif isinstance(entry, Number | MaterialInput):
        if not _is_word_for_number(entry, value):
            _number(value, place)
    elif isinstance(entry, CoolantInput | PartInput):
        _text(value, place)
    else:
        _scalar(value, place)


def _is_word_for_number(entry: Input, value: Any) -> bool:
    """Some numbers are reported as text, such as still air or a flow by mass."""
    try:
        return isinstance(value, str) and entry.reported(entry.read(value), value) == value
    except InputError:
        return False


def _check_design(design: dict[str, Any], entries: dict[str, Input], place: str) -> None:
    for name, value in design.items():
        entry, where = entries.get(name), f"{place}.{name[:40]}"
        if name == "layout":
            _LAYOUT(value, where)
            continue
        if entry is None:
            damaged(where, "the model has no such variable")
        _check_input(entry, value, where)
        if isinstance(entry, Variable) and (value < 0 or (entry.step and value != int(value))):
            damaged(where, f"it should be {entry.accepts()}")


def _check_complete(result: Result, model: Model, place: str) -> None:
    if result.physical is not None or model.always_physical:
        for name in _NEEDED:
            if name not in (result.physical or {}):
                damaged(f"{place}.physical", f"it has no {name}")
    if not result.inputs:
        damaged(f"{place}.inputs", "it is empty")
    if not isinstance(model, ParametricModel):
        return
    for name in ("mtd", "entransy"):
        _number(getattr(result, name), f"{place}.{name}")
    try:
        active = model.active(result.inputs | result.design)
    except KeyError:  # The result is from before the model had that input.
        return
    for variable in active:
        if variable.is_searched and variable.name not in result.design:
            damaged(f"{place}.design", f"it has no {variable.name}")


def _failure_to_show(result: Result) -> str:
    """Work out all that panels, tables and reports are made from, and return what went wrong, if anything."""
    try:
        for quantity in (*quantities(result), *(q for q in objective_quantities(result) if q.value is not None)):
            quantity.text("US")
        remarks(result)
        verdict(result, "US")
        if result.varied:
            point_row(result, "US")
    except (LookupError, TypeError, AttributeError, ArithmeticError, ValueError) as error:
        return str(error) or type(error).__name__
    return ""


def _culprit(result: Result) -> str:
    """Return the place within a result of a value without which it can be shown."""
    for group in ("physical", "derived", "inputs", "design", "varied"):
        table = getattr(result, group) or {}
        for name in list(table)[:200]:
            without: dict[str, Any] = {group: {key: value for key, value in table.items() if key != name}}
            if not _failure_to_show(replace(result, **without)):
                return f".{group}.{name[:40]}"
    return ""

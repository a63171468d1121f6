"""A list of components or of points, each with its position and its heat."""

import re

import numpy as np

from core.errors import InputError, quoted
from core.geometry.shapes import Array
from core.readers.maps.heat_units import heat_unit
from core.readers.maps.roles import CENTRE, COLUMN_KEYS, roles_of
from core.readers.maps.spreading import Heat, HeatedRegion, check_placed, from_boxes, from_lattice
from core.readers.tables.choices import chosen_word, hint
from core.readers.tables.file import TableFile
from core.readers.tables.rows import words_of
from core.readers.tables.table import Column
from core.values.units import FLUX, LENGTH, POWER, RATIO, Kind

ANCHORS = ("centre", "corner")
_CORNER = r"corners?|lower left|bottom left"
_LENGTHS = ("x", "y", "width", "height", "size", "right", "top")
_SIGNED = ("x", "y", "right", "top", "rotation")
_TOTAL = re.compile(r"(?:grand )?(?:totals?|sum)(?: power)?:?", re.IGNORECASE)
_LENGTH_REMARK = re.compile(
    r"(?:dimension|length|size|unit|coordinate|position|\by)s?(?: are| unit)?(?: in\b|:| ?=| ?[(\[]) *(\w+)",
    re.IGNORECASE,
)
_SEEMS = "It seems to be a list with coordinates"


def chosen_heat_unit(file: TableFile) -> tuple[Kind, str] | None:
    if file.choices.get("power_unit") == "%":
        return RATIO, "%"
    return file.chosen_unit("power_unit", POWER, FLUX)


def listed_heat(file: TableFile, region: HeatedRegion) -> Heat | None:
    """Return the heat of a list whose positions are named or chosen, or None if the file has no such columns."""
    for table in file.tables(COLUMN_KEYS):
        roles = roles_of(table, file)
        has_positions = {"x", "y"} <= set(roles) or {"row", "column"} <= set(roles)
        # A grid's labels may happen to be x and y.
        is_list = "power" in roles if table.is_across else len(roles) > 2 or len(table.names) <= 3
        if has_positions and is_list:
            file.use(table._replace(rows=[row for row in table.rows if not _TOTAL.fullmatch(row.cells[0])]))
            file.found["form"] = "list"
            file.found |= {role: str(places[0] + 1) for role, places in roles.items() if len(places) == 1}
            return _SourceList(file, roles, region).heat()
    return None


class _SourceList:
    def __init__(self, file: TableFile, roles: dict[str, list[int]], region: HeatedRegion) -> None:
        assert file.table
        self._file = file
        self._table = file.table
        self._region = region
        if not self._table.rows:
            raise InputError(f"{_SEEMS}, but it has nothing but a total.")
        if "power" not in roles:
            raise InputError(
                f"{_SEEMS}, or a floorplan, but no column holds a power. Name that column 'power (W)', or choose it"
                f"{hint(power=len(self._table.names))}. A floorplan goes under floorplan in a [[face]], with its trace "
                "as the power_map."
            )
        for role, places in roles.items():
            if len(places) > 1 and role != "name":
                first, second = (quoted(self._table.names[place]) for place in places[:2])
                advice = "Keep only one such column"
                if role in COLUMN_KEYS:
                    advice = f"Choose the column{hint(**{role: places[0] + 1})}"
                raise InputError(f"{_SEEMS}, but both {first} and {second} could be its {role}. {advice}.")
        if "length" in roles:
            raise InputError(
                f"{_SEEMS}, with three sizes. Its width runs along x, and its height along y. Choose the column of "
                f"that height{hint(height=roles['length'][0] + 1)}."
            )
        self._at = {role: places[0] for role, places in roles.items()}

    def heat(self) -> Heat:
        at, region = self._at, self._region
        kind, unit = chosen_heat_unit(self._file) or self._heat_unit()
        self._file.found["power_unit"] = unit
        lengths = [role for role in _LENGTHS if role in at]
        stated = self._length_units(lengths)
        units = {role: (LENGTH, stated.get(role, region.unit)) for role in lengths}
        if "x" in units:
            self._file.found["length_unit"] = units["x"][1]
        is_by_index = not {"x", "y"} <= set(at)
        plain = ("row", "column") if is_by_index else ("rotation",)
        units |= {role: (RATIO, "") for role in plain if role in at}
        units["power"] = kind, unit
        read = self._file.read([Column(at[role], *units[role], signed=role in _SIGNED) for role in units])
        values = {role: 1e3 * v if role in lengths else v for role, v in zip(units, read, strict=True)}
        # Fractions are spread as powers are.
        kind = FLUX if kind is FLUX else POWER
        if is_by_index:
            return from_lattice(values["column"], -values["row"], values["power"], kind, region, by_index=True)
        points = np.column_stack([values["x"], values["y"]])
        if len(lengths) > 2:
            heat = from_boxes(self._boxes(points, values), values["power"], kind, region)
        elif "name" in at:
            raise InputError(f"{_SEEMS}, but its components have no size. Add columns of width and height.")
        else:
            if not stated:
                check_placed(points, region)
            heat = from_lattice(values["x"], values["y"], values["power"], kind, region)
        taken = f"it states no unit for {self._table.title(at['x'])}, so lengths were read in {region.unit}."
        return heat if stated else heat._replace(warnings=(*heat.warnings, taken))

    def _heat_unit(self) -> tuple[Kind, str]:
        table, place = self._table, self._at["power"]
        name = table.names[place]
        for kind in (FLUX, POWER):
            if unit := table.unit(place, kind, "power_unit"):
                # The name may hold more than the unit that was found in it, as `W/m3` does.
                return heat_unit([name if unit in name else f"({unit})", f"({unit})"])
        if table.first_cell(place).endswith("%"):
            return RATIO, "%"
        beside = sorted(set(table.cells(place + 1))) if place + 1 in table.unit_columns() else []
        return heat_unit([name, *(f"({unit})" for unit in beside), *table.headings])

    def _length_units(self, roles: list[str]) -> dict[str, str]:
        """Return each length's unit, if the file states any. One that stands alone holds for all."""
        if chosen := self._file.chosen_unit("length_unit", LENGTH):
            return dict.fromkeys(roles, chosen[1])
        own = {role: unit for role in roles if (unit := self._table.unit(self._at[role], LENGTH, "length_unit"))}
        remarks = [word for text in self._table.headings for word in _LENGTH_REMARK.findall(text)]
        shared = list(own.values()) or [word for word in remarks if LENGTH.takes(word)]
        if len(own) < len(roles) and len({LENGTH.to_inner(1, unit) for unit in shared}) > 1:
            raise InputError(f"{_SEEMS}, in more than one unit. State the unit in the name of each column of lengths.")
        return {role: own.get(role, shared[0]) for role in roles} if shared else {}

    def _boxes(self, points: Array, values: dict[str, Array]) -> Array:
        """Return each component's left, bottom, right and top."""
        if {"right", "top"} <= set(values):
            far = np.column_stack([values["right"], values["top"]])
            sizes, points, centred = abs(far - points), np.minimum(points, far), False
        elif "size" in values or {"width", "height"} <= set(values):
            sizes = np.column_stack([values.get(role, values.get("size", 0)) for role in ("width", "height")])
            self._file.found["anchor"] = anchor = self._anchor()
            centred = anchor == "centre"
        else:
            raise InputError(f"{_SEEMS}, but its components need both a width and a height.")
        turns = values.get("rotation", np.zeros(len(points)))
        self._refuse_first((sizes <= 0).any(axis=1), "has no area")
        step = 90 if centred else 360
        self._refuse_first(turns % step != 0, "is turned. Only quarter turns about a centre can be read")
        sizes = np.where((turns % 180 == 90)[:, None], sizes[:, ::-1], sizes)
        low = points - sizes / 2 if centred else points
        return np.hstack([low, low + sizes])

    def _refuse_first(self, is_faulty: Array, fault: str) -> None:
        if is_faulty.any():
            raise InputError(f"Line {self._table.rows[int(is_faulty.argmax())].line} of the list {fault}.")

    def _anchor(self) -> str:
        """Say which point of a component its x and y are."""
        if chosen := chosen_word(self._file.choices, "anchor", ANCHORS):
            return chosen
        in_name = self._table.names[self._at["x"]], f"{CENTRE}|cx|xc", f"{_CORNER}|left|min|xmin|ll|llx|start"
        in_remarks = " ".join(self._table.headings), CENTRE, _CORNER
        for text, *patterns in (in_name, in_remarks):
            words = " ".join(words_of(text))
            centred, cornered = (bool(re.search(rf"\b(?:{pattern})\b", words)) for pattern in patterns)
            if centred != cornered and not re.search(r"(?:upper|top) left", words):
                return "centre" if centred else "corner"
        raise InputError(
            f"{_SEEMS}, but does not say whether x and y are each component's centre or its lower left corner. "
            f"Choose which{hint(anchor='centre')}, or name those columns 'centre x' and 'centre y', or 'left' and "
            "'bottom'."
        )

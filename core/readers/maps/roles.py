"""What each column of a list of components or points stands for."""

import re

from core.readers.maps.heat_units import is_other_quantity
from core.readers.tables.file import TableFile
from core.readers.tables.headings import states_unit
from core.readers.tables.rows import is_data, words_of
from core.readers.tables.table import Table
from core.values.units import FLUX, POWER

COLUMN_KEYS = ("power", "x", "y", "width", "height", "rotation")
CENTRE = r"cent(?:re|er|roid)s?|mid(?:dle)?"
# The first that fits a column's name, written as lower-case words, is its role.
_ROLES = {
    "power": r".*(?:power|watt|heat|dissipat|flux|densit|leistung|puissance|\bloss|\bload).*"
    r"|(?:p|q|pd|pwr|pdiss)( .*)?",
    "value": r"val(?:ue)?( .*)?",
    "width": r"(?:.* )?(?:width|breite|largeur)( .*)?|(?:w|dx|lx|sx|x ?size|size ?x)( .*)?",
    "height": r"(?:.* )?(?:height|höhe|hauteur)( .*)?|(?:h|dy|ly|sy|y ?size|size ?y)( .*)?",
    "length": r"(?:l|length|depth)( .*)?",
    "size": r"(?:size|side)( .*)?",
    "right": r"(?:x ?(?:max|end)|max x|urx)( .*)?|right",
    "top": r"(?:y ?(?:max|end)|max y|ury)( .*)?|top",
    "x": r"(?:.* )?(?:x|cx|xc|xpos|posx|xmin|llx|left|xcoord\w*)( .*)?",
    "y": r"(?:.* )?(?:y|cy|yc|ypos|posy|ymin|lly|bottom|ycoord\w*)( .*)?",
    "row": r"row|i|iy",
    "column": r"col|column|j|ix",
    "rotation": r"(?:rot|rotation|angle|orientation)( .*)?",
    "name": r"(?:name|ref|refdes|reference|designator|component|part|block|device|label)( .*)?",
}
# These have a watt in their unit, or heat in their name, and are no heat.
_THERMAL_PROPERTY = re.compile(
    r"(?<![a-z])(?:deg ?)?[KCF℃][\W_]*(?:(?:[cm]?m|in)\^?[2²][\W_]*)?(?:/|per)[ _]*[km]?W|[KC][ ·*]W\^?[-⁻]"
    r"|W[ _]*(?:/|per)[ _(]*(?:[cm]?m\^?[2²]?)?[ _·*./°º-]*[KC](?![a-z])|resistance|conductiv|capacity|coefficient",
    re.IGNORECASE,
)
_ABOUT_VALUES = re.compile(r"(?i:\bvalues?\b|\bunits?\b)|^\W*\w?W\b")


def roles_of(table: Table, file: TableFile) -> dict[str, list[int]]:
    """Return the columns that could have each role. A column that was chosen for a role has that one alone."""
    chosen = {key: file.chosen_column(table, key) for key in COLUMN_KEYS if key in file.choices}
    skipped = {*chosen.values(), *table.unit_columns()}
    roles: dict[str, list[int]] = {}
    for place in range(len(table.names)):
        if place not in skipped and (role := _role(table, place)):
            roles.setdefault(role, []).append(place)
    roles |= {key: [place] for key, place in chosen.items() if place is not None}
    roles["power"] = _powers(table, roles)
    for axis, far_side in (("x", "right"), ("y", "top")):
        places = roles.get(axis, [])
        # A placement file gives a part's reference point and first pad beside its centre.
        centres = [place for place in places if re.search(CENTRE, " ".join(words_of(table.names[place])))]
        if len(centres) == 1:
            roles[axis] = centres
        elif len(places) == 2 and far_side not in roles and not roles.get("width"):
            roles[far_side] = [places.pop()]
    if "height" in chosen and roles.get("width"):
        roles.pop("length", None)
    if "length" in roles and not (roles.get("width") and roles.get("height")):
        roles["width" if "height" in roles else "height"] = roles.pop("length")
    left_out = {"value", *(key for key, place in chosen.items() if place is None)}
    return {role: places for role, places in roles.items() if places and role not in left_out}


def _role(table: Table, place: int) -> str | None:
    name = table.names[place][:100]
    if _THERMAL_PROPERTY.search(name):
        return None
    words = " ".join(words_of(name))
    role = next((role for role, pattern in _ROLES.items() if re.fullmatch(pattern, words)), None)
    if states_unit(name, FLUX) or (role in (None, "value") and states_unit(name, POWER)):
        return "power"
    # A side may be the board's top or bottom.
    return None if role == "size" and not re.search(r"\d", table.first_cell(place)) else role


def _powers(table: Table, roles: dict[str, list[int]]) -> list[int]:
    if named := roles.get("power"):
        # Beside a column of watts, one of words, amperes or percent is not the heat.
        numeric = [place for place in named if is_data(table.first_cell(place))] or named
        return [place for place in numeric if not is_other_quantity(table.names[place])] or numeric
    # A lone W is a width, unless there is no use for one.
    widths = roles.get("width", [])
    is_spare = len(widths) > 1 or (widths and not {"height", "length"} & set(roles))
    if is_spare and table.names[widths[-1]] in ("W", "w"):
        return [widths.pop()]
    # A component's value is its ohms or farads, unless the file says that it is in watts.
    is_stated = any(_ABOUT_VALUES.search(text) and states_unit(text, POWER) for text in table.headings)
    are_points = "name" not in roles and not {"width", "height", "size", "length"} & set(roles)
    are_bare = set(range(len(table.names))) <= {place for role in roles if role != "name" for place in roles[role]}
    return [
        place
        for place in roles.get("value", [])
        if are_points or are_bare or is_stated or table.has_unit(place, POWER) or table.has_unit(place, FLUX)
    ]

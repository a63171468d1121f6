"""The settings of whatever is at a place in a part."""

from core.models.inputs import Number
from core.parts.editing.shapes import Place, spliced
from core.parts.part import Part
from core.values import units
from gui.part.settings.base import PartItem, Setting, length, text_of
from gui.part.settings.conditions import condition
from gui.part.settings.faces import face_settings
from gui.part.settings.layers import layer_settings
from gui.part.settings.regions import region_settings

_HEIGHT = Number(
    "z",
    "z",
    "Its height above the underside. Left empty, it is on top.",
    optional=True,
    low=0,
    high=1e3,
    kind=units.LENGTH,
)


def settings_of(part: Part, place: Place) -> list[Setting]:
    if place[0] == "stack":
        return layer_settings(part, place[1])
    kinds = {"regions": region_settings, "faces": face_settings, "edges": _edge, "probes": _probe}
    return kinds[place[0]](PartItem(part, place))


def _edge(thing: PartItem) -> list[Setting]:
    settings = [*condition(thing), *thing.declared(), *thing.layers("The layers whose walls it acts on.")]
    if len(thing.item.path) == 2:
        (x0, y0), (x1, y1) = thing.item.path
        settings += [
            length("From x", x0, lambda x: thing.changed(path=((x, y0), (x1, y1))), signed=True),
            length("From y", y0, lambda y: thing.changed(path=((x0, y), (x1, y1))), signed=True),
            length("To x", x1, lambda x: thing.changed(path=((x0, y0), (x, y1))), signed=True),
            length("To y", y1, lambda y: thing.changed(path=((x0, y0), (x1, y))), signed=True),
        ]
    return settings


def _probe(thing: PartItem) -> list[Setting]:
    x, y, *z = thing.item

    def at(*point: float) -> Part:
        return spliced(thing.part, thing.place, point)

    def raised(metres: float | None, _: str) -> Part:
        return at(x, y) if metres is None else at(x, y, float(f"{1000 * metres:.12g}"))

    settings = [
        length("x", x, lambda x: at(x, y, *z), signed=True),
        length("y", y, lambda y: at(x, y, *z), signed=True),
    ]
    if thing.part.stack:
        settings.append(Setting(_HEIGHT, text_of(_HEIGHT, z[0] / 1000 if z else None), raised))
    return settings

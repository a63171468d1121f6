"""The profile as an extruder asks for it, and the form's sketch."""

import shapely

from core.geometry.drawing import Dimension, DimensionLine, Drawing, Mark, Sketch
from core.geometry.shapes import Shape
from core.models.heat_sink.cross_section import SinkSection


def drawing(section: SinkSection) -> Drawing:
    fins = [[(x, y) for x, y in corners] for corners in section.fin_corners().tolist()]
    root_left, tip_left, tip_right, root_right = fins[0]
    side = section.width / 2
    lines = [DimensionLine("Fin thickness", root_left, root_right)]
    if section.is_tapered:
        lines.append(DimensionLine("At the tip", tip_left, tip_right))
    lines += [
        DimensionLine(f"Pitch of {section.fins} fins", tip_right, fins[1][2]),
        DimensionLine("Gap", fins[-2][3], fins[-1][0]),
        DimensionLine("Base thickness", (side, 0), (side, section.base)),
    ]
    return Drawing(_outline(section), measures=tuple(lines))


def _outline(section: SinkSection) -> Shape:
    return shapely.polygons(section.upper_faces()[::-1])


def dimensions(section: SinkSection) -> tuple[Dimension, ...]:
    """Return the dimensions, marked on the middle fin and on the gap to its left."""
    fin_x = (section.fins // 2 - (section.fins - 1) / 2) * section.pitch
    gap_x = fin_x - section.pitch / 2
    found = [
        Dimension("base_thickness", section.base, (section.width / 3, section.base / 2)),
        Dimension("fin_height", section.fin_height, (section.width / 2, section.base + section.fin_height / 2)),
        Dimension("fin_thickness", section.root, (fin_x, section.base)),
    ]
    if section.is_tapered:
        found.append(Dimension("tip_thickness", section.tip, (fin_x, section.height)))
    found.append(Dimension("gap_width", section.root_gap, (gap_x, section.base)))
    found.append(Dimension("pitch", section.pitch, (gap_x, section.height)))
    return tuple(found)


def sketch() -> Sketch:
    marks = (
        Mark("W", ("width",), (0, 1.24), ((-1.3, 1.1), (1.3, 1.1))),
        Mark("H", ("height",), (-1.58, 0.5), ((-1.42, 0), (-1.42, 1))),
        Mark("b", ("base_thickness", "base"), (1.56, 0.1), ((1.42, 0), (1.42, 0.2))),
        Mark("t, N", ("fin_thickness", "fins", "taper", "feature", "emissivity"), (1.6, 0.7)),
        Mark("heat in, S", ("power", "source", "power_map", "interface"), (0, -0.22), ((-0.4, -0.07), (0.4, -0.07))),
        Mark("air along L", ("air", "fan", "sink", "length"), (-1.15, -0.22)),
    )
    section = SinkSection(width=2.6, height=1, fins=8, base=0.2, root=0.09, tip=0.09)
    return Sketch(Drawing(_outline(section)), marks)

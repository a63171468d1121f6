"""Drawings in millimetres for the tests of the geometry writers."""

import math
from functools import cache
from types import SimpleNamespace

import numpy as np
import shapely

from core.geometry.bodies import Bore, CadBody, Prism
from core.geometry.drawing import DimensionLine, Drawing, DrawingView, Growth
from core.geometry.shapes import DRAWN_ARC_STEP, arc, area_only, disc, rings
from core.models.catalogue import MODELS
from core.monitor import Monitor
from core.search.optimum import theory_design
from core.studies.evaluator import Evaluator
from core.studies.study import Study

# The model, what differs from its example, and the method.
MODEL_CASES = {
    "rim": ("rim-disc", {}, "fem"),
    "rim-tapered": ("rim-disc", {"taper": "3", "inserts": "7"}, "theory"),
    "rim-wedge": ("rim-disc", {"outline": "wedge", "inserts": "6"}, "fem"),
    "centre-tree": ("centre-disc", {}, "fem"),
    "centre-radial": ("centre-disc", {"pattern": "radial"}, "theory"),
    "centre-element": ("centre-disc", {"pattern": "element"}, "theory"),
    "channel-tree": ("channel-disc", {"element_area": "24 mm²"}, "theory"),
    "channel-radial": ("channel-disc", {"pattern": "radial"}, "fem"),
    "fin": ("tau-fin", {}, "fem"),
    "fin-theory": ("tau-fin", {"bend_length": "0"}, "theory"),
    **{
        f"tree-{order}": ("triangle-tree", {"order": str(order)}, "fem" if order < 3 else "theory")
        for order in range(5)
    },
}
NAMES = [*MODEL_CASES, "tips-touch", "roots-touch", "plate"]

PLATE_AREA = 60 * 40 + math.pi * (20**2 / 2 - 5**2 - 3**2)


@cache
def evaluated(name):
    model, changes, method = MODEL_CASES[name]
    values = {key: text for key, text in MODELS[model].example.items() if key != "trunks"} | changes
    evaluator = Evaluator(Study("evaluate", model, values, method, tolerance=0.01), Monitor())
    design = theory_design(evaluator.case, "mtd", evaluator.monitor)
    return evaluator, MODELS[model].as_built(evaluator.case.inputs, design) if method == "fem" else design


@cache
def drawing_named(name):
    if name == "plate":
        return plate()
    if name.endswith("-touch"):
        return inserts_on_their_limit(tips=name == "tips-touch")
    evaluator, design = evaluated(name)
    return evaluator.drawing(design).scaled(1000 * evaluator.case.scale.metres)


def inserts_on_their_limit(*, tips):
    model, inputs = MODELS["rim-disc"], {"fraction": 0.2, "conductivity_ratio": 400, "nonuniformity": 0}
    inputs = model.make_inputs(inputs | {"outline": "wedge"}, {})
    design = {"inserts": 8, "taper": 1.0 if tips else 5.0}
    design["slenderness"] = model.span(model.variables[-1], inputs, design)[tips]
    return model.drawing(inputs, design).scaled(20)


def plate():
    """Return a plate with a round end, two holes, a disc of another material and a winding conductor across all."""
    end = arc(20, -math.pi / 2, math.pi / 2, DRAWN_ARC_STEP, (60, 20))
    outline = shapely.Polygon([(0, 0), *end, (0, 40)]) - disc(5, centre=(20, 22)) - disc(3, centre=(54, 28))
    inlay = disc(10, centre=(48, 21))
    x = np.linspace(-2, 82, 120)
    band = shapely.LineString(np.column_stack([x, 20 + 6 * np.sin(x / 5)])).buffer(2.5)
    eye = shapely.Point(36, 25).buffer(0.8, quad_segs=6)
    return Drawing(
        outline,
        area_only((band - eye) & outline),
        sinks=(np.array([(0, 10), (0, 20), (0, 30)]), *rings(disc(5, centre=(20, 22)))),
        circles=((60, 20, 20), (20, 22, 5), (54, 28, 3), (48, 21, 10)),
        materials=(outline - inlay, inlay & outline),
    )


def tree(seed, domain):
    """Return a conductor as a search leaves one: winding branches at least 1.5 wide, as many short chords."""
    chance, branches = np.random.default_rng(seed), []
    for heading in chance.uniform(0.2, 2.9, 5):
        turns = heading + np.cumsum(np.convolve(chance.normal(0, 0.3, 44), np.ones(5) / 5, "valid"))
        axis = shapely.LineString(np.cumsum([(40, -1), *np.column_stack([np.cos(turns), np.sin(turns)])], axis=0))
        branches.append(axis.buffer(chance.uniform(0.8, 2), quad_segs=6))
    return area_only(shapely.union_all(branches).buffer(0.3).buffer(-0.3).simplify(0.015) & domain)


def grown(seed=1):
    outline = shapely.box(0, 0, 80, 50) - disc(3, centre=(40, 24))
    domain = outline - shapely.box(46, 8, 54, 14)
    return Drawing(outline, tree(seed, domain), circles=((40, 24, 3),), growth=Growth(1.5, domain))


def board(seed=1):
    """Return a stack: a pad and a grown conductor, a core with a via, and a split plane."""
    outline, via = shapely.box(0, 0, 80, 50) - disc(2, centre=(74, 44)), disc(0.4, centre=(40, 12))
    pad, plane = shapely.box(34, 8, 46, 18), outline - shapely.box(10, 10, 12, 50)
    conductor = tree(seed, outline - pad)

    def body(name, shape, layer, material="copper", kind="foil"):
        heights = {"top": (1.635, 1.705), "core": (0.035, 1.635), "bottom": (0, 0.035)}[layer]
        return CadBody(name, (Prism(shape, *heights),), material=material, layer=layer, kind=kind)

    solids = (
        body("Pad", pad, "top"),
        body("Conductor", conductor, "top", kind="conductor"),
        body("Core", outline - via, "core", "FR-4", "body"),
        body("Via", via, "core", kind="body"),
        body("Plane", plane, "bottom"),
    )
    growth = Growth(1.5, outline - pad, pad)
    return Drawing(outline, conductor, circles=((74, 44, 2), (40, 12, 0.4)), solids=solids, growth=growth)


def finned(along="y"):
    """Return a base 40 by 4 with five fins 26 high that taper from 2 to 1, all 60 long."""
    base = shapely.box(0, 0, 40, 4)
    fins = [shapely.Polygon([(x, 4), (x + 2, 4), (x + 1.5, 30), (x + 0.5, 30)]) for x in np.linspace(0, 38, 5)]
    measures = (
        DimensionLine("Root", (0, 4), (2, 4)),
        DimensionLine("Pitch", (10.5, 30), (20, 30)),
        DimensionLine("Base", (40, 0), (40, 4)),
        DimensionLine("Fin height", (40, 4), (39.5, 30)),
    )
    view = DrawingView("Profile", Drawing(shapely.union_all([base, *fins])), measures)
    body = CadBody("Sink", tuple(Prism(shape, 0, 60, along) for shape in (base, *fins)))
    return Drawing(shapely.box(0, 0, 40, 60), solids=(body,), views=(view,))


def ported():
    """Return a block with two channels, a header and a port in its end, and a lid with a port through it."""
    outline = shapely.box(0, 0, 30, 50)
    cuts = [Prism(shapely.box(*box), 2, 8) for box in [(5, 5, 25, 10), (5, 10, 8, 45), (22, 10, 25, 45)]]
    block = CadBody("Body", (Prism(outline, 0, 8),), (*cuts, Bore((15, 0, 5), (15, 5, 5), 4)))
    lid = CadBody("Lid", (Prism(outline, 8, 10),), (Bore((6.5, 40, 8), (6.5, 40, 10), 3),))
    return Drawing(outline, channel=shapely.union_all([cut.shape for cut in cuts]), solids=(block, lid))


def subject_of(drawing, thickness=0.0, note=""):
    """Return as much of a `Subject` as the writers of shapes use."""
    return SimpleNamespace(drawing=drawing, thickness=thickness, note=note)


def areas(drawing):
    """Return the area of each kind of region that the drawing has, with chords for its arcs."""
    found = {"body": sum(b.area for b in drawing.bodies()), "conductor": drawing.conductor.area}
    return {kind: area for kind, area in (found | {"channel": drawing.channel.area}).items() if area}

import itertools
import math
import re
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
from PySide6.QtCore import QByteArray
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from core.exports.geometry.svg import svg_text
from core.geometry.drawing import Dimension, Drawing
from tests.core.exports.geometry.cases import NAMES, areas, drawing_named

SVG = "{http://www.w3.org/2000/svg}"


def renderer_of(root):
    renderer = QSvgRenderer(QByteArray(ElementTree.tostring(root).replace(b"ns0:", b"").replace(b":ns0", b"")))
    assert renderer.isValid()
    return renderer


def millimetres_per_unit(root):
    width, height = (float(root.get(side).removesuffix("mm")) for side in ("width", "height"))
    box = [float(number) for number in root.get("viewBox").split()]
    assert width / box[2] == pytest.approx(height / box[3])
    return width / box[2]


def words(root):
    return [text.text for text in root.iter(f"{SVG}text")]


def assert_text_is_clear(root):
    """Check, as Qt lays it out, that no text leaves the page or lies over other text or the part."""
    for number, text in enumerate(root.iter(f"{SVG}text")):
        text.set("id", f"text{number}")
    renderer = renderer_of(root)

    def box_of(element):
        name = element.get("id")
        return shapely.box(*renderer.transformForElement(name).mapRect(renderer.boundsOnElement(name)).getCoords())

    boxes = [box_of(text) for text in root.iter(f"{SVG}text")]
    assert shapely.box(*renderer.viewBoxF().getCoords()).contains(shapely.union_all(boxes))
    part = shapely.union_all([box_of(group) for group in root.iterfind(f".//{SVG}g[@id]")])
    assert not any(a.intersects(b) for a, b in itertools.combinations([part, *boxes], 2))
    assert min(box.area for box in boxes) > 100


@pytest.mark.parametrize("name", NAMES)
def test_the_drawing_is_to_scale_and_its_text_is_clear(qapp, name):
    drawing = drawing_named(name)
    root = ElementTree.fromstring(svg_text(drawing, {}, name, "A note"))
    assert_text_is_clear(root)
    assert sum(":" in text for text in words(root)) == len(drawing.dimensions)

    # Paint each kind of region alone, and measure its area from the pixels.
    unit, groups = millimetres_per_unit(root), root.findall(f"{SVG}g")
    for kind, area in areas(drawing).items():
        root[:] = [group for group in groups if group.get("id").startswith(kind)]
        for group in root:
            group.set("stroke", "none")
        renderer = renderer_of(root)
        image = QImage(renderer.viewBox().size(), QImage.Format.Format_Alpha8)
        image.fill(0)
        with QPainter(image) as painter:
            renderer.render(painter)
        cover = np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), -1)[:, : image.width()]
        assert cover.sum() / 255 * unit**2 == pytest.approx(area, rel=0.01)


def test_a_disc_has_true_arcs_a_diameter_and_labelled_dimensions():
    drawing = drawing_named("rim")
    root = ElementTree.fromstring(svg_text(drawing, {"length": "Insert length"}, "Disc"))
    data = "".join(path.get("d") for path in root.iterfind(f"{SVG}g[@id='conductor']/{SVG}path"))
    radii = [float(radius) * millimetres_per_unit(root) for radius in re.findall(r"A(\S+)", data)]
    assert radii == pytest.approx([20] * 16)
    length = drawing.dimensions[0].value
    assert {"Disc", "Ø 40 mm", f"Insert length: {length:.4g} mm", "Body", "Conductor", "Sink"} <= set(words(root))


def test_lengths_are_shown_as_asked():
    text = svg_text(drawing_named("plate"), {}, "", system="US")
    assert {"3.15 in", "1.575 in", "Body 1", "Body 2"} <= set(words(ElementTree.fromstring(text)))


@pytest.mark.parametrize(("width", "height", "enlarged"), [(0.002, 0.002, 10_000), (2000, 3, 1), (0.5, 300, 1)])
def test_any_size_and_shape_is_legible(qapp, width, height, enlarged):
    marks = tuple(Dimension(f"width_{n}", width / 9, (width * n / 9, height * (n % 2))) for n in range(9))
    root = ElementTree.fromstring(svg_text(Drawing(shapely.box(0, 0, width, height), dimensions=marks), {}, "W" * 400))
    assert_text_is_clear(root)
    corners = np.array(re.findall(r"[ML]([^ ]+) ([^LZ]+)", root.find(f"{SVG}g/{SVG}path").get("d")), float)
    assert np.ptp(corners, axis=0) * millimetres_per_unit(root) / enlarged == pytest.approx([width, height])
    assert any(f"{enlarged:,}:1" in text for text in words(root)) == (enlarged > 1)


def test_leaders_start_on_their_features_and_do_not_cross():
    drawing = drawing_named("tree-4")
    root = ElementTree.fromstring(svg_text(drawing, {}, ""))
    lines = [np.array([p.split(",") for p in e.get("points").split()], float) for e in root.iter(f"{SVG}polyline")]
    leaders = [line for line in lines if len(line) == 3]
    left, _, _, top = drawing.outline.bounds
    for leader, dimension in zip(leaders, drawing.dimensions, strict=True):
        assert math.dist(leader[0] * [1, -1] * millimetres_per_unit(root) + [left, top], dimension.at) < 0.01
    assert not any(a.crosses(b) for a, b in itertools.combinations(shapely.linestrings(leaders), 2))


def test_users_text_stays_text():
    drawing = replace(drawing_named("fin"), dimensions=(Dimension("a", 1, (0, 1)),))
    root = ElementTree.fromstring(svg_text(drawing, {"a": "</text>&amp;"}, "<b>x</b>\x00\ud800\uffff", "=1+1\n]]>"))
    assert {"<b>x</b>", "</text>&amp;: 1 mm", "=1+1 ]]>"} <= set(words(root))
    assert root.find(f"{SVG}title").text == "<b>x</b>"

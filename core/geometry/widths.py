"""Whether a shape can be made with a tool of a given width, and where it cannot."""

import numpy as np
import shapely

from core.geometry.shapes import Array, Shape, area_only, polygons, rings

_OPENING = 0.45  # in features: the radius of the morphological opening
_EROSION = 0.4  # in features: the radius of the erosion
# Opening may take 2% of the area from corners, less a margin for other ways of drawing arcs.
_MOST_LOST = 0.019
_NECK = 0.86  # in features: a neck is narrower than this
_WAY_ROUND = 2.0  # in features: a neck's two sides are further apart than this, along the outline


def opened(shape: Shape, radius: float) -> Shape:
    """Return the morphological opening: what a disc of this radius can sweep without leaving the shape."""
    return area_only(shape.buffer(-radius).buffer(radius, quad_segs=8))


def with_pads(conductor: Shape, pads: Shape) -> Shape:
    """Return a conductor and the pads that it joins as one shape, with no crack where rounding has parted them."""
    slack = 1e-6 * conductor.area**0.5
    joined = [pad.buffer(slack, join_style="mitre") for pad in polygons(pads) if pad.dwithin(conductor, slack)]
    return area_only(shapely.union_all([conductor, *joined])) if joined else conductor


def keeps_feature(shape: Shape, feature: float) -> bool:
    """Say whether opening removes little of the shape, and erosion parts no piece. Only the second sees a neck."""
    cores = shapely.buffer(polygons(shape), -_EROSION * feature)
    if shapely.is_empty(cores).any() or (shapely.get_num_geometries(cores) > 1).any():
        return False
    return bool(opened(shape, _OPENING * feature).area >= (1 - _MOST_LOST) * shape.area)


def partings(shape: Shape, feature: float) -> list[Shape]:
    """Return a line across each gap that erosion opens in a piece."""
    pieces = [polygons(core) for core in shapely.buffer(polygons(shape), -_EROSION * feature)]
    return [
        shapely.shortest_line(part, shapely.MultiPolygon([other for other in parts if other is not part]))
        for parts in pieces
        for part in parts
        if len(parts) > 1
    ]


def necks(shape: Shape, feature: float) -> Array:
    """Return the two ends of the shortest line across each neck. One in a loop counts, though it parts nothing."""
    from scipy.spatial import KDTree

    if shape.is_empty:
        return np.zeros((0, 2, 2))
    loops = rings(shapely.segmentize(shape, feature / 4))
    points = np.concatenate(loops)
    loop = np.repeat(np.arange(len(loops)), [len(own) for own in loops])
    along = np.append(0, np.cumsum(np.hypot(*np.diff(points, axis=0).T)))
    perimeters = shapely.length([shapely.LineString(own) for own in loops])
    a, b = KDTree(points).query_pairs(_NECK * feature, output_type="ndarray").T
    apart = abs(along[a] - along[b])
    across = (loop[a] != loop[b]) | (np.minimum(apart, perimeters[loop[a]] - apart) > _WAY_ROUND * feature)
    chords = np.stack([points[a[across]], points[b[across]]], axis=1)
    shapely.prepare(shape)
    for fraction in (0.5, 0.02, 0.98):
        chords = chords[shapely.contains_xy(shape, *(fraction * chords[:, 0] + (1 - fraction) * chords[:, 1]).T)]
    widths = np.hypot(*(chords[:, 0] - chords[:, 1]).T)
    waiting, found = chords[np.argsort(widths, kind="stable")], []
    while len(waiting):
        found.append(waiting[0])
        waiting = waiting[np.hypot(*(waiting - waiting[0]).mean(axis=1).T) > feature / 2]
    return np.reshape(found, (-1, 2, 2))

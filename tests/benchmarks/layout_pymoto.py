"""A baseline for the layout search: pyMOTO's SIMP on a heated square that is cooled on a tenth of one side.

Run it with a file's name to save the design there, as well-known text in millimetres.
"""

import sys
from pathlib import Path

import contourpy
import numpy as np
import pymoto as pym
import shapely

from core.geometry.shapes import Array, Shape, area_only

SIDE = 100.0  # mm
SINK = 10.0  # mm
RATIO = 500.0  # of the conductor's conductivity to the base's
FRACTION = 0.15
CELLS = 200  # along each side
PENALTY = 3  # the SIMP exponent
FILTER_RADIUS = 1.0  # mm
STEPS = 100
CELL = SIDE / CELLS


def peer_densities() -> Array:
    """Return the filtered density of each cell, in rows from the cooled side up."""
    domain = pym.VoxelDomain(CELLS, CELLS)
    columns = np.arange(CELLS + 1)
    sink = domain.get_nodenumber(columns[abs(columns * CELL - SIDE / 2) <= SINK / 2], 0)
    heat = np.bincount(domain.conn.ravel()) / domain.conn.size
    heat[sink] = 0

    design = pym.Signal("x", state=np.full(domain.nel, FRACTION))
    with pym.Network() as network:
        density = pym.DensityFilter(domain, radius=FILTER_RADIUS / CELL)(design)
        conductivity = pym.MathExpression(f"1 + {RATIO - 1}*inp0^{PENALTY}")(density)
        matrix = pym.AssemblePoisson(domain, bc=sink)(conductivity)
        rise = pym.LinSolve(symmetric=True, positive_definite=True)(matrix, heat)
        objective = pym.Scaling(scaling=100.0)(pym.EinSum("i,i->")(rise, heat))
        area = pym.Scaling(scaling=10.0, maxval=FRACTION * domain.nel)(pym.EinSum("i->")(density))
    pym.minimize_mma(design, [objective, area], network, maxit=STEPS, verbosity=0)
    return density.state.reshape(CELLS, CELLS)


def thresholded(densities: Array) -> Shape:
    """Return the polygons above the level at which they hold the conductor's fraction of the square."""
    # A copy of the outermost cells carries the contours to the square's edge.
    places = np.concatenate([[0], (np.arange(CELLS) + 0.5) * CELL, [SIDE]])
    contours = contourpy.contour_generator(places, places, np.pad(densities, 1, "edge"), fill_type="OuterOffset")
    low, high = 0.0, 1.0
    for _ in range(20):
        level = (low + high) / 2
        loops = (np.split(points, starts[1:-1]) for points, starts in zip(*contours.filled(level, 2.0), strict=True))
        shape = shapely.MultiPolygon([shapely.Polygon(outline, holes) for outline, *holes in loops])
        if shape.area > FRACTION * SIDE**2:
            low = level
        else:
            high = level
    return area_only(shapely.make_valid(shape))


def peer_layout() -> Shape:
    return thresholded(peer_densities())


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(peer_layout().wkt)

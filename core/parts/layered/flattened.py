"""The faces of a flat, linear part, as regions and boundaries of a problem in the plane."""

import itertools
from collections.abc import Sequence
from typing import Any, cast

import shapely

from core.conduction.layered_problem import Surface
from core.conduction.problem import Boundary, Region
from core.geometry.shapes import Shape, area_only, lines, polygons
from core.parts.areas import HAIR


def level_regions(surfaces: Sequence[Surface], outline: Shape, thickness: float) -> list[Region]:
    """Return regions that add to the materials. Where both sides are cooled, a later one has the sum of the films."""
    shown: dict[str, list[tuple[Surface, Shape]]] = {"top": [], "bottom": []}
    for surface in (surface for surface in surfaces if surface.side != "walls"):
        shape = outline if surface.shapes is None else shapely.union_all(surface.shapes)
        shown[surface.side] = [(s, area_only(own - shape)) for s, own in shown[surface.side]] + [(surface, shape)]
    regions = [
        _added(
            shape,
            heat=s.heat,
            power=s.power and s.power / thickness,
            held=s.held,
            film=_film(s) / thickness,
            ambient=s.ambient,
        )
        for s, shape in shown["top"] + shown["bottom"]
    ]
    for (top, above), (bottom, below) in itertools.product(
        *([(s, own) for s, own in side if s.film] for side in shown.values())
    ):
        film = _film(top) + _film(bottom)
        ambient = (_film(top) * top.ambient + _film(bottom) * bottom.ambient) / film
        regions.append(_added(above & below, film=film / thickness, ambient=ambient))
    return [region for region in regions if region.shapes and (region.heat or region.film or region.held is not None)]


def wall_boundaries(surfaces: Sequence[Surface], outline: Shape, thickness: float) -> list[Boundary]:
    boundaries = []
    for surface in (surface for surface in surfaces if surface.side == "walls" and not len(surface.paths)):
        walls = outline.boundary
        if surface.shapes is not None:
            walls &= shapely.union_all(surface.shapes).buffer(HAIR * outline.area**0.5, join_style="mitre")
        power = (surface.power or 0.0) / thickness
        boundaries.append(Boundary(lines(walls), surface.held, _film(surface), surface.ambient, power))
    return boundaries


def _film(surface: Surface) -> float:
    return cast(float, surface.film)


def _added(shape: Shape, **properties: Any) -> Region:
    return Region(polygons(shape), hides_heat=False, hides_film=False, **properties)

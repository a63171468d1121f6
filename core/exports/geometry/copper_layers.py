"""Which layers of a stack are a board's copper layers, counting those that have no copper on them."""

import math

from core.exports.geometry.levels import Level

COPPER = ("foil", "conductor")
_OUNCE_MM = 0.035
_STANDARD_FOILS_MM = [ounces * _OUNCE_MM for ounces in (1 / 3, 0.5, 1, 1.5, 2, 3, 4)]
_THICKEST_FOIL_MM = 0.25
_THICKEST_MASK_MM = 0.05


def copper_layers(levels: list[Level], thickness: float, plan_area: float) -> list[list[Level]]:
    """Return each copper layer's levels, from the top. Copper with no sheet between, as a tab on its pad, is one layer.

    A bare side of the board is a layer with no levels. `thickness` is the stack's, with any layers that are empty.
    """
    is_copper = [_is_clad(level, plan_area) for level in levels]
    if not any(is_copper):
        is_copper = [level.area_of(*COPPER) > 0 for level in levels]
    if not any(is_copper):
        return []
    foils = [level.thickness for level, clad in zip(levels, is_copper, strict=True) if clad]
    foils += _STANDARD_FOILS_MM
    for index in sorted(range(len(levels)), key=lambda index: levels[index].thickness):
        # A thin layer that touches copper is a mask, a prepreg or a solder.
        touches_copper = any(is_copper[max(index - 1, 0) : index + 2])
        if not touches_copper and _is_one_of(levels[index].thickness, foils):
            is_copper[index] = True

    layers: list[list[Level]] = []
    sheets: list[list[Level]] = [[]]
    for level, copper in zip(levels, is_copper, strict=True):
        if copper and (sheets[-1] or not layers):
            layers.append([level])
            sheets.append([])
        elif copper:
            layers[-1].append(level)
        elif level.area_of("body") > plan_area / 2:
            sheets[-1].append(level)
    above, *between, below = sheets
    if _has_bare_side(above, between, thickness - levels[0].high):
        layers.insert(0, [])
    # One foil on a substrate is a single-sided board, and needs no second layer to be its top.
    if len(layers) > 1 and _has_bare_side(below, between, levels[-1].low):
        layers.append([])
    return layers


def _is_one_of(thickness: float, foils: list[float]) -> bool:
    return any(math.isclose(thickness, foil, rel_tol=0.04) for foil in foils)


def _is_clad(level: Level, plan_area: float) -> bool:
    """Copper that only passes through a prepreg, as a via does, does not make it a copper layer."""
    if level.area_of("conductor"):
        return True
    is_thin = level.thickness <= _THICKEST_MASK_MM or _is_one_of(level.thickness, _STANDARD_FOILS_MM)
    return level.area_of("foil") > 0 and (is_thin or level.area_of("body") <= plan_area / 2)


def _has_bare_side(beyond: list[Level], between: list[list[Level]], empty_thickness: float) -> bool:
    """Say whether the sheets beyond the outermost copper are more board, and not a mask, a pad or a heat sink."""
    if beyond and 1e-6 < empty_thickness <= _THICKEST_FOIL_MM:
        return True
    thick = [level for level in beyond if level.thickness > _THICKEST_MASK_MM]
    laminates = {material for sheets in between for level in sheets for material in level.materials[:1]}
    return any(not between or laminates.intersection(level.materials[:1]) for level in thick)

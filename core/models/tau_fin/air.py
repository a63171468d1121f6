"""The fin's heat transfer coefficient in air, which runs along its depth.

One coefficient, the mean by area, serves every face. The faces' mean rise θ then follows from the power alone:

    Q = (h_convection(θ) + h_radiation(θ))·A·θ
"""

import functools
import math
from dataclasses import dataclass

from core.correlations.air import air_at
from core.correlations.fins import ducted_between_fins, still_air_between_fins
from core.correlations.radiation import cavity_emissivity, radiative_film
from core.correlations.surface import surface_film
from core.errors import SolveError
from core.models.tau_fin.geometry import Fin
from core.numerics import power_law_root

# The iteration starts at this rise in kelvin, and takes the flux to go as this power of the rise.
_TYPICAL_RISE = 30.0
_FLUX_EXPONENT = 1.2
# In the fin's unit of length.
_NARROWEST_GAP = 1e-9


def convection_number(film: float, unit_length: float, conductivity: float) -> float:
    """Return a = √(2h·√A/k)."""
    return math.sqrt(2 * film * unit_length / conductivity)


@dataclass(frozen=True)
class FinFilms:
    """Heat transfer coefficients in W/(m²·K), with the warnings of their correlations."""

    convection: float
    radiation: float
    warnings: list[str]

    @property
    def total(self) -> float:
        return self.convection + self.radiation


@dataclass(frozen=True)
class FinInAir:
    """In SI units and °C. `film_factor` scales the heat transfer coefficient, for the likely range."""

    unit_length: float
    depth: float
    conductivity: float
    power: float
    ambient: float
    speed: float
    emissivity: float
    film_factor: float = 1.0

    def convection_number(self, fin: Fin) -> float:
        return convection_number(_total_film(self, fin), self.unit_length, self.conductivity)

    def films(self, fin: Fin) -> FinFilms:
        """Return the coefficients at the rise at which this fin sheds the power."""
        end_height = max(fin.bend_length, fin.arm_thickness)
        below_arm = end_height - fin.arm_thickness
        overhang = fin.arm_length - fin.stem_thickness / 2
        perimeter = 2 * (fin.stem_length + overhang + 2 * below_arm + fin.arm_length)
        # The faces under the arms see each other, so the fin radiates as its convex hull does.
        hull = 2 * (math.hypot(overhang, fin.stem_length - end_height) + end_height + fin.arm_length)
        emissivity = cavity_emissivity(self.emissivity, min(1.0, hull / perimeter))
        fraction_in_gaps = min(1.0, 4 * below_arm / perimeter)
        gap = max(overhang - fin.bend_thickness, _NARROWEST_GAP) * self.unit_length

        def films_at(rise: float) -> FinFilms:
            film, warnings = surface_film("sideways", self.depth, self.ambient + rise, self.ambient, self.speed)
            if fraction_in_gaps:
                film += fraction_in_gaps * min(0.0, self._film_in_gap(gap, rise) - film)
            radiation = radiative_film(emissivity, self.ambient + rise, self.ambient)
            return FinFilms(self.film_factor * film, self.film_factor * radiation, warnings)

        flux = self.power / (perimeter * self.unit_length * self.depth)
        rise = power_law_root(lambda rise: rise * films_at(rise).total, flux, _TYPICAL_RISE, _FLUX_EXPONENT)
        if rise is None:
            raise SolveError("The heat transfer coefficient did not converge, so there is no result. Check the power.")
        return films_at(rise)

    def _film_in_gap(self, gap: float, rise: float) -> float:
        """Return the coefficient between the stem and a bent end, as between parallel plates."""
        air = air_at(self.ambient + rise / 2)
        gap_over_depth = gap / self.depth
        nusselt = still_air_between_fins(air.rayleigh(rise, gap) * gap_over_depth)
        if self.speed:
            nusselt = max(nusselt, ducted_between_fins(air.reynolds(self.speed, gap) * gap_over_depth, air.prandtl))
        return nusselt * air.conductivity / gap


@functools.lru_cache(maxsize=16)
def _total_film(air: FinInAir, fin: Fin) -> float:
    """Cached, since one design's rises, field and warnings each need the same root."""
    return air.films(fin).total

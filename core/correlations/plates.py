"""Mean Nusselt numbers of an isolated, isothermal plate: those of `ht`, without steps that stop an iteration."""

from core.correlations.validity import Validity

VERTICAL = Validity("Churchill and Chu's correlation for a vertical plate", "Rayleigh", 0.1, 1e12)
FACING_UP = Validity("the correlation for a warm plate that faces up", "Rayleigh", 1.0, 1e6)
FACING_DOWN = Validity("the correlation for a warm plate that faces down", "Rayleigh", 1e3, 1e10)
IN_STREAM = Validity("the correlation for a plate in a stream", "Reynolds", 0, 1e8)
# In air, the Atlas changes branch between these Rayleigh numbers.
_BEFORE_STEP = 24_000
_PAST_STEP = 32_500
_TRANSITION = 5e5  # the Reynolds number at which the boundary layer turns turbulent


def vertical_plate(rayleigh: float, prandtl: float) -> float:
    """Return the Nusselt number on the height, laminar or turbulent.

    Churchill and Chu, Int. J. Heat Mass Transfer 18, 1323 (1975).
    """
    import ht

    return float(ht.Nu_vertical_plate_Churchill(prandtl, rayleigh / prandtl))


def plate_facing_up(rayleigh: float, prandtl: float) -> float:
    """Return the Nusselt number, on area over perimeter, of a warm plate facing up or a cold one facing down.

    The VDI Heat Atlas (2010), as `ht` 1.2 has it. Others give the exponent 20/11 a minus sign, which makes the result
    a third lower. This form is kept since it is within 20% of McAdams's for Rayleigh numbers from 10³ to 10⁶.
    """
    import ht

    def atlas(at: float) -> float:
        return float(ht.Nu_horizontal_plate_VDI(prandtl, at / prandtl, buoyancy=True))

    if not _BEFORE_STEP < rayleigh < _PAST_STEP:
        return atlas(rayleigh)
    # The step would give one power two temperatures, so a straight line bridges it.
    weight = (rayleigh - _BEFORE_STEP) / (_PAST_STEP - _BEFORE_STEP)
    return (1 - weight) * atlas(_BEFORE_STEP) + weight * atlas(_PAST_STEP)


def plate_facing_down(rayleigh: float, prandtl: float) -> float:
    """Return the Nusselt number, on area over perimeter, of a warm plate facing down or a cold one facing up.

    The VDI Heat Atlas (2010), for laminar flow.
    """
    import ht

    return float(ht.Nu_horizontal_plate_VDI(prandtl, rayleigh / prandtl, buoyancy=False))


def plate_in_stream(reynolds: float, prandtl: float) -> float:
    """Return the Nusselt number on the length along the stream. Past Re = 5×10⁵ the plate's rear is turbulent.

    Nu = 0.664·Re^½·Pr^⅓ (Pohlhausen), and then (0.037·Re^0.8 − 871)·Pr^⅓ (Colburn's analogy), where `ht` has only a
    wholly turbulent plate.
    """
    if reynolds <= _TRANSITION:
        import ht

        return float(ht.Nu_horizontal_plate_laminar_Baehr(reynolds, prandtl))
    return float((0.037 * reynolds**0.8 - 871) * prandtl ** (1 / 3))

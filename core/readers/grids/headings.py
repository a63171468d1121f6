from core.readers.maps.heat_units import heat_unit

__all__ = ["heat_unit"]

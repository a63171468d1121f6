"""The user's own part, in which a conductor finds its own shape."""

from core.models.plate.model import Plate

__all__ = ["Plate"]

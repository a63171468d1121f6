"""A disc whose conducting paths lead its heat to the centre, with the size effect of very narrow paths."""

from core.models.centre_disc.model import CentreDisc

__all__ = ["CentreDisc"]

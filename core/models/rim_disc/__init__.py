"""A disc that is cooled only where its radial inserts end on the rim."""

from core.models.rim_disc.model import RimDisc

__all__ = ["RimDisc"]

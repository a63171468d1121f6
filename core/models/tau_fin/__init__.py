"""A fin whose stem carries two arms, each with its end bent down."""

from core.models.tau_fin.model import TauFin

__all__ = ["TauFin"]

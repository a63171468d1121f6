"""Triangular elements, assembled order by order along ever wider paths."""

from core.models.triangle_tree.model import TriangleTree

__all__ = ["TriangleTree"]

"""Plane shapes, symmetry, drawings and fields over triangles."""

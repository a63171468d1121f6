"""Finite elements on a mesh that follows every outline: triangles in the plane, and prisms in a stack."""

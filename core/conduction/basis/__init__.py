"""Shape functions: linear and quadratic on a triangle, and Lagrange polynomials through a slab."""

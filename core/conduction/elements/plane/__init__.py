"""The fast path for a flat, linear problem: quadratic triangles, per unit thickness."""

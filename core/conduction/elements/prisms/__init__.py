"""Any problem on prisms: quadratic triangles in the plane, times polynomials through each layer."""

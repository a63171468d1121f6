"""Linear solvers behind one interface, and the sparsity patterns that feed them."""

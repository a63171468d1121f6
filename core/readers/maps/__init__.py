"""What a table means as a power map: a grid, or a list of components or points."""

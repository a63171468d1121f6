"""The third stage: shape optimization, whose design variables are the centres and radii of a skeleton's discs."""

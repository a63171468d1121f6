"""A part as a conduction problem, and a solution as that part's figures."""

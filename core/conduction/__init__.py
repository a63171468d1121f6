"""Steady heat conduction: a `Problem` goes into the `Solver`, and a `Solution` comes out with its estimated error."""

"""What a result is checked against: finite elements, a baseline and the tolerances. Each adds to the result."""

# A check against another design or method is made only where that is quick.
QUICK_UNKNOWNS = 40_000

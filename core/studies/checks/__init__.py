"""What a result is checked against: the other method, a plain design and the tolerances."""

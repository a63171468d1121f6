"""The ways to search one family of designs. `base` has their interface, and `selection` picks one for a case."""

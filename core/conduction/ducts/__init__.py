"""Coolant in a network of rectangular ducts, in a layered solid. `solver` says how it is used."""

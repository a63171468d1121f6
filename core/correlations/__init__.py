"""Heat transfer coefficients and friction, as small pure functions. Units are SI, with temperatures in °C.

A name with `film` in it is a heat transfer coefficient, in W/(m²·K). `ht` and `fluids` are imported on first use.
"""

"""Conduction in three dimensions, through layers that share one plane mesh. `solver` says how it is used."""

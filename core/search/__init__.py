"""Searches over a model's designs: the optimum, the trade-off and the free-form layout."""

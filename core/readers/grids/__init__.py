"""Former names of what is now in `tables` and `maps`."""

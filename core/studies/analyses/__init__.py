"""What is worked out about a design beyond its result: curves, datasheets, drags and a free shape."""

"""A solved field as plain data, to draw or to export."""

"""A result in words and labelled figures."""

"""The finite-element path: a problem in, a field and its error out."""

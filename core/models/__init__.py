"""The models. Each is a declaration that the rest of the program reads."""

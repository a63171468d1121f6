"""Previews of a file that is being brought in, with what to choose in it."""

"""The user's own part: its description, and the files that it is read from."""

"""The user's own part: what it is, whether it can be solved, its conduction problem, and edits to it."""

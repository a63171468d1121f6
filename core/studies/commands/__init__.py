"""The commands: evaluate, optimize, compare and sweep."""

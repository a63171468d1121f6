"""The second stage: first skeletons, drawn from the optimal density."""

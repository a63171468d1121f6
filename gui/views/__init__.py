"""The views in the middle of a model's tab."""

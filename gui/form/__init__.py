"""The form on the left of a model's tab."""

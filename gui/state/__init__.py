"""What the window knows and does, apart from how it looks.

A `Workspace` has a `Session` for each model. A session has the form and its results, a `TabState` that says how far
those answer it, and a `Scheduler` for its background jobs.
"""

"""Optimization of a parametric model: a few ratios and counts, within bounds and inequality constraints.

`optimum.Search` finds the best design for one objective, and `pareto` the designs between two optima. The `strategies`
say what is evaluated, and in which order. They are built from `scan`, `local_search` and `integer_search`, which work
on a `design_space` under its `constraints`. docs/search.md describes the methods. Free shapes are in `core.layout`.
"""

"""Plots. Each is drawn by one piece of code, for the screen and for paper."""

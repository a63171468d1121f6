"""Data that ships with the program: materials, examples, reference cases and the icon."""

from pathlib import Path

FOLDER = Path(__file__).parent

"""Constructal Studio without its window. The names in `__all__` are its public surface; see docs/python.md."""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from core.api import InputError, Result, compare, evaluate, export, optimize, show, sweep

__all__ = ["InputError", "Result", "compare", "evaluate", "export", "optimize", "show", "sweep"]


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that importing one small module does not import them all.
    if name not in __all__:
        raise AttributeError(f"module 'core' has no attribute '{name}'")
    return getattr(importlib.import_module("core.api"), name)

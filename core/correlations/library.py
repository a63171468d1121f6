"""The packages that most correlations come from, imported when one is first called."""

import functools
import importlib
from typing import Any


@functools.cache
def ht() -> Any:
    return importlib.import_module("ht")


@functools.cache
def fluids() -> Any:
    return importlib.import_module("fluids")

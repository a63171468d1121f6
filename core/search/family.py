from core.search.strategies.base import Minimum  # noqa: F401  # ALIAS

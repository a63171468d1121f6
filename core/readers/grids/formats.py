from core.readers.tables.formats import PATTERNS

__all__ = ["PATTERNS"]

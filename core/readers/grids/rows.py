from core.readers.tables.rows import Row, trimmed

__all__ = ["Row", "trimmed"]

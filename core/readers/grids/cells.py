from core.readers.tables.cells import Cells, decimal_marks

__all__ = ["Cells", "decimal_marks"]

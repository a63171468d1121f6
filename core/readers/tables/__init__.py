"""The one reader of tables: a file becomes cells, and cells become named columns with units. See `file.py`."""

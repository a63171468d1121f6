"""The plane mesh that flat and layered problems share: its plan, its triangles, and how they split and move."""

"""The plane mesh under triangles and prisms alike: its plan, its triangles, and how they split and move."""

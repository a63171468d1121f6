"""Values as people type and read them: numbers, units, materials and coolants."""

"""Drawing and editing a part."""

"""The rules for slabs."""

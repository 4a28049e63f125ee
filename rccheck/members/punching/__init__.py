"""Punching of a flat slab at a column."""

"""Structural walls, plain or framed."""

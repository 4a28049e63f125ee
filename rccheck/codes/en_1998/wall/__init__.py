"""Ductile walls by EN 1998-1."""

"""Deflection, anchorage, cover and the other rules for a beam or column in service."""

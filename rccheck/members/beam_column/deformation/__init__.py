"""Checks of displacement ductility, drift and curvature ductility."""

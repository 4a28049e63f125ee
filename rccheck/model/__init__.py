"""Validated member models: the keys of a member file, with their units and meanings."""
